"""A vintage as the sum of its pieces: each the year to date, less what is brought forward."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from methodologies.core.dimensions import is_amount
from methodologies.core.expression import Quantity, Term, add_all, equation
from methodologies.core.result import TOTALS, Calendar, Deduction, Piece, Vintage, creditable
from methodologies.core.vintages import Span

RULE = "R1"


@dataclass(frozen=True)
class Entry:
    span: Span
    to_date: Vintage
    before: Vintage | None


def vintage_of(span: Span, entries: Sequence[Entry], calendar: Calendar | None) -> Vintage:
    last = entries[-1].to_date
    is_whole = len(entries) == 1 and entries[0].before is None
    named = {name: [_terms(entry, name) for entry in entries] for name in TOTALS}
    totals = {
        name: getattr(last, name) if is_whole else _sum(getattr(last, name), terms, span)
        for name, terms in named.items()
    }
    values = dict(last.values) if is_whole else _values(span, entries)
    for name, total in totals.items():
        values |= {key: total for key, q in last.values.items() if q is getattr(last, name)}
    table = None if calendar is None else calendar.status.table
    return Vintage(
        start=span.start,
        end=span.end,
        **totals,
        creditable=creditable(totals["reductions"]),
        values=values,
        deductions=_deductions(entries),
        periods={} if calendar is None or table is None else calendar.counts(span.rows(table)),
        pieces=tuple(
            Piece(
                start=entry.span.start,
                end=entry.span.end,
                counted_from=entry.to_date.start,
                to_date=last.reductions if is_whole else to_date,
                brought_forward=before,
            )
            for entry, (to_date, before) in zip(entries, named["reductions"], strict=True)
        ),
    )


def _terms(entry: Entry, name: str) -> tuple[Quantity, Quantity | None]:
    """One of the totals, under titles that say what part each term plays."""

    def term(year: Vintage, tag: str, words: str) -> Quantity:
        total: Quantity = getattr(year, name)
        return equation(
            f"{total.symbol.removesuffix('_y')}_{tag}",
            total,
            title=f"{total.title} {words}",
            unit=total.unit,
            scope=f"{year.start} to {year.end}",
            rules=(RULE,),
        )

    return (
        term(entry.to_date, "ytd", "of the crediting year to date"),
        None if entry.before is None else term(entry.before, "bf", "brought forward"),
    )


def _sum(like: Quantity, terms: Sequence[tuple[Term, Term | None]], span: Span) -> Quantity:
    parts = [to_date if before is None else to_date - before for to_date, before in terms]
    name = partial(equation, title=like.title, unit=like.unit, scope=span.label, rules=(RULE,))
    return name(like.symbol, add_all(parts))


def _values(span: Span, entries: Sequence[Entry]) -> dict[str, Quantity]:
    """Amounts add up like the totals. A ratio or a factor is that of the latest year to date."""
    values = {key: q for entry in entries for key, q in entry.to_date.values.items()}
    for key, like in values.items():
        if is_amount(like.unit):
            terms = [
                (entry.to_date.values[key], entry.before.values.get(key) if entry.before else None)
                for entry in entries
                if key in entry.to_date.values
            ]
            values[key] = _sum(like, terms, span)
    return values


def _deductions(entries: Sequence[Entry]) -> tuple[Deduction, ...]:
    costs: dict[str, float] = defaultdict(float)
    for entry in entries:
        for sign, year in ((1, entry.to_date), (-1, entry.before)):
            for step in year.deductions if year else ():
                costs[step.title] += sign * step.tonnes
    return tuple(Deduction(title, tonnes) for title, tonnes in costs.items())
