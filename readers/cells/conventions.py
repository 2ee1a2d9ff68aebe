"""The habits of a file that a single cell may not show."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Conventions:
    day_first: bool | None = None
    decimal: str | None = None
    year_first: bool | None = None  # of a date such as 13.03.09


class Unsettled(Exception):
    """A cell's meaning depends on the convention ``option``, which is not known yet."""

    def __init__(self, option: str) -> None:
        super().__init__(option)
        self.option = option
