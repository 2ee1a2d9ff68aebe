"""The released name of `methodologies.am0051.notices` and `methodologies.am0051.annexes`."""

from methodologies.am0051.annexes import annexes, ranges_annex
from methodologies.am0051.notices import warn_of_campaigns, warn_of_capacity, warn_of_periods

__all__ = ["annexes", "ranges_annex", "warn_of_campaigns", "warn_of_capacity", "warn_of_periods"]
