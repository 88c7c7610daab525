"""From the toolbar to a layout, in the real desktop."""

import re
import subprocess

from qgis.core import (
    QgsApplication, QgsCoordinateTransformContext, QgsExpressionContextUtils, QgsFeatureRequest,
    QgsGeometry, QgsPointXY, QgsUnitTypes,
)
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QCheckBox, QGroupBox
from shapely.geometry import GeometryCollection, Point

import sites
from desktop_session import in_desktop
from planner import LONG_RUN_RANGE, SAMPLE, at, positions, wait_until
from sites import point, rectangle, town

ACTIONS = ["Plan stations", "Check layout", "Export for field teams", "Replan after a survey"]
LAYERS = ["Stations", "Violations", "Siting", "Gaps", "Hazard zones", "Area", "Coverage",
          "Keep-out"]


def area_of(layout):
    return QgsGeometry.unaryUnion([part.geometry() for part in layout["Area"].getFeatures()])


@in_desktop
def test_two_clicks_give_a_styled_layout(planner):
    planner.load(SAMPLE / "buildings.gpkg", "osm")
    planner.iface.setActiveLayer(planner.load(SAMPLE / "districts.gpkg"))
    planner.click_toolbar("plan")
    assert planner.combo("BUILDINGS").currentText() == "osm"
    planner.set(EFFORT="Fast")
    layout = planner.plan()

    assert planner.groups() == ["Layout 1"]
    assert list(layout) == LAYERS
    stations = layout["Stations"]
    assert stations.labelsEnabled()
    assert layout["Coverage"].featureCount() == stations.featureCount() > 0
    assert 0 < layout["Coverage"].renderer().symbol().color().alphaF() < 0.5
    summary = r"(\d+) stations \(no layout can have fewer than \d+\), [\d.]+% covered"
    assert int(re.fullmatch(summary, planner.text("summary"))[1]) == stations.featureCount()
    assert (planner.folder / "station_layouts" / "layout_1.html").exists()


@in_desktop
def test_the_vector_menu_has_the_toolbars_actions(planner):
    (menu,) = [a.menu() for a in planner.iface.vectorMenu().actions() if "Station" in a.text()]
    assert [action.text() for action in menu.actions()] == ACTIONS
    assert not any(action.icon().pixmap(24).isNull() for action in menu.actions())


@in_desktop
def test_every_option_of_place_is_in_the_dock(planner):
    planner.click_toolbar("plan")
    place = QgsApplication.processingRegistry().algorithmById("stationlayout:place")
    inputs = {p.name() for p in place.parameterDefinitions() if not p.isDestination()}
    in_sight = {name for name in inputs - {"EXTENT"} if planner.widget(name).isVisible()}
    assert in_sight == {"BUILDINGS", "RANGE", "SETBACK", "TOLERANCE", "ROADS", "EFFORT"}


@in_desktop
def test_options_reach_the_run_and_show_on_their_groups(planner):
    planner.open_town()
    water = rectangle(0, 0, 400, 60)
    planner.set(NO_GO=planner.load_shapes("water", [water]))
    planner.set(EXISTING=planner.load_shapes("masts", [point(200, 200)]))
    planner.widget("SETBACK_EXPRESSION").setExpression("10 + 10")
    titles = [group.title() for group in planner.dock.findChildren(QGroupBox)]
    assert "Where stations may stand (2 set)" in titles and "Budget or share" in titles

    stations = planner.plan()["Stations"]
    assert re.match(r"\d+ new stations.*, 1 existing, 100% covered", planner.text("summary"))
    for station in map(Point, positions(stations)):
        assert not water.buffer(-0.01).contains(station)
        assert min(building.distance(station) for building in town()) >= 19.999


@in_desktop
def test_the_area_is_a_layer_the_view_or_a_drawn_shape(planner):
    planner.open_town()
    shapes = [rectangle(0, 0, 200, 100), rectangle(0, 200, 400, 400)]
    districts = planner.load_shapes("districts", shapes)
    districts.selectByIds([1])
    planner.set(areaSource="A polygon layer", AREA=districts)
    planner.widget("AREA").findChild(QCheckBox).setChecked(True)
    assert area_of(planner.plan()).area() == 200 * 100

    planner.set(areaSource="The map view")
    view = QgsGeometry.fromRect(planner.canvas.extent())
    assert area_of(planner.plan()).hausdorffDistance(view) < 0.01

    tool_before = planner.canvas.mapTool()
    planner.set(areaSource="A shape drawn on the map")
    corners = [at(0, 0), at(400, 0), at(0, 300)]
    for corner in [*corners, at(390, 390)]:
        planner.click_map(corner)
    QTest.keyClick(planner.canvas, Qt.Key_Backspace)
    planner.click_map(at(10, 10), Qt.RightButton)
    assert planner.canvas.mapTool() == tool_before
    drawn = QgsGeometry.fromPolygonXY([corners])
    assert area_of(planner.plan()).hausdorffDistance(drawn) < 2 * planner.canvas.mapUnitsPerPixel()


@in_desktop
def test_the_preview_shows_unreachable_ground_and_the_list_zooms_to_it(planner):
    planner.open_town()
    planner.set(BUILDINGS=planner.load_shapes("hall", [rectangle(50, 50, 350, 350)]))
    planner.set(areaSource="The map view")
    for _ in range(2):
        planner.click("preview")
        planner.wait_for_run()
    assert planner.groups() == ["Preview"]
    assert [layer.featureCount() for layer in planner.layers("Preview").values()] == [1, 1]
    assert re.search(r"unreachable. A range of 16\d(\.\d)? m would", planner.text("summary"))
    assert not list(planner.folder.rglob("layout*"))

    planner.plan()
    assert planner.groups() == ["Layout 1"]
    assert re.fullmatch(r"Gap of .*: unreachable", planner.faults()[0])
    planner.view(5000, 5000, 9000, 9000)
    lines = planner.widget("faults")
    first_line = lines.visualItemRect(lines.item(0))
    QTest.mouseClick(lines.viewport(), Qt.LeftButton, pos=first_line.center())
    assert planner.canvas.center().distance(at(200, 200)) < 10
    assert planner.canvas.extent().height() < 600


@in_desktop
def test_a_second_run_keeps_the_first(planner):
    planner.open_town()
    first = planner.plan()["Stations"]
    before, summary = positions(first), planner.text("summary")
    planner.set(RANGE=150)
    second = planner.plan()["Stations"]

    assert planner.groups() == ["Layout 2", "Layout 1"]
    assert not planner.group("Layout 1").isVisible()
    assert second.featureCount() < first.featureCount()
    assert sorted(sites.positions(first.source())) == before
    planner.set(checkedStations=first)
    assert planner.text("summary") == summary


@in_desktop
def test_cancel_leaves_nothing(planner):
    planner.start_long_run()
    planner.click("cancel")
    planner.wait_for_run()
    assert planner.groups() == planner.errors() == []
    assert list((planner.folder / "station_layouts").iterdir()) == []


@in_desktop
def test_the_count_falls_and_stop_keeps_the_best(planner):
    def count():
        return int(re.search(r"\d+", planner.text("runStatus"))[0])

    planner.start_long_run()
    first = count()
    wait_until(lambda: count() < first)
    best = count()
    planner.click("keepBest")
    planner.wait_for_run()

    layout = planner.layers("Layout 1")
    stations = positions(layout["Stations"])
    assert len(stations) <= best
    (area,) = sites.read_layer(layout["Area"].source())
    footprints = [row["geometry"] for row in sites.read_layer(SAMPLE / "buildings.gpkg")]
    buildings = GeometryCollection(footprints)
    sites.assert_safe_and_complete(stations, [buildings], area["geometry"], LONG_RUN_RANGE, 20)


@in_desktop
def test_errors_go_to_the_message_bar_as_text(planner):
    planner.open_town()
    planner.set(SETBACK=100)
    planner.click("plan")
    planner.wait_for_run()
    (error,) = planner.errors()
    assert "“Setback”" in error and "“Range”" in error

    planner.set(SETBACK=10)
    planner.widget("SETBACK_EXPRESSION").setExpression("'<b>far</b>'")
    planner.click("plan")
    planner.wait_for_run()
    (error,) = planner.errors()
    assert "<b>far</b>" in error

    planner.set(areaSource="A polygon layer")
    planner.click("plan")
    assert planner.errors() == ["The area has no layer. Choose one."]
    assert planner.groups() == []


@in_desktop
def test_the_copied_command_gives_the_same_layout(planner):
    awkward = planner.folder / """it's "a" $(dir) `x` é=1; & 駅"""
    awkward.mkdir()
    planner.project.setPresetHomePath(str(awkward))
    planner.open_town()
    kinds = {"kind of": ["school", "house"] * 8}
    buildings = planner.load(sites.write_layer(awkward / "a b.gpkg", town(), fields=kinds))
    buildings.setSubsetString("fid <> 6")
    water = planner.load_shapes("water", [rectangle(0, 0, 400, 60), rectangle(0, 60, 400, 400)])
    water.selectByIds([1])
    planner.set(BUILDINGS=buildings, NO_GO=water, SEED=7, RESOLUTION=1.5)
    planner.set(areaSource="A shape drawn on the map")
    for corner in at(0, 0), at(400, 0), at(400, 400), at(0, 300):
        planner.click_map(corner)
    planner.click_map(at(0, 0), Qt.RightButton)
    planner.widget("NO_GO").findChild(QCheckBox).setChecked(True)
    planner.widget("SETBACK_EXPRESSION").setExpression("""if("kind of" = 'school', 25, NULL)""")

    planner.click("copyCommand")
    command = QApplication.clipboard().text()
    assert "a b.gpkg" in command
    finished = subprocess.run(["sh", "-c", command], capture_output=True, encoding="utf-8")
    assert finished.returncode == 0, finished.stderr
    by_command = sites.positions(awkward / "station_layouts" / "command_1.gpkg", "stations")
    assert sorted(by_command) == positions(planner.plan()["Stations"])


@in_desktop
def test_the_copied_command_keeps_the_projects_variables_ellipsoid_and_datum_shift(planner):
    planner.open_town()
    blocks = sites.write_layer(planner.folder / "old.gpkg", town(), 4284, given_in=sites.EPSG)
    buildings = planner.load(blocks)
    shifts = QgsCoordinateTransformContext()
    shifts.addCoordinateOperation(
        buildings.crs(), planner.project.crs(),
        "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=utm +zone=35 "
        "+ellps=krass")
    planner.project.setTransformContext(shifts)
    planner.project.setEllipsoid("EPSG:7030")
    planner.project.setAreaUnits(QgsUnitTypes.AreaHectares)
    QgsExpressionContextUtils.setProjectVariable(planner.project, "wide", "25")
    planner.set(BUILDINGS=buildings)
    planner.widget("SETBACK_EXPRESSION").setExpression("if($area < 1 and $id < 9, @wide, NULL)")

    planner.click("copyCommand")
    command = QApplication.clipboard().text()
    finished = subprocess.run(["sh", "-c", command], capture_output=True, encoding="utf-8")
    assert finished.returncode == 0, finished.stderr
    package = planner.folder / "station_layouts" / "command_1.gpkg"
    planned = positions(planner.plan()["Stations"])
    assert sorted(sites.positions(package, "stations")) == planned
    request = QgsFeatureRequest().setDestinationCrs(planner.project.crs(), shifts).setLimit(8)
    for building in buildings.getFeatures(request):
        for x, y in planned:
            assert building.geometry().distance(QgsGeometry.fromPointXY(QgsPointXY(x, y))) > 24.99


@in_desktop
def test_runs_from_the_toolbox_get_the_same_styles(planner):
    import processing

    buildings = planner.open_town()
    from_dock = planner.plan()
    outputs = dict.fromkeys(["STATIONS", "COVERAGE", "HAZARD", "SITING", "GAPS"],
                            "TEMPORARY_OUTPUT")
    dialog = processing.createAlgorithmDialog(
        "stationlayout:place", {"BUILDINGS": buildings, "EFFORT": "fast", **outputs}
    )
    before = set(planner.project.mapLayers().values())
    dialog.show()
    dialog.runButton().click()
    loaded = wait_until(lambda: set(planner.project.mapLayers().values()) - before)
    dialog.close()

    assert len(loaded) == len(outputs)
    for layer in loaded:
        assert layer.renderer().dump() == from_dock[layer.name()].renderer().dump()
        assert layer.labelsEnabled() == from_dock[layer.name()].labelsEnabled()


@in_desktop
def test_the_wheel_changes_no_value_that_it_passes_over(planner):
    planner.open_town()
    for editor in planner.combo("BUILDINGS"), planner.widget("RANGE"):
        turn = QWheelEvent(QPoint(5, 5), QPoint(5, 5), QPoint(), QPoint(0, 120), Qt.NoButton,
                           Qt.NoModifier, Qt.NoScrollPhase, False)
        QApplication.sendEvent(editor, turn)
    assert planner.combo("BUILDINGS").currentText() == "buildings"
    assert planner.widget("RANGE").value() == 100
