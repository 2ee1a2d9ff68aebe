"""A zone's name in a time stamp. It never chooses the zone: IST is India, Ireland and Israel."""

from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np

from readers.clock import DAY, SECOND, abbreviations, changes_near, to_utc

ANY_NAME = ""  # in place of a zone, for a clock that is known whatever a stamp calls it


def is_name_of(name: str, zone: str) -> bool:
    """``name`` is in capitals."""
    if zone == ANY_NAME:
        # No word for PM ends so, and EDT and the like contradict a fixed offset.
        return name.endswith("T") and not name.endswith("DT")
    return name == zone.upper() or name in abbreviations(zone)


def is_nameless(zone: str) -> bool:
    """The time zone database calls many zones by their offset alone, such as -03 for BRT."""
    return not any(map(str.isalpha, abbreviations(zone)))


def offsets_by_name(name: str, zone: str, local: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The zone's offsets, and where it has that name then. In the hour that its clock repeats, the
    name says which offset is meant."""
    offsets, changes = local - to_utc(zone, local), changes_near(zone, local)[1]
    edges = [change.instant for change in changes]
    starts = (int(local.min()) - 2 * DAY, *edges)
    names = [datetime.fromtimestamp(at // SECOND, ZoneInfo(zone)).tzname() for at in starts]
    for change, later in zip(changes, names[1:], strict=True):
        low, high = change.window
        if change.after < change.before and name == later:
            offsets[(local >= low) & (local < high)] = change.after
    fits = np.array([name in (each, zone.upper()) for each in names])
    return offsets, fits[np.searchsorted(edges, local - offsets, side="right")]
