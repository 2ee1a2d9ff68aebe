from pkgutil import resolve_name

import pytest

MOVED = {
    "readers.rows.findings:Findings": "readers.rows.observations:Observations",
    "readers.stream.timing:Evidence": "readers.stream.timing:Cadence",
    "readers.stream.track:Track.evidence": "readers.stream.track:Track.cadence",
    "methodologies.core.fields:Evidence": "methodologies.core.fields:EvidenceName",
    "methodologies.am0051.ndf:Evidence": "methodologies.am0051.ndf:Determination",
    "methodologies.am0051.measured:Measured": "methodologies.am0051.period_values:PeriodValues",
    "methodologies.am0051.measured:tally": "methodologies.am0051.period_values:tally",
    "methodologies.am0051.findings:annexes": "methodologies.am0051.annexes:annexes",
    "methodologies.am0051.findings:warn_of_periods": "methodologies.am0051.notices:warn_of_periods",
}


@pytest.mark.parametrize(("released", "now"), MOVED.items())
def test_a_moved_name_still_imports(released, now):
    assert resolve_name(released) is resolve_name(now)
