"""The applicability conditions of AM0050, by version."""

from functools import partial

from methodologies.am0050 import equations
from methodologies.am0050.design import computed
from methodologies.am0050.texts import TEXTS, Text
from methodologies.design.declaration import Condition

_SAME_UTILITIES = Condition(
    "same_utilities",
    "Steam and electricity unchanged",
    "Making ammonia takes as much steam and electricity on natural gas as it did on naphtha.",
)
_NO_PROGRAMME = Condition(
    "no_programme",
    "Not in a programme of activities",
    "The project stands alone. This version is closed to programmes of activities.",
)


def conditions_of(text: Text) -> tuple[Condition, ...]:
    old, growth = text.only_feedstock or "its existing feedstock", text.capacity_growth
    return (
        Condition(
            "feed_switch",
            "A switch to natural gas",
            f"An integrated ammonia-urea plant replaces some or all of {old} with natural gas, "
            "which has less carbon for its hydrogen.",
        ),
        Condition(
            "free_choice",
            "No rule forces the switch",
            f"No local rule or programme keeps the plant from feeding {old}, or makes it feed "
            "natural gas or LNG.",
        ),
        Condition(
            "capacity",
            f"Capacity grows by {growth * 100:g} % at most" if growth else "Capacity does not grow",
            "The plant's production capacity after the project is compared with that before.",
            computed.Capacities,
            partial(computed.capacity, growth),
            ("before", "after"),
        ),
        Condition(
            "gas_available",
            "Enough natural gas",
            "The region has gas to spare: the project does not keep a future user of its own "
            "size from being supplied.",
        ),
        Condition(
            "excess_carbon",
            "Excess carbon was vented",
            "The old feed held more carbon than the urea took up, and the rest went to the air "
            "as CO₂.",
            test=computed.excess_carbon,
        ),
        Condition(
            "three_years",
            "Three years of operation",
            "The plant ran for three years or more before the switch, and the baseline years are "
            "the last three.",
            computed.Operation,
            computed.three_years,
            ("in_operation_since", "switch"),
        ),
        Condition(
            "same_process",
            "Process unchanged",
            "Apart from its feed, the plant makes the same products in the same way.",
        ),
        Condition(
            "carbon_shortfall",
            "Any lack of carbon is met from flue gas",
            "Either the new feed has enough carbon for the urea, or a recovery plant takes the "
            "rest from flue gas that existing fossil fuel burners within the boundary would have "
            "vented.",
            test=computed.carbon_shortfall,
        ),
        Condition(
            "fossil_heat",
            "Heat from fossil fuel",
            "Fossil fuel supplies the heat for processing the feed, before and after the switch.",
        ),
        Condition(
            "no_gas_before",
            "No natural gas before",
            "No part of the plant used natural gas before the project.",
            test=computed.no_gas_before,
        ),
        *[_NO_PROGRAMME] * text.bars_programmes,
        *[_SAME_UTILITIES] * (not text.has(equations.utilities)),
    )


def conditions(is_v03: bool) -> tuple[Condition, ...]:
    """The released way to call `conditions_of`."""
    return conditions_of(TEXTS[is_v03])
