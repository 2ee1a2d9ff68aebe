"""The steps of a design, in the order in which they are shown."""

from functools import cache

from methodologies import catalogue
from methodologies.core.methodology import Methodology
from methodologies.design import (
    additionality,
    applicability,
    baseline,
    description,
    estimate,
    monitoring_plan,
)
from methodologies.design.declaration import Requirements, Step

__all__ = ["Step", "steps"]


@cache
def steps(methodology: Methodology) -> tuple[Step, ...]:
    module = catalogue.module_of(methodology.code, "design")
    assert module, "the catalogue admits no package without one"
    requirements: Requirements = module.requirements(methodology)
    return (
        description.step(requirements),
        applicability.step(requirements),
        baseline.step(requirements),
        additionality.step(requirements),
        monitoring_plan.step(methodology),
        *requirements.steps,
        estimate.STEP,
    )
