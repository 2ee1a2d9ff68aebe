"""The sampling probe, and the permitted ranges over the history that they come from."""

import numpy as np

from methodologies.am0051 import equations
from methodologies.am0051.annexes import ranges_annex
from methodologies.am0051.permitted import Range, permitted_ranges, running_history
from methodologies.am0051.settings import NitricAcidSettings
from methodologies.core.errors import Refusal
from methodologies.core.readings import Data, Parameter, Readings
from methodologies.core.result import Annex
from methodologies.design.assessment import Assessment, Histogram
from methodologies.design.declaration import Step
from methodologies.design.dossier import NO_SETTINGS, Dossier

_BINS = 40


def _judge(dossier: Dossier, answer: None) -> Assessment:
    settings = dossier.settings
    if not isinstance(settings, NitricAcidSettings):
        return Assessment((NO_SETTINGS,))
    diameter = settings.reactor_diameter.quantity(
        "D_RC", title="Reactor diameter", key="reactor_diameter"
    )
    probe = Annex(
        "Sampling probe",
        ("Reactor diameter", "Holes"),
        ((diameter, equations.probe_holes(diameter)),),
    )
    try:
        return Assessment(tables=(probe,)) + _ranges(settings, Data(Readings(), dossier.referenced))
    except Refusal as refusal:
        glossary = dossier.methodology.glossary(settings, Data(Readings(), dossier.referenced))
        return Assessment(tuple(glossary.explained(n).both for n in refusal.notices), (probe,))


def _ranges(settings: NitricAcidSettings, data: Data) -> Assessment:
    file = settings.permitted.history
    if file is not None and file not in data.referenced:
        raise Refusal(f"The operating history {file} has not been read, and the ranges need it.")
    ranges = permitted_ranges(settings.permitted, data)
    if file is None:
        remark = "The ranges are the manufacturer's, which is allowed only without plant records."
        return Assessment(tables=(ranges_annex(ranges),), remarks=(remark,))
    history = running_history(data, file)
    return Assessment(
        tables=(ranges_annex(ranges),),
        figures=tuple(
            _histogram(parameter, history[parameter.name].dropna().to_numpy(), bounds)
            for parameter, bounds in ranges.items()
        ),
    )


def _histogram(parameter: Parameter, values: np.ndarray, bounds: Range) -> Histogram:
    counts, edges = np.histogram(values, _BINS)
    return Histogram(
        parameter.title,
        parameter.shown_unit,
        tuple(edges.tolist()),
        tuple(counts.tolist()),
        bounds.low.value,
        bounds.high.value,
    )


STEP = Step(
    "operating_conditions",
    "Probe and permitted ranges",
    "Worked out from the reactor's diameter and the operating history in the fixed parameters.",
    None,
    _judge,
)
