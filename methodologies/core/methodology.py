"""How a methodology declares itself, and the one way to run it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from methodologies.calibration.coverage import refuse_strangers
from methodologies.calibration.moves import Moves
from methodologies.calibration.outcome import with_lapses
from methodologies.core import contract
from methodologies.core.errors import Refusal
from methodologies.core.estimate import Estimate
from methodologies.core.expression import walk
from methodologies.core.glossary import Glossary
from methodologies.core.gwp import is_potential
from methodologies.core.notes import Notes, Notice, Rule
from methodologies.core.phrases import say, series
from methodologies.core.readings import Data, Parameter, Readings
from methodologies.core.result import Annex, Outcome, Result, Vintage
from methodologies.core.settings import METERING_KEYS, Period, PinnedGwp, Settings
from methodologies.core.slips import Slips
from methodologies.core.validation import valid_parts
from methodologies.core.version import ENGINE
from methodologies.core.vintages import Span, monitoring_span
from methodologies.core.zones import TZDATA
from methodologies.meters import review as meters
from methodologies.meters.metering import Metering
from methodologies.meters.planning import Unsound, plan
from methodologies.meters.ranges import tops
from methodologies.meters.rows import is_rate
from methodologies.meters.rules import RULES as METER_RULES
from methodologies.years.cuts import last_anniversary
from methodologies.years.outcome import by_crediting_years

COMMON_RULES = (
    Rule(
        "R1",
        "Crediting years and vintages",
        "Caps, floors and means hold for a year of the crediting period, which starts on its "
        "anniversary. The period is cut there and at each 1 January. Each piece earns the "
        "reductions of the year to its last day, less those brought forward from the days before "
        "it, both at the GWP of its own calendar year. A cap is scaled to the days counted. "
        "Without a crediting start, each calendar year's piece counts as a year of its own.",
    ),
    Rule(
        "R2",
        "Global warming potential",
        "Each vintage uses the programme's value for that year, unless the project has pinned one.",
    ),
    Rule(
        "R3",
        "Rounding",
        "Only the last step rounds: each vintage's reductions go down to a whole tonne, even when "
        "they are negative, and the period's total adds those up.",
    ),
    Rule(
        "R4",
        "No later data",
        "Nothing measured after the monitoring period counts, so a later upload cannot move the "
        "result.",
    ),
    Rule(
        "R5",
        "Lapsed calibration",
        "While a listed instrument has no valid calibration, its readings move by its permissible "
        "error, or by a larger one that was then found. Each lapse is calculated both ways, and "
        "the lower credit is kept. No year gets more than it would from the readings as read.",
    ),
    Rule(
        "R6",
        "Probable slips",
        "Readings and fixed parameters are set against what such a plant can do. What looks like a "
        "slip is used as it was given, and the verifier must answer its warning. The thresholds "
        "are this product's own.",
    ),
)


def _period_opens(settings: Settings) -> datetime:
    return monitoring_span(settings).opens


def _with_derived(outcome: Outcome, metering: Metering) -> Outcome:
    derived = [
        quantity
        for quantity in outcome.quantities
        if quantity.kind == "equation" and quantity.table is outcome.table
        if metering.parameter(quantity.source)
    ]
    return replace(outcome, derived=tuple(derived)) if derived else outcome


@dataclass(frozen=True, kw_only=True)
class Methodology:
    """One version of one methodology. A package lists its own in ``VERSIONS``."""

    code: str
    version: str
    title: str
    sectoral_scope: int
    settings: type[Settings]
    parameters: tuple[Parameter, ...]
    rules: tuple[Rule, ...]
    # Each of these takes an instance of `settings`. `work_out` gives one vintage for each of
    # `monitoring_span(settings).vintages()`; the core adds crediting years (R1) and lapses (R5).
    work_out: Callable[[Any, Data, Notes], Outcome]
    bucket: Callable[[Any], timedelta]  # a day, or a whole fraction of an hour, on the local clock
    columns: Callable[[Any], Mapping[str, str]]  # what this project monitors: name, usual unit
    # The forecast over the settings' period, given the files that they name. None without one.
    predict: Callable[[Any, Mapping[str, Readings]], Estimate | None]
    tested: tuple[Parameter, ...] = ()  # measured only in tests that a record names
    # How far before the monitoring period readings can matter. By default they do not.
    earliest: Callable[[Any], datetime] = field(default=_period_opens)
    # Tables by vintage. `work_out` cannot make them, since it sees one year to date at a time.
    tabulate: Callable[[Sequence[Vintage]], tuple[Annex, ...]] = lambda vintages: ()
    slips: Slips = field(default_factory=Slips)
    # The text numbers its equations from 1 to this. The conformance suite looks for each in the
    # examples' traces, unless `left_out` says why it has no step of its own.
    last_equation: int = 0
    left_out: tuple[tuple[int, str], ...] = ()
    revision: str = ""  # of a separately installed package. The catalogue fills it in.

    @property
    def engine(self) -> str:
        """All that a result depends on besides its inputs and the time-zone rules."""
        return f"{ENGINE}+{self.revision}" if self.revision else ENGINE

    def parameter(self, column: str) -> Parameter | None:
        name = column.partition(".")[0]
        return next((p for p in (*self.parameters, *self.tested) if p.name == name), None)

    def metering(self, given: Settings | Mapping[str, Any]) -> Metering:
        """Of settings, or of their `valid_parts`. Raises `Unsound`."""
        parts = dict(given)
        declared = (parts.get(key, {}) for key in METERING_KEYS)
        found = plan((*self.parameters, *self.tested), *declared)
        return replace(found, tops=tops(found, parts.get("instruments", ())))

    def metering_so_far(self, document: Mapping[str, Any]) -> Metering:
        """Of a ``project.toml`` that may be incomplete, without what is not sound in it."""
        keys = (*METERING_KEYS, "instruments")
        parts = valid_parts(self.settings, {k: document[k] for k in keys if k in document})
        for count in range(len(keys), 0, -1):
            with suppress(Unsound):
                return self.metering({k: parts[k] for k in keys[:count] if k in parts})
        return self.metering({})

    def recorded(self, settings: Settings) -> dict[str, str]:
        """What the files must supply: `columns`, with meters in place of what they give."""
        metering, columns = self.metering(settings), self.columns(settings)
        more = (c for c in metering.formulas if self.parameter(c) not in self.tested)
        return metering.recorded({**columns, **{c: columns.get(c, "") for c in more}})

    def measured(self, settings: Settings) -> dict[str, str]:
        """`recorded`, and what only tests measure: all that a plan or an instrument can name."""
        tested = self.metering(settings).recorded({p.name: p.units[0] for p in self.tested})
        return {**self.recorded(settings), **tested}

    def estimate(
        self, settings: Settings, span: Span, referenced: Mapping[str, Readings]
    ) -> Estimate | None:
        """Each vintage of ``span`` by ``ex_ante``; None if that is not set. May raise `Refusal`."""
        period = Period(start=span.start, end=span.end)
        data = Data(Readings(), referenced).metered_by(self.metering(settings))
        glossary = self.glossary(settings, data)
        with glossary.explaining():
            found = self.predict(settings.model_copy(update={"period": period}), data.referenced)
        if found is None:
            return None
        totals = [total for year in found.years for total in year.totals]
        contract.require(self.code, contract.of_units(walk(totals), totals))
        return replace(found, warnings=tuple(map(glossary.explained, found.warnings)))

    def first_reading_used(self, settings: Settings) -> datetime:
        """How far back the files must reach: `earliest`, from the last anniversary.

        A laboratory value from before that may still hold.
        """
        start, period = settings.crediting_start, settings.period
        first = last_anniversary(start, period.start) if start else period.start
        year = Period.model_construct(start=first, end=period.end)
        held = (meter.holds_for for meter in self.metering(settings).meters.values())
        longest = max(filter(None, held), default=timedelta(0))
        return self.earliest(settings.model_copy(update={"period": year})) - longest

    def glossary(self, settings: Any, data: Data) -> Glossary:
        metering = data.monitoring.metering
        parameter = metering.parameter if metering.declared else self.parameter
        return Glossary(parameter, data.units).with_settings(self.settings, settings)

    def question(self, document: Mapping[str, Any], data: Data) -> list[Notice]:
        """The slips (R6) that show before there is a result. ``document`` may be incomplete."""
        given = valid_parts(self.settings, document)
        data = data.metered_by(metering := self.metering_so_far(document))
        slips = (slip.notice() for slip in self.slips.in_inputs(given, data))
        return list(
            map(self.glossary(given, data).explained, (*slips, *meters.of_settings(metering)))
        )

    def calculate(self, settings: Settings, data: Data) -> Result:
        data = data.metered_by(self.metering(settings))
        glossary = self.glossary(settings, data)
        with glossary.explaining():
            outcome, notes = self._reviewed(settings, data)
        outcome = replace(outcome, annexes=tuple(map(glossary.in_words, outcome.annexes)))
        rules = (*COMMON_RULES, *self.rules, *METER_RULES)
        return Result(
            **{part.name: getattr(outcome, part.name) for part in fields(Outcome)},
            name=settings.name,
            methodology=self.code,
            version=self.version,
            engine=self.engine,
            warnings=tuple(map(glossary.explained, notes.notices)),
            rules=tuple(rule for rule in rules if rule.code in notes.touched),
            sources=settings.sources,
            tzdata=TZDATA,
            units=data.units,
        )

    def _reviewed(self, settings: Settings, data: Data) -> tuple[Outcome, Notes]:
        notes = Notes(data.notices, {"R1", "R4"})
        self._check_instruments(settings, data)
        meters.refuse_read_and_derived(data.monitoring)
        outcome = self._by_years(settings, data, notes)
        meters.review(data, outcome, notes)
        outcome = replace(outcome, annexes=(*self.tabulate(outcome.vintages), *outcome.annexes))
        if slips := self.slips.found(settings, data, outcome, self.parameter):
            notes.add(Notes(slips, {"R6"}))
        outcome = self._with_estimate(settings, data, outcome, notes)
        totals = contract.totals_of(outcome)
        contract.require(self.code, contract.of_units(outcome.quantities, totals))
        notes.touch(*(rule for quantity in outcome.quantities for rule in quantity.rules))
        potentials = [q for q in outcome.quantities if is_potential(q)]
        if potentials:
            notes.touch("R2")
        if any(quantity.kind == "setting" for quantity in potentials):
            self._price_pinned_gwp(settings, data, outcome, notes)
        return outcome, notes

    def _check_instruments(self, settings: Settings, data: Data) -> None:
        """An instrument that has left service may have measured a fuel that is gone too."""
        period = settings.period
        in_service = [
            instrument
            for instrument in settings.instruments
            if instrument.start <= period.end and (instrument.end or period.end) >= period.start
        ]
        plain = (parameter.name for parameter in self.parameters if not parameter.item)
        recorded = (column.name for column in data.monitoring.columns)
        own = (*settings.meters, *settings.derived)
        refuse_strangers(in_service, {*self.measured(settings), *plain, *recorded, *own})

    def _by_years(self, settings: Settings, data: Data, notes: Notes) -> Outcome:
        def calibrated(year: Settings, notes: Notes) -> Outcome:
            def work_out(moves: Moves, notes: Notes) -> Outcome:
                moved = data.moved_by(moves)
                outcome = self.work_out(year, moved, notes)
                if not moves.directions:  # other directions give the same equations
                    self._hold_to_contract(outcome, year, moved)
                return outcome

            return _with_derived(with_lapses(year, work_out, notes), metering)

        metering = data.monitoring.metering
        amounts = [
            column
            for column in data.monitoring.columns
            if (parameter := metering.parameter(column.name))
            if parameter.scales[0].additive or (parameter.own and is_rate(parameter))
        ]
        return by_crediting_years(settings, amounts, calibrated, notes)

    def _hold_to_contract(self, outcome: Outcome, year: Settings, data: Data) -> None:
        require, span = partial(contract.require, self.code), monitoring_span(year)
        require(contract.of_shape(outcome, span))
        require(contract.of_vintages(outcome, span))
        monitored = (*self.parameters, *data.monitoring.metering.meters.values())
        require(contract.of_readings(outcome, data, monitored, self.tested))

    def _with_estimate(
        self, settings: Settings, data: Data, outcome: Outcome, notes: Notes
    ) -> Outcome:
        try:
            estimate = self.predict(settings, data.referenced)
        except Refusal as refusal:
            why = series(refusal.problems, "\n", "\n")
            message = say("The ex-ante estimate is left out: {}", why)
            notes.warn("estimate_incomplete", message, title="The estimate is incomplete")
            return outcome
        return estimate.beside(outcome) if estimate else outcome

    def _price_pinned_gwp(
        self, settings: Settings, data: Data, pinned: Outcome, notes: Notes
    ) -> None:
        default = self._by_years(settings.model_copy(update={"gwp": PinnedGwp()}), data, Notes())
        gain = pinned.reductions - default.reductions
        notes.warn(
            "gwp_pinned",
            f"The project pins its own GWP. That credits {abs(gain):,.1f} tCO2e "
            f"{'more' if gain > 0 else 'less'} than the programme's values would.",
            tonnes=gain,
            title="A pinned global warming potential",
            settings=("gwp",),
        )
