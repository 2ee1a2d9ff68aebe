"""What a project wants from its files."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import timedelta

from methodologies.core.glossary import Glossary
from methodologies.core.readings import Parameter, Readings
from methodologies.meters.metering import Metering

Progress = Callable[[float], object]  # is told the share of the work that is done


@dataclass(frozen=True)
class Context:
    """``bucket`` is a day or a whole fraction of an hour; None keeps every single reading.

    ``items`` are the project's fuels or compounds, so that a heading may spell them in any case.
    """

    parameters: tuple[Parameter, ...]
    timezone: str
    bucket: timedelta | None
    items: tuple[str, ...] = ()
    metering: Metering = field(default_factory=Metering)

    def with_meters(self, metering: Metering) -> "Context":
        """Monitoring data may hold every meter, and a history or a test those that it needs."""
        wanted = (
            metering.readable(self.parameters)
            if self.bucket is None
            else (*self.parameters, *metering.meters.values())
        )
        return replace(self, parameters=wanted, metering=metering)

    def of(self, column: str) -> "Context":
        """Each value of a meter that holds is kept, since it stands from its own time."""
        holds = any(p.holds_for and p.name == column for p in self.parameters)
        return replace(self, bucket=None) if holds else self

    def glossary(self, readings: Readings) -> Glossary:
        """For messages about these readings."""
        by_name = {parameter.name: parameter for parameter in self.parameters}
        return Glossary(lambda column: by_name.get(column.partition(".")[0]), units=readings.units)


def part_of(progress: Progress | None, start: float, share: float) -> Progress | None:
    """Report one step's progress as its share of the whole."""
    if progress is None:
        return None
    return lambda fraction: progress(min(1.0, start + share * fraction))
