"""The desktop, started with a library that was built for another QGIS."""

import pytest
from qgis import utils
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QPushButton

from desktop_session import Session, in_desktop
from fallback_support import REMEDY, outdate
from planner import wait_until
from sites import town


@pytest.fixture(scope="module")
def desktop(tmp_path_factory):
    session = Session(tmp_path_factory.mktemp("outdated"))
    outdate(session.profile)
    yield session
    session.close()


def notices(items):
    return [text for text in items if "Station Layout" in text]


@in_desktop
def test_the_message_bar_says_once_how_to_get_the_dock_back(planner):
    (notice,) = notices(planner.earlier_messages)
    assert REMEDY in notice and "Processing Toolbox" in notice
    utils.reloadPlugin("stationlayout")
    assert notices(item.text() for item in planner.iface.messageBar().items()) == []
    assert planner.dock is None


@in_desktop
def test_the_toolbox_dialog_runs_in_the_background_and_loads_styled_layers(planner):
    import processing

    buildings = planner.load_shapes("buildings", town())
    buildings.startEditing()
    buildings.deleteFeature(6)
    dialog = processing.createAlgorithmDialog(
        "stationlayout:place", {"BUILDINGS": buildings, "RANGE": 100, "SETBACK": 10})
    dialog.show()
    next(button for button in dialog.findChildren(QPushButton) if button.text() == "Run").click()
    assert QgsApplication.taskManager().count() > 0
    (stations,) = wait_until(lambda: planner.project.mapLayersByName("Stations"))
    planner.wait_for_tasks()
    assert stations.featureCount() == dialog.results()["STATION_COUNT"] > 0
    assert stations.labelsEnabled()
    dialog.close()


def quit_qgis(planner):
    QTimer.singleShot(100, planner.iface.actionExit().trigger)


def test_qgis_ends_cleanly(desktop, tmp_path):
    desktop.run(quit_qgis, tmp_path)
    assert desktop.exit_status() == 0
