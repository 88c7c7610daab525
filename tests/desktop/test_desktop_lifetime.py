"""Saved projects, and whatever may vanish under a run, in the real desktop."""

import json
import shutil

from qgis import utils
from qgis.core import Qgis, QgsApplication, QgsGeometry
from qgis.PyQt.QtCore import Qt, QThreadPool, QTimer, QTranslator
from qgis.PyQt.QtWidgets import (
    QAbstractButton, QApplication, QComboBox, QGroupBox, QLabel, QMessageBox, QToolBar, QWidget,
)

from desktop_session import HERE, in_desktop
from planner import at, pause, wait_until
from sites import rectangle


def reload_plugin():
    assert utils.unloadPlugin("stationlayout")
    assert utils.loadPlugin("stationlayout") and utils.startPlugin("stationlayout")


def assert_edits_are_followed(planner):
    layout = planner.layers("Layout 1")
    layout["Stations"].startEditing()
    layout["Stations"].changeGeometry(1, QgsGeometry.fromPointXY(at(150, 150)))
    planner.wait_for_check(lambda: "Station 1: inside building 6" in planner.faults())


def set_up_saved_project(planner):
    """What fixtures/version_1.zip was made with."""
    planner.open_town()
    planner.set(NO_GO=planner.load_shapes("water", [rectangle(0, 0, 400, 20)]))
    planner.set(RESOLUTION=2.5, AVOID_COURTYARDS=True, SEED=7)
    planner.set(areaSource="A shape drawn on the map")
    for corner in at(0, 0), at(400, 0), at(400, 400), at(0, 300):
        planner.click_map(corner)
    planner.click_map(at(0, 0), Qt.RightButton)
    planner.widget("SETBACK_EXPRESSION").setExpression("if(fid = 1, 15, NULL)")
    planner.widget("resultsFolder").setFilePath(str(planner.folder / "results"))
    planner.plan()
    planner.project.setPresetHomePath("")


def assert_is_the_saved_project(planner, folder):
    planner.click_toolbar("plan")
    assert planner.errors() == []
    numbers = [planner.widget(name).value() for name in ("RANGE", "SETBACK", "RESOLUTION", "SEED")]
    assert numbers == [100, 10, 2.5, 7]
    boxes = "BUILDINGS", "NO_GO", "EFFORT", "areaSource"
    choices = [planner.combo(name).currentText() for name in boxes]
    assert choices == ["buildings", "water", "Fast", "A shape drawn on the map"]
    assert planner.widget("AVOID_COURTYARDS").isChecked()
    assert planner.combo("SETBACK_EXPRESSION").currentText() == "if(fid = 1, 15, NULL)"
    layout = planner.layers("Layout 1")
    assert layout["Coverage"].featureCount() == layout["Stations"].featureCount() > 0
    assert planner.text("summary").startswith(f"{layout['Stations'].featureCount()} stations (")
    assert not planner.project.isDirty()
    assert_edits_are_followed(planner)

    (area,) = planner.plan()["Area"].getFeatures()
    assert area.geometry().equals(next(layout["Area"].getFeatures()).geometry())
    assert (folder / "results" / "layout_2.gpkg").exists()


@in_desktop
def test_settings_are_saved_with_the_project_even_during_an_edit(planner):
    set_up_saved_project(planner)
    assert_edits_are_followed(planner)
    assert planner.project.write(str(planner.folder / "plan.qgz"))

    planner.new_project()
    assert planner.widget("RANGE").value() == 200 and planner.text("summary") == ""
    assert planner.iface.addProject(str(planner.folder / "plan.qgz"))
    assert_is_the_saved_project(planner, planner.folder)


@in_desktop
def test_a_project_of_version_1_opens(planner):
    moved = planner.folder / "moved"
    shutil.unpack_archive(HERE / "fixtures" / "version_1.zip", moved)
    assert planner.iface.addProject(str(moved / "plan.qgs"))
    assert_is_the_saved_project(planner, moved)


@in_desktop
def test_a_project_that_never_used_the_plugin_gets_no_settings(planner):
    planner.load_shapes("buildings", [rectangle(0, 0, 10, 10)])
    planner.click_toolbar("plan")
    assert planner.project.write(str(planner.folder / "other.qgs"))
    assert planner.project.readEntry("stationlayout", "settings") == ("", False)


@in_desktop
def test_settings_of_a_later_version_are_reported_and_kept(planner):
    later = json.dumps({"version": 2, "parameters": {"RANGE": 1}})
    planner.project.writeEntry("stationlayout", "settings", later)
    for _ in range(2):
        assert planner.project.write(str(planner.folder / "later.qgs"))
        assert planner.iface.addProject(str(planner.folder / "later.qgs"))
    assert "newer Station Layout" in planner.errors()[0]
    assert planner.widget("RANGE").value() == 200
    assert planner.project.readEntry("stationlayout", "settings") == (later, True)


class Brackets(QTranslator):
    def translate(self, context, text, *_):
        return f"«{text}»"

    def isEmpty(self):
        return False


@in_desktop
def test_every_string_is_translatable(planner):
    def shown_texts(within):
        for widget in within.findChildren(QWidget):
            if isinstance(widget, (QLabel, QAbstractButton)):
                yield widget.text()
            elif isinstance(widget, QGroupBox):
                yield widget.title()
            elif type(widget) is QComboBox and widget.objectName().isupper():
                yield from map(widget.itemText, range(widget.count()))
            yield widget.toolTip() if widget.objectName().isupper() else ""

    planner.open_town()
    planner.plan()
    provider = QgsApplication.processingRegistry().providerById("stationlayout")
    # A thread that draws would wait in this translator for Python's lock, while the main thread
    # holds that lock and waits to remove the translator.
    planner.canvas.setRenderFlag(False)
    QThreadPool.globalInstance().waitForDone()
    translator = Brackets()
    QApplication.installTranslator(translator)
    try:
        provider.refreshAlgorithms()
        reload_plugin()
        planner.click_toolbar("plan")
        planner.click_toolbar("export")
        bar = planner.window.findChild(QToolBar, "StationLayoutToolBar")
        parts = bar, planner.dock, planner.export_dialog
        texts = {text for part in parts for text in shown_texts(part)}
    finally:
        QThreadPool.globalInstance().waitForDone()
        QApplication.removeTranslator(translator)
        planner.canvas.setRenderFlag(True)
        provider.refreshAlgorithms()
        reload_plugin()
    assert len(texts) > 60
    untranslated = {text for text in texts if "«" not in text and "file://" not in text}
    assert untranslated <= {"", "…"}


@in_desktop
def test_a_layer_removed_during_a_run(planner):
    buildings = planner.start_long_run()
    source = buildings.source()
    planner.load_shapes("parks", [rectangle(0, 0, 10, 10)])
    planner.project.removeMapLayer(buildings)
    assert planner.combo("BUILDINGS").currentText() == ""
    planner.click("keepBest")
    planner.wait_for_run()
    assert planner.errors() == []

    planner.click("edit")
    assert "no longer in the project" in wait_until(planner.errors)[0]
    planner.set(BUILDINGS=planner.load(source))
    planner.click("check")
    planner.wait_for_check(lambda: planner.text("summary").endswith("100% covered"))


@in_desktop
def test_layers_removed_during_a_check(planner):
    planner.open_town()
    layout = planner.plan()
    planner.project.removeMapLayer(layout["Gaps"])
    assert_edits_are_followed(planner)
    assert "gap" in planner.text("details")
    layout["Stations"].deleteFeature(2)
    pause(0)
    planner.answer_next_question(QMessageBox.Discard)
    planner.project.removeMapLayer(layout["Stations"])
    pause(0.1)
    assert planner.errors() == [] and planner.text("summary") == ""
    assert layout["Coverage"].providerType() == "ogr"


@in_desktop
def test_a_project_closed_during_a_run_takes_the_run_with_it(planner):
    planner.start_long_run()
    planner.click("keepBest")
    planner.new_project()
    planner.wait_for_run()
    assert planner.project.count() == 0 and planner.errors() == []


@in_desktop
def test_the_plugin_unloaded_during_a_run(planner):
    planner.start_long_run()
    planner.set(areaSource="A shape drawn on the map")
    planner.click_map(at(0, 0))
    assert utils.unloadPlugin("stationlayout")
    planner.wait_for_tasks()
    assert planner.dock is None and planner.groups() == []
    assert planner.window.findChild(QToolBar, "StationLayoutToolBar") is None
    assert not any("Station" in action.text() for action in planner.iface.vectorMenu().actions())

    assert utils.loadPlugin("stationlayout") and utils.startPlugin("stationlayout")
    planner.click_toolbar("plan")
    assert planner.combo("EFFORT").currentText() == "Thorough"


def quit_during_a_run(planner):
    def quit_again_and_again():
        # QGIS first asks whether to cancel the task, and quits only when told a second time.
        planner.answer_next_question(QMessageBox.Yes)
        planner.iface.actionExit().trigger()
        QTimer.singleShot(0, quit_again_and_again)

    planner.start_long_run()
    QTimer.singleShot(50, quit_again_and_again)


def leave_the_event_loop_during_a_run(planner):
    """As at a log-out, when QGIS asks nothing."""
    planner.start_long_run()
    if Qgis.versionInt() >= 34400:
        # QGIS itself then crashes on a layer that is left in the project. The run goes on without.
        planner.project.removeAllMapLayers()
    QTimer.singleShot(50, QApplication.quit)


def test_qgis_closed_during_a_run(desktop, tmp_path):
    for way in quit_during_a_run, leave_the_event_loop_during_a_run:
        folder = tmp_path / way.__name__
        folder.mkdir()
        desktop.run(way, folder)
        assert desktop.exit_status() == 0, desktop.log.read_text()
        assert list((folder / "station_layouts").iterdir()) == []
