"""What AM0050 asks of a project's design."""

from methodologies.am0050 import equations
from methodologies.am0050.design.conditions import conditions_of
from methodologies.am0050.texts import Text, text_of
from methodologies.core.methodology import Methodology
from methodologies.design.declaration import Alternative, Requirements, Scenario, Source

ALTERNATIVES = (
    Alternative(
        "existing_feedstock",
        "The existing feedstock alone",
        "The plant carries on as before for the whole crediting period, and vents its surplus CO₂.",
    ),
    Alternative(
        "partial_switch",
        "A partial switch without credits",
        "Natural gas or LNG replaces some of the feed, for the same output of urea.",
    ),
    Alternative(
        "complete_switch",
        "A complete switch without credits",
        "Natural gas or LNG replaces all of the feed, for the same output of urea.",
    ),
    Alternative(
        "capture",
        "The existing feedstock with CO₂ capture",
        "The feed stays, and the surplus CO₂ is captured and put to another use.",
    ),
)


def _boundary(text: Text) -> tuple[Source, ...]:
    minor = "Other gases are too small to matter."
    utility = (
        (("co2",), f"Any rise per tonne of urea counts as project emissions. {minor}")
        if text.has(equations.utilities)
        else ((), "The switch does not raise this, so it is left out on both sides.")
    )
    rows = (
        ("Processing of feed", ("co2",), f"Carbon that the urea does not take is vented. {minor}"),
        ("Fuel in the furnaces", ("co2",), f"It heats feed treatment and reforming. {minor}"),
        ("Fuel in the boilers", *utility),
        ("Electricity", *utility),
    )
    scenarios: tuple[Scenario, ...] = ("baseline", "project")
    recovery = f"Its steam and electricity count wherever there is such a plant. {minor}"
    return (
        *(Source(scenario, *row) for scenario in scenarios for row in rows),
        Source("project", "Energy for CO₂ recovery", ("co2",), recovery),
    )


def requirements(methodology: Methodology) -> Requirements:
    text = text_of(methodology.settings)
    return Requirements(
        boundary=_boundary(text),
        conditions=conditions_of(text),
        alternatives=ALTERNATIVES,
        baseline="existing_feedstock",
        needs_investment_analysis=True,
    )
