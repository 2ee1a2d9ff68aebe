"""XM0001, an invented methodology: methane that used to be vented is flared."""

from datetime import timedelta

from gas_flaring.calculation import estimate, work_out
from gas_flaring.inputs import MONITORED, FlareSettings
from methodologies.core.methodology import Methodology

VERSIONS = (
    Methodology(
        code="XM0001",
        version="01",
        title="Flaring of vented methane (an invented example)",
        sectoral_scope=13,
        settings=FlareSettings,
        parameters=MONITORED,
        rules=(),
        work_out=work_out,
        bucket=lambda settings: timedelta(days=1),
        columns=lambda settings: {"gas": "Nm3", "electricity": "MWh"},
        predict=estimate,
        last_equation=3,
    ),
)
