"""The words that exports use, in English, Spanish, Portuguese, French and German."""

import re
import unicodedata

from readers.cells.calendar_words import is_weekday as is_weekday
from readers.cells.calendar_words import month_number as month_number


def fold(text: str) -> str:
    """A heading without what does not tell it apart: case, padding and invisible marks."""
    visible = re.sub("[\ufeff\u200b-\u200f\u00ad]", "", unicodedata.normalize("NFKC", text))
    return " ".join(visible.casefold().split()).strip("\"' ")


def plain(text: str) -> str:
    """The words of a text in lower case, without accents or punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", "".join(letters).casefold()))


_DATE = (
    "date|fecha|data|datum|day|dia|jour|tag|month|mes|mois|monat|period[oe]?|year|ano|annee|jahr"
)
_CLOCK = "time|hour|hr|he|hora|horario|heure|zeit|uhrzeit|stunde|tiempo|tempo|temps"
_STAMP = "timestamp|datetime|timestring|ts|zeitstempel|zeitpunkt|horodatage|utc|epoch|from|start"
_BESIDE = (
    "and|y|e|et|und|of|the|stamp|local|log|sample|reading|record|report|interval|unix|start|"
    "starting|begin|beginning|end|ending|ended|to|utc|gmt|ist|[cew]es?t|brt|[dmyhs]{1,4}|\\d+"
)


def _heading(main: str) -> re.Pattern[str]:
    return re.compile(rf"(?:(?:{_BESIDE}) )*(?:{main})(?: (?:{main}|{_BESIDE}))*")


# These match a whole text after `plain`.
TIME = _heading(f"(?:production )?(?:{_DATE})|{_CLOCK}|{_STAMP}")
CLOCK = _heading(f"{_CLOCK}|from|start|to|end")
ENDING = re.compile(r"(.* )?(end|ending|ended|he|to|fin|fim|ende|bis|hasta)( .*)?")
YEAR = re.compile("year|yr|ano|annee|jahr")
MONTH = re.compile("(year )?(month|mes|mois|monat)( (year|ano|annee|jahr))?")
DAY = re.compile("day|dia|jour|tag")
TAG = re.compile(
    "(tag|var|variable|point|item|signal|channel|sensor|param|parameter|parametro|parametre|"
    "messstelle|etiqueta) ?(name|id|no)?|name|nombre|nome|nom"
)
VALUE = re.compile("(var|tag|measured|process|avg)? ?(value|val|valor|valeur)|(mess)?wert|reading")
UNIT = re.compile("(eng|engineering)? ?units?|uom|eu|unidad|unidade|unite|einheit")
VALIDITY = re.compile("(.* )?(is ?)?(valid|validity|validez|validade|validite|gultig|good)")
QUALITY = re.compile(
    "(.* )?(data|opc|var|tag)?(quality|qual|calidad|qualidade|qualite|qualitat)( code| flag)?"
)
STATUS = re.compile(
    "(.* )?(status|state|flags?|estado|statut|etat|q|qc|qf|questionable|invalid)( code| flag)?"
)
GOOD = re.compile(
    "(good|ok|valid|normal|gut|gultig|bueno|buena|bom|boa|bon|bonne|valid[oae])"
    "( non ?specific| raw| 192)?|goodnonspecific"
)
BAD = re.compile(
    "(bad|invalid|uncertain|questionable|suspect|error|fault|fail|calib|maint|missing|no data|"
    "not |schlecht|ungultig|unsicher|mal[oa]|ruim|mauvais|incert).*|cal|nok"
)
TOTAL = re.compile(
    r"(.* )?((sub|grand)?tota(l|ls|les|is|ux)|sum|summe|suma|soma|somme|gesamt\w*|average|avg|"
    r"mean|median|promedio|media|moyenne|mittel(wert)?|durchschnitt|min|max|minim[ou]m?|"
    r"maxim[ou]m?|count|std|stdev|stddev|mtd|ytd|cumulative|cumul|acumulado)( .*)?"
)


def says(pattern: re.Pattern[str], text: str) -> bool:
    return len(text) <= 120 and pattern.fullmatch(plain(text)) is not None
