"""What is said about counters: the question for an undeclared one, and the warnings."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from methodologies.core.errors import Refusal, problem
from methodologies.core.notes import Notice, Weight
from methodologies.core.phrases import column as named
from methodologies.core.phrases import in_file, say, series
from methodologies.core.readings import Column
from methodologies.core.units import Conversion
from methodologies.meters.rows import edges_of
from readers.context import Context
from readers.errors import Ambiguous, listed, quoted
from readers.options import FileOptions
from readers.stream.counter import Counter, Trend

_WARNINGS = {
    "fell": (
        "counter_fell",
        "A counter fell",
        "The counter falls, by more than starting again from zero explains, {}. Those intervals "
        "are missing.",
    ),
    "jumped": (
        "counter_jumped",
        "A counter jumped",
        "The counter rises over five times as fast as usual {}. The differences were used; check "
        "whether it was stuck, set or exchanged.",
    ),
    "turned": (
        "counter_turned",
        "A counter may have gone round unseen",
        "The readings are so far apart that the counter could have gone once round {}. Only the "
        "differences were used; add readings from between them.",
    ),
}


def question(options: FileOptions, headings: Sequence[str]) -> Ambiguous:
    return Ambiguous(
        f"{options.path}, column {listed(map(quoted, headings))}: The values keep rising, like a "
        "counter's. Read as they stand, they would give a wrong amount. Are they a counter's "
        "readings? Then its unit must be an amount's, not a rate's. If it starts again from zero, "
        "give the reading at which it does.",
        "counters",
        (
            (options.counters | dict.fromkeys(headings, True), "they are a counter's readings"),
            (options.counters | dict.fromkeys(headings, False), "each is its own record's value"),
        ),
    )


def refuse_across_files(
    columns: Sequence[Column], context: Context, declared: Mapping[str, Collection[str]]
) -> None:
    """Files of a few records each do not show a counter by themselves.

    ``declared`` holds, by file, the column names of which its options say whether they are one.
    """
    parameters = {parameter.name: parameter for parameter in context.parameters}
    amounts = defaultdict(list)
    for column in columns:
        is_amount = parameters[column.name.partition(".")[0]].scale_of(column.unit).additive
        if is_amount and column.name not in declared[column.file]:
            amounts[column.name, column.unit].append(column)
    for own in (own for own in amounts.values() if len(own) > 1):
        starts = np.concatenate([edges_of(column)[0] for column in own])
        means = np.concatenate([column.part("total") / column.part("count") for column in own])
        trend, order = Trend(), np.argsort(starts)
        trend.add(means[order], starts[order])
        if trend.is_counter:
            message = say(
                "{} keeps rising from file to file ({}), like a counter, and adding it up would "
                "multiply the amount. Say in each file's counters whether {} is one.",
                *(named(own[0].name), listed((c.file for c in own), 3), quoted(own[0].heading)),
            )
            raise Refusal(problem("counter_undeclared", message, "A counter is not declared"))


def notices(
    counter: Counter, name: str, file: str, heading: str, change: Conversion
) -> Iterator[Notice]:
    for kind, count in counter.counts.items():
        code, title, words = _WARNINGS[kind]
        examples = [
            say(
                "from {:.10g} to {:.10g} in {}",
                *(change.back(odd.opening), change.back(odd.closing)),
                in_file(file, odd.first_line, odd.last_line, f"row {odd.last_line}"),
            )
            for odd in counter.oddities
            if odd.kind == kind
        ]
        if count > len(examples):
            examples.append(say("in {:,} more places", count - len(examples)))
        hint = " If it starts again from zero, give the reading at which it does."
        message = say(
            "{}, column {}: {}{}",
            *(file, quoted(heading), say(words, series(examples))),
            hint if kind == "fell" and counter.restart is None else "",
        )
        weight = Weight.ATTENTION if kind == "fell" else Weight.ANSWER
        yield Notice(code, message, title=title, weight=weight, parameters=(name,))
