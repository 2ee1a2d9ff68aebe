"""One ``[[files]]`` entry of ``project.toml``."""

import codecs
import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from methodologies.core.fields import Model, Options
from methodologies.core.settings import TimeZone

ANY = "*"  # in `good_quality` and `where`
INTERVAL = re.compile(r"quarter|month|day|([1-9][0-9]{0,2}) ?(s|min|h|d)")


def _text_encoding(name: str) -> str:
    try:
        b"0000".decode(name, "ignore")
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        known = ""
    if not re.match(r"utf-(8|16|32)|cp|iso|mac|gb|big5|shift|euc|koi|ascii|tis", known):
        raise ValueError(f'"{name}" is not an encoding. Use a name such as "cp1252".')
    return name


def _interval(text: str) -> str:
    if not INTERVAL.fullmatch(text):
        raise ValueError('Write "quarter", "month", "day", or a length such as "8 h" or "2 s".')
    return text


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


class FileOptions(Model):
    """Only ``path`` is required. The rest says what the file itself does not show."""

    path: str = Field(title="File", min_length=1, max_length=500)
    sheet: str | None = Field(
        default=None, title="Sheet", description="By default, the only sheet with data."
    )
    member: str | None = Field(
        default=None, title="File in the archive", description="For a .zip with several files."
    )
    timestamps: (
        Annotated[
            Literal["start", "end"],
            Options(("The start of its interval", "The end of its interval")),
        ]
        | None
    ) = Field(default=None, title="A time stamp marks", description="By default, the start.")
    interval: Annotated[str, AfterValidator(_interval)] | None = Field(
        default=None,
        title="Length of a record",
        description='"quarter", "month", "day", or a length such as "8 h". By default, the stamps '
        "show it.",
    )
    day_first: bool | None = Field(
        default=None,
        title="The day comes before the month",
        description="Needed only when no date in the file settles it.",
    )
    year_first: bool | None = Field(
        default=None,
        title="A year of two digits comes first",
        description="Needed only for dates such as 13.03.09, when nothing in the file settles it.",
    )
    timezone: TimeZone | None = Field(
        default=None,
        title="Time zone",
        description="By default, the project's. An offset in a time stamp wins.",
    )
    decimal: Annotated[Literal[".", ","], Options(("Point", "Comma"))] | None = Field(
        default=None,
        title="Decimal mark",
        description="Needed only when no number in the file settles it.",
    )
    encoding: Annotated[str, AfterValidator(_text_encoding)] | None = Field(
        default=None, title="Encoding", description='A code page, such as "cp1251".'
    )
    units: Annotated[Literal["mapping", "file"], Options(("The mapping", "The file"))] | None = (
        Field(default=None, title="Where the file and the mapping give different units, trust")
    )
    good_quality: list[str] | None = Field(
        default=None,
        title="Quality flags of valid readings",
        description='Readings with any other flag are missing. "Alarm = 0" holds for that column '
        'alone, and "Alarm = *" says that the column does not mark readings.',
    )
    where: dict[str, Annotated[str, BeforeValidator(_as_text)]] = Field(
        default={},
        title="Rows to read",
        description='A heading, and what the rows to be read have under it. "*" reads them all.',
    )
    repeated_stamps: (
        Annotated[
            Literal["mean", "sum"],
            Options(("Take their mean", "Add up amounts, and take the mean of other readings")),
        ]
        | None
    ) = Field(
        default=None,
        title="Several readings under one time stamp",
        description="By default, they must have the same value, and count once.",
    )
    missing_values: list[float] | None = Field(
        default=None,
        title="Numbers that stand for a missing reading",
        description="By default, 9999 and the like are missing where they stand out. "
        "-9999 and the like always are.",
    )
    replaces: list[str] = Field(
        default=[],
        title="Replaces",
        description="This file's readings win over those files' where they differ.",
    )
    columns: dict[str, str] = Field(
        default={},
        title="Columns",
        description='A heading or tag, and its "parameter [unit]". An empty text ignores it.',
    )
    counters: dict[str, bool | Annotated[float, Field(gt=0)]] = Field(
        default={},
        title="Counters",
        description="A heading or tag that holds a counter's readings, and the reading at which it "
        "starts again from zero, or true. False says that it is no counter.",
    )
