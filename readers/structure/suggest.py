"""Guessing what a plant's own headings stand for. A person confirms every guess."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from methodologies.core.readings import Parameter
from methodologies.core.units import as_normal, is_unit
from methodologies.meters.conversions import taking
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
_USUAL_UNITS = ("%", "kcal/Sm3", "kcal/kg", "K", "kPa", "kg/h", "kWh", "kg")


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


def _unit(heading: Heading, candidate: Candidate, numbers: Sequence[float]) -> str:
    """The file's own unit, or else the first usual one in which the numbers make sense."""
    parameter, stated = candidate.parameter, stated_unit(heading)
    if stated and (try_convert(stated, parameter) or needs_conversion(stated, parameter)):
        return stated
    counts = any(s.additive for s in parameter.scales) and rises_like_a_counter(np.array(numbers))
    if counts:  # its steps show the unit, which must be an amount's
        numbers = np.diff(numbers).tolist()
    amounts = [scale.unit for scale in parameter.scales if counts and scale.additive]
    for unit in (candidate.unit, *amounts, *_USUAL_UNITS) if numbers else ():
        if change := try_convert(unit, parameter):
            scale = parameter.scales[parameter.units.index(change.unit)]
            value = median(numbers) * change.scale + change.offset
            fits = all(low <= value <= high for low, high in (scale.possible, scale.plausible))
            if fits and (scale.additive or not counts):
                return unit
    return amounts[0] if amounts else candidate.unit


def guesses(
    columns: Mapping[Heading, Sequence[float]], candidates: Sequence[Candidate]
) -> dict[Heading, tuple[str, str]]:
    """The best pairs first, each name once. Equally good ones are paired in their order."""
    pairs = [(heading, candidate) for heading in columns for candidate in candidates]
    scores = {pair: _score(*pair) for pair in pairs}
    chosen: dict[Heading, tuple[str, str]] = {}
    for heading, candidate in sorted(pairs, key=lambda pair: -scores[pair]):
        is_free = heading not in chosen and all(
            name != candidate.name for name, _ in chosen.values()
        )
        if scores[heading, candidate] >= 0.45 and is_free:
            chosen[heading] = candidate.name, _unit(heading, candidate, columns[heading])
    return chosen
