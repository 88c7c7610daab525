"""Live checking, reports and the export, in the real desktop."""

import csv
import re
from pathlib import Path

from qgis.core import Qgis, QgsFeature, QgsGeometry, QgsPointXY
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QCheckBox

import sites
from desktop_session import in_desktop
from planner import at, positions, wait_until
from sites import point, rectangle

IN_A_BLOCK = at(150, 150)


def centres(layer):
    middles = (zone.geometry().boundingBox().center() for zone in layer.getFeatures())
    return sorted((round(middle.x(), 1), round(middle.y(), 1)) for middle in middles)


def follows(layout):
    stations = sorted((round(x, 1), round(y, 1)) for x, y in positions(layout["Stations"]))
    return centres(layout["Coverage"]) == centres(layout["Hazard zones"]) == stations != []


def move_first(stations, place):
    stations.startEditing()
    stations.changeGeometry(1, QgsGeometry.fromPointXY(place))


def opened_report(planner):
    opened = Path.home() / "opened"
    opened.unlink(missing_ok=True)
    planner.wait_for_check(planner.widget("report").isVisible)
    planner.click("report")
    planner.wait_for_check(opened.exists)
    return Path(QUrl(opened.read_text()).toLocalFile())


@in_desktop
def test_a_moved_station_is_checked_and_undo_takes_it_back(planner):
    planner.open_town()
    layout = planner.plan()
    stations, summary = layout["Stations"], planner.text("summary")
    planned = positions(stations)

    planner.click("edit")
    planner.drag(QgsPointXY(*planned[0]), at(350, 350))
    assert positions(stations) != planned
    planner.wait_for_check(lambda: layout["Violations"].featureCount() == 1)
    assert follows(layout) and layout["Gaps"].featureCount() > 0
    assert re.fullmatch(r"Station \d+: inside building 16", planner.faults()[0])
    assert planner.faults()[1].endswith("no station in range")
    assert re.fullmatch(r"1 station breaks a rule. \d+ stations, \d\d(\.\d)?% covered",
                        planner.text("summary"))
    assert sites.read_layer(stations.source().split("|")[0], "gaps") == []

    planner.window.findChild(QAction, "mActionUndo").trigger()
    planner.wait_for_check(lambda: planner.faults() == [])
    assert positions(stations) == planned and follows(layout)
    assert layout["Gaps"].featureCount() == 0
    assert planner.text("summary") == summary


@in_desktop
def test_added_and_deleted_stations_are_checked_until_the_edits_are_dropped(planner):
    planner.open_town()
    layout = planner.plan()
    stations, count = layout["Stations"], layout["Stations"].featureCount()
    planner.click("edit")
    assert "Drag a station" in planner.messages(Qgis.Info)[0]
    QTest.mouseDClick(planner.canvas.viewport(), Qt.LeftButton, pos=planner.pixel(at(150, 175)))
    planner.wait_for_check(lambda: layout["Coverage"].featureCount() == count + 1)
    assert re.fullmatch(rf"Station {count + 1}: [\d.]+ m too near building 6", planner.faults()[0])

    planner.click_map(QgsPointXY(*positions(stations)[0]))
    QTest.keyClick(planner.canvas, Qt.Key_Delete)
    assert stations.featureCount() == len(positions(stations)) == count
    stations.deleteFeatures(stations.allFeatureIds())
    planner.wait_for_check(lambda: planner.text("summary") == "0 stations, 0% covered")

    stations.rollBack()
    planner.wait_for_check(lambda: layout["Gaps"].providerType() == "ogr")
    assert follows(layout) and planner.faults() == []


@in_desktop
def test_saved_edits_reach_the_whole_package_even_if_the_project_closes(planner):
    planner.open_town()
    stations = planner.plan()["Stations"]
    package = stations.source().split("|")[0]
    move_first(stations, at(150, 174))
    assert stations.commitChanges()
    assert planner.errors() == []
    planner.new_project()

    (violation,) = sites.read_layer(package, "violations")
    assert round(violation["short_m"], 3) == 6
    assert round(sites.read_layer(package, "stations")[0]["clear_m"], 3) == 4
    zone = sites.read_layer(package, "coverage")[0]["geometry"]
    assert zone.centroid.distance(point(150, 174)) < 0.01
    assert sites.read_layer(package, "gaps")


@in_desktop
def test_a_layout_is_checked_against_the_buildings_selected_for_it(planner):
    buildings = planner.open_town()
    buildings.selectByIds([1, 16])
    planner.widget("BUILDINGS").findChild(QCheckBox).setChecked(True)
    layout = planner.plan()
    buildings.selectByIds([6])

    move_first(layout["Stations"], IN_A_BLOCK)
    layout["Stations"].changeGeometry(2, QgsGeometry.fromPointXY(at(50, 50)))
    planner.wait_for_check(lambda: follows(layout))
    assert [v["building"] for v in layout["Violations"].getFeatures()] == [1]
    assert buildings.selectedFeatureIds() == [6]


@in_desktop
def test_any_point_layer_can_be_checked(planner):
    buildings = planner.open_town()
    places = [point(100, 100), point(250, 255)]
    masts = planner.load_shapes("masts", places, crs=4326, given_in=sites.EPSG)
    planner.click_toolbar("check")
    planner.wait_for_check(planner.faults)
    shown = list(planner.layers("Check of masts"))
    assert shown == ["Violations", "Gaps", "Hazard zones", "Coverage"]
    assert planner.faults()[0] == "Station 2: inside building 11"

    planner.set(RANGE=500, EXISTING=planner.load_shapes("old", [point(0, 0)]))
    planner.click("check")
    planner.wait_for_check(lambda: planner.text("summary").endswith("2 stations, 100% covered"))
    assert planner.groups() == ["Check of masts"]
    assert "not those of “Existing stations”" in planner.widget("warnings").toolTip()

    buildings.startEditing()
    shed = QgsFeature(buildings.fields())
    shed.setGeometry(QgsGeometry.fromWkt(rectangle(102, 102, 106, 106).wkt))
    buildings.addFeature(shed)
    planner.wait_for_check(lambda: len(planner.faults()) == 2)
    assert masts.fields().names() == ["fid"]


@in_desktop
def test_what_a_station_sees_follows_it_while_it_is_dragged(planner):
    planner.open_town()
    planner.set(LINE_OF_SIGHT=True, SETBACK=2)
    layout = planner.plan()
    assert planner.text("details").endswith("Buildings block.")

    def is_seen(x, y):
        region = next(layout["Coverage"].getFeatures("station = 1"))
        return region.geometry().contains(at(x, y))

    planner.click("edit")
    start = layout["Stations"].getFeature(1).geometry().asPoint()
    QTest.mousePress(planner.canvas.viewport(), Qt.LeftButton, pos=planner.pixel(start))
    planner.point_at(at(350, 20))
    planner.wait_for_check(lambda: is_seen(350, 25))
    assert is_seen(270, 20) and not is_seen(350, 50) and not is_seen(350, 80)
    QTest.mouseRelease(planner.canvas.viewport(), Qt.LeftButton, pos=planner.pixel(at(350, 20)))
    assert layout["Stations"].commitChanges() and planner.errors() == []
    assert layout["Coverage"].providerType() == "ogr" and is_seen(350, 25)


@in_desktop
def test_check_takes_the_setback_that_is_typed(planner):
    planner.open_town()
    planner.plan()
    planner.set(SETBACK=40)
    planner.click("check")
    planner.wait_for_check(planner.faults)
    assert "setback 40 m" in planner.text("details") and "break a rule" in planner.text("summary")
    assert len(planner.faults()) == int(planner.text("summary").split()[0])
    planner.set(SETBACK=10)
    planner.click("check")
    planner.wait_for_check(lambda: planner.text("details").startswith("No gaps, no violations"))


@in_desktop
def test_a_fault_has_the_names_of_its_station_and_its_building(planner):
    planner.load_shapes("buildings", sites.town(), fields={"name": ["School"] + [None] * 15})
    planner.load_shapes("masts", [point(50, 50)], fields={"name": ["Mill"]})
    planner.click_toolbar("check")
    planner.wait_for_check(planner.faults)
    assert planner.faults()[0] == "“Mill” (station 1): inside building “School” (1)"


@in_desktop
def test_the_list_has_room_on_a_low_screen(planner):
    planner.open_town()
    planner.plan()
    planner.window.resize(1366, 700)
    planner.set(SETBACK=45)
    planner.click("check")
    planner.wait_for_check(lambda: len(planner.faults()) >= 7)
    planner.screenshot()
    faults = planner.widget("faults")
    assert faults.viewport().rect().bottom() >= faults.visualItemRect(faults.item(6)).bottom()
    assert planner.window.height() == 700


@in_desktop
def test_an_exports_warning_is_a_warning(planner):
    planner.open_town()
    move_first(planner.plan()["Stations"], at(150, 174))
    planner.export(PDF=False)
    assert "nearer to a building" in planner.messages(Qgis.Warning)[0]
    assert "nearer" not in planner.messages(Qgis.Success)[0]


@in_desktop
def test_the_report_describes_the_stations_as_they_are(planner):
    planner.open_town()
    stations = planner.plan()["Stations"]
    assert opened_report(planner).name == "layout_1.html"
    stations.startEditing()
    stations.changeAttributeValue(1, stations.fields().indexOf("name"), "Moved mast")
    assert "Moved mast" in opened_report(planner).read_text()


@in_desktop
def test_the_export_takes_the_shape_of_the_layout(planner):
    planner.open_town()
    planner.set(SHAPE="Square")
    planner.plan()
    planner.set(SHAPE="Circle")
    planner.click("export")
    assert planner.combo("SHAPE", planner.export_dialog).currentText() == "Square"
    planner.export_dialog.reject()


@in_desktop
def test_the_export_takes_the_edited_layout_and_replaces_nothing(planner):
    planner.open_town()
    stations = planner.plan()["Stations"]
    move_first(stations, at(200, 200))
    results = planner.folder / "station_layouts"

    planner.click_toolbar("export")
    dialog = planner.export_dialog
    assert planner.combo("BUILDINGS", dialog).currentText() == "buildings"
    planner.set(dialog, TEAMS=2)
    planner.click("start", dialog)
    planner.wait_for_check(dialog.isHidden)
    written = {file.suffix for file in (results / "field_pack_1").iterdir()}
    assert written >= {".gpx", ".csv", ".pdf", ".gpkg"} and len(written) == 5
    with open(results / "field_pack_1" / "stations.csv", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert len({row["team"] for row in rows}) == 2
    assert tuple(at(200, 200)) in [(float(row["easting"]), float(row["northing"])) for row in rows]

    planner.click("export")
    planner.set(dialog, PDF=False, KML=False, CSV=False, FIELD_PACKAGE=False)
    planner.click("start", dialog)
    wait_until(dialog.isHidden)
    assert [file.name for file in (results / "field_pack_2").iterdir()] == ["stations.gpx"]
