"""Fixtures for the end-to-end tests. See harness.py for the runners, and sites.py for layers."""

import pytest

from fallback_support import outdate
from harness import ROOT, Profile, Program, PyQgis, QgisProcess
from sites import extent, town, write_layer


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    return Profile(tmp_path_factory.mktemp("profile"))


@pytest.fixture(scope="session")
def qgis_process(profile):
    return QgisProcess(profile)


@pytest.fixture(scope="session")
def program():
    return Program()


@pytest.fixture(scope="session")
def pyqgis(profile):
    runner = PyQgis(profile)
    yield runner
    runner.close()


@pytest.fixture(scope="session")
def outdated(tmp_path_factory):
    return outdate(Profile(tmp_path_factory.mktemp("outdated")))


@pytest.fixture(scope="session")
def fallback(outdated):
    runner = PyQgis(outdated)
    yield runner
    runner.close()


@pytest.fixture(params=["pyqgis", "program"])
def run(request):
    """The plugin, and then the program."""
    return request.getfixturevalue(request.param)


@pytest.fixture(params=["pyqgis", "fallback"])
def qgis(request):
    """QGIS with the plugin's library, and then without it."""
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def sample_data():
    return ROOT / "sample_data"


@pytest.fixture
def small_site(tmp_path):
    """Parameters for sites.town() in a square of 400 m, all of which can be covered."""
    return {
        "BUILDINGS": write_layer(tmp_path / "town.gpkg", town()),
        "EXTENT": extent(0, 0, 400, 400),
        "RANGE": 100,
        "SETBACK": 10,
    }
