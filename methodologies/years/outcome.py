"""A period's outcome from the years to date that its pieces need."""

from contextlib import suppress
from dataclasses import replace

from methodologies.core.errors import Refusal
from methodologies.core.gwp import first_year_of_potentials
from methodologies.core.notes import Notes
from methodologies.core.phrases import either, say
from methodologies.core.readings import Column
from methodologies.core.result import TOTALS, Outcome, Vintage
from methodologies.core.settings import Period, Settings
from methodologies.core.vintages import Span, YearToDate, monitoring_span
from methodologies.years.cuts import Cut, crediting_years, cuts
from methodologies.years.joined import Joined
from methodologies.years.ledger import Entry, vintage_of
from methodologies.years.notices import of_the_period, warn_of_uncounted_days
from methodologies.years.terms import Terms, WorkOut
from methodologies.years.weave import Thread, Weave


def by_crediting_years(
    settings: Settings, amounts: list[Column], work_out: WorkOut, notes: Notes
) -> Outcome:
    """``work_out`` treats each vintage of the settings' period as one year y."""
    if settings.crediting_start is None:
        notes.warn(
            "no_crediting_start",
            say(
                "Without {}, each calendar year's part of the period counts as a year of its own. "
                "The result then depends on the period's dates.",
                either("crediting_start", "the start of the crediting period"),
            ),
            title="The crediting years are not known",
        )
        return work_out(settings, notes)
    years, terms = crediting_years(settings, amounts), Terms(settings, work_out)
    pieces = cuts(settings, years)
    outcome = _of_pieces(settings, pieces, terms, notes)
    if pieces[0].before:
        outcome = _with_earlier_days(settings, years[0], pieces[0].before, outcome, terms)
    if pieces[0].to_date.start > years[0].start:
        warn_of_uncounted_days(settings, years, outcome, amounts, terms, notes)
    return outcome


def _of_pieces(settings: Settings, pieces: list[Cut], terms: Terms, notes: Notes) -> Outcome:
    """Warnings come from each year's longest term, since the others only repeat them."""
    longest = list({piece.to_date.start: piece.to_date for piece in pieces}.values())
    others = (term for piece in pieces for term in (piece.to_date, piece.before) if term)
    weave, outcomes = Weave(), {}
    threads: dict[YearToDate, Thread] = {}
    for term in dict.fromkeys((*longest, *others)):
        outcomes[term], own_notes = terms[term]
        own = [piece for piece in pieces if piece.to_date.start == term.start]
        notices = [of_the_period(n, own, terms) for n in own_notes.notices if term in longest]
        notes.add(Notes(notices, own_notes.touched))
        is_second = any(other.end == term.end for other in threads)
        threads[term] = Thread(weave, term.label, f"at the GWP of {term.year}" * is_second)
    joined = Joined([(term, outcomes[term], threads[term]) for term in longest], weave)
    calendar, charts, annexes = joined.calendar(), joined.charts(), joined.annexes()
    derived = joined.derived()
    years = {term: _woven(outcomes[term].vintages[0], take) for term, take in threads.items()}
    entries = [
        Entry(piece.span, years[piece.to_date], years[piece.before] if piece.before else None)
        for piece in pieces
    ]
    return Outcome(
        vintages=tuple(
            vintage_of(span, [entry for entry in entries if entry.span.year == span.year], calendar)
            for span in monitoring_span(settings).vintages()
        ),
        charts=charts,
        calendar=calendar,
        annexes=annexes,
        values={k: threads[term](q) for term in longest for k, q in outcomes[term].values.items()},
        to_date=tuple(years[term] for term in longest),
        derived=derived,
    )


def _with_earlier_days(
    settings: Settings, year: Span, days: YearToDate, outcome: Outcome, terms: Terms
) -> Outcome:
    """They earn what is brought forward, unless the GWP has changed since they began."""
    first, *later = outcome.vintages
    piece, *others = first.pieces
    tonnes = terms[days][0].reductions
    if len({first_year_of_potentials(settings, y) for y in (days.start.year, first.year)}) > 1:
        earlier = settings.model_copy(update={"period": Period(start=days.start, end=days.end)})
        with suppress(Refusal):
            tonnes = terms.earned(cuts(earlier, [year]))
    first = replace(first, pieces=(replace(piece, earned_before=tonnes), *others))
    return replace(outcome, vintages=(first, *later))


def _woven(year: Vintage, take: Thread) -> Vintage:
    totals = {name: take(getattr(year, name)) for name in TOTALS}
    values = {key: take(value) for key, value in year.values.items()}
    return replace(year, **totals, creditable=take(year.creditable), values=values)  # type: ignore[arg-type]
