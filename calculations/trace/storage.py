"""A traced result as bytes, so that a run reads the same after the engine has moved on.

The format is NumPy's .npz: arrays by number, and one JSON list of objects, each naming its class
and its fields. Nothing in it is executable. A field added to a class needs a default; renaming
one needs a new `FORMAT` and a reader for the old.
"""

import io
import json
import zipfile
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from methodologies.core.expression import Operation, Origin, Plain, Quantity, Table
from methodologies.core.notes import Notice, Rule
from methodologies.core.result import (
    Annex,
    Calendar,
    Chart,
    Deduction,
    Piece,
    Result,
    Status,
    Vintage,
)

FORMAT = 1
_CLASSES = {
    kind.__name__: kind
    for kind in (
        *(Operation, Origin, Plain, Quantity, Table, Notice, Rule),
        *(Annex, Calendar, Chart, Deduction, Piece, Result, Status, Vintage),
    )
}


def dump(result: Result) -> bytes:
    objects: list[Any] = []
    arrays: dict[str, Any] = {}
    places: dict[int, int] = {}

    def encode(value: Any) -> Any:
        if is_dataclass(value):
            if id(value) not in places:
                parts = {part.name: encode(getattr(value, part.name)) for part in fields(value)}
                places[id(value)] = len(objects)
                objects.append([type(value).__name__, parts])
            return {"object": places[id(value)]}
        if isinstance(value, pd.DatetimeIndex):
            return {"times": [encode(value.tz_convert(None).to_numpy()), str(value.tz)]}
        if isinstance(value, np.ndarray):
            name = f"a{len(arrays)}"
            arrays[name] = value.astype(str) if value.dtype == object else value
            return {"array": name}
        if isinstance(value, Mapping):
            return {"mapping": [[encode(key), encode(entry)] for key, entry in value.items()]}
        if isinstance(value, range):
            return {"range": [int(value.start), int(value.stop)]}
        if isinstance(value, date):
            return {"date": value.isoformat()}
        if isinstance(value, tuple | list):
            return [encode(entry) for entry in value]
        return value.item() if isinstance(value, np.generic) else value

    encode(result)
    text = json.dumps({"format": FORMAT, "objects": objects}).encode()
    output = io.BytesIO()
    # As `np.savez_compressed` does, but at the lowest level: a third of the time, for a year.
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, array in {"objects": np.frombuffer(text, np.uint8), **arrays}.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)
    return output.getvalue()


def load(content: bytes) -> Result:
    arrays = np.load(io.BytesIO(content), allow_pickle=False)
    document = json.loads(arrays["objects"].tobytes())
    if document["format"] != FORMAT:
        raise ValueError(f"This release cannot read traces of format {document['format']}.")
    objects: list[Any] = []

    def decode(value: Any) -> Any:
        match value:
            case list():
                return tuple(map(decode, value))
            case {"object": place}:
                return objects[place]
            case {"times": [times, zone]}:
                return pd.DatetimeIndex(decode(times)).tz_localize("UTC").tz_convert(zone)
            case {"array": name}:
                return arrays[name]
            case {"mapping": pairs}:
                return {key: decode(entry) for key, entry in pairs}
            case {"range": [start, stop]}:
                return range(start, stop)
            case {"date": text}:
                return date.fromisoformat(text)
        return value

    for name, parts in document["objects"]:
        given = {key: decode(part) for key, part in parts.items()}
        if name == "Quantity" and "filled" not in given:
            given["filled"] = _filled_by_remarks(given["remarks"])
        objects.append(_CLASSES[name](**given))
    return objects[-1]


def _filled_by_remarks(remarks: Mapping[int, str]) -> tuple[int, ...]:
    """Engine 0.1.0 stored this only in these words, which its traces keep for good."""
    return tuple(row for row, remark in remarks.items() if "Filled with the mean of" in remark)
