"""Which parameter a heading or tag stands for, and in which unit."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from methodologies.core.errors import Refusal
from methodologies.core.readings import Parameter, Scale
from methodologies.core.units import Conversion, as_normal, conversion, is_unit
from methodologies.core.validation import suggestion
from methodologies.meters.metering import Top
from readers.context import Context
from readers.errors import Ambiguous, quoted
from readers.options import FileOptions
from readers.structure.header import Heading
from readers.structure.stated import hints, statements
from readers.structure.unit_text import is_known
from readers.words import fold

_NAME_AND_UNIT = re.compile(r"(.*?) ?(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_ITEM = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,59}")


@dataclass(frozen=True)
class Binding:
    name: str  # "feed.naphtha"
    heading: str
    parameter: Parameter
    spelling: str  # the unit that the cells are in
    change: Conversion
    per_day: bool  # an amount given as a daily rate, which only a daily record can be
    counter: bool | None = None  # None if the file's options do not say
    restart: float | None = None  # the reading at which a counter starts again, converted
    tops: tuple[Top, ...] = ()
    stated: str = ""  # the unit that the file gives, which the mapping may overrule

    @property
    def is_overruled(self) -> bool:
        return bool(self.stated) and not agrees(self.stated, self.spelling, self.parameter)

    @property
    def is_taken_as_normal(self) -> bool:
        """Whether the mapping says at which conditions the file's bare m3 are meant."""
        is_bare = bool(self.stated) and try_convert(self.stated, self.parameter) is None
        is_volume = is_bare and try_convert(as_normal(self.stated), self.parameter) is not None
        return is_volume and not self.is_overruled

    def is_top(self, written: float) -> bool:
        """Whether a number in the file is the top of an instrument's range."""
        value = written * self.change.scale + self.change.offset
        return any(math.isclose(value, top.value, rel_tol=1e-9) for top in self.tops)

    @property
    def scale(self) -> Scale:
        return self.parameter.scales[self.parameter.units.index(self.change.unit)]


def split_unit(text: str) -> tuple[str, str]:
    """``Urea (MT)`` and ``urea [t]`` as a name and a unit."""
    tidy = " ".join(unicodedata.normalize("NFKC", text[:300]).split()).strip("\"' \ufeff\u200b")
    if match := _NAME_AND_UNIT.fullmatch(tidy):
        return match[1], (match[2] or match[3] or "").strip()
    return tidy, ""


def stated_unit(heading: Heading, parameter: Parameter | None = None) -> str:
    """The unit that the file itself gives, known or not. With a parameter, a hint may count."""
    return next(iter(_stated(heading, parameter)), "")


def _stated(heading: Heading, parameter: Parameter | None) -> list[str]:
    """A hint counts if the parameter could be in that unit. An unknown one may be an amount's."""
    if (sure := statements(heading)) or parameter is None:
        return sure
    is_amount = any(scale.additive for scale in parameter.scales)
    return [
        unit
        for unit in hints(heading)
        if try_convert(unit, parameter)
        or try_convert(as_normal(unit), parameter)
        or (is_amount and not is_known(unit))
    ][:1]


def convert(spelling: str, parameter: Parameter) -> tuple[Conversion, bool]:
    """The conversion to one of the parameter's scales, and whether it is from a daily rate."""
    try:
        return conversion(spelling, *parameter.units), False
    except Refusal:
        for scale in parameter.scales:
            if scale.additive:
                with suppress(Refusal):
                    daily = conversion(spelling, f"{scale.unit}/d")
                    return Conversion(scale.unit, daily.scale, 0.0), True
        raise


def try_convert(spelling: str, parameter: Parameter) -> Conversion | None:
    try:
        return convert(spelling, parameter)[0]
    except Refusal:
        return None


class Binder:
    """A mapped heading is what the mapping says. Any other counts only if it is canonical."""

    def __init__(self, options: FileOptions, context: Context) -> None:
        self.options, self.context = options, context
        self.parameters = {parameter.name: parameter for parameter in context.parameters}
        self._by_lower_case = {name.lower(): p for name, p in self.parameters.items()}
        self._keys = {fold(key): key for key in options.columns}
        self._mapped = {self._name(split_unit(target)[0]) for target in options.columns.values()}

    def key(self, heading: Heading) -> str | None:
        """The entry of the mapping that applies."""
        keys = (
            a if a in self.options.columns else self._keys.get(fold(a)) for a in heading.aliases
        )
        return next((key for key in keys if key is not None), None)

    def knows(self, heading: Heading) -> bool:
        return self.key(heading) is not None or self.canonical(heading) is not None

    def wants(self, heading: Heading) -> bool:
        """Whether it stands for a parameter, as opposed to being ignored on purpose or not."""
        key = self.key(heading)
        return bool(self.canonical(heading) if key is None else self.options.columns[key].strip())

    def canonical(self, heading: Heading) -> tuple[str, str] | None:
        # In an upper row a plain word, such as "Urea", may only head a group of columns.
        exact = (alias for alias in heading.aliases if "_" in alias or "[" in alias)
        for text in (heading.name, *exact):
            before, _, after = text.partition(",")
            tail = after.strip() if is_unit(after) else ""
            for written, unit in (split_unit(text), (before, tail)):
                name = self._name(written)
                if name and name not in self._mapped and ("," not in text or unit):
                    return name, unit
        return None

    def target(self, heading: Heading) -> tuple[str, str] | None:
        """The column name, and the unit if that is given with it."""
        key = self.key(heading)
        if key is None:
            return self.canonical(heading)
        written, unit = split_unit(self.options.columns[key])
        if name := self._name(written):
            return name, unit
        # A history or a test may share its mapping with files that have more parameters.
        if not written or self.context.bucket is None:
            return None
        raise Refusal(
            f"{self.options.path}: {quoted(key)} is mapped to {quoted(written)}, which is not a "
            f'parameter. Write it as "parameter [unit]".{self.nearest(written)}'
        )

    def nearest(self, written: str) -> str:
        item = written.partition(".")[2]
        names = (
            f"{p.name}.{item or p.item}" if p.item else p.name for p in self.context.parameters
        )
        return suggestion(written.lower(), names)

    def bind(self, heading: Heading) -> Binding | None:
        target = self.target(heading)
        if target is None:
            return None
        name, given = target
        parameter = self.parameters[name.partition(".")[0]]
        spelling, stated = self._spelling(heading, given, parameter)
        spelling = spelling or (parameter.shown_unit if parameter.own else "")
        try:
            change, per_day = convert(spelling, parameter)
        except Refusal as refusal:
            raise Refusal(
                f"{self.options.path}, column {quoted(heading.label)}: {refusal} Give the unit in "
                f'the heading or the mapping, as in "{name} [{parameter.units[0]}]", or map the '
                'column to "" to ignore it.'
            ) from None
        tops = self.context.metering.tops.get(name, ())
        binding = Binding(name, heading.label, parameter, spelling, change, per_day, tops=tops)
        return self._counted(replace(binding, stated=stated), heading)

    def counter_key(self, heading: Heading) -> str | None:
        """The entry of ``counters`` that applies. It may leave out a heading's unit."""
        names = {fold(text) for alias in heading.aliases for text in (alias, split_unit(alias)[0])}
        return next((key for key in self.options.counters if fold(key) in names), None)

    def _counted(self, binding: Binding, heading: Heading) -> Binding:
        if (key := self.counter_key(heading)) is None:
            return binding
        given = self.options.counters[key]
        if given and (binding.per_day or not binding.scale.additive):
            raise Refusal(
                f"{self.options.path}, column {quoted(heading.label)}: A counter adds up an "
                f"amount, such as t or Nm3, but this is read in {binding.spelling or 'no unit'}."
            )
        restart = None if isinstance(given, bool) else given * binding.change.scale
        return replace(binding, counter=bool(given), restart=restart)

    def _name(self, written: str) -> str | None:
        base, _, item = (re.sub(" +", "_", part.strip()) for part in written.partition("."))
        parameter = self._by_lower_case.get(base.lower().replace("-", "_"))
        if parameter is None or not parameter.item:
            return None if item or parameter is None else parameter.name
        if not _ITEM.fullmatch(item):
            return None
        same = (known for known in self.context.items if known.lower() == item.lower())
        return (
            f"{parameter.name}.{item if item in self.context.items else next(same, item.lower())}"
        )

    def _spelling(self, heading: Heading, given: str, parameter: Parameter) -> tuple[str, str]:
        """The unit to read the column in, and the one that the file states."""
        stated = _stated(heading, parameter)
        first = next(iter(stated), "")
        given = given or first
        if try_convert(given, parameter) is None and self.options.units != "file":
            return given, first  # which is refused
        other = next((unit for unit in stated if not agrees(unit, given, parameter)), None)
        if other is None or self.options.units is not None:
            return other if other and self.options.units == "file" else given, other or first
        place = f"{self.options.path}, column {quoted(heading.label)}"
        unknown = "" if is_known(other) else ", which is not known here"
        raise Ambiguous(
            f"{place}: The file gives the unit {quoted(other)}{unknown}, but the column is mapped "
            f"as {quoted(given)}. Which is right?",
            "units",
            (("mapping", f"the mapping's unit: {given}"), ("file", f"the file's unit: {other}")),
        )


def agrees(stated: str, given: str, parameter: Parameter) -> bool:
    """The mapping may say at which conditions a file's bare m3 are meant, or what its % are of."""
    ours, theirs = try_convert(given, parameter), try_convert(stated, parameter)
    if stated == given or (stated == "%" and "%" in given):
        return True
    if ours is None or theirs is not None:
        return ours is not None and ours == theirs
    normal = as_normal(stated)
    return ours in (try_convert(unit, parameter) for unit in (normal, normal.replace("Nm3", "Sm3")))


def in_unit(binding: Binding, spelling: str) -> Binding | None:
    """For the rows of a column that are in another unit of the same kind."""
    with suppress(Refusal):
        change, per_day = convert(spelling, binding.parameter)
        if (change.unit, per_day) == (binding.change.unit, binding.per_day):
            return replace(binding, spelling=spelling, change=change)
    return None


def refuse_twins(file: str, bindings: Sequence[Binding]) -> None:
    seen: dict[str, Binding] = {}
    for binding in bindings:
        if other := seen.get(binding.name):
            raise Refusal(
                f"{file}: Both {quoted(other.heading)} and {quoted(binding.heading)} are columns "
                f'of {binding.name}. Map one of them to another parameter, or to "" to ignore it.'
            )
        seen[binding.name] = binding
