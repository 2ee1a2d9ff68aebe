"""Three days of hourly readings, written in a random one of the ways that plants export them."""

import csv
import io
import random
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tests.readers.plant import source

ZONE = "Asia/Kolkata"
TAGS = {"flow": ("FI-2010", "Nm3/h"), "acid": ("FQ-2400", "t")}
ARABIC = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")
FULL_WIDTH = str.maketrans("0123456789:/", "０１２３４５６７８９：／")
RUSSIAN = {3: "марта", 5: "мая", 9: "сент."}


def _half(time, am, pm):
    return pm if time.hour >= 12 else am


# A heading, a date, a time of day, and a code page that holds them.
LANGUAGES = (
    ("时间", lambda t: f"{t:%Y年%-m月%-d日}", lambda t: f"{t:%-H时%M分}", "gbk"),
    ("時間", lambda t: f"{t:%Y/%-m/%-d}", lambda t: f"{_half(t, '上', '下')}午 {t:%I:%M}", "big5"),
    (
        "日時",
        lambda t: f"{t:%Y/%m/%d}({'月火水木金土日'[t.weekday()]})",
        "{:%-H:%M}".format,
        "cp932",
    ),
    ("日時", lambda t: f"{t:%Y/%m/%d}".translate(FULL_WIDTH), "{:%H時}".format, "utf-8"),
    (
        "일시",
        lambda t: f"{t:%Y. %-m. %-d.}",
        lambda t: f"오{_half(t, *'전후')} {t:%-I:%M:%S}",
        "cp949",
    ),
    ("Время", lambda t: f"{t.day} {RUSSIAN[t.month]} {t.year} г.", "{:%-H:%M}".format, "cp1251"),
    (
        "الوقت",
        lambda t: f"{t:%-d\u200f/%-m\u200f/%Y}".translate(ARABIC),
        lambda t: f"{t:%-I:%M} {_half(t, *'صم')}".translate(ARABIC),
        "utf-16",
    ),
    ("Time", "{:%b %-d, %Y}".format, "{:%-I:%M:%S %p}".format, "cp1252"),
    ("Time", lambda t: f"{t:%d-%b-%y}".upper(), "{:%I.%M.%S.%f %p}".format, "cp1252"),
    ("Time", "{:%y.%m.%d}".format, "{:%H:%M}".format, "cp1252"),
    ("Time", "{:%y/%m/%d}".format, "{:%H:%M}".format, "cp1252"),
    ("Time", "{:%d.%m.%y}".format, "{:%H:%M}".format, "cp1252"),
    ("Time", "{:%Y-%m-%d}".format, "{:%H}".format, "cp1252"),
)
PROGRAMS = (
    "%a %b %d %H:%M:%S IST %Y",
    "%a %b %e %H:%M:%S %Y",
    "%a %b %d %Y %H:%M:%S GMT+0530 (India Standard Time)",
    "%Y-%m-%dT%H:%M+05:30[Asia/Kolkata]",
    "%Y-%m-%dT%H",
    "%Y%m%d%H",
)
FLAGS = (("Status", "Good", "Bad"), ("Flag", "N", "C"), ("Alarm", "0", "1"), ("Mark", "1", "0"))


def three_days(luck):
    """With some readings lost, but not the first."""
    first = pd.Timestamp(2013, luck.choice(list(RUSSIAN)), luck.randint(14, 27), tz=ZONE)
    times = pd.date_range(first, periods=72, freq="h")
    values = {
        name: [
            np.nan if at > 0 and luck.random() < 0.1 else round(luck.uniform(top / 2, top), 2)
            for at in range(len(times))
        ]
        for name, top in (("flow", 90_000), ("acid", 50))
    }
    return pd.DataFrame(values, index=times)


@dataclass
class Export:
    """Each layout is a method that gives the rows, and adds the options that they need."""

    luck: random.Random
    frame: pd.DataFrame
    options: dict = field(default_factory=dict)

    def __post_init__(self):
        self.heading, self.date, self.clock, self.encoding = self.luck.choice(LANGUAGES)
        self.program = self.luck.choice(PROGRAMS) if self.luck.random() < 0.25 else ""
        self.decimal = self.luck.choice(".,")
        self.tags = [tag for tag, _ in TAGS.values()]
        self.map(self.tags)

    def map(self, headings):
        targets = (f"{name} [{unit}]" for name, (_, unit) in TAGS.items())
        self.options["columns"] = dict(zip(headings, targets, strict=True))

    def stamp(self, time):
        return time.strftime(self.program) or f"{self.date(time)} {self.clock(time)}"

    def number(self, value):
        return "Bad Input" if np.isnan(value) else f"{value:.2f}".replace(".", self.decimal)

    def row(self, time, *values):
        return [self.stamp(time), *map(self.number, values)]

    def body(self):
        return [self.row(*each) for each in self.frame.itertuples()]

    def plain(self):
        return [[self.heading, *self.tags], *self.body()]

    def own_clock(self):
        clock = self.luck.choice((self.clock, lambda time: time.hour))
        rows = (
            [self.date(time), clock(time), *map(self.number, values)]
            for time, *values in self.frame.itertuples()
        )
        return [["Tarih", self.luck.choice(("Saat", "Godz")), *self.tags], *rows]

    def time_for_each_tag(self):
        series = [[self.row(*each) for each in self.frame[name].dropna().items()] for name in TAGS]
        gap = self.luck.choice(([], [""]))
        rows = (
            [cell for each in series for cell in [*(each[at:] or [["", ""]])[0], *gap]]
            for at in range(max(map(len, series)))
        )
        return [[cell for tag in self.tags for cell in (self.heading, tag, *gap)], *rows]

    def hours_across(self):
        hours = map(self.luck.choice(("{:02}:00", "{}", "H{:02}")).format, range(24))
        rows = (
            [tag, self.date(day.index[0]), *map(self.number, day[name])]
            for _, day in self.frame.groupby(self.frame.index.date)
            for name, tag in zip(TAGS, self.tags, strict=True)
        )
        return [["Tag", "Date", *hours], *rows]

    def recorder(self):
        units = [unit for _, unit in TAGS.values()]
        block = [["Interval", "1", "h"], ["Ch", "0001", "0002"], ["Tag", *self.tags]]
        return [["Recorder"], *block, ["Unit", *units], ["Kind", "Ave", "Ave"], *self.body()]

    def no_headings(self):
        self.map(["column 2", "column 3"])
        return self.body()

    def one_heading_twice(self):
        self.map(["PV", "PV #2"])
        return [[self.heading, "PV", "PV"], *self.body()]

    def several_lines(self):
        self.options["where"] = {"Line": "B"}
        rows = [
            [line, *self.row(time, *(value * share for value in values))]
            for time, *values in self.frame.itertuples()
            for line, share in (("A", 0.5), ("B", 1))
        ]
        return [
            ["Line", self.heading, *self.tags],
            *self.luck.choice((rows, rows[::2] + rows[1::2])),
        ]

    def repeated_stamps(self):
        self.options["repeated_stamps"] = "sum"
        rows = (
            row
            for time, flow, acid in self.frame.itertuples()
            for row in (
                self.row(time, flow - 1, 10 + 0 * acid),
                self.row(time, flow + 1, acid - 10),
            )
        )
        return [[self.heading, *self.tags], *rows]

    def subtotals(self):
        label, rows = self.luck.choice(("Toplam", "Razem", "Jumlah")), [[self.heading, *self.tags]]
        for _, day in self.frame.groupby(self.frame.index.date):
            rows += [self.row(*each) for each in day.itertuples()]
            rows.append([label, self.number(day["flow"].mean()), self.number(day["acid"].sum())])
        return rows

    def flags(self):
        """Each column has its own codes, and a lost reading has a value that looks right."""
        kinds = self.luck.choices(FLAGS, k=2)
        names = [f"{tag} {kind[0]}" for tag, kind in zip(self.tags, kinds, strict=True)]
        good = [f"{name} = {kind[1]}" for name, kind in zip(names, kinds, strict=True)]
        self.options["good_quality"] = good
        rows = (
            [
                *self.row(time, *np.nan_to_num(values, nan=40)),
                *(
                    kind[1 + int(np.isnan(value))]
                    for kind, value in zip(kinds, values, strict=True)
                ),
            ]
            for time, *values in self.frame.itertuples()
        )
        return [[self.heading, *self.tags, *names], *rows]

    def stated_unit(self):
        """The acid is in kg, though it is mapped in t."""
        self.options["units"] = "file"
        rows = [self.row(time, flow, acid * 1000) for time, flow, acid in self.frame.itertuples()]
        heading, place = [self.heading, *self.tags], self.luck.randrange(4)
        if place == 0:
            self.map([self.tags[0], "Acid, kg"])
            return [[*heading[:2], "Acid, kg"], *rows]
        if place == 1:
            return [heading, ["", "Nm3/h", "kg"], *rows]
        if place == 2:
            return [[*heading, "Unit"], *([*row, "kg"] for row in rows)]
        return [heading, *([*row[:2], row[2] + " kg" * row[2][0].isdigit()] for row in rows)]


LAYOUTS = (
    Export.plain, Export.own_clock, Export.time_for_each_tag, Export.hours_across, Export.recorder,
    Export.no_headings, Export.one_heading_twice, Export.several_lines, Export.repeated_stamps,
    Export.subtotals, Export.flags, Export.stated_unit,
)  # fmt: skip


def exported(luck, frame, layout):
    export, text = Export(luck, frame), io.StringIO()
    csv.writer(
        text,
        delimiter=luck.choice(",;\t"),
        lineterminator=luck.choice(("\n", "\r\n")),
        quoting=luck.choice((csv.QUOTE_MINIMAL, csv.QUOTE_ALL)),
    ).writerows(layout(export))
    encoding = luck.choice(("utf-8", "utf-8-sig", export.encoding))
    return source(text.getvalue().encode(encoding), **export.options)
