"""The order of work: history, baseline, project emissions, leakage, reductions."""

from collections.abc import Sequence

from methodologies.am0050 import columns, equations, feed, parameters
from methodologies.am0050.baseline import baseline_emissions
from methodologies.am0050.boiler import Boiler
from methodologies.am0050.heat import heat_emissions
from methodologies.am0050.history import history
from methodologies.am0050.leakage import leakage
from methodologies.am0050.plant import Plant, Year
from methodologies.am0050.recovery import recovery_emissions
from methodologies.am0050.settings import UreaSettings
from methodologies.am0050.utilities import Utilities
from methodologies.core.expression import Quantity
from methodologies.core.notes import Notes
from methodologies.core.readings import Data
from methodologies.core.result import Annex, Chart, Outcome, Vintage, creditable
from methodologies.core.vintages import monitoring_span
from methodologies.tools.electricity import ToolSupply
from methodologies.tools.records import Records

_SOURCES = (
    *("BE_Feed", "BE_Heat", "PE_Feed", "PE_Heat", "PE_CDR", "PE_Utility"),
    *("LE_CH4", "LE_CO2", "LE_LNG"),
)


def work_out(settings: UreaSettings, data: Data, notes: Notes) -> Outcome:
    records = Records(data.monitoring, monitoring_span(settings), parameters.FROM_03)
    return from_records(settings, records, notes)


def from_records(settings: UreaSettings, records: Records, notes: Notes) -> Outcome:
    columns.check(settings, records)
    plant = Plant(settings, records, notes)
    before = history(plant)
    carbon = feed.carbon_columns(plant)
    boiler = Boiler(plant, "cdr")
    utilities = None
    if plant.text.has(equations.utilities):
        assert isinstance(settings.electricity, ToolSupply), "the settings were validated"
        utilities = Utilities(plant, before, settings.electricity)

    vintages = []
    for span in records.span.vintages():
        year = Year(plant, span)
        baseline = baseline_emissions(year, before)
        project = project_emissions(year, carbon, boiler, utilities)
        vintages.append(emission_reductions(year, baseline, project, leakage(year)))
    columns.warn_of_records(settings, records, notes)
    return Outcome(vintages=tuple(vintages), charts=_charts(records, carbon))


def project_emissions(
    year: Year, carbon: list[Quantity], boiler: Boiler, utilities: Utilities | None
) -> Quantity:
    return year.apply(
        equations.project,
        feed.feed_emissions(year, carbon),
        heat_emissions(year),
        recovery_emissions(year, boiler),
        utilities.emissions(year) if utilities else None,
    )


def emission_reductions(
    year: Year, baseline: Quantity, project: Quantity, leaked: Quantity
) -> Vintage:
    reductions = year.apply(equations.reductions, baseline, project, leaked)
    return Vintage(
        start=year.span.start,
        end=year.span.end,
        baseline=baseline,
        project=project,
        leakage=leaked,
        reductions=reductions,
        creditable=creditable(reductions),
        values=year.values,
        deductions=tuple(year.deductions),
    )


def _charts(records: Records, carbon: list[Quantity]) -> tuple[Chart, ...]:
    urea = records.amount("urea")
    fed = records.derive("PE_PJ", equations.co2_from_feed(carbon), "CO₂ from the feed", "tCO2")
    bound = records.derive("BS_Urea", equations.co2_in_urea(urea), "CO₂ bound in the urea", "tCO2")
    return (
        Chart("Carbon balance", (fed, bound)),
        Chart("Carbon by feed", tuple(carbon)),
        Chart("Urea produced", (urea,)),
    )


def by_source(vintages: Sequence[Vintage]) -> tuple[Annex]:
    first = vintages[0].values
    rows: tuple[tuple[str | Quantity, ...], ...] = tuple(
        (first[symbol].title, *(vintage.values[symbol] for vintage in vintages))
        for symbol in _SOURCES
        if symbol in first
    )
    return (Annex("Emissions by source", ("Source", *(str(v.year) for v in vintages)), rows),)
