"""A nitric acid plant that is told in its own terms earns what it earns when told directly."""

import json

import numpy as np
import pandas as pd
import pytest

from calculations.trace import storage
from calculations.trace.reading import lines_behind
from methodologies.am0051.parameters import ACID, AMMONIA
from methodologies.core.cross_checks import Monitored
from methodologies.core.what_if import change_in_reductions
from readers.folder import open_folder
from tests.methodologies.meters.plants import column, same, warnings
from tests.support import EXAMPLES, METERS, assert_subset

ACID_T, AMMONIA_FLOW = "acid [t]", "ammonia_flow [Nm3/h]"
LABORATORY = {"unit": "%", "holds_for": "8 h"}


@pytest.mark.parametrize("folder", sorted(METERS.iterdir()), ids=lambda folder: folder.name)
def test_a_sample_gives_its_expected_result(folder):
    result = open_folder(folder).calculate()
    assert_subset(json.loads((folder / "expected.json").read_text()), result.as_json())
    assert not [notice.code for notice in result.warnings if notice.weight == "answer"]
    assert storage.load(storage.dump(result)).as_json() == result.as_json()


def by_weak_acid(plant):
    plant.log["weak [kg]"] = plant.log.pop(ACID_T) * 1000 / 0.6
    plant.log["strength"] = np.where(np.arange(len(plant.log)) % 8, np.nan, 60)
    plant.declare({"acid": "weak * strength"}, weak="t", strength=LABORATORY)


def by_burners(plant, *frames):
    for frame in frames or [plant.log]:
        flow = frame.pop(AMMONIA_FLOW)
        frame["a [kg/h]"], frame["b [t/h]"] = flow * 0.19, flow * 0.57e-3
    plant.declare({"ammonia_flow": "(a + b) / rho"}, {"rho": "0.76 kg/Nm3"}, a="kg/h", b="kg/h")


def test_a_laboratory_value_holds_until_the_next_and_no_longer(week):
    by_weak_acid(week)
    week.log.pop("strength")
    times = ["2013-03-08 23:00", "2013-03-09 02:30", "2013-03-09 12:00"]
    week.add("lab.csv", pd.DataFrame({"strength": [50, 60, 70]}, times))
    strength = column(week.calculate(), "strength")
    at = strength.table.starts.get_loc("2013-03-09 00:00")
    expected = [50, 50, 55, *[60] * 8, np.nan, *[70] * 8, np.nan]
    assert strength.value[at : at + 21] == pytest.approx(expected, nan_ok=True)
    rows = [lines_behind(strength, at + hour)[0] for hour in (1, 2, 3)]
    assert [(lines.first, lines.last) for lines in rows] == [(2, 2), (2, 3), (3, 3)]


def test_a_value_that_holds_cannot_stand_in_for_an_analyser_unnoticed(week):
    week.log["spot [ppmv]"] = week.log.pop("n2o_secondary [ppmv]")[::24]
    week.declare({"n2o_secondary": "spot"}, spot={"unit": "ppmv", "holds_for": "1 d"})
    (warning,) = warnings(week.calculate(), "value_held")
    assert (warning.weight, "up to 24 rows" in warning.message) == ("answer", True)


def test_a_gap_in_a_meter_is_filled_in_the_parameter_and_traced(week):
    week.put(AMMONIA_FLOW, [30, 31], np.nan)
    direct = week.calculate()
    by_burners(week)
    result = week.calculate()
    same(result, direct)
    ammonia = column(result, "ammonia_flow")
    assert {30, 31} <= set(ammonia.filled)
    assert "has no value. Filled with the mean" in ammonia.remarks[30]
    assert np.isnan(column(result, "a").value[30])


@pytest.mark.parametrize("length", ["1 h", "15 min"])
def test_totals_stand_for_rates_and_rates_for_totals(week, length):
    week.settings["period_length"], hours = length, pd.Timedelta(length) / pd.Timedelta(hours=1)
    times = pd.date_range(week.log.index[0], periods=round(168 / hours), freq=length)
    log = week.files["hourly.csv"] = week.log.loc[week.log.index.repeat(round(1 / hours))].set_axis(
        times
    )
    log.index.name, log[ACID_T] = "time", log[ACID_T] * hours
    direct = week.calculate()
    log["ammonia_flow [Nm3]"] = log.pop(AMMONIA_FLOW) * hours
    log["line [t/h]"] = log.pop(ACID_T) / hours
    week.declare({"acid": "line"}, line="t/h")
    result = week.calculate()
    same(result, direct)
    assert "R63" in [rule.code for rule in result.rules]
    (origin,) = column(result, "ammonia_flow").origins
    assert (origin.unit, origin.scale) == ("Nm3", 1 / hours)


@pytest.mark.parametrize(("parameter", "meters"), [("acid", ["weak"]), ("ammonia_flow", "ab")])
def test_a_lapse_moves_the_meter_and_flows_through_the_formula(week, parameter, meters):
    week.settings["capacity"] = "300000 t"
    week.instrument(parameter)
    direct = week.calculate()
    by_weak_acid(week)
    by_burners(week)
    same(week.calculate(), direct)  # the instrument still names the parameter
    week.settings["instruments"] = []
    for meter in meters:
        week.instrument(meter)
    result = week.calculate()
    same(result, direct)
    assert result.vintages[0].deductions[-1].tonnes > 10


def test_an_analyser_behind_a_formula_still_needs_its_coverage(week):
    wet = week.log.pop("n2o_primary [ppmv]") * 0.85
    minutes = wet.set_axis(pd.to_datetime(wet.index)).resample("min").ffill(limit=9)
    minutes["2013-03-10 05:07":"2013-03-10 05:59"] = np.nan
    week.add("analyser.csv", minutes.to_frame("wet [ppmv]"))
    week.log["water"] = 15
    week.declare({"n2o_primary": "wet / (1 - water)"}, wet="ppmv", water="%")
    result = week.calculate()
    assert 29 in column(result, "n2o_primary").filled
    assert "8/60" in column(result, "wet").remarks[29]
    assert column(result, "n2o_primary").value[0] == pytest.approx(1071.2 * 44.013 / 22.414e9)


def test_a_history_and_a_test_use_the_formulas_unless_they_have_the_column(plant):
    nitric = plant(EXAMPLES / "nitric-acid")
    nitric.instrument("n2o_tail_gas")
    direct = nitric.calculate()
    by_burners(nitric, nitric.log, nitric.files["history.csv"], nitric.files["ndf-test-1.csv"])
    for name in ("ndf-test-1.csv", "ndf-test-2.csv"):
        nitric.files[name]["tail"] = nitric.files[name].pop("n2o_tail_gas [ppmv]") / 2
    nitric.declare({"n2o_tail_gas": "tail * 2"}, tail="ppmv")
    nitric.settings["instruments"][0]["parameter"] = "tail"
    same(nitric.calculate(), direct)
    history = nitric.files["history.csv"] = nitric.files["history.csv"].astype(object)
    history.loc[history.index[5], "a [kg/h]"] = "OVR"
    assert warnings(nitric.calculate(), "over_range_left_out")[0].rows == (7, 7)
    history.pop("b [t/h]")
    assert "history.csv has no readings of b. Add or map those columns, or" in nitric.refusal()


def test_derived_columns_span_the_crediting_years(week):
    week.settings |= {"crediting_start": "2012-03-13", "counted_from": "2013-03-09"}
    week.settings["period"]["start"] = "2013-03-11"
    week.settings["capacity"] = "250000 t"
    week.put("n2o_secondary [ppmv]", [150], "OVR")
    direct = week.calculate()
    by_weak_acid(week)
    by_burners(week)
    result = week.calculate()
    same(result, direct)
    for parameter in (ACID, AMMONIA):
        (ours,), (theirs,) = (Monitored(each).of(parameter) for each in (result, direct))
        assert ours.value == pytest.approx(theirs.value, nan_ok=True)
        assert ours.filled == theirs.filled
        factors = np.where(Monitored(result).in_period, 1.1, 1)
        change = change_in_reductions(direct, {theirs: theirs.value * factors})
        assert abs(change) > 10
        assert change_in_reductions(result, {ours: ours.value * factors}) == pytest.approx(change)
    assert column(result, "n2o_secondary").table is result.table


def test_readings_of_a_derived_parameter_are_refused(week):
    acid = week.log[ACID_T].copy()
    by_weak_acid(week)
    week.log[ACID_T] = acid
    assert 'acid has a formula, but hourly.csv also has readings of it, under "' in week.refusal()


def test_an_absent_meter_is_named(week):
    by_weak_acid(week)
    week.log.pop("strength")
    assert "There is no reading of strength" in week.refusal()


def test_a_forgotten_strength_or_burner_is_questioned(week):
    by_weak_acid(week)
    by_burners(week)
    week.declare({"acid": "weak", "ammonia_flow": "b / rho"})
    result = week.calculate()
    assert "No formula uses strength and a" in warnings(result, "meter_unused")[0].message
    assert "hourly.csv, rows 2" in warnings(result, "acid_yield")[0].message


def test_an_impossible_result_is_refused_and_an_unlikely_one_questioned(week):
    by_burners(week)
    week.declare({"ammonia_flow": "(a - b) / rho"})
    assert "The formula for ammonia_flow gives an impossible value for 2013-03-09" in week.refusal()
    week.declare({"ammonia_flow": "(a + b) / rho * 9"})
    assert warnings(week.calculate(), "implausible_value")[0].parameters[0] == "ammonia_flow"


def test_a_formula_is_checked_when_the_folder_is_opened(week):
    week.declare({"acid": "weak * 2 + litres"}, weak="t", litres="L")
    assert week.refusal().startswith(
        'project.toml, derived.acid: At character 12: "litres" is in L'
    )


def as_counter(amounts, restart=np.inf):
    times = pd.date_range(amounts.index[0], periods=len(amounts) + 1, freq="h")
    return pd.DataFrame({ACID_T: (900 + np.append(0, amounts.cumsum())) % restart}, times)


@pytest.fixture
def counted(week):
    week.log[ACID_T] = week.log[ACID_T].interpolate()
    return week


def test_a_counter_is_spread_over_the_operating_periods_between_its_readings(counted):
    acid = counted.log.pop(ACID_T)
    counted.add(
        "shifts.csv", acid.groupby(np.arange(168) // 8).sum().set_axis(acid.index[::8]).to_frame()
    )
    shifts = counted.calculate()
    counted.settings["files"].pop()
    counted.add("counter.csv", as_counter(acid, 1000)[::8], counters={ACID_T: 1000})
    result = counted.calculate()
    same(result, shifts)
    assert column(result, "acid").value == pytest.approx(column(shifts, "acid").value)
    assert warnings(result, "acid_spread")


def test_a_counter_counts_on_from_one_file_to_the_next(counted):
    direct = counted.calculate()
    counter = as_counter(counted.log.pop(ACID_T), 1000)
    for day, part in counter.groupby(counter.index.day):
        counted.add(f"{day}.csv", part, counters={ACID_T: 1000})
    counted.add("again.csv", counter[20:60], counters={ACID_T: 1000})
    same(counted.calculate(), direct)


def test_a_counter_that_is_read_off_the_hour_is_shared_by_time_and_uses_no_later_reading(counted):
    counted.log.pop(ACID_T)
    times = pd.date_range("2013-03-08 23:50", "2013-03-16 02:00", freq="20min")
    counter = pd.DataFrame({ACID_T: np.arange(len(times)) * 12.0}, times)
    counted.add("counter.csv", counter, counters={ACID_T: True})
    result = counted.calculate()
    acid = column(result, "acid").value[-168:]
    assert acid[:50] == pytest.approx(36)
    assert np.isnan(acid[-1])
    assert warnings(result, "acid_past_end")


def test_a_counter_that_falls_leaves_that_interval_missing(counted):
    counter = as_counter(counted.log.pop(ACID_T))
    counted.log[ACID_T] = counter[ACID_T].diff().to_numpy()[1:]
    counted.put(ACID_T, [29, 50, 51], np.nan)
    direct = counted.calculate()
    counted.log.pop(ACID_T)
    counter[30:] -= 1500
    counter.iloc[51] = 0
    counted.add("counter.csv", counter, counters={ACID_T: 100000})
    result = counted.calculate()
    same(result, direct)
    assert "in row 32" in warnings(result, "counter_fell")[0].message
