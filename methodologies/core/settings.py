"""The settings that every methodology shares."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import (
    AfterValidator,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from methodologies.calibration.register import Instrument
from methodologies.core.errors import Refusal
from methodologies.core.fields import Amount, Day, Measure, Model, Name, Record
from methodologies.meters.declared import Constants, Formulas, Meters
from methodologies.meters.planning import Unsound

METERING_KEYS = ("meters", "constants", "derived")
LONGEST_PERIOD_YEARS = 21  # three crediting periods of seven years


@cache
def time_zones() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


def _known_zone(name: str) -> str:
    if name not in time_zones():
        raise ValueError(f'"{name}" is not a time zone. Use a name such as "Asia/Kolkata".')
    return name


TimeZone = Annotated[str, AfterValidator(_known_zone)]
Potential = Annotated[Amount, Measure(("1",), above=0, below=1000)]


class Period(Model):
    """A monitoring period. Both dates are inclusive."""

    start: Day
    end: Day

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end < self.start:
            raise ValueError("The period ends before it starts.")
        if self.end.year - self.start.year > LONGEST_PERIOD_YEARS:
            raise ValueError(f"A period can be {LONGEST_PERIOD_YEARS} years long at most.")
        return self


class PinnedGwp(Model):
    ch4: Potential | None = Field(default=None, title="GWP of CH₄")
    n2o: Potential | None = Field(default=None, title="GWP of N₂O")


class Identity(Model):
    """The keys that the portal keeps on a project or period itself, not in a parameter form."""

    name: Name
    methodology: str
    version: str
    timezone: TimeZone
    programme: Literal["cdm", "article-6.4"] = "cdm"
    crediting_start: Day | None = None  # each of its anniversaries begins a "year y" (R1)
    counted_from: Day | None = None  # the first day that counts, if earlier ones were not monitored
    period: Period
    sources: dict[str, str] = {}  # a key, dotted or top-level, and where its value comes from

    @model_validator(mode="after")
    def _counted_before_the_period(self) -> Self:
        if self.counted_from and not self.crediting_start:
            raise ValueError("counted_from is a day of a crediting year: give crediting_start too.")
        for key in ("crediting_start", "counted_from"):
            if (day := getattr(self, key)) and day > self.period.start:
                raise ValueError(
                    f"{key} is {day}, but the monitoring period starts on {self.period.start}. "
                    "A period cannot start earlier."
                )
        return self


class Settings(Identity):
    """``project.toml`` without its ``[[files]]``. Each methodology adds its own fields."""

    gwp: PinnedGwp = Field(
        PinnedGwp(),
        title="Pinned global warming potentials",
        description="Leave empty to follow the programme's value for each vintage.",
    )
    meters: Meters = Field(
        default={}, title="Meters", description="What the plant measures, in its own terms."
    )
    constants: Constants = Field(
        default={}, title="Constants", description="Numbers with their units, for the formulas."
    )
    derived: Formulas = Field(
        default={},
        title="Formulas",
        description="Parameters that are worked out from meters, constants and other parameters.",
    )
    instruments: Annotated[list[Instrument], Record("instrument")] = Field(
        default=[],
        title="Instruments",
        description="Meters and analysers. While one's calibration has lapsed, its readings are "
        "moved by its error in the direction that credits less.",
    )

    @field_validator(*METERING_KEYS, "instruments")
    @classmethod
    def _sound(cls, value: Any, info: ValidationInfo) -> Any:
        """Each against those before it, while the methodology's own keys may be incomplete."""
        key = info.field_name or ""
        before = METERING_KEYS[: (*METERING_KEYS, "instruments").index(key)]
        if value and info.data.keys() >= {"methodology", "version", *before}:
            _check_metering(key, info.data | {key: value})
        return value


def _check_metering(key: str, given: Mapping[str, Any]) -> None:
    from methodologies import catalogue  # which imports this module, by way of `Methodology`

    try:
        catalogue.find(given["methodology"], given["version"]).metering(given)
    except Unsound as unsound:
        errors: list[Any] = [
            {"type": "value_error", "loc": path[1:], "input": None, "ctx": {"error": error}}
            for path, error in unsound.faults
        ]
        raise ValidationError.from_exception_data(key, errors) from None
    except Refusal:  # it is not installed, so only a calculation can check this
        return
