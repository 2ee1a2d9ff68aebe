import numpy as np
import pandas as pd
import pytest

from calculations.trace import storage
from tests.methodologies.meters.plants import column, same, warnings

PRIMARY, SECONDARY = "n2o_primary [ppmv]", "n2o_secondary [ppmv]"
HOURS = [30, 31, 32]


def undestroyed(week, least=0):
    """The result if the analyser had read what R21 counts."""
    week.put(SECONDARY, HOURS, np.maximum(week.log[PRIMARY].to_numpy()[HOURS], least))
    return week.calculate()


@pytest.mark.parametrize(("cell", "least"), [("OVR", 0), (">300", 0), ("> 1500.5 ppmv", 1500.5)])
def test_it_counts_as_the_primary_or_as_a_higher_bound(week, cell, least):
    clean, expected = week.calculate(), undestroyed(week, least)
    week.put(SECONDARY, HOURS, cell)
    result = week.calculate()
    same(result, expected)
    (warning,) = warnings(result, "over_range")
    assert warning.rows == (32, 34)
    assert warning.tonnes == pytest.approx(clean.reductions - result.reductions, rel=0.05)
    assert storage.load(storage.dump(result)).as_json() == result.as_json()


@pytest.mark.parametrize("span", [["0 ppmv", "300 ppmv"], [0, "589 mg/Nm3"], "300 ppm"])
def test_a_reading_at_the_top_of_the_range_is_over_range(week, span):
    expected = undestroyed(week)
    week.put(SECONDARY, HOURS, 300)
    week.put(SECONDARY, [120], 299)
    week.settings["files"][0]["missing_values"] = [300] * (span == "300 ppm")
    week.calibrated("n2o_secondary", range=span)
    result = week.calculate()
    counted, wanted = (column(each, "n2o_secondary").value for each in (result, expected))
    assert counted[HOURS] == pytest.approx(wanted[HOURS])
    assert counted[120] == pytest.approx(299 * 44.013 / 22.414e9)


def test_a_range_holds_on_its_instruments_days_and_the_widest_counts(week):
    week.put(SECONDARY, [5, 30, 55], 300)
    week.calibrated("n2o_secondary", range=[0, "300 ppmv"], end="2013-03-10")
    week.calibrated("n2o_secondary", range=[0, "3000 ppmv"], start="2013-03-10")
    assert warnings(week.calculate(), "over_range")[0].rows == (7, 7)


def test_a_range_must_fit_its_column(week):
    week.calibrated("n2o_secondary", range=[0, "300 degC"])
    assert "instruments.1.range:" in week.refusal()


def test_each_reading_of_a_period_counts_by_itself(week):
    secondary = week.log.pop(SECONDARY)
    minutes = secondary.repeat(6).set_axis(pd.date_range("2013-03-09", periods=1008, freq="10min"))
    minutes = minutes.astype(object)
    minutes.iloc[180:182] = "Over Range"
    week.add("analyser.csv", minutes.to_frame())
    counted = column(week.calculate(), "n2o_secondary").value[30] * 22.414e9 / 44.013
    assert counted == pytest.approx((2 * week.log[PRIMARY].iloc[30] + 4 * secondary.iloc[30]) / 6)


def test_it_reaches_through_a_formula_and_a_lapse(week):
    expected = undestroyed(week, 1600)
    week.log["wet [ppmv]"], week.log["water"] = week.log.pop(SECONDARY) * 0.75, 25
    week.put("wet [ppmv]", HOURS, ">1200")
    week.declare({"n2o_secondary": "wet / (1 - water)"}, wet="ppmv", water="%")
    result = week.calculate()
    same(result, expected)
    week.calibrated("n2o_secondary", range=[0, "300 ppmv"])
    assert "for its meter, wet or" in warnings(week.calculate(), "range_not_applied")[0].message
    week.instrument("wet")
    assert week.calculate().vintages[0].project.value == pytest.approx(
        result.vintages[0].project.value * 1.03
    )


@pytest.mark.parametrize("heading", [PRIMARY, "ammonia_flow [Nm3/h]", "acid [t]", "meter"])
def test_any_other_parameter_is_missing_and_never_filled(week, heading):
    if heading == "meter":
        week.log["meter"] = week.log.pop("oxidation_pressure [bar]")
        week.declare({"oxidation_pressure": "meter"}, meter="bar")
    clean = week.calculate()
    week.put(heading, HOURS, "Over Range")
    week.put(heading, [33], np.nan)
    result = week.calculate()
    assert list(result.calendar.status.value[30:34]) == ["missing"] * 3 + ["A"]
    (warning,) = warnings(result, "over_range")
    assert warning.tonnes == pytest.approx(clean.reductions - result.reductions, rel=0.1)


@pytest.mark.parametrize("heading", ["urea [t]", "gas_density [kg/Nm3]", "gas_energy [GJ]"])
def test_daily_records_are_refused_with_their_rows(plant, heading):
    urea = plant("gas-by-invoice")
    urea.put(heading, [4], "OVR")
    assert "was over range on 2011-04-05 (daily.csv, row 6)" in urea.refusal()
