"""What is said about counters: the question for an undeclared one, and the warnings."""

from collections.abc import Iterator, Sequence

from methodologies.core.notes import Notice, Weight
from methodologies.core.phrases import in_file, say, series
from methodologies.core.units import Conversion
from readers.errors import Ambiguous, listed, quoted
from readers.options import FileOptions
from readers.stream.counter import Counter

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
        "counter's, and adding them up would multiply the amount. Are they a counter's readings? "
        "If it starts again from zero, give the reading at which it does.",
        "counters",
        (
            (options.counters | dict.fromkeys(headings, True), "they are a counter's readings"),
            (options.counters | dict.fromkeys(headings, False), "each is its own record's amount"),
        ),
    )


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
