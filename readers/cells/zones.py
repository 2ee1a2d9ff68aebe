"""A zone's name in a time stamp. It never chooses the zone: IST is India, Ireland and Israel."""

from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np

from readers.clock import SECOND, abbreviations, changes_near, to_utc

ANY_NAME = ""  # in place of a zone, for a clock that is known whatever a stamp calls it


def is_name_of(name: str, zone: str) -> bool:
    """``name`` is in capitals."""
    return zone == ANY_NAME or name == zone.upper() or name in abbreviations(zone)


def is_nameless(zone: str) -> bool:
    """The time zone database calls many zones by their offset alone, such as -03 for BRT."""
    return not any(map(str.isalpha, abbreviations(zone)))


def offsets_by_name(name: str, zone: str, local: np.ndarray) -> np.ndarray:
    """The zone's offsets. In the hour that its clock repeats, the name says which."""
    offsets = local - to_utc(zone, local)
    for change in changes_near(zone, local)[1]:
        low, high = change.window
        later = datetime.fromtimestamp(change.instant // SECOND, ZoneInfo(zone)).tzname()
        if change.after < change.before and name == later:
            offsets[(local >= low) & (local < high)] = change.after
    return offsets
