"""Synthetic project folders with two-second analyser readings, for the reading benchmark."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

FIRST_DAY = date(2013, 1, 1)
SPACING = 2  # seconds
HEADINGS = ("time", "n2o_primary [ppmv]", "n2o_secondary [ppmv]")
STATUS_WORDS = ("Bad Input", "I/O Timeout", "NAN", "-")
STATUS_SHARE = 0.001

_CATALYST = (
    '{ supplier = "A", alloy = "Pt95/Rh5", wire_diameter = "76 um", mesh_per_cm = 32, '
    'gauzes = 7, form = "flat" }'
)
_SETTINGS = """\
name = "Benchmark plant (synthetic data)"
methodology = "AM0051"
version = "02"
timezone = "Asia/Kolkata"
capacity = "400000 t"
reactor_diameter = "4250 mm"
reactor_gas = "calculated"
period = {{ start = {first}, end = {last} }}
files = [{{ path = "analyser.csv" }}, {{ path = "plant.csv" }}]
secondary_campaigns = [{{ name = "S1", start = {first}T00:00:00, ndf = 0.91 }}]
primary_campaigns = [{{ name = "P1", start = {first}T00:00:00, catalyst = {catalyst} }}]

[uncertainty]
reactor_gas_flow = 0.02
n2o_primary = 0.03
n2o_secondary = 0.04
n2o_tail_gas = 0.035

[permitted]
oxidation_temperature = ["873 degC", "897 degC"]
oxidation_pressure = ["4.4 bar", "4.8 bar"]
ammonia_flow = ["13500 Nm3/h", "14900 Nm3/h"]
air_ammonia_ratio = [8.7, 9.1]
catalysts = [{catalyst}]
"""
# A correction of zero and span that changes nothing, so that the result stays the same.
_METERS = """
[meters]
inlet = { unit = "ppmv" }
outlet = { unit = "ppmv" }

[constants]
zero = "0 ppmv"
span = "100 %"

[derived]
n2o_primary = "(inlet - zero) * span"
n2o_secondary = "(outlet - zero) * span"
"""


def write_metered(folder: Path, plain: Path) -> None:
    """The very files of the folder ``plain``, with each analyser read as a meter."""
    if (folder / "project.toml").exists():
        return
    folder.mkdir(parents=True, exist_ok=True)
    for file in plain.glob("*.csv"):
        (folder / file.name).hardlink_to(file)
    columns = f'{{ "{HEADINGS[1]}" = "inlet [ppmv]", "{HEADINGS[2]}" = "outlet [ppmv]" }}'
    settings = (plain / "project.toml").read_text(encoding="utf-8")
    settings = settings.replace('"analyser.csv"', f'"analyser.csv", columns = {columns}')
    (folder / "project.toml").write_text(settings + _METERS, encoding="utf-8")


def write_folder(folder: Path, days: int, *, untidy: bool) -> None:
    """Untidy means semicolons, decimal commas, day-first dates and scattered status words."""
    if (folder / "project.toml").exists():
        return
    folder.mkdir(parents=True, exist_ok=True)
    _write_analyser(folder / "analyser.csv", days, untidy)
    _write_plant(folder / "plant.csv", days)
    last = FIRST_DAY + timedelta(days=days - 1)
    settings = _SETTINGS.format(first=FIRST_DAY, last=last, catalyst=_CATALYST)
    (folder / "project.toml").write_text(settings, encoding="utf-8")


def _write_analyser(path: Path, days: int, untidy: bool) -> None:
    separator, mark, date_format = (";", ",", "%d.%m.%Y") if untidy else (",", ".", "%Y-%m-%d")
    seconds = range(0, 86400, SPACING)
    clock = [f"{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}" for s in seconds]
    tenths = np.array([f"{n // 10}{mark}{n % 10}" for n in range(20_000)], object)
    noise, gaps = np.random.default_rng(1), np.random.default_rng(2)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(separator.join(HEADINGS) + "\n")
        for number in range(days):
            day = (FIRST_DAY + timedelta(days=number)).strftime(date_format)
            cells = tenths[noise.normal((10500, 1150), (250, 90), (len(clock), 2)).astype(int)]
            if untidy:
                lost = gaps.random(cells.shape) < STATUS_SHARE
                cells[lost] = gaps.choice(STATUS_WORDS, lost.sum())
            rows = zip(clock, cells[:, 0], cells[:, 1], strict=True)
            file.write("".join([f"{day} {t}{separator}{a}{separator}{b}\n" for t, a, b in rows]))


def _write_plant(path: Path, days: int) -> None:
    noise = np.random.default_rng(3)
    usual = {
        "oxidation_temperature [degC]": (885, 5),
        "oxidation_pressure [bar]": (4.6, 0.08),
        "ammonia_flow [Nm3/h]": (14200, 300),
        "air_ammonia_ratio": (8.9, 0.08),
        "acid [t]": (38, 0.9),
    }
    hours = pd.date_range(FIRST_DAY, periods=days * 24, freq="h", name="time")
    columns = {name: noise.normal(*spread, len(hours)).round(2) for name, spread in usual.items()}
    pd.DataFrame(columns, index=hours).to_csv(path)
