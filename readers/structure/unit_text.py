"""Telling a unit from a remark in a heading, also where the unit is not known here.

A remark that is taken for a unit costs one question. A unit that is taken for a remark costs a
wrong figure. So a lone word in brackets is a unit unless it is one of the `_REMARKS`.
"""

import re
import unicodedata
from collections.abc import Iterator

from methodologies.core.units import as_normal, is_unit
from readers.words import fold, plain

# In a unit row, these say that there is none.
_NO_UNIT = re.compile(r"[-–—_.?]*|n/?a|none|null|no units?|unitless|rn|ts|frac\.?|(\w+)/\1")
# These are units, but in a heading they are more often words.
_ALSO_WORDS = {"1", "-", "min", "h", "hr", "hrs", "hour", "hours", "s", "sec", "d", "day", "days"}
_ALSO_WORDS |= {"m", "ratio", "fraction", "minute", "minutes"}
_LINES = "line|train|unit|plant|stream|burner|reactor|stage|meter|analy[sz]er|channel|ch|no"
_REMARKS = re.compile(
    f"{_LINES}|avg|ave|average|mean|median|min|max|smp|sample|tot|total|sum|inst|pv|sp|op|val|"
    "value|raw|calc|calculated|measured|meas|corr|corrected|compensated|actual|est|estimated|lab|"
    "manual|auto|online|hourly|daily|monthly|weekly|shift|net|gross|lhv|hhv|ncv|gcv|lcv|dry|wet|"
    "basis|as|of|at|in|out|inlet|outlet|upstream|downstream|before|after|pre|post|primary|"
    "secondary|pc|sc|tail|tailgas|stack|gauze|catalyst|converter|oxidation|feed|feedstock|fuel|"
    "gas|air|acid|urea|ammonia|naphtha|oil|coal|steam|product|production|consumption|flow|"
    "temp|temperature|pressure|conc|concentration|ng|lng|rlng|fo|wna|main|backup|spare|old|new|"
    "north|south|east|west|left|right|top|bottom|dcs|cems|ams|plc|import|export|grid|captive|"
    "type|comp|acido|gesamt|ndir|ftir|rtd|tc|counter|totali[sz]er|weak|entrada|salida|saida|entree|sortie|eintritt|austritt|media|"
    "promedio|moyenne|mittel|mittelwert|seco|sec|trocken|[ivx]{1,3}|n2o|hno3|nh3|co2|ch4|o2|"
    + "|".join(plain("вход выход среднее 入口 进口 出口 平均 입구 출구 평균 折百").split())
)
# Measures and magnitudes that are not converted here.
_MEASURES = re.compile(
    r"(kilo|mega|milli|metric)?(gram(me)?|tonn?(e|en|elate)?|lit(er|re|ro)|pound|ounce|oz|gal(lon)?"
    r"|quintal|qtl|cwt|hundredweight|barrel|bbl|bag|therm|[mk]*scf[dhm]?|[mk]*cf[dhm]|klb|psi|mmhg"
    r"|torr|ppt|pp[mb]\w{1,2}|[mk]*[ns]?m3|mt|mscm|lakh|lac|crore|thousand|million|mil|mio|tsd"
    r"|тыс|млн|т|тонн|кг|мг|н?м3|бар|[мк]па)s?"
)
_SIGNS = re.compile(
    r"[‰°吨噸톤万萬亿]|千(?=[A-Za-z])|千克|公斤|立方|标方|トン|^('?000|1[,. ]?000|10\^)"
)
_FACTOR = re.compile(r"(?<!\w)[x×*] ?(10+|0[.,]0*1)\b")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}|<([^<>]*)>")
_LEAD_IN = re.compile(r"[,;] ?| / | (?:in|en|em) |: ", re.IGNORECASE)
_STRENGTH = re.compile(r"@? ?\d+([.,]\d+)? ?%")  # "t as 100 %"


def bare_unit(text: str) -> str:
    unit = text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()") else text
    return "" if unit in ("-", "–", "—") else unit


def is_known(text: str) -> bool:
    """A bare m3 counts, though it is refused for a gas."""
    return is_unit(text) or is_unit(as_normal(text) or "?")


def is_word_too(text: str) -> bool:
    return text.casefold() in _ALSO_WORDS


def unit_of(text: str) -> str:
    """What a place for a unit says, without remarks such as "dry" or "as 100 %"."""
    tidy = bare_unit(text.strip()[:100])
    if tidy and is_known(tidy):
        return tidy
    parts = re.split(r"[ ,;()]+", _STRENGTH.sub(" ", tidy).strip())
    kept = [part for part in parts if part and not _REMARKS.fullmatch(plain(part))]
    if _NO_UNIT.fullmatch(fold(rest := " ".join(kept))):
        return ""
    if len(rest) == 1 and rest.isupper() and rest != tidy:
        return ""  # "Train C"
    return rest if is_known(rest) else tidy


def looks_like_unit(text: str) -> bool:
    """Whether it is a unit, or has a part of one. A capital is more often a train than K."""
    if len(text) == 1 and text not in "t%":
        return _is_measure(text) and not text.isupper()
    if is_known(text):
        return bool(text) and not is_word_too(text)
    parts = [part for part in re.split(r"[ /·*()]+", text) if part]
    is_rate = "/" in text and any(is_word_too(part) and part.islower() for part in parts[1:])
    return (
        is_rate
        or _is_measure(text)
        or any(looks_like_unit(p) for p in parts if parts[1:] and not p.isdigit())
    )


def _is_measure(text: str) -> bool:
    is_named = any(map(_MEASURES.fullmatch, plain(text).split()))
    return is_named or bool(_SIGNS.search(text) or _FACTOR.search(text))


def units_in(heading: str) -> Iterator[str]:
    """What a heading says of its unit beyond doubt: in brackets, after a comma, or at its end."""
    text = " ".join(unicodedata.normalize("NFKC", heading[:300]).split())
    for match in reversed(list(_BRACKETS.finditer(text))):
        unit = unit_of(next(part for part in match.groups() if part is not None))
        is_word = len(unit) > 1 and unit.replace(".", "").isalpha() and not is_word_too(unit)
        is_square = match[1] is not None and len(unit) > 1 and not re.search(r"\d\d", unit)
        # In front, brackets name a controller or an area, as in "[PLC1]AI2150".
        is_in_front = not match.start() and match.end() < len(text)
        if ((is_word or is_square) and not is_in_front) or looks_like_unit(unit):
            yield unit
    name = _BRACKETS.sub(" ", text).strip()
    if factor := _FACTOR.search(name):
        yield factor[0]
    tail = unit_of((_LEAD_IN.split(name)[1:] or [""])[-1])
    if unit := tail if looks_like_unit(tail) else _last_word(_parted(name)):
        yield unit


def _last_word(name: str) -> str:
    """A ratio, a percent sign or an unknown measure. A known unit there is only a hint."""
    last = re.split(r"[ ,_]", name)[-1]
    above, slash, _ = last.partition("/")
    if slash:  # "Acid/day" has no unit
        return last if looks_like_unit(last) and (len(above) <= 3 or looks_like_unit(above)) else ""
    if last.endswith("%"):
        return "" if any(map(is_known, _endings(name, least=2))) else "%"
    is_measure = last != name and _MEASURES.fullmatch(last.casefold())
    return last if is_measure and not any(map(is_known, _endings(name, least=1))) else ""


def _parted(text: str) -> str:
    """With a unit as a word of its own, free of substances and strengths."""
    text = re.sub(
        r"(?<=[\u3040-\ud7ff])(?<![万萬千亿])(?=[万萬千亿]?[A-Za-z%])", " ", text
    )  # "浓度mg/m3"
    text = re.sub("(?i) ?(N2O|HNO3)(?=/)", "", text)  # "mg N2O/Nm3"
    return _STRENGTH.sub(" ", re.sub("(?i)(N2O|HNO3)-?", " X ", text)).strip()


def _endings(name: str, least: int) -> Iterator[str]:
    words = name.split()
    return (" ".join(words[-count:]) for count in (3, 2, 1) if least <= count <= len(words))


def units_among(text: str) -> Iterator[str]:
    """Words that are units, longest first, as in "Acid_kg_h". They may be there by chance."""
    tidy = _parted(unicodedata.normalize("NFKC", text[:300]))
    words = re.split(r"[\s_,;:()\[\]]+|(?<=\w\w)[-.](?=[^\W\d]{2})", tidy)
    words = [word for word in words if word]
    free = set(range(len(words)))
    for count in (4, 3, 2, 1):
        for start in range(len(words) - count + 1):
            own, places = words[start : start + count], set(range(start, start + count))
            spellings = (" ".join(own), "/".join(own))
            unit = next((s for s in spellings if is_known(s) and not is_word_too(s)), "")
            # A letter counts only at the end, and not as in "Burner C".
            is_after_line = start > 0 and re.fullmatch(_LINES, plain(words[start - 1]))
            is_doubtful = len(unit) == 1 and (start in (0, *range(len(words) - 1)) or is_after_line)
            if unit and places <= free and not is_doubtful:
                free -= places
                yield unit


def units_of_title(title: str) -> Iterator[str]:
    """As in "All quantities in kg" or "Unit: '000 t". Only so introduced can they be told."""
    text = " ".join(unicodedata.normalize("NFKC", title[:300]).split())
    introduced = re.findall(
        r"(?:\b(?:in|en|em|units?|uom|einheit|unidad|unité)\b|单位|単位|단위)[ :=]*([^,;()]+)",
        text,
        re.IGNORECASE,
    )
    bracketed = (next(filter(None, groups), "") for groups in _BRACKETS.findall(text))
    for part in (*introduced, *bracketed):
        unit = unit_of(part.strip(" ."))
        is_quantity = unit[:1].isdigit() and not _SIGNS.match(unit)  # "(900 MTPD)"
        if looks_like_unit(unit) and len(unit.split()) <= 3 and not is_quantity:
            yield unit
