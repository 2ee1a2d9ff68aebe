"""The released name of `methodologies.am0051.period_values`."""

from methodologies.am0051.period_values import MINIMUM_COVERAGE, PeriodValues, Tally, tally

__all__ = ["MINIMUM_COVERAGE", "Measured", "Tally", "tally"]

Measured = PeriodValues
