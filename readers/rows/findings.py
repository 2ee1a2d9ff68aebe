"""The released name of `readers.rows.observations`."""

from readers.rows.observations import Observations

Findings = Observations
