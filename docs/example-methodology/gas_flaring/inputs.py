"""What a project fixes in advance, and what it monitors."""

from typing import Annotated

from pydantic import Field

from methodologies.core.fields import Amount, Measure, Model
from methodologies.core.readings import Parameter, Scale
from methodologies.core.settings import Settings

_METER = "A calibrated meter."
MONITORED = (
    Parameter("gas", "V", "Gas flared", (Scale("Nm3", additive=True),), "Monthly", _METER),
    Parameter("electricity", "EC", "Power used", (Scale("MWh", additive=True),), "Monthly", _METER),
)


class ExAnte(Model):
    """Its fields are named after the columns that they predict."""

    gas: Annotated[Amount, Measure(("Nm3",), least=0)] = Field(title="Gas per year")
    electricity: Annotated[Amount, Measure(("MWh",), least=0)] = Field(title="Power per year")


class FlareSettings(Settings):
    methane: Annotated[Amount, Measure(("kgCH4/Nm3",), above=0, most=0.72)] = Field(
        title="Methane in the gas"
    )
    grid_factor: Annotated[Amount, Measure(("tCO2/MWh",), least=0, most=5)] = Field(
        title="Grid emission factor"
    )
    ex_ante: ExAnte | None = Field(default=None, title="Ex-ante estimate")
