"""Readings that are over range (R21): how a file says so, and how one travels among the others.

On its way to a bucket such a reading is one number, like any other: its bound times a power of
two that no reading reaches. So it is sorted, repeated, replaced and disputed as they are.
"""

import re

import numpy as np

from readers.words import plain

NO_BOUND = -np.inf
_SHIFT, _LEAST = 2.0**800, 2.0**-200
_HIGHEST = 1e30
_SAYS_SO = re.compile(
    r"over|ovr|ovf|ofl|ol|o r|oor|(.* )?("
    r"over ?(range[d]?|rng|scale|flow|load|limit)|ovr|(above|out of) (range|scale)|off ?scale|"
    r"(range|scale|units|limit) (exceeded|high)|high limit(ed)?|limited high|saturat(ed|ion)|"
    r"fuera de (rango|escala)|(acima|fora) d[ae] (faixa|escala)|"
    r"sobre ?(r?rango|faixa|escala)|"
    r"hors (plage|echelle|gamme)|depassement|uberlauf|\w*uberschr(itten|eitung)"
    r")( .*)?"
)
_OTHER_WORDS = tuple(
    plain(word)
    for word in (
        *("fuori scala", "вне диапазона", "перегрузка", "превышение"),
        *("超量程", "超限", "溢出", "オーバー", "범위 초과", "범위초과"),
    )
)
_BELOW = re.compile(r"(.* )?(low|lo|under|below|bajo|baixo|bas|unter\w*)( .*)?")


def says_over_range(text: str) -> bool:
    """ "Out of range" may be either way, so it takes the one that credits less."""
    if len(text) > 120:
        return False
    bare = text.strip(" \t\"'")
    if re.fullmatch(r"[>≥]+=? ?[^\W\d]*", bare):  # ">>>>", ">max"
        return True
    said = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare))
    is_below = re.match(r"[-−<][^-]", bare) or _BELOW.fullmatch(said)
    says_so = _SAYS_SO.fullmatch(said) or any(word in said for word in _OTHER_WORDS)
    return bool(says_so) and not is_below


def coded(bounds: np.ndarray) -> np.ndarray:
    return np.clip(bounds, _LEAST, _HIGHEST) * _SHIFT


def is_coded(values: np.ndarray) -> np.ndarray:
    return values >= _LEAST * _SHIFT


def bound_of(values: np.ndarray) -> np.ndarray:
    """Zero where none is known."""
    return np.where(values > _LEAST * _SHIFT, values / _SHIFT, 0.0)
