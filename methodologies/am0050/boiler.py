"""A boiler's enthalpies (R31) and emission factor."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from methodologies.am0050 import equations
from methodologies.am0050.plant import Numbers, Plant, Year
from methodologies.core.errors import Refusal
from methodologies.core.expression import Quantity, Term, total, where
from methodologies.core.notes import Weight
from methodologies.core.phrases import column, either, say, when
from methodologies.core.units import conversion
from methodologies.tools import fossil_fuel, steam
from methodologies.tools.records import Absent

Fluid = Literal["steam", "feedwater"]
_FACTORS = {"cdr": equations.boiler_factor, "utility": equations.utility_boiler_factor}


@dataclass(frozen=True, eq=False)
class Steam:
    """``rise`` is E_steam − E_feedwater in TJ/t, and ``factor`` is in tCO2/TJ."""

    rise: Term
    factor: Quantity
    enthalpies: tuple[Quantity, ...] = ()  # of the steam, then of the feedwater


class Boiler:
    """The boiler whose columns start with ``system``: "cdr" or "utility"."""

    def __init__(self, plant: Plant, system: str, numbers: Numbers | None = None) -> None:
        """``numbers`` is for released callers. The system decides the equation."""
        self._plant, self._system = plant, system
        self._tag = "" if system == "cdr" else f"{system}_"  # in the text's symbols
        self._columns: dict[Fluid, tuple[Quantity, Quantity]] = {}

    def steam(self, year: Year, used: Quantity) -> Steam:
        system = self._system
        raised, its_steam = year.total(f"{system}_boiler_steam"), column(f"{system}_steam")
        if raised.value == 0:
            raise Absent(
                say(
                    "{} is 0 for {}, although {} is not. "
                    "Record what the boiler that supplies this steam produced.",
                    *(column(f"{system}_boiler_steam"), year.dates, its_steam),
                )
            )
        burnt = fossil_fuel.energy_emissions(self._plant.fuels, f"{system}_boiler_fuel", year.span)
        hot, cold = self.enthalpy(year, "steam"), self.enthalpy(year, "feedwater")
        rise = hot - cold
        if rise.value <= 0:
            raise Refusal(
                say(
                    "For {}, {} holds no more heat than its feedwater. Check the pressure and "
                    "temperature columns of {} and {}.",
                    *(year.dates, its_steam, self._fluid("steam"), self._fluid("feedwater")),
                )
            )
        if used.value > raised.value:
            year.warn(
                "steam_balance",
                say(
                    "{} ({:,.0f} t) is more than its boiler raised ({:,.0f} t). "
                    "All of it counts at that boiler's factor.",
                    *(its_steam, used.value, raised.value),
                ),
                title="More steam was used than raised",
            )
        if burnt.value == 0:
            fuel = column(f"{system}_boiler_fuel")
            words = say("the boiler raised steam without emitting CO₂. Check {}.", fuel)
            year.warn("no_fuel", words, title="Energy was made without fuel")
        factor = year.apply(_FACTORS[system], burnt, raised, hot, cold)
        return Steam(rise, factor, (hot, cold))

    def enthalpy(self, year: Year, fluid: Fluid) -> Quantity:
        """The vintage's mean, weighted by the steam raised on the rows whose state is known."""
        if fluid not in self._columns:
            self._columns[fluid] = self._weighted(fluid)
        rows = self._plant.records.rows(year.span)
        heat, weight = (total(column, rows) for column in self._columns[fluid])
        if weight.value == 0:
            raise self._no_state(fluid, year.dates)
        return year.equation(
            f"E_{self._tag}{fluid}",
            heat / weight,
            f"Specific enthalpy of the {fluid}",
            unit="TJ/t",
            rules=("R31",),
        )

    def _fluid(self, fluid: Fluid) -> str:
        user = "CO₂ recovery" if self._system == "cdr" else "the plant"
        return either(f"{self._system}_{fluid}", f"the {fluid} of the boiler for {user}")

    def _no_state(self, fluid: Fluid, dates: str) -> Absent:
        name = f"{self._system}_{fluid}"
        return Absent(
            say(
                "{} and {} give no state of water for {}. "
                "Record both, daily, while the boiler runs.",
                *(column(f"{name}_pressure"), column(f"{name}_temperature"), dates),
            )
        )

    def _weighted(self, fluid: Fluid) -> tuple[Quantity, Quantity]:
        records, tag = self._plant.records, f"{self._tag}{fluid}"
        raised = records.amount(f"{self._system}_boiler_steam")
        specific = self._from_tables(fluid, raised)
        weight = raised
        heat = raised * specific
        if np.isnan(specific.value).any():
            title = f"Steam raised while the state of the {fluid} is known"
            weight = records.derive(f"TSP_known_{tag}", where(specific > 0, raised, 0), title, "t")
            heat = where(specific > 0, heat, 0)
        return records.derive(f"H_{tag}", heat, f"Enthalpy of the {fluid}", "TJ"), weight

    def _from_tables(self, fluid: Fluid, raised: Quantity) -> Quantity:
        records, notes, name = self._plant.records, self._plant.notes, f"{self._system}_{fluid}"
        pressure = records.levels(f"{name}_pressure").get("MPa")
        temperature = records.levels(f"{name}_temperature").get("degC")
        if pressure is None or temperature is None:
            raise self._no_state(fluid, when(records.span.start, records.span.end))
        states = list(zip(pressure.value.tolist(), temperature.value.tolist(), strict=True))
        values = np.array([steam.enthalpy(*state) for state in states])
        vapour = fluid == "steam"
        misfit = ~np.isnan(values) & np.array([steam.is_liquid(*s) == vapour for s in states])
        values[misfit] = [
            steam.saturated_enthalpy(p, vapour=vapour) for p in pressure.value[misfit].tolist()
        ]
        found, meant = ("liquid", "vapour") if vapour else ("vapour", "liquid")
        running = raised.value > 0
        if (running & misfit).any():
            notes.warn(
                "steam_state",
                say(
                    "The pressure and temperature of {} describe {} for {}. Saturated {} at that "
                    "pressure is used. Check whether the pressure is gauge or absolute. Emissions "
                    "are not affected.",
                    *(self._fluid(fluid), found, records.dates(running & misfit), meant),
                ),
                title="Pressure and temperature do not fit",
                weight=Weight.NOTE,
                parameters=(f"{name}_pressure", f"{name}_temperature"),
            )
        if (unknown := running & np.isnan(values)).any():
            notes.warn(
                "steam_state_missing",
                say(
                    "{} has no usable pressure and temperature for {}. Its enthalpy is the mean of "
                    "the other days. Emissions are not affected.",
                    *(self._fluid(fluid), records.dates(unknown)),
                ),
                title="Gaps in pressure or temperature",
                weight=Weight.NOTE,
                parameters=(f"{name}_pressure", f"{name}_temperature"),
            )
        remark = f"The state is {found}: saturated {meant} at this pressure is used."
        return Quantity(
            symbol=f"E_{self._tag}{fluid}{records.subscript}",
            title=f"Specific enthalpy of the {fluid}",
            unit="TJ/t",
            kind="screening",
            value=values * conversion("kJ/kg", "TJ/t").scale,
            table=records.table,
            source="IAPWS-IF97, from pressure and temperature",
            rules=("R31",),
            basis=(pressure, temperature),
            remarks=dict.fromkeys(np.flatnonzero(misfit).tolist(), remark),
        )
