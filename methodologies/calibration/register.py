"""The register of meters and analysers, as ``project.toml`` holds it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from methodologies.core.fields import (
    Amount,
    AnyAmount,
    ColumnName,
    Day,
    EvidenceName,
    Measure,
    Model,
    Name,
    Options,
)

# QAL1 certifies a type of analyser and QAL3 watches its drift. Neither calibrates it.
_RENEWING = ("calibration", "qal2", "ast")


class Calibration(Model):
    date: Day = Field(title="Date")
    kind: Annotated[
        Literal["calibration", "qal1", "qal2", "qal3", "ast"],
        Options(
            (
                "Calibration",
                "EN 14181 QAL1 (suitability; does not renew)",
                "EN 14181 QAL2 (calibration on site)",
                "EN 14181 QAL3 (drift check; does not renew)",
                "EN 14181 AST (annual surveillance test)",
            )
        ),
    ] = Field(default="calibration", title="Kind")
    error: Annotated[Amount, Measure(("1",), offer=("%",), above=-1, below=1)] | None = Field(
        default=None,
        title="Error found",
        description="As a share of the reading, before any adjustment. Its sign plays no part. "
        "A calibration that came late needs it.",
    )
    certificate: Annotated[str, EvidenceName()] | None = Field(default=None, title="Certificate")

    @property
    def renews(self) -> bool:
        return self.kind in _RENEWING


class Instrument(Model):
    name: Name = Field(title="Name", description="Its tag or serial number.")
    parameter: Annotated[Name, ColumnName()] = Field(title="Measures")
    start: Day = Field(title="In service from")
    end: Day | None = Field(
        default=None, title="Last day in service", description="Empty while it is in use."
    )
    accuracy: Annotated[Amount, Measure(("1",), offer=("%",), above=0, below=1)] = Field(
        title="Maximum permissible error", description="As a share of the reading."
    )
    range: tuple[AnyAmount, AnyAmount] | None = Field(
        default=None,
        title="Measuring range",
        description="With its unit, such as 0 ppmv to 300 ppmv. A reading at the top is over "
        "range.",
    )
    interval_months: int = Field(title="Calibration interval in months", ge=1, le=240)
    calibrations: list[Calibration] = Field(
        default=[],
        title="Calibrations",
        description="Include the last one before it went into service. Until its first "
        "calibration, an instrument counts as lapsed.",
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end is not None and self.end < self.start:
            raise ValueError("The last day in service is before the first.")
        return self
