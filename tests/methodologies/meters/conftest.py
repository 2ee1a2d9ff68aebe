import pytest

from tests.methodologies.meters.plants import Plant


@pytest.fixture
def plant(tmp_path_factory):
    return lambda sample: Plant(tmp_path_factory.mktemp("plant"), sample)


@pytest.fixture
def week(plant):
    """A week of a nitric acid plant that reads every parameter directly, none over range."""
    found = plant("over-range")
    found.log["n2o_secondary [ppmv]"] = (
        found.log["n2o_secondary [ppmv]"].replace("Over Range", "115").astype(float)
    )
    return found
