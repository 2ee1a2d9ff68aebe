"""The words that exports use: in English, Spanish, Portuguese, French and German, and the
commonest in some other languages. A column under any other heading is told by its cells."""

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


def _either(text: str) -> str:
    """Words in other scripts, as `plain` leaves them."""
    return "|".join(map(plain, text.split()))


_DATE = (
    "date|fecha|data|datum|day|dia|jour|tag|month|mes|mois|monat|period[oe]?|year|ano|annee|jahr|"
) + _either("дата 日期 日付 年月日 날짜 일자 التاريخ tarih tanggal")
_CLOCK = "time|hour|hr|hh|he|hora|horario|heure|zeit|uhrzeit|stunde|tiempo|tempo|temps|" + _either(
    "время час 时间 時間 时刻 時刻 小时 時 时 日時 시간 시각 일시 الوقت الساعة"
)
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
YEAR = re.compile("year|yr|yy|yyyy|ano|annee|jahr|" + _either("год 年 년"))
MONTH = re.compile(
    "(year )?(month|mes|mois|monat)( (year|ano|annee|jahr))?|mm|" + _either("месяц 月 월")
)
DAY = re.compile("day|dd|dia|jour|tag|" + _either("день 日 일"))
TAG = re.compile(
    "(tag|var|variable|point|item|signal|channel|sensor|param|parameter|parametro|parametre|"
    "messstelle|etiqueta) ?(name|id|no)?|name|nombre|nome|nom"
)
VALUE = re.compile("(var|tag|measured|process|avg)? ?(value|val|valor|valeur)|(mess)?wert|reading")
MEAN = re.compile("avg|average|mean|media|promedio|moyenne|mittel(wert)?")
UNIT = re.compile(
    "(eng|engineering)? ?units?( of measure)?|uom|eu|unidad(es)?|unidades?|unites?|einheit(en)?|"
    "ед изм|" + _either("单位 単位 단위")
)
CHANNEL = re.compile(
    f"(ch|chan|channel|kanal|canal|voie|{_either('канал 通道 チャネル 채널')})( no| id)?"
)
LINE = re.compile(
    "(production |plant )?(line|train|unit|plant|stack|site|station|stream|reactor|burner|facility|"
    "linie|linea|linha|ligne|anlage|planta|usine|"
    + _either("линия агрегат установка 生产线 机组 装置 系列 라인")
    + ")( ?(name|id|no|nr|number|code))?"
)
VALIDITY = re.compile("(.* )?(is ?)?(valid|validity|validez|validade|validite|gultig|good)")
QUALITY = re.compile(
    "(.* )?(data|opc|var|tag)?(quality|qual|calidad|qualidade|qualite|qualitat)( code| flag)?"
)
STATUS = re.compile(
    "(.* )?(status|state|flags?|estado|statut|etat|q|qc|qf|questionable|invalid)( code| flag)?"
)
# These are looked for anywhere in a heading, by `mentions`.
ALARM = re.compile(
    r"\b(alarm[ase]?|alm|faults?|errors?|err|fail(ure|ed)?|warning|diag|bad|suspect|maint\w*|cal|calib\w*|"
    r"storung|fehler|wartung|falla|fallo|falha|defaut)\b|"
    + _either("авари ошибк отказ 报警 警報 故障 경보")
)
CONFIDENCE = re.compile(
    r"\b(conf|confidence|konfidenz|confian[zc][ae]|availability|(percent|pct) good)\b"
)
FLAG = re.compile(
    rf"{ALARM.pattern}|{CONFIDENCE.pattern}|"
    r"\b(flags?|flg|stat(us|e|ut)?|sts|qual\w*|valid\w*|mode|health|diag\w*|ok|q|qc|qf|qa|zustand|"
    r"gute|kennung|estado|etat|calidad)\b|"
    + _either(
        "статус качеств флаг состояни достоверн "
        "状态 状態 标记 标识 标志 品質 フラグ 상태 품질 الحالة"
    )
)
REMARK = re.compile(
    r"\b(remarks?|comments?|notes?|observa\w+|bemerkung\w*|kommentar)\b|"
    + _either("примечани 备注 備考 비고")
)
NO_FLAG = re.compile(
    rf"{REMARK.pattern}|\b(description|shift|schicht|turno|operator|crew|campaign|batch|lot|record|"
    r"(week)?day|week|month|year|hours?|minutes?|sec|ms)\b|" + _either("смена 班次")
)
# A remark that speaks of the reading, and not of the plant.
INSTRUMENT = re.compile(
    r"\b(cal|[ck]alib\w*|etalonnage|anali[sz]ador|analy[sz](er|eur|ator)|invalid\w*|suspect|"
    r"(zero|span) (gas|check))\b|" + _either("калибров анализатор 校准 标定 校正 교정")
)
# What a plant does, as opposed to whether its instruments work.
PLANT = re.compile("((plant|unit|process|operating) )?(status|state|mode)")
PLANT_STATE = re.compile(
    "run(ning)?|operating|in operation|producing|stop(ped)?|start ?(up|ing)|shut ?down|trip(ped)?"
)
YES = {"1", "true", "yes", "y", "si", "sim", "oui", "ja", "wahr", "verdadero", "vrai"}
NO = {"0", "false", "no", "n", "nao", "non", "nein", "falsch", "falso", "faux"}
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
    r"maxim[ou]m?|count|std|stdev|stddev|mtd|ytd|cumulative|cumul|acumulado|totaal|razem|celkem|"
    + _either(
        "итого всего сумма среднее "
        "合计 計 合計 小计 小計 总计 累计 平均 平均值 합계 소계 평균 المجموع toplam jumlah"
    )
    + ")( .*)?"
)


def is_total(cell: str) -> bool:
    """One word alone. "Max" or "min" may be a remark, and "Total shutdown" is one."""
    return says(TOTAL, cell) and " " not in plain(cell) and plain(cell) not in ("min", "max")


def split(text: str) -> list[str]:
    """The plain words of a heading, also of one that is written as "AnalyserFault"."""
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z0-9])|(?<=[A-Z0-9])(?=[A-Z][a-z])", " ", text)).split()


def mentions(pattern: re.Pattern[str], text: str) -> bool:
    return any(map(pattern.search, (plain(text[:120]), " ".join(split(text[:120])))))


def says(pattern: re.Pattern[str], text: str) -> bool:
    return len(text) <= 120 and pattern.fullmatch(plain(text)) is not None
