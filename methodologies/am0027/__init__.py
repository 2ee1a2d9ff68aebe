"""AM0027: renewable CO₂ in the production of inorganic compounds."""

from datetime import timedelta

from methodologies.am0027.estimate import estimate
from methodologies.am0027.parameters import MONITORED
from methodologies.am0027.reductions import work_out
from methodologies.am0027.rules import RULES
from methodologies.am0027.settings import RenewableCo2Settings
from methodologies.am0027.slips import SLIPS
from methodologies.core.methodology import Methodology

_LEFT_OUT = (
    *((number, f"Eq. {number - 1} with EF_CA written out") for number in (3, 5, 8, 10)),
    (11, "BI and PI are equal, so neither side shows them (R52)"),
    *((number, "Eq. 12 rearranged") for number in (13, 14, 15)),
)


def _columns(settings: RenewableCo2Settings) -> dict[str, str]:
    return {**{f"production.{name}": "t" for name in settings.compounds}, "nonrenewable_co2": "t"}


VERSIONS = (
    Methodology(
        code="AM0027",
        version="02",
        title="Substitution of CO₂ from fossil or mineral origin by CO₂ from renewable sources "
        "in the production of inorganic compounds",
        sectoral_scope=5,
        settings=RenewableCo2Settings,
        parameters=MONITORED,
        rules=RULES,
        work_out=work_out,
        bucket=lambda settings: timedelta(days=1),
        columns=_columns,
        predict=estimate,
        slips=SLIPS,
        last_equation=15,
        left_out=_LEFT_OUT,
    ),
)
