"""The equations of AM0050, in the text's order and symbols, with each version's number.

`V01` stands for versions 01, 02 and 02.1, which share theirs. Everything is for one year y. A sum
over fuels or feeds (FC_NCV is Σ FC × NCV) comes in worked out, since the records decide its terms.
"""

from collections.abc import Sequence

from methodologies.core.dimensions import converted
from methodologies.core.expression import Term, add_all, maximum, minimum, where, with_unit
from methodologies.core.versioned import gives
from methodologies.tools.fossil_fuel import CO2, co2_of

V01, V03 = "01", "03.0.0"

# Baseline emissions


@gives("BE", {V03: 1}, "Baseline emissions", "tCO2e")
def capped_baseline(BE_unadj: Term, P_Urea_cap: Term, P_Urea_PJ: Term) -> Term:
    """A year without urea has nothing to scale."""
    return BE_unadj * where(P_Urea_PJ > 0, minimum(1, P_Urea_cap / P_Urea_PJ), 1)


@gives(
    "P_Urea_cap", {}, "Mean urea production of the baseline years, scaled to the days counted", "t"
)
def production_cap(P_Urea_BL: Sequence[Term], f_y: Term) -> Term:
    return add_all(P_Urea_BL) / 3 * f_y


@gives("BE_unadj", {V03: 2}, "Baseline emissions before the production cap", "tCO2")
def unadjusted_baseline(BE_Feed: Term, BE_Heat: Term) -> Term:
    return BE_Feed + BE_Heat


@gives("BE", {V01: 1}, "Baseline emissions", "tCO2e")
def baseline(BE_Feed: Term, BE_Heat: Term) -> Term:
    return BE_Feed + BE_Heat


@gives("BE_Feed", {V01: 2, V03: 3}, "Baseline emissions from feed", "tCO2")
def baseline_feed(BE_Existing_feedstock: Term, BS_Urea: Term) -> Term:
    return BE_Existing_feedstock - BS_Urea


@gives(
    {V01: "BE_Naphtha", V03: "BE_Existing_feedstock"},
    {V01: 3, V03: 4},
    "CO₂ that the old feed would have given",
    "tCO2",
)
def co2_from_old_feed(P_Urea_PJ: Term, SFC: Term, CF_BL: Term) -> Term:
    return co2_of(P_Urea_PJ * SFC * CF_BL)


@gives("SFC", {V01: 4, V03: 5}, "Specific feed consumption before the switch", "t/t", "R32")
def specific_feed(F_BL: Sequence[Term], P_Urea_BL: Sequence[Term]) -> Term:
    return add_all(F_BL) / add_all(P_Urea_BL)


@gives("BS_Urea", {V01: 5, V03: 6}, "CO₂ bound in the urea", "tCO2")
def co2_in_urea(P_Urea_PJ: Term) -> Term:
    return P_Urea_PJ * CO2 / with_unit(60, "t")


@gives("BE_Heat", {V01: 6, V03: 7}, "Baseline emissions from the furnaces", "tCO2")
def baseline_heat(P_Urea_PJ: Term, SEC: Term, EF_CO2_BL: Term) -> Term:
    return P_Urea_PJ * SEC * EF_CO2_BL


@gives("SEC", {V01: 7, V03: 8}, "Specific furnace energy before the switch", "TJ/t", "R32")
def specific_energy(FC_NCV_BL: Sequence[Term], P_Urea_BL: Sequence[Term]) -> Term:
    return add_all(FC_NCV_BL) / add_all(P_Urea_BL)


# Project emissions: feed and furnaces


@gives("PE", {V01: 8, V03: 9}, "Project emissions", "tCO2e")
def project(PE_Feed: Term, PE_Heat: Term, PE_CDR: Term, PE_Utility: Term | None = None) -> Term:
    """Only version 03.0.0 has the utilities."""
    PE = PE_Feed + PE_Heat + PE_CDR
    return PE if PE_Utility is None else PE + PE_Utility


@gives("PE_Feed_balance", {V01: 9, V03: 10}, "CO₂ from the feed less that in the urea", "tCO2")
def feed_balance(PE_PJ: Term, PS_Urea: Term) -> Term:
    """The text's PE_Feed, before the floor of R33. Version 03.0.0 subtracts BS_Urea."""
    return PE_PJ - PS_Urea


@gives("PE_PJ", {V01: 10, V03: 11}, "CO₂ from the feed", "tCO2")
def co2_from_feed(F_CF_PJ: Sequence[Term]) -> Term:
    return co2_of(add_all(F_CF_PJ))


@gives("PS_Urea", {V01: 11}, "CO₂ needed for the urea", "tCO2")
def co2_for_urea(P_Urea_PJ: Term) -> Term:
    return co2_in_urea(P_Urea_PJ)


@gives("PE_Heat", {V01: 12}, "Project emissions from the furnaces", "tCO2", "R34")
def project_heat(FC_NCV: Term, EF_CO2_PJ: Term) -> Term:
    """Version 03.0.0 leaves PE_Heat to the fossil-fuel tool."""
    return FC_NCV * EF_CO2_PJ


# Project emissions: the CO₂ recovery plant (CDR)


@gives("PE_CDR", {V01: 13, V03: 12}, "Project emissions from CO₂ recovery", "tCO2")
def recovery(PE_CDR_elec: Term, PE_CDR_steam: Term) -> Term:
    return PE_CDR_elec + PE_CDR_steam


@gives("PE_CDR_elec", {V01: 14}, "Emissions from electricity for CO₂ recovery", "tCO2")
def recovery_electricity(EC_CDR_elec: Term, EF_elec: Term) -> Term:
    """The electricity tool, which version 03.0.0 follows, has the same product."""
    return EC_CDR_elec * EF_elec


@gives("EF_captive", {V01: 15}, "Emission factor of captive power", "tCO2/MWh", "R35")
def captive_factor(FC_NCV_EF: Term, TEP_captive: Term, *, as_printed: bool) -> Term:
    """The printed 44/12 has no unit here, since what it multiplies is CO₂ already."""
    EF = FC_NCV_EF / TEP_captive
    return EF * 44 / 12 if as_printed else EF


@gives("EF_elec", {V01: 16}, "Emission factor of electricity", "tCO2/MWh", "R35")
def mixed_factor(EC_grid: Term, EF_grid: Term, EC_captive: Term, EF_captive: Term | None) -> Term:
    """A captive plant that supplied nothing may have no factor."""
    EC = EC_grid + EC_captive
    EF = EC_grid / EC * EF_grid
    return EF if EF_captive is None else EF + EC_captive / EC * EF_captive


@gives("PE_CDR_steam", {V01: 17, V03: 13}, "Emissions from steam for CO₂ recovery", "tCO2")
def recovery_steam(EC_CDR_steam: Term, EF_Boiler: Term) -> Term:
    return EC_CDR_steam * EF_Boiler


@gives("EC_CDR_steam", {V01: 18, V03: 14}, "Heat in the steam for CO₂ recovery", "TJ")
def recovery_steam_energy(SC_CDR: Term, E_steam: Term, E_feedwater: Term) -> Term:
    return SC_CDR * (E_steam - E_feedwater)


@gives("EF_Boiler", {V01: 19, V03: 15}, "Emission factor of the boiler", "tCO2/TJ")
def boiler_factor(FC_NCV_EF: Term, TSP: Term, E_steam: Term, E_feedwater: Term) -> Term:
    return FC_NCV_EF / (TSP * (E_steam - E_feedwater))


# Project emissions: utilities


@gives("PE_Utility", {V03: 16}, "Project emissions from utilities", "tCO2")
def utilities(PE_utility_elec: Term, PE_utility_steam: Term) -> Term:
    return PE_utility_elec + PE_utility_steam


def utility_ratio(used_BL: Sequence[Term], P_Urea_BL: Sequence[Term]) -> Term:
    """The sum over k in eq. 17 and 19: the mean of three yearly ratios (R37)."""
    return add_all([used / (3 * urea) for used, urea in zip(used_BL, P_Urea_BL, strict=True)])


def additional(used: Term, r_BL: Term, P_Urea_PJ: Term) -> Term:
    """(used / P − r) × P of eq. 17 and 19, multiplied out to hold for a year without urea."""
    return used - r_BL * P_Urea_PJ


@gives("PE_utility_elec", {V03: 17}, "Emissions from additional electricity", "tCO2", "R37")
def utility_electricity(EC_additional: Term, EF_utility_elec: Term) -> Term:
    return maximum(EC_additional * EF_utility_elec, 0)


@gives("PE_utility_steam", {V03: 18}, "Emissions from additional steam", "tCO2")
def utility_steam(EC_utility_steam: Term, EF_utility_Boiler: Term) -> Term:
    return EC_utility_steam * EF_utility_Boiler


@gives("EC_utility_steam", {V03: 19}, "Heat in the additional steam", "TJ", "R37")
def utility_steam_energy(SC_additional: Term, E_steam: Term, E_feedwater: Term) -> Term:
    return maximum(SC_additional * (E_steam - E_feedwater), 0)


@gives("EF_utility_Boiler", {V03: 20}, "Emission factor of the boiler", "tCO2/TJ")
def utility_boiler_factor(FC_NCV_EF: Term, TSP: Term, E_steam: Term, E_feedwater: Term) -> Term:
    return boiler_factor(FC_NCV_EF, TSP, E_steam, E_feedwater)


# Leakage and reductions


@gives("LE", {V01: 20, V03: 21}, "Leakage", "tCO2e", "R38")
def leakage(LE_CH4: Term, LE_CO2: Term | None, LE_LNG: Term) -> Term:
    """Only version 03.0.0 has LE_CO2."""
    return LE_CH4 + LE_LNG if LE_CO2 is None else LE_CH4 + LE_CO2 + LE_LNG


@gives("LE_CH4", {V01: 21, V03: 22}, "Leakage from upstream methane", "tCO2e")
def upstream_methane(F_NCV_NG: Term, EF_NG_upstream_CH4: Term, GWP_CH4: Term) -> Term:
    return F_NCV_NG * EF_NG_upstream_CH4 * GWP_CH4


@gives("EF_NG_upstream_CH4", {}, "Upstream methane of the gas, from Table 2", "tCH4/TJ", "R38")
def default_methane_factor(EF_CH4: Sequence[Term], NCV_NG: Term) -> Term:
    per_standard_volume = converted(add_all(EF_CH4), "tCH4/Sm3")
    return converted(per_standard_volume, "tCH4/Nm3", written=(288.15, 273.15)) / NCV_NG


@gives("LE_CO2", {V03: 23}, "Leakage from CO₂ in the raw gas", "tCO2e")
def raw_gas_co2(F_NG_PJ: Term, r_CO2: Term, rho_CO2: Term) -> Term:
    return where(raw_gas_counts(r_CO2), F_NG_PJ * (r_CO2 / (1 - r_CO2)) * rho_CO2, 0)


def raw_gas_counts(r_CO2: Term) -> Term:
    return r_CO2 > 0.05


@gives("LE_LNG", {V01: 22, V03: 24}, "Leakage from the supply of LNG", "tCO2e")
def lng_supply(F_NCV_NG: Term, EF_CO2_upstream_LNG: Term) -> Term:
    return F_NCV_NG * EF_CO2_upstream_LNG


@gives("ER", {V01: 23, V03: 25}, "Emission reductions", "tCO2e")
def reductions(BE: Term, PE: Term, LE: Term) -> Term:
    return BE - PE - LE
