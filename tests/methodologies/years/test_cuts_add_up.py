"""However a crediting year is cut into monitoring periods, it earns the same (R1)."""

from collections import Counter
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.trace import storage
from cdmportal.conformance.engine import totals_by_vintage
from methodologies.core.cross_checks import Monitored
from methodologies.core.expression import Operation, Quantity, repeated
from methodologies.core.what_if import change_in_reductions
from tests.methodologies.am0050 import paper as urea
from tests.methodologies.years.uneven import DAY, Plant, acid_plant, salt_plant, urea_plant

PLANTS = {
    "AM0027": salt_plant,
    "AM0050 02.1": partial(urea_plant, version="02.1"),
    "AM0050 03.0.0": urea_plant,
    "AM0051": acid_plant,
}
every_plant = pytest.mark.parametrize(
    "make", [*PLANTS.values(), partial(acid_plant, lapsed=True)], ids=[*PLANTS, "AM0051 lapsed"]
)


def in_periods(plant, starts, changes=None):
    ends = [start - DAY for start in starts] + [plant.end]
    periods = zip([plant.starts[0], *starts], ends, strict=True)
    return [plant.calculate(start, end, changes) for start, end in periods]


@pytest.mark.slow
@every_plant
@settings(max_examples=6)
@given(seed=st.integers(0, 10_000), data=st.data())
def test_random_cuts_of_an_uneven_year_add_up_to_the_whole(make, seed, data):
    plant = make(seed)
    # The acid plant's first whole record of production ends on its second day.
    starts = data.draw(st.sets(st.sampled_from(plant.starts[2:-1]), min_size=1, max_size=3))
    parts = dict(totals_by_vintage(in_periods(plant, sorted(starts))))
    whole = dict(totals_by_vintage([plant.calculate()]))
    assert parts == pytest.approx(whole, rel=1e-9, abs=1e-6)


@pytest.mark.parametrize("make", PLANTS.values(), ids=PLANTS)
def test_these_plants_do_not_add_up_without_a_crediting_start(make):
    plant, unknown = make(1), {"crediting_start": None, "counted_from": None}
    starts = plant.starts[len(plant.starts) // 7 :: len(plant.starts) // 4]
    parts = sum(result.reductions for result in in_periods(plant, starts, unknown))
    assert abs(parts - plant.calculate(changes=unknown).reductions) > 1


def late_period(plant):
    """It starts inside one crediting year and ends in a later one."""
    return plant.calculate(plant.starts[len(plant.starts) // 5])


@every_plant
def test_every_step_of_the_joined_trace_follows_from_its_operands(make):
    def check(term):
        if isinstance(term, Operation):
            np.testing.assert_array_equal(repeated(term, term.operands).value, term.value)
            for operand in term.operands:
                check(operand)

    result = storage.load(storage.dump(late_period(make(2))))
    for quantity in result.quantities:
        if quantity.definition is not None:
            assert quantity.definition.table is quantity.table
            np.testing.assert_array_equal(quantity.definition.value, quantity.value)
            check(quantity.definition)


@every_plant
def test_each_reading_stands_once_and_no_two_steps_of_a_table_share_a_name(make):
    result = late_period(make(2))
    readings = [q for q in result.quantities if q.kind == "reading"]
    assert readings == Monitored(result).readings
    steps = [q for q in result.quantities if isinstance(q, Quantity) and q.kind != "constant"]
    names = Counter((q.symbol, q.scope, q.unit, q.table) for q in steps)
    assert [name for name, count in names.items() if count > 1] == []


def test_a_changed_reading_reaches_every_term_that_uses_it():
    plant = urea_plant(3)
    result = late_period(plant)
    log = plant.files["log.csv"].copy()
    log.iloc[5:200, log.columns.get_loc(urea.UREA)] *= 0.9
    again = late_period(Plant(plant.document, {"log.csv": log}, plant.starts, plant.end))
    (column,) = (q for q in result.quantities if q.symbol == "P_Urea_PJ_d")
    change = change_in_reductions(result, {column: log[urea.UREA].to_numpy()})
    assert change == pytest.approx(again.reductions - result.reductions)
    assert abs(change) > 100


def test_the_periods_by_status_are_those_of_the_period_alone():
    plant = acid_plant(2)
    result = late_period(plant)
    counted = sum(
        vintage.periods[s.code] for vintage in result.vintages for s in result.calendar.legend
    )
    assert counted == 24 * ((plant.end - result.vintages[0].start).days + 1)
