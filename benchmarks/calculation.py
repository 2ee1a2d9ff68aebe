"""How long a calculation with its trace takes once the readings are loaded.

    python benchmarks/calculation.py [--repeats N] [--workbook]

The data are the synthetic examples, repeated to fill one year and ten, gaps and stops included.
The crediting period starts on 1 July 2012. "1 year" and "10 years" start on that day. "Late year"
starts on 1 June 2013, so eleven months are brought forward, across a change of GWP.
The exit status is 1 if either year takes 0.5 s or more, or ten years over 12 times as long as one,
or the contract's checks of units, lapses and shape over a tenth of a calculation.
"""

import argparse
import io
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

from calculations.workbook import write
from methodologies.core import contract
from methodologies.core.result import Result
from methodologies.core.validation import validate
from readers.folder import Folder, open_folder
from readers.load import load
from readers.options import FileOptions
from readers.source import Source

EXAMPLES = Path(__file__).parent.parent / "examples"
CREDITING_START, LATE_START = pd.Timestamp("2012-07-01"), pd.Timestamp("2013-06-01")
SECONDS_FOR_A_YEAR, TIMES_FOR_TEN, SHARE_OF_CONTRACT = 0.5, 12, 0.1
CASES = (
    ("AM0051, hourly", "nitric-acid", "hourly.csv", "h"),
    ("AM0050 03.0.0, daily", "ammonia-urea-v03", "daily.csv", "D"),
    ("AM0050 01, daily", "ammonia-urea-v01", "daily.csv", "D"),
)


def campaigns(document: dict[str, Any], stamps: pd.DatetimeIndex) -> dict[str, Any]:
    """New gauzes and a start-up every 60 days, and a new secondary catalyst every 180."""
    catalyst = document["permitted"]["catalysts"][0]

    def every(days: int, lasting: pd.Timedelta | None = None) -> list[dict[str, str]]:
        starts = pd.date_range(stamps[0], stamps[-1], freq=f"{days}D")
        length = lasting or pd.Timedelta(days=days)
        return [{"start": s.isoformat(), "end": (s + length).isoformat()} for s in starts]

    return {
        "primary_campaigns": [
            {"name": f"P{n}", "catalyst": catalyst, **span} for n, span in enumerate(every(60), 1)
        ],
        "secondary_campaigns": [
            {"name": f"S{n}", "ndf": 0.91, **span} for n, span in enumerate(every(180), 1)
        ],
        "exclusions": [{"reason": "start-up", **span} for span in every(60, pd.Timedelta(hours=6))],
    }


def loaded(
    example: str, file: str, spacing: str, years: int, start: pd.Timestamp = CREDITING_START
) -> Callable[[], Result]:
    folder: Folder = open_folder(EXAMPLES / example)
    after = start + pd.DateOffset(years=years)
    stamps = pd.date_range(CREDITING_START, after, freq=spacing, inclusive="left")
    rows = pd.read_csv(EXAMPLES / example / file, index_col=0)
    content = (
        rows.iloc[np.arange(len(stamps)) % len(rows)].set_axis(stamps).to_csv(index_label="time")
    )

    period = {"start": start.date(), "end": (after - pd.Timedelta(days=1)).date()}
    document = folder.document | {"crediting_start": CREDITING_START.date(), "period": period}
    if "primary_campaigns" in document:
        document |= campaigns(document, stamps)
    settings = validate(folder.methodology.settings, document)
    sources = [Source(FileOptions(path=file), lambda: io.BytesIO(content.encode()))]
    sources += [source for source in folder.sources if source.name == "history.csv"]
    data = load(folder.methodology, settings, sources)
    return lambda: folder.methodology.calculate(settings, data)


def seconds(work: Callable[[], object]) -> float:
    """Processor time, which other programs on the machine disturb less than the clock's."""
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(calculate: Callable[[], Result], repeats: int) -> float:
    calculate()
    return statistics.median(seconds(lambda: calculate().quantities) for _ in range(repeats))


def share_of_contract(calculate: Callable[[], Result], repeats: int) -> float:
    """The checks are generators, so all their work is done inside `require`."""
    require, spent = contract.require, []

    def timed(*given: Any) -> None:
        spent.append(seconds(lambda: require(*given)))

    with patch.object(contract, "require", timed):
        whole = sum(seconds(calculate) for _ in range(repeats))
    return sum(spent) / whole


def export(calculate: Callable[[], Result]) -> str:
    result, content = calculate(), io.BytesIO()
    taken = seconds(lambda: write(result, content))
    return f"{taken:.1f} s, {len(content.getvalue()) / 1e6:.1f} MB"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=9)
    parser.add_argument("--workbook", action="store_true", help="time the workbook export too")
    arguments = parser.parse_args()
    missed = False
    print(f"{'':22}{'1 year':>10}{'Late year':>10}{'10 years':>10}{'ratio':>7}{'contract':>10}")
    for title, *case in CASES:
        runs = [loaded(*case, 1), loaded(*case, 1, LATE_START), loaded(*case, 10)]
        one, late, ten = taken = [measure(run, arguments.repeats) for run in runs]
        share = max(share_of_contract(run, arguments.repeats) for run in runs)
        met = max(one, late) < SECONDS_FOR_A_YEAR and ten <= TIMES_FOR_TEN * one
        met &= share <= SHARE_OF_CONTRACT
        missed |= not met
        times = "".join(f"{seconds:8.3f} s" for seconds in taken)
        print(f"{title:22}{times}{ten / one:7.1f}{share:10.1%}  {'met' if met else 'MISSED'}")
        if arguments.workbook:
            print(f"  workbook: {'; '.join(map(export, runs))}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
