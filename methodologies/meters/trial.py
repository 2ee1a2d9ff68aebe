"""A formula tried on a few rows, before it is saved."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from methodologies.core.expression import Quantity, Table
from methodologies.core.units import conversion
from methodologies.meters.metering import Metering
from methodologies.meters.workings import Workings

Values = tuple[str, Sequence[float]]  # a unit, and a value for each row


def tried(
    metering: Metering, column: str, given: Mapping[str, Values], hours: Sequence[float]
) -> Values:
    """``given`` holds the column's sources, each in any unit that fits. May raise `Refusal`."""
    table = Table("", pd.DatetimeIndex(range(len(hours)), tz="UTC"))

    def leaf(unit: str, values: np.ndarray) -> Quantity:
        shown = "" if unit == "1" else unit
        return Quantity(symbol="", title="", unit=shown, kind="reading", value=values, table=table)

    lengths = np.array(hours, float)

    def read(name: str) -> Quantity:
        (unit, values), parameter = given[name], metering.known(name)
        change = conversion(unit, *parameter.units)
        numbers = np.array(values, float) * change.scale + change.offset
        if change.unit in parameter.row_units:
            return leaf(change.unit, numbers)
        is_amount = parameter.scales[0].additive  # and it was read as a rate, or the reverse (R63)
        return leaf(parameter.units[0], numbers * lengths if is_amount else numbers / lengths)

    result = Workings(metering, read, lambda: leaf("h", lengths)).of(column)
    return result.unit or "1", result.value.tolist()
