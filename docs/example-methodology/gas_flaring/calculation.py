"""The three equations, on monitored records or on a forecast."""

from collections.abc import Mapping
from functools import partial

from gas_flaring.inputs import MONITORED, FlareSettings
from methodologies.core.dimensions import converted
from methodologies.core.estimate import Estimate, predictions
from methodologies.core.expression import constant, equation
from methodologies.core.gwp import potential
from methodologies.core.notes import Notes
from methodologies.core.readings import Data, Readings
from methodologies.core.result import Outcome, Vintage, creditable
from methodologies.core.vintages import Span, monitoring_span
from methodologies.tools.forecast import Forecast
from methodologies.tools.records import Records


def vintage(settings: FlareSettings, records: Records, year: Span) -> Vintage:
    V, EC = records.total("gas", year), records.total("electricity", year)
    w = settings.methane.quantity("w_CH4", title="Methane in the gas", key="methane")
    EF = settings.grid_factor.quantity("EF_grid", title="Grid factor", key="grid_factor")
    GWP = potential("ch4", settings, year.year)

    tonnes = partial(equation, unit="tCO2e", scope=year.label)
    BE = tonnes("BE", converted(V * w, "tCH4") * GWP, number="1", title="Baseline emissions")
    PE = tonnes("PE", EC * EF, number="2", title="Project emissions")
    ER = tonnes("ER", BE - PE, number="3", title="Emission reductions")
    LE = constant("LE", 0, title="Leakage", unit="tCO2e", source="None", scope=year.label)
    return Vintage(
        start=year.start,
        end=year.end,
        baseline=BE,
        project=PE,
        leakage=LE,
        reductions=ER,
        creditable=creditable(ER),
        values={quantity.symbol: quantity for quantity in (V, EC, GWP)},
    )


def work_out(settings: FlareSettings, data: Data, notes: Notes) -> Outcome:
    span = monitoring_span(settings)
    records = Records(data.monitoring, span, MONITORED)
    return Outcome(vintages=tuple(vintage(settings, records, year) for year in span.vintages()))


def estimate(settings: FlareSettings, referenced: Mapping[str, Readings]) -> Estimate | None:
    if settings.ex_ante is None:
        return None
    span = monitoring_span(settings)
    forecast = Forecast(settings.ex_ante, span, MONITORED)
    years = [vintage(settings, forecast, year) for year in span.vintages()]
    return Estimate(predictions(years, span.zone))
