"""Meters, formulas and counters on daily and monthly records."""

import numpy as np
import pandas as pd
import pytest

from tests.methodologies.meters.plants import column, same, warnings
from tests.methodologies.meters.test_conversions import UREA as DECLARED
from tests.methodologies.meters.test_conversions import applied
from tests.support import EXAMPLES, YEARS

VOLUME, DENSITY, UREA = "naphtha_volume [kL]", "naphtha_density [kg/m3]", "urea [t]"


@pytest.fixture
def urea(plant):
    return plant("gas-by-invoice")


@pytest.mark.parametrize("absent", [np.nan, 0])
def test_a_density_is_needed_only_on_a_day_with_a_volume(urea, absent):
    urea.put(DENSITY, [3], absent)
    assert "2011-04-04: naphtha_density has no value for 2011-04-04" in urea.refusal()
    urea.put(VOLUME, [3], 0)
    assert column(urea.calculate(), "feed.naphtha").value[3] == 0


def test_a_missing_amount_is_never_zero(urea):
    urea.put(VOLUME, [3], np.nan)
    assert "feed.naphtha (Existing feedstock) cannot be worked out for 2011-04-04" in urea.refusal()
    del urea.log[VOLUME], urea.log[DENSITY]
    assert "naphtha_volume has no value for 2011-04-01 to 2011-04-14" in urea.refusal()


def test_a_derived_level_is_filled_like_one_that_is_read(urea):
    urea.put("gas_density [kg/Nm3]", [3], np.nan)
    direct = urea.calculate()
    urea.log["relative"] = urea.log.pop("gas_density [kg/Nm3]").fillna(0) / 1.293
    urea.declare({"gas_density": "relative * air"}, {"air": "1.293 kg/Nm3"}, relative="1")
    result = urea.calculate()
    same(result, direct)
    assert warnings(result, "property_filled")


def test_a_weekly_analysis_holds(urea):
    urea.log[DENSITY] = np.repeat([700, 720], 7)
    direct = urea.calculate()
    urea.log.pop(DENSITY)
    urea.add("lab.csv", pd.DataFrame({DENSITY: [700, 720]}, ["2011-03-31", "2011-04-08"]))
    urea.settings["meters"]["naphtha_density"]["holds_for"] = "8 d"
    same(urea.calculate(), direct)
    urea.settings["meters"]["naphtha_density"]["holds_for"] = "7 d"
    assert "naphtha_density has no value for 2011-04-07." in urea.refusal()


def test_a_rate_gives_the_days_amount_and_must_cover_the_day(urea):
    direct = urea.calculate()
    hours = pd.date_range("2011-04-01", periods=14 * 24, freq="h")
    rates = (urea.log.pop(UREA) / 24).repeat(24).set_axis(hours).to_frame("belt [t/h]")
    urea.add("belt.csv", rates)
    urea.declare({"urea": "belt"}, belt="t/h")
    result = urea.calculate()
    same(result, direct)
    assert not warnings(result, "rate_partly_recorded")
    urea.files["belt.csv"] = urea.files["belt.csv"].drop(hours[30:40])
    assert "2011-04-02." in warnings(urea.calculate(), "rate_partly_recorded")[0].message


def test_a_formula_may_use_a_parameter_but_not_go_below_zero(urea):
    direct = urea.calculate()
    gas = urea.log["gas_energy [GJ]"] * 1000 / urea.log["gcv [MJ/Nm3]"]
    urea.log["site"] = gas + urea.log.pop("furnace_fuel.natural_gas [Nm3]")
    urea.declare({"furnace_fuel.natural_gas": "site - gas_feed"}, site="Nm3")
    same(urea.calculate(), direct)
    urea.put("site", [2], 1000)
    assert "impossible value for 2011-04-03" in urea.refusal()


def test_a_dotted_key_needs_no_quotation_marks(urea):
    direct = urea.calculate()
    urea.settings["derived"]["feed"] = {"naphtha": urea.settings["derived"].pop("feed.naphtha")}
    same(urea.calculate(), direct)


def test_a_lapse_of_a_meter_that_two_formulas_share_credits_less(urea):
    as_read = urea.calculate()
    urea.instrument("gcv")
    result = urea.calculate()
    (factor,) = set((column(result, "gas_feed").value / column(as_read, "gas_feed").value).round(9))
    assert factor == pytest.approx(1 / 0.97)
    assert result.reductions < as_read.reductions


@pytest.mark.parametrize("times", ["D", "h", "06:00", "23:58"])
def test_a_counter_gives_each_days_amount(urea, times):
    direct = urea.calculate()
    days = pd.date_range("2011-04-01", periods=15)
    counter = pd.DataFrame({UREA: np.append(0, urea.log.pop(UREA).cumsum())}, days)
    if times == "h":
        counter = counter.resample("h").interpolate()
    counter.index += pd.Timedelta(minutes={"06:00": 360, "23:58": -2}.get(times, 0))
    urea.add("counter.csv", counter % 9000, counters={"urea": 9000})
    result = urea.calculate()
    same(result, direct)
    assert column(result, "urea").value == pytest.approx(column(direct, "urea").value)
    urea.files["counter.csv"] = urea.files["counter.csv"][:-1]
    assert "A counter needs a reading at each end" in urea.refusal()


def test_a_counter_is_spread_over_a_day_without_a_reading(urea):
    amounts = urea.log.pop(UREA).to_numpy()
    counter = pd.DataFrame(
        {UREA: np.append(0, amounts.cumsum())}, pd.date_range("2011-04-01", periods=15)
    )
    urea.add("counter.csv", counter.drop(counter.index[3]), counters={UREA: True})
    assert column(urea.calculate(), "urea").value[2:4] == pytest.approx(amounts[2:4].mean())


def test_an_undeclared_counter_is_refused(urea):
    urea.log[UREA] = urea.log[UREA].cumsum()
    assert 'counters = {"urea [t]": true}' in urea.refusal()


def test_monthly_records_and_their_history_use_formulas_and_counters(plant):
    soda = plant(EXAMPLES / "renewable-co2")
    direct = soda.calculate()
    for frame in soda.files.values():
        frame["liquid [kL]"] = frame.pop("nonrenewable_co2 [t]") / 1.03
    soda.declare({"nonrenewable_co2": "liquid * rho"}, {"rho": "1.03 kg/L"}, liquid="m3")
    same(soda.calculate(), direct)
    litres = soda.log.pop("liquid [kL]")
    months = pd.date_range(litres.index[0], periods=len(litres) + 1, freq="MS")
    counter = pd.DataFrame({"liquid [kL]": np.append(0, litres.cumsum())}, months)
    for index in (months, months - pd.Timedelta(days=1)):
        soda.add("counter.csv", counter.set_axis(index), counters={"liquid [kL]": True})
        result = soda.calculate()
        same(result, direct)
        assert result.table.name == "Months"
        soda.settings["files"].pop()


def test_crediting_years_are_the_same_through_a_formula(plant):
    folder = next(
        f for f in sorted(YEARS.iterdir()) if "AM0050" in (f / "project.toml").read_text()
    )
    years = plant(folder)
    direct = years.calculate()
    years.log["bagged"] = years.log.pop(UREA) * 500
    years.declare({"urea": "bagged * 2"}, bagged="kg")
    result = years.calculate()
    same(result, direct)
    assert column(result, "urea").value == pytest.approx(column(direct, "urea").value)


def test_a_lapse_that_spoils_a_composition_says_how_to_list_its_instrument(urea):
    shares = {"methane": {"methane": "%"}, "nitrogen": {"nitrogen": "%"}}
    declared = applied(DECLARED, "gas_carbon_fraction", "composition-carbon", **shares)
    for key, table in declared.values.items():
        urea.settings[key].update(table)
    del urea.log["gas_carbon_fraction"]
    urea.log["methane"], urea.log["nitrogen"] = 98, 2
    as_read = column(urea.calculate(), "gas_carbon_fraction").value
    urea.instrument("methane")
    assert "List the instrument for gas_carbon_fraction itself" in urea.refusal()
    urea.settings["instruments"][0]["parameter"] = "gas_carbon_fraction"
    assert column(urea.calculate(), "gas_carbon_fraction").value == pytest.approx(as_read * 1.03)
