"""PACKAGE: its layers, its record of the run, and its styles as QGIS draws them."""

import pytest

from sites import EPSG, extent, layer_names, point, read_layer, rectangle, town, write_layer

LAYERS = ["stations", "violations", "unserved", "siting", "gaps", "hazard", "planned_area",
          "coverage", "keep_out"]
GAP, STATION, EXISTING, VIOLATION = "#d55e00", "#0072b2", "#3d3d3d", "#f0e442"


@pytest.fixture(scope="module")
def layout(qgis_process, tmp_path_factory):
    """A town with a hall that is too large to cover, and an old station too near a wall."""
    folder = tmp_path_factory.mktemp("package")
    return qgis_process(
        "place", EXTENT=extent(0, 0, 700, 400), RANGE=100, SETBACK=10, EFFORT="fast",
        BUILDINGS=write_layer(folder / "town.gpkg", [*town(), rectangle(450, 100, 635, 285)]),
        EXISTING=write_layer(folder / "old.gpkg", [point(21, 50)]),
        PACKAGE=folder / "layout.gpkg", STATIONS=folder / "stations.gpkg",
        GAPS=folder / "gaps.gpkg", COVERAGE=folder / "coverage.gpkg",
        HAZARD=folder / "hazard.gpkg", KEEP_OUT=folder / "keep_out.gpkg",
    )


def colours_of(pyqgis, source, metres_to_a_pixel):
    """The colours in a picture of a layer with its default style."""
    return pyqgis.script("""
from qgis.PyQt.QtCore import QSize
layer = QgsVectorLayer(source)
settings = QgsMapSettings()
settings.setLayers([layer])
settings.setDestinationCrs(layer.crs())
settings.setOutputSize(QSize(200, 200))
settings.setOutputDpi(96)
settings.setExtent(QgsRectangle.fromCenterAndSize(layer.extent().center(), side, side))
job = QgsMapRendererSequentialJob(settings)
job.start()
job.waitForFinished()
image = job.renderedImage()
result = {}
for x in range(200):
    for y in range(200):
        name = image.pixelColor(x, y).name()
        result[name] = result.get(name, 0) + 1
""", source=source, side=200 * metres_to_a_pixel)


def test_the_package_holds_what_the_single_outputs_hold(layout):
    assert layer_names(layout["PACKAGE"]) == [*LAYERS, "stationlayout_run", "layer_styles"]
    for name in ("stations", "gaps", "hazard", "coverage", "keep_out"):
        rows = read_layer(layout["PACKAGE"], name)
        assert rows and rows == read_layer(layout[name.upper()])
    (violation,) = read_layer(layout["PACKAGE"], "violations")
    assert (violation["kind"], violation["building"], violation["short_m"]) == ("setback", 1, 6)
    (area,) = read_layer(layout["PACKAGE"], "planned_area")
    assert area["geometry"].equals(rectangle(0, 0, 700, 400))


def test_the_package_records_the_run(layout):
    facts = {(row["section"], row["name"]): row["value"]
             for row in read_layer(layout["PACKAGE"], "stationlayout_run")}
    assert (facts["format", "kind"], facts["format", "format_version"]) == ("layout", "1")
    assert (facts["parameter", "RANGE"], facts["parameter", "EFFORT"]) == ("100", "fast")
    assert facts["result", "FEASIBLE"] == "false"
    for name in ("STATION_COUNT", "COVERED_PERCENT", "UNCOVERED_AREA"):
        assert float(facts["result", name]) == pytest.approx(layout[name])


def test_every_layer_has_a_default_style(layout):
    styles = read_layer(layout["PACKAGE"], "layer_styles")
    assert [(s["f_table_name"], s["useAsDefault"]) for s in styles] == [(n, 1) for n in LAYERS]


def test_stations_and_violations_are_drawn_in_their_colours(layout, pyqgis):
    stations = colours_of(pyqgis, layout["PACKAGE"] + "|layername=stations", 4)
    assert STATION in stations and EXISTING in stations
    assert VIOLATION in colours_of(pyqgis, layout["PACKAGE"] + "|layername=violations", 4)


def test_a_gap_far_smaller_than_a_pixel_is_seen(layout, pyqgis):
    assert 0 < layout["UNCOVERED_AREA"] < 1000
    assert colours_of(pyqgis, layout["PACKAGE"] + "|layername=gaps", 500).get(GAP, 0) > 30


def test_each_type_has_its_own_symbol_whatever_its_name(pyqgis, tmp_path):
    types = tmp_path / "types.csv"
    types.write_text("name,range,setback,cost\nO'Hare \\ mast,150,40,1\n') OR (1=1,45,2,0.3\n")
    package = pyqgis("place", BUILDINGS=write_layer(tmp_path / "town.gpkg", town(2, 2)),
                     EXTENT=extent(0, 0, 600, 200), STATION_TYPES=types, EFFORT="fast",
                     CANDIDATES=write_layer(tmp_path / "poles.gpkg", [
                         point(x, y) for x in range(0, 601, 20) for y in range(0, 201, 20)]),
                     PACKAGE=tmp_path / "layout.gpkg")["PACKAGE"]
    drawn = pyqgis.script("""
layer = QgsVectorLayer(path + "|layername=stations")
renderer, context = layer.renderer(), QgsRenderContext()
renderer.startRender(context, layer.fields())
result = []
for feature in layer.getFeatures():
    context.expressionContext().setFeature(feature)
    (symbol,) = renderer.symbolsForFeature(feature, context)
    result.append([feature["type"], symbol.color().name(), symbol.symbolLayer(0).shape()])
renderer.stopRender(context)
""", path=package)
    looks = set(map(tuple, drawn))
    assert len(looks) == 2 and all(len(set(aspect)) == 2 for aspect in zip(*looks))


@pytest.mark.parametrize("crs", [f"EPSG:{EPSG}", "PROJ:+proj=tmerc +lon_0=25 +datum=WGS84"])
def test_editing_by_hand_leaves_no_outdated_figure(pyqgis, small_site, tmp_path, crs):
    package = pyqgis("place", **small_site, EFFORT="fast", METRIC_CRS=crs,
                     PACKAGE=tmp_path / "layout.gpkg")["PACKAGE"]
    before = read_layer(package, "stations")
    pyqgis.script("""
layer = QgsVectorLayer(path + "|layername=stations")
QgsProject.instance().addMapLayer(layer)
with edit(layer):
    layer.changeAttributeValue(1, layer.fields().indexOf("name"), "Renamed")
    moved = layer.getFeature(2).geometry()
    moved.translate(1, 0)
    layer.changeGeometry(2, moved)
    layer.addFeature(
        QgsVectorLayerUtils.createFeature(layer, moved, {}, layer.createExpressionContext()))
""", path=package)
    renamed, moved, *_, added = read_layer(package, "stations")
    if crs.startswith("EPSG"):
        assert renamed == {**before[0], "name": "Renamed"}
    assert (moved["lon"], moved["lat"], moved["clear_m"]) == (None, None, None)
    assert (added["station"], added["status"]) == (len(before) + 1, "new")
