"""The columns that a project should supply, and the check of what it did supply."""

from methodologies.am0050 import equations
from methodologies.am0050.plant import feed_analyses
from methodologies.am0050.settings import GAS, UreaSettings
from methodologies.am0050.texts import text_of
from methodologies.core.errors import Refusal, problem
from methodologies.core.notes import Notes, Notice
from methodologies.core.phrases import column, either, say, series, setting, when
from methodologies.tools.fuel_settings import Fuel
from methodologies.tools.fuels import CARBON
from methodologies.tools.records import Records


def _steam_systems(settings: UreaSettings) -> list[str]:
    counts_utilities = text_of(type(settings)).has(equations.utilities)
    return ["cdr"] * settings.cdr.installed + ["utility"] * counts_utilities


def _has_captive_power(settings: UreaSettings) -> bool:
    supply = settings.electricity
    return bool(supply and supply.uses_captive and _steam_systems(settings))


def _burners(settings: UreaSettings) -> list[str]:
    """The installations whose fuel counts. Each is a key of ``[fuels.X]`` too."""
    boilers = [f"{system}_boiler" for system in _steam_systems(settings)]
    return ["furnace", *["captive"] * _has_captive_power(settings), *boilers]


def _ticked(settings: UreaSettings, burner: str) -> list[str]:
    return [name for name, fuel in settings.fuels.items() if getattr(fuel, burner)]


def _analysed(settings: UreaSettings) -> list[str]:
    by_energy_alone = text_of(type(settings)).has(equations.project_heat)
    return [] if by_energy_alone else _ticked(settings, "carbon_measured")


def _power_mix(settings: UreaSettings) -> list[str]:
    both = settings.electricity is not None and settings.electricity.source == "both"
    weighted = (
        both and settings.cdr.installed and text_of(type(settings)).has(equations.mixed_factor)
    )
    return ["grid_electricity", "captive_electricity"] if weighted else []


def _is_gaseous(name: str, fuel: Fuel) -> bool:
    if fuel.ncv is not None and name != GAS:
        return fuel.ncv.unit == "TJ/Nm3"
    return name == GAS or fuel.density is not None


def columns(settings: UreaSettings) -> dict[str, str]:
    """Each column with a usual unit. An installation without ticked fuels is offered them all."""
    fuels: dict[str, Fuel] = {GAS: Fuel(), **settings.fuels}
    wanted = {"urea": "t", "gas_feed": "Nm3"}
    if settings.gas.density is None and fuels[GAS].density is None:
        wanted["gas_density"] = "kg/Nm3"
    if settings.gas.carbon_fraction is None and fuels[GAS].carbon_fraction is None:
        wanted[feed_analyses(GAS)] = "1"
    for feedstock in settings.baseline.feedstocks:
        wanted[f"feed.{feedstock}"] = "t"
        if fuels.get(feedstock, Fuel()).carbon_fraction is None:
            wanted[feed_analyses(feedstock)] = "1"
    burnt = [GAS]
    for burner in _burners(settings):
        for name in _ticked(settings, burner) or settings.fuels:
            wanted[f"{burner}_fuel.{name}"] = "Nm3" if _is_gaseous(name, fuels[name]) else "t"
            burnt.append(name)
    for name in burnt:
        if fuels[name].ncv is None and fuels[name].ipcc is None:
            wanted[f"ncv.{name}"] = "MJ/Nm3" if _is_gaseous(name, fuels[name]) else "GJ/t"
    wanted |= {f"{CARBON}.{f}": "1" for f in _analysed(settings) if feed_analyses(f) not in wanted}
    wanted |= dict.fromkeys(_power_mix(settings), "MWh")
    if _has_captive_power(settings):
        wanted["captive_generation"] = "MWh"
    for system in _steam_systems(settings):
        wanted[f"{system}_electricity"] = "MWh"
        wanted[f"{system}_steam"] = wanted[f"{system}_boiler_steam"] = "t"
        for fluid in ("steam", "feedwater"):
            wanted[f"{system}_{fluid}_pressure"] = "MPa"
            wanted[f"{system}_{fluid}_temperature"] = "degC"
    return wanted


def check(settings: UreaSettings, records: Records) -> None:
    """Refuse records that contradict the settings, and quantities with gaps (R30)."""
    if problems := _contradictions(settings, records):
        raise Refusal(*problems)
    required = ["urea", "gas_feed", *_power_mix(settings)]
    required += [f"feed.{feedstock}" for feedstock in records.items("feed")]
    optional = ["captive_generation"] * _has_captive_power(settings)
    for system in _steam_systems(settings):
        required += [f"{system}_electricity", f"{system}_steam"]
        optional.append(f"{system}_boiler_steam")
    for burner in _burners(settings):
        fuels = (*_ticked(settings, burner), *records.items(f"{burner}_fuel"))
        required += [f"{burner}_fuel.{fuel}" for fuel in fuels]
    records.require([*required, *(name for name in optional if name in records.names)])


def _contradictions(settings: UreaSettings, records: Records) -> list[Notice]:
    days = say("between {} and {}", when(records.span.start), when(records.span.end))
    messages = [
        say(
            "{} shows a CO₂ recovery plant at work {}, but {} is {}. "
            "Declare the plant, so that its energy is counted, or remove the column.",
            *(column(name), days, setting("cdr.installed"), either("false", "not ticked")),
        )
        for name in ("cdr_electricity", "cdr_steam")
        if not settings.cdr.installed and records.is_ever_positive(name)
    ]
    only = text_of(type(settings)).only_feedstock
    for feedstock in records.items("feed"):
        if not records.is_ever_positive(name := f"feed.{feedstock}"):
            continue
        if feedstock == GAS:
            words = "{} has records {}. Name that column {}."
            messages.append(say(words, column(name), days, column("gas_feed")))
        elif only and feedstock != only:
            words = (
                "{} has records {}, but up to version 02.1 the only feed beside natural gas is {}. "
                "Rename the column, or use version 03.0.0."
            )
            messages.append(say(words, column(name), days, column(f"feed.{only}")))
    title = "The records contradict the fixed parameters"
    return [problem("records_contradict", message, title) for message in messages]


def warn_of_records(settings: UreaSettings, records: Records, notes: Notes) -> None:
    """Once the calculation is done: what was recorded too seldom, not at all, or to no effect."""
    monthly = [
        name
        for name in sorted(records.used - {"urea"})
        if records.has_monthly_records(name) and not name.startswith(CARBON)
    ]
    if monthly:
        notes.touch("R30")
        notes.warn(
            "monthly_records",
            say(
                "These are recorded by month, where the methodology asks for daily or continuous "
                "monitoring: {}.",
                series(map(column, monthly), ", "),
            ),
            title="Monthly records",
        )
    for feedstock in settings.baseline.feedstocks:
        if feedstock not in records.items("feed"):
            notes.warn(
                "feedstock_not_recorded",
                say(
                    "{} was fed before the switch and has no {} column, so it is taken to be out "
                    "of use. A column of zeros confirms that.",
                    *(
                        either(feedstock, feedstock.replace("_", " ").capitalize()),
                        column(f"feed.{feedstock}"),
                    ),
                ),
                title="An old feedstock is not recorded",
            )
    for feedstock in records.items("feed"):
        is_new = feedstock not in settings.baseline.feedstocks
        if is_new and records.is_ever_positive(f"feed.{feedstock}"):
            notes.warn(
                "applicability_new_feedstock",
                say(
                    "{} is fed now, but was not in the baseline years. Its carbon is counted; the "
                    "methodology covers only natural gas and the existing feedstock.",
                    column(f"feed.{feedstock}", feedstock),
                ),
                title="A feedstock is new",
            )
    if unused := [
        n for n in records.names if n not in records.used and records.is_ever_positive(n)
    ]:
        notes.warn(
            "unused_columns",
            say(
                "With this version and these parameters, the following columns do not enter the "
                "result: {}. Check that no source of emissions is left out.",
                series(map(column, unused), ", "),
            ),
            title="Columns that do not enter the result",
        )
