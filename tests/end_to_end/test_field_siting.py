"""What the teams get to find a station's place: siting polygons, streets, tapes and codes."""

import datetime
import re
import subprocess

import pytest
from osgeo import gdal
from shapely.affinity import translate
from shapely.geometry import LineString

from field_team import by_number, enter
from sites import point, read_layer, rectangle, write_layer


def pages_of(pdf):
    return subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True).split("\f")[:-1]


def picture_of(pdf, page):
    subprocess.run(["pdftoppm", "-r", "150", "-png", "-f", str(page), "-singlefile", pdf, pdf],
                   check=True)
    return f"{pdf}.png"


@pytest.fixture
def layout(program, small_site, tmp_path):
    return program("place", **small_site, TOLERANCE=2, EFFORT="fast",
                   PACKAGE=tmp_path / "layout.gpkg")["PACKAGE"]


def test_the_kml_and_the_field_package_have_the_siting_polygons(run, layout, tmp_path):
    sent = run("export", STATIONS=layout, KML=tmp_path / "a.kml", FIELD_PACKAGE=tmp_path / "a.gpkg")
    planned = {row["station"]: row["geometry"] for row in read_layer(layout, "siting")}
    assert {row["station"]: row["geometry"]
            for row in read_layer(sent["FIELD_PACKAGE"], "siting")} == planned
    drawn = read_layer(sent["KML"], "Siting", crs=32635)
    assert len(drawn) == len(planned)
    for row in drawn:
        assert row["geometry"].hausdorff_distance(planned[int(row["Name"].split()[-1])]) < 0.005


def test_the_form_says_whether_a_moved_station_is_inside_its_polygon(pyqgis, layout, tmp_path):
    sent = pyqgis("export", STATIONS=layout, FIELD_PACKAGE=tmp_path / "a.gpkg")["FIELD_PACKAGE"]
    answers = pyqgis.script("""
layer = QgsVectorLayer(path + "|layername=stations")
layer.startEditing()
result = []
for step in (0, 1.5, 60):
    layer.translateFeature(1, step, 0)
    layer.changeGeometry(1, layer.getGeometry(1))
    station, field = layer.getFeature(1), layer.fields().indexOf("in_siting")
    result.append([station[field], QgsVectorLayerUtils.validateAttribute(layer, station, field)[0]])
layer.rollBack()
""", path=sent)
    assert answers == [["yes", True], ["yes", True], ["NO", False]]


def test_an_export_warns_of_a_station_outside_its_polygon(run, layout, tmp_path):
    enter(layout, 2, translate(by_number(layout)[2]["geometry"], 60, 0))
    (warning,) = run("export", STATIONS=layout, GPX=tmp_path / "a.gpx").warnings
    assert "outside their siting polygon: 1 (numbers 2)" in warning


def test_each_team_gets_files_of_its_own(pyqgis, layout, tmp_path):
    enter(layout, 1, status="built")
    files = {"GPX": "gpx", "KML": "kmz", "CSV": "csv", "PDF": "pdf", "FIELD_PACKAGE": "gpkg"}
    folder = tmp_path / "teams"
    folder.mkdir()
    sent = pyqgis("export", STATIONS=layout, TEAMS=2, TEAM_FILES=True, ONLY_TO_VISIT=True,
                  **{name: folder / f"a.{ending}" for name, ending in files.items()})
    assert len(list(folder.iterdir())) == 15
    everyone = by_number(sent["FIELD_PACKAGE"])
    assert everyone.keys() == by_number(layout).keys() - {1}
    for team in (1, 2):
        own = {number for number, row in everyone.items() if row["team"] == team}
        assert by_number(folder / f"a_team{team}.gpkg").keys() == own
        assert len(read_layer(folder / f"a_team{team}.gpx", "waypoints")) == len(own)
        overview, *sheets = pages_of(folder / f"a_team{team}.pdf")
        assert len(sheets) == len(own) and f"Team {team}:" in overview


def test_a_sheet_has_streets_tapes_a_code_a_title_and_a_date(pyqgis, tmp_path):
    houses = [rectangle(30, 40, 60, 60), rectangle(-40, -20, -12, -5),
              rectangle(-60, -30, -45, -22)]
    street = LineString([point(-200, 20), point(200, 20)])
    pdf = pyqgis(
        "export", STATIONS=write_layer(tmp_path / "stations.gpkg", [point(0, 0), point(0, -400)]),
        BUILDINGS=write_layer(tmp_path / "houses.gpkg", houses), SETBACK=10,
        TITLE="[% 1 + 1 %] <East>",
        ROADS=write_layer(tmp_path / "roads.gpkg", [street], fields={"name": ["Mäkitie"]}),
        PDF=tmp_path / "a.pdf", FIELD_PACKAGE=tmp_path / "a.gpkg")["PDF"]
    overview, town, field = pages_of(pdf)
    for page in (overview, town, field):
        assert "[% 1 + 1 %] <East>" in page and str(datetime.date.today().year) in page
    assert "Mäkitie" in town and "A 13.0 m, B 23.3 m" in town and "Surroundings" not in town
    assert "Surroundings" in field and "By tape" not in field

    code = subprocess.check_output(["zbarimg", "--quiet", "--raw", "--nodbus", picture_of(pdf, 2)],
                                   text=True)
    station = by_number(tmp_path / "a.gpkg")[1]
    place = re.fullmatch(r"geo:([\d.]+),([\d.]+)\n", code).groups()
    assert list(map(float, place)) == pytest.approx([station["lat"], station["lon"]], abs=1e-7)


def test_the_sheets_are_drawn_on_the_projects_layers(pyqgis, tmp_path):
    parameters = {"STATIONS": write_layer(tmp_path / "one.gpkg", [point(0, 0)]), "SETBACK": 5,
                  "BASE_MAP": True, "PDF": tmp_path / "a.pdf"}
    script = """
project, context = QgsProject(), QgsProcessingContext()
context.setProject(project)
for path in paths:
    layer = project.addMapLayer(QgsVectorLayer(path))
    layer.renderer().setSymbol(QgsFillSymbol.createSimple({"color": "#00ff00"}))
try:
    result = processing.run("stationlayout:export", parameters, context=context)["PDF"]
except QgsProcessingException as error:
    result = str(error)
"""
    assert "visible layer" in pyqgis.script(script, parameters=parameters, paths=[])
    lawn = write_layer(tmp_path / "lawn.gpkg", [rectangle(-500, -500, 500, 500)])
    picture = gdal.Open(picture_of(pyqgis.script(script, parameters=parameters, paths=[lawn]), 2))
    assert tuple(picture.ReadRaster(800, 400, 1, 1)) == (0, 255, 0)
