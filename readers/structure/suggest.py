"""Guessing what a plant's own headings stand for. A person confirms every guess."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from methodologies.core.readings import Parameter
from methodologies.core.units import as_normal, in_base_units, is_unit, standard
from methodologies.meters.conversions import taking
from methodologies.meters.slots import converts
from readers.stream.counter import rises_like_a_counter
from readers.structure.binding import split_unit, stated_unit, try_convert
from readers.structure.header import Heading
from readers.words import plain

_SYNONYMS = {
    "temperature": "temp temperatura temperatur",
    "pressure": "press pres presion pressao pression druck",
    "flow": "caudal vazao debit durchfluss",
    "ammonia": "nh3 amoniaco amonia ammoniac ammoniak",
    "ratio": "relacion razao rapport verhaltnis",
    "air": "aire luft",
    "oxidation": "gauze burner converter",
    "acid": "hno3 acido acide saure wna",
    "primary": "inlet upstream before pc",
    "secondary": "outlet downstream after sc",
    "production": "prodn prod produced output produccion producao produktion",
    "urea": "ureia uree harnstoff",
    "gas": "ng lng rlng gaz erdgas",
    "feed": "feedstock",
    "fuel": "combustible combustivel brennstoff",
    "ncv": "lhv lcv calorific pci heizwert",
    "carbon": "carbono carbone",
    "density": "dens densidad densidade densite dichte",
    "electricity": "power elec",
    "steam": "vapor vapeur dampf",
    "feedwater": "bfw",
    "nonrenewable": "fossil purchased",
}
_MEANINGS = {word: meaning for meaning, others in _SYNONYMS.items() for word in others.split()}
_MINOR = {"natural", "fraction", "furnace", "oxidation", "production"}  # often left unsaid
# The first letters of an instrument tag (ISA 5.1), such as FI-2010.
_TAG = re.compile(r"(?<![A-Za-z])(FF|FQ|WQ|[TPFAD])[IRTEY][CRT]?[-_ ]?\d{2,}")
_LETTERS = {
    "T": "temperature",
    "P": "pressure",
    "F": "flow",
    "FF": "ratio",
    "FQ": "amount",
    "WQ": "amount",
    "A": "analyser",
    "D": "density",
}
# Tried in this order when the numbers do not fit the usual unit. Nm3 stands for the plant's basis.
_USUAL_UNITS = (
    *("%", "MJ/Nm3", "GJ/t", "kcal/Nm3", "kcal/kg", "kJ/Nm3", "kJ/kg"),
    *("K", "kPa", "kg/h", "kWh", "kg"),
)
_BASES = {"Nm3": re.compile("Nm3"), "Sm3": re.compile("Sm3|SCM")}

Beside = Sequence[tuple[str, str]]  # a file's other columns: their names, if any, and their units


@dataclass(frozen=True)
class Candidate:
    """A column that the project expects."""

    name: str
    unit: str
    parameter: Parameter

    @property
    def words(self) -> set[str]:
        return _words(self.name)

    @property
    def kinds(self) -> set[str]:
        kinds = {"analyser"} if self.parameter.analyser else set()
        return self.words | kinds | {"amount" for scale in self.parameter.scales if scale.additive}


def _words(text: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    return {_MEANINGS.get(word, word) for word in plain(spaced).split()}


def _is_foreign(unit: str, parameter: Parameter) -> bool:
    """A bare m3 is not, since a plant may mean Nm3 by it."""
    fits = try_convert(unit, parameter) or try_convert(as_normal(unit), parameter)
    return bool(unit) and is_unit(unit) and not fits


def needs_conversion(unit: str, parameter: Parameter) -> bool:
    """Such as kg/h for Nm3/h. That unit must reach the mapping page, which offers the way."""
    return _is_foreign(unit, parameter) and bool(taking(parameter, unit))


def _score(heading: Heading, candidate: Candidate) -> float:
    unit = stated_unit(heading)
    fits = bool(unit) and try_convert(unit, candidate.parameter) is not None
    is_foreign = _is_foreign(unit, candidate.parameter)
    if is_foreign and not needs_conversion(unit, candidate.parameter):
        return 0
    text = " ".join(split_unit(alias)[0] for alias in heading.aliases)
    shared, unsaid = candidate.words & _words(text), candidate.words - _words(text)
    item = _words(candidate.name.partition(".")[2]) - _MINOR
    if item and not item & shared:
        return 0
    tag = _TAG.search(text)
    by_tag = tag is not None and _LETTERS[tag[1]] in candidate.kinds
    if not shared - _MINOR and not by_tag and not (fits and candidate.parameter.analyser):
        return 0
    if is_foreign and unsaid - _MINOR - {"flow", "feed"}:
        return 0
    said = len(shared - _MINOR) + 0.3 * len(shared & _MINOR) + by_tag
    return max(
        0, said + 0.5 * fits - 0.4 * len(unsaid - _MINOR) * (not by_tag) - 0.01 * len(unsaid)
    )


def bases_of(units: Iterable[str]) -> set[str]:
    """Which of Nm3 and Sm3 these units count gas in. The two are too close for numbers to tell."""
    known = [standard(unit) for unit in units if in_base_units(unit)]
    return {basis for basis, written in _BASES.items() if any(map(written.search, known))}


def on_basis(unit: str, basis: str) -> str:
    return unit.replace("Nm3", basis).replace("Sm3", basis)


def _states(units: Iterable[str]) -> set[str]:
    """Whether these units go by gas volume, or by mass alone."""
    sizes = (size[1] for size in map(in_base_units, units) if size)
    return {"gas" if "[gas]" in s else "mass" for s in sizes if s.keys() & {"[gas]", "[mass]"}}


def _worth_trying(candidate: Candidate, stated: str, beside: Beside) -> Iterator[str]:
    """The likeliest first. Where the file points two ways, neither is tried."""
    parameter, item = candidate.parameter, candidate.name.partition(".")[2]
    usual = candidate.unit or parameter.units[0]
    everyones = [unit for _, unit in beside]
    items = [unit for name, unit in beside if item and name.partition(".")[2] == item]
    bases = bases_of(items) or bases_of(everyones) or bases_of([usual]) or {"Nm3"}
    # A gas that is weighed may still be analysed by volume, so its mass settles nothing.
    states = _states(items) | (_states([usual]) - {"mass"}) or _states([usual])
    has_a_choice = len(_states(parameter.units)) > 1
    # Any two shares convert, so one share says nothing about another.
    alike = [u for u in everyones if is_unit(u) and converts(u, usual) and not converts(u, "1")]
    is_settled = not has_a_choice or _states([usual]) == states
    if len({try_convert(unit, parameter) for unit in alike}) == 1 and is_settled and not stated:
        yield alike[0]
    amounts = [scale.unit for scale in parameter.scales if scale.additive]
    for unit in (as_normal(stated),) if stated else (usual, *amounts, *_USUAL_UNITS):
        if has_a_choice and not stated and _states([unit]) != states:
            continue
        if not bases_of([unit]):
            yield unit
        elif len(bases) == 1:
            yield on_basis(unit, *bases)


def guess_unit(
    heading: Heading, candidate: Candidate, numbers: Sequence[float], beside: Beside = ()
) -> str:
    """The file's own unit, or else the likeliest one in which the numbers make sense.

    It is empty if nothing supports one, and beside a unit of the file's that does not fit.
    """
    parameter, stated = candidate.parameter, stated_unit(heading, candidate.parameter)
    if stated and (try_convert(stated, parameter) or needs_conversion(stated, parameter)):
        return stated
    if parameter.own and not stated:
        return candidate.unit or parameter.units[0]  # the project has declared it
    counts = any(s.additive for s in parameter.scales) and rises_like_a_counter(np.array(numbers))
    if counts:  # its steps show the unit, which must be an amount's
        numbers = np.diff(numbers).tolist()
    for unit in _worth_trying(candidate, stated, beside) if numbers else ():
        if change := try_convert(unit, parameter):
            scale = parameter.scale_of(change.unit)
            value = median(numbers) * change.scale + change.offset
            fits = all(low <= value <= high for low, high in (scale.possible, scale.plausible))
            if fits and (scale.additive or not counts):
                return unit
    return ""


def guesses(
    columns: Mapping[Heading, Sequence[float]], candidates: Sequence[Candidate], beside: Beside = ()
) -> dict[Heading, tuple[str, str]]:
    """The best pairs first, each name once. Equally good ones are paired in their order."""
    pairs = [(heading, candidate) for heading in columns for candidate in candidates]
    scores = {pair: _score(*pair) for pair in pairs}
    chosen: dict[Heading, Candidate] = {}
    for heading, candidate in sorted(pairs, key=lambda pair: -scores[pair]):
        is_free = heading not in chosen and candidate not in chosen.values()
        if scores[heading, candidate] >= 0.45 and is_free:
            chosen[heading] = candidate
    stated = (
        (c.name, stated_unit(h, c.parameter)) if (c := chosen.get(h)) else ("", stated_unit(h))
        for h in columns
    )
    beside = [*beside, *(pair for pair in stated if pair[1])]
    return {h: (c.name, guess_unit(h, c, columns[h], beside)) for h, c in chosen.items()}
