"""AM0051 version 02: secondary catalytic N2O destruction in nitric acid plants."""

from methodologies.am0051.calculation import work_out
from methodologies.am0051.estimate import estimate
from methodologies.am0051.parameters import ANALYSERS, MONITORED, TAIL_GAS
from methodologies.am0051.rules import RULES
from methodologies.am0051.settings import NitricAcidSettings
from methodologies.am0051.slips import SLIPS
from methodologies.am0051.timeline import earliest
from methodologies.core.methodology import Methodology


def _columns(settings: NitricAcidSettings) -> dict[str, str]:
    return {p.name: "ppmv" if p in ANALYSERS else p.units[0] for p in settings.required}


VERSIONS = (
    Methodology(
        code="AM0051",
        version="02",
        title="Secondary catalytic N₂O destruction in nitric acid plants",
        sectoral_scope=5,
        settings=NitricAcidSettings,
        parameters=MONITORED,
        rules=RULES,
        work_out=work_out,
        bucket=lambda settings: settings.step,
        columns=_columns,
        predict=estimate,
        tested=(TAIL_GAS,),
        earliest=earliest,
        slips=SLIPS,
        last_equation=18,
    ),
)
