"""Copies of the synthetic samples, to be told again in a plant's own terms."""

import shutil
import tomllib

import pandas as pd
import pytest
import tomli_w

from methodologies.core.errors import Refusal
from readers.folder import open_folder
from tests.support import METERS


class Plant:
    def __init__(self, folder, sample):
        self.folder = shutil.copytree(METERS / sample, folder, dirs_exist_ok=True)
        self.settings = tomllib.loads((folder / "project.toml").read_text())
        self.files = {file.name: pd.read_csv(file, index_col=0) for file in folder.glob("*.csv")}
        self.log = self.files[self.settings["files"][0]["path"]]

    def declare(self, derived, constants=(), **meters):
        tables = {n: {"unit": m} if isinstance(m, str) else m for n, m in meters.items()}
        for key, more in (("meters", tables), ("constants", constants), ("derived", derived)):
            self.settings.setdefault(key, {}).update(more)

    def add(self, name, frame, **options):
        self.files[name] = frame.rename_axis("time")
        self.settings["files"].append({"path": name, **options})

    def put(self, heading, rows, value):
        self.log[heading] = self.log[heading].astype(object)
        self.log.iloc[rows, self.log.columns.get_loc(heading)] = value

    def instrument(self, parameter, **more):
        """Never calibrated, unless ``more`` says so."""
        entry = {"name": f"I-{parameter}", "parameter": parameter, "start": "2000-01-01"}
        entry |= {"accuracy": "3 %", "interval_months": 240}
        self.settings.setdefault("instruments", []).append(entry | more)

    def calibrated(self, parameter, **more):
        self.instrument(parameter, calibrations=[{"date": "2000-01-01"}], **more)

    def calculate(self):
        (self.folder / "project.toml").write_text(tomli_w.dumps(self.settings))
        for name, frame in self.files.items():
            frame.to_csv(self.folder / name)
        return open_folder(self.folder).calculate()

    def refusal(self):
        with pytest.raises(Refusal) as caught:
            self.calculate()
        return str(caught.value)


def figures(result):
    found = {}
    for vintage in result.as_json()["vintages"]:
        own = {key: vintage[key] for key in ("baseline", "project", "leakage", "reductions")}
        own |= vintage.get("periods", {})
        found |= {f"{vintage['year']} {key}": value for key, value in own.items()}
    return found


def same(result, other):
    assert figures(result) == pytest.approx(figures(other), rel=1e-9, abs=1e-6)


def warnings(result, code):
    return [notice for notice in result.warnings if notice.code == code]


def column(result, name):
    return next(q for q in (*result.derived, *result.readings) if q.source == name)
