"""AM0050: feed switch in integrated ammonia-urea plants."""

from datetime import timedelta

from methodologies.am0050.columns import columns as monitored_columns
from methodologies.am0050.estimate import estimate
from methodologies.am0050.reductions import by_source, work_out
from methodologies.am0050.rules import RULES
from methodologies.am0050.slips import SLIPS
from methodologies.am0050.texts import TEXTS
from methodologies.core.methodology import Methodology

VERSIONS = tuple(
    Methodology(
        code="AM0050",
        version=version,
        title="Feed switch in integrated ammonia-urea manufacturing industry",
        sectoral_scope=5,
        settings=text.settings,
        parameters=text.parameters,
        rules=RULES,
        work_out=work_out,
        bucket=lambda settings: timedelta(days=1),
        columns=monitored_columns,
        predict=estimate,
        tabulate=by_source,
        slips=SLIPS,
        last_equation=text.last_equation,
    )
    for text in TEXTS
    for version in text.versions
)
