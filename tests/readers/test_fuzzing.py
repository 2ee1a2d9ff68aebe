"""Seeded: a damaged file is read or refused, and never crashes the reader."""

import random
from contextlib import suppress

import numpy as np
import pytest

from methodologies.core.errors import Refusal
from readers.cells.causes import why_no_date
from readers.excerpt import excerpt
from readers.file import read_file
from readers.folder import open_folder
from readers.load import monitoring_context
from readers.preview import preview
from tests.readers.dialects import LAYOUTS, ZONE, Export, exported, three_days
from tests.readers.plant import context, source
from tests.support import EXPORTS

SCRAPS = (
    b'"',
    b",",
    b";",
    b"\n",
    b"\r",
    b"\x00",
    b"\xff",
    b"-",
    b"9" * 30,
    b"e999",
    b" ",
    b":",
    b".",
)


def mangled(luck, data):
    data = bytearray(data)
    for _ in range(luck.choice((1, 2, 8))):
        at = luck.randrange(min(len(data), luck.choice((400, len(data)))) + 1)
        other = luck.randrange(len(data) + 1)
        scrap = luck.choice((b"", luck.randbytes(1), data[other : other + 40], *SCRAPS))
        data[at : at + luck.choice((0, 1, 1, 5, 60))] = scrap
    return bytes(data[: luck.choice((None, None, None, luck.randrange(len(data) + 1)))])


def assert_no_crash(file, wanted, expected):
    with suppress(Refusal):
        preview(file, wanted.parameters, expected)
        excerpt(file, 3, 9)
    with suppress(Refusal):
        for column in read_file(file, wanted).readings.columns:
            assert np.isfinite(column.buckets["total"]).all()
            assert column.buckets["start"].is_monotonic_increasing
            assert (column.buckets["end"] > column.buckets["start"]).all()


@pytest.mark.parametrize("export", sorted(EXPORTS.iterdir()), ids=lambda path: path.name)
def test_a_mangled_export_is_read_or_refused_but_never_crashes(export):
    folder = open_folder(export)
    original, wanted = folder.sources[0], monitoring_context(folder.methodology, folder.settings)
    with original.open() as stream:
        data = (
            stream.read()
            if original.name.endswith("xlsx")
            else stream.read(2500).rpartition(b"\n")[0]
        )
    for seed in range(12):
        options = original.options.model_dump(exclude={"path"}) | {"day_first": True}
        file = source(mangled(random.Random(seed), data), **options)
        assert_no_crash(file, wanted, folder.methodology.columns(folder.settings))


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_a_mangled_layout_is_read_or_refused_but_never_crashes(layout):
    for seed in range(5):
        luck = random.Random(f"{layout.__name__} {seed}")
        original = exported(luck, three_days(luck), layout)
        options = original.options.model_dump(exclude={"path"})
        file = source(mangled(luck, original.open().read()), **options)
        assert_no_crash(file, context(zone=ZONE), {"flow": "Nm3/h", "acid": "t"})


def test_a_mangled_stamp_has_a_cause_or_none_but_never_crashes():
    luck = random.Random(0)
    frame = three_days(luck)
    for _ in range(300):
        stamp = Export(luck, frame).stamp(luck.choice(frame.index))
        cause = why_no_date(mangled(luck, stamp.encode()).decode(errors="ignore"), ZONE)
        assert cause == "" or cause.endswith(".")
