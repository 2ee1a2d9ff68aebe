"""What a design must show before the project is registered."""

from methodologies.core.methodology import Methodology
from methodologies.design.declaration import Alternative, Condition, Requirements, Source


def requirements(methodology: Methodology) -> Requirements:
    return Requirements(
        boundary=(
            Source("baseline", "Vent", ("ch4",), "The methane went to the air."),
            Source("project", "Blower", ("co2",), "It runs on grid power."),
        ),
        conditions=(Condition("vented", "The gas was vented", "None of it was burnt before."),),
        alternatives=(
            Alternative("venting", "Venting", "The plant carries on as before."),
            Alternative("flare", "A flare without credits", "The project.", is_project=True),
        ),
        baseline="venting",
    )
