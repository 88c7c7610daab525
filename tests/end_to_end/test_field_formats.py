"""Each field format, written by the real qgis_process and read back by another program."""

import csv
import io
import re
import subprocess
import zipfile
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from sites import EPSG, point, positions, read_layer, town, write_layer

NAMES = [
    "Töölöntori",
    "Площадь Ωμέγα",
    "東京駅前",
    "R&D <b>mast</b> ]]>",
    "\"Quoted\", and O'Brien's",
    "=1+1",
    "[% 6*7 %] $CURRENT_DATE %1",
    "@SUM(A1); -x",
]
SPOTS = [(100 * i, 100 * j + 50) for j in (0, 3) for i in range(4)]
KML = {"": "http://www.opengis.net/kml/2.2"}


def output_of(*command):
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.fixture(scope="module")
def pack(qgis_process, tmp_path_factory):
    folder = tmp_path_factory.mktemp("kenttä työ")
    stations = write_layer(
        folder / "stations.shp", [point(*spot) for spot in SPOTS], 4326, given_in=EPSG,
        options=["ENCODING=UTF-8"],
        fields={"name": NAMES, "setback_m": [10.0] * 8, "range_m": [100.0] * 8, "id": [7] * 8,
                "fid": [7] * 8, "=cmd": ["+1"] * 8, "height": [-2.5] * 8},
    )
    files = {"GPX": "a.gpx", "KML": "a.kml", "CSV": "a.csv", "PDF": "a.pdf",
             "FIELD_PACKAGE": "a.gpkg"}
    result = qgis_process(
        "export", STATIONS=stations, BUILDINGS=write_layer(folder / "town.gpkg", town()), TEAMS=2,
        **{name: folder / file for name, file in files.items()},
    )
    with open(result["CSV"], encoding="utf-8-sig", newline="") as table:
        rows = list(csv.DictReader(table))
    return SimpleNamespace(
        **{name.lower(): result[name] for name in files}, stations=stations, rows=rows,
        places=dict(zip(NAMES, positions(stations))),
        # Stations are numbered in the layer's order.
        rounds=[[NAMES[int(row["station"]) - 1] for row in rows if row["team"] == team]
                for team in "12"],
    )


def babel(kind, path, *options):
    text = output_of("gpsbabel", *options, "-i", kind, "-f", path, "-o", "unicsv", "-F", "-")
    return list(csv.DictReader(io.StringIO(text)))


def test_the_two_streets_get_a_team_each(pack):
    assert pack.rounds[0] in (NAMES[4:], NAMES[:3:-1])
    assert pack.rounds[1] in (NAMES[:4], NAMES[3::-1])
    assert [row["order"] for row in pack.rows] == list("12341234")


def test_gpx_has_waypoints_in_wgs84(pack):
    waypoints = babel("gpx", pack.gpx)
    assert [row["Name"] for row in waypoints] == pack.rounds[0] + pack.rounds[1]
    for row in waypoints:
        place = float(row["Longitude"]), float(row["Latitude"])
        assert place == pytest.approx(pack.places[row["Name"]], abs=1e-6)


def test_gpx_has_a_route_for_each_team(pack):
    routes = read_layer(pack.gpx, "routes")
    assert [route["name"] for route in routes] == ["Team 1", "Team 2"]
    stops = read_layer(pack.gpx, "route_points")
    assert [[s["name"] for s in stops if s["route_fid"] == i] for i in (0, 1)] == pack.rounds


def test_kml_has_a_folder_for_each_team(pack):
    listing = output_of("ogrinfo", "-ro", "-q", pack.kml)
    assert re.findall(r"\d: ([\w ]*\w)", listing) == ["Team 1", "Team 2", "Routes", "Hazard zones"]
    for team, names in enumerate(pack.rounds, 1):
        placemarks = read_layer(pack.kml, f"Team {team}")
        assert [placemark["Name"] for placemark in placemarks] == names
        for placemark in placemarks:
            place = placemark["geometry"].coords[0][:2]
            assert place == pytest.approx(pack.places[placemark["Name"]], abs=1e-7)


def test_kml_hazard_rings_have_the_setback_as_their_radius(pack):
    rings = read_layer(pack.kml, "Hazard zones", crs=EPSG)
    assert len(rings) == len(SPOTS)
    for spot in SPOTS:
        nearest = min(ring["geometry"].exterior.distance(point(*spot)) for ring in rings)
        assert nearest == pytest.approx(10, abs=0.05)


def test_square_hazard_zones_keep_their_corners(pyqgis, tmp_path):
    result = pyqgis(
        "export", STATIONS=write_layer(tmp_path / "mast.gpkg", [point(0, 0)]), SETBACK=10,
        SHAPE="square", KML=tmp_path / "a.kml", FIELD_PACKAGE=tmp_path / "a.gpkg",
    )
    (zone,) = read_layer(result["KML"], "Hazard zones", crs=EPSG)
    drawn = pyqgis.script("""
layer = QgsVectorLayer(path + "|layername=stations")
context = QgsExpressionContext()
context.setFeature(next(layer.getFeatures()))
categories = layer.renderer().categories()
ring = categories[0].symbol().symbolLayer(0).geometryExpression()
result = QgsExpression(ring).evaluate(context).area()""", path=result["FIELD_PACKAGE"])
    assert [zone["geometry"].area, drawn] == pytest.approx([400, 400], rel=0.005)


def test_kml_balloons_show_markup_as_text(pack):
    texts = [node.text for node in ElementTree.parse(pack.kml).iterfind(".//description", KML)]
    assert any("R&amp;D &lt;b&gt;mast&lt;/b&gt;" in text for text in texts)
    assert not any("<b>mast" in text for text in texts)


def test_kmz_is_a_zipped_kml(pack, pyqgis, tmp_path):
    kmz = pyqgis("export", STATIONS=pack.stations, KML=tmp_path / "a.kmz")["KML"]
    assert zipfile.ZipFile(kmz).namelist() == ["doc.kml"]
    assert sorted(row["Name"] for row in read_layer(kmz, "Team 1")) == sorted(NAMES)


def test_csv_has_coordinates_and_clearances(pack):
    for row in pack.rows:
        index = int(row["station"]) - 1
        station = point(*SPOTS[index])
        place = float(row["longitude"]), float(row["latitude"])
        assert place == pytest.approx(pack.places[NAMES[index]], abs=1e-7)
        grid = float(row["easting"]), float(row["northing"])
        assert grid == pytest.approx(station.coords[0], abs=0.001)
        assert row["crs"] == f"EPSG:{EPSG}"
        nearest = min(building.distance(station) for building in town())
        assert float(row["clearance"]) == pytest.approx(nearest, abs=0.001)


def test_csv_opens_in_a_spreadsheet_without_running_anything(pack):
    with open(pack.csv, "rb") as file:
        assert file.read(3) == b"\xef\xbb\xbf"
    rows = read_layer(pack.csv)
    assert {row["name"] for row in rows} == {"'" * (name[0] in "=@") + name for name in NAMES}
    assert {(row["'=cmd"], row["height"], row["src_id"]) for row in rows} == {("'+1", "-2.5", "7")}


def test_pdf_has_an_overview_and_a_sheet_for_each_station(pack):
    overview, *sheets, _ = output_of("pdftotext", "-layout", pack.pdf, "-").split("\f")
    assert "8 stations" in overview and "Team 2: 4 stations, 0.3 km, from page 6" in overview
    assert len(sheets) == len(NAMES)
    for sheet, name, row in zip(sheets, pack.rounds[0] + pack.rounds[1], pack.rows):
        sheet = " ".join(sheet.split())
        # Few machines have a font for Japanese.
        assert sheet.startswith(name) or name == NAMES[2]
        assert f"Team {row['team']}, stop {row['order']} of 4" in sheet
        assert f"{float(row['latitude']):.6f}° N, {float(row['longitude']):.6f}° E" in sheet
        assert f"Easting {float(row['easting']):.2f}" in sheet
        assert re.search(r"\d+ m ", sheet) and "on A4" in sheet and "Notes" in sheet


def test_pdf_close_up_is_centred_and_true_to_scale(pack):
    """A ring of 10 m, on a row of pixels through the map's middle. 5 pixels make a millimetre."""
    text = output_of("pdftotext", "-f", "2", "-l", "2", pack.pdf, "-")
    scale = int(re.search(r"1 : ([\d,]+) on A4", text)[1].replace(",", ""))
    middle_row = ["-x", "0", "-y", "500", "-W", "1050", "-H", "1"]
    picture = subprocess.run(["pdftoppm", "-f", "2", "-l", "2", "-r", "127", *middle_row, pack.pdf],
                             capture_output=True, check=True).stdout[-3 * 1050:]
    orange = [x for x in range(1050) if picture[3 * x] - picture[3 * x + 2] > 40]
    assert (orange[0] + orange[-1]) / 2 == pytest.approx(525, abs=2)
    assert orange[-1] - orange[0] == pytest.approx(5 * 20_000 / scale, abs=4)


def test_field_package_keeps_names_and_the_layers_own_fields(pack):
    assert "Feature Count: 8" in output_of("ogrinfo", "-ro", "-so", pack.field_package, "stations")
    rows = read_layer(pack.field_package, "stations")
    assert [row["name"] for row in rows] == pack.rounds[0] + pack.rounds[1]
    assert {(r["src_id"], r["src_fid"], r["=cmd"], r["status"], r["notes"], r["surveyed"])
            for r in rows} == {(7, 7, "+1", "new", None, None)}


def test_field_package_opens_with_its_form(pack, pyqgis):
    form = pyqgis.script("""
layer = QgsVectorLayer(path + "|layername=stations")
fields = {field.name(): field for field in layer.fields()}
choices = fields["status"].editorWidgetSetup().config()["map"]
result = {
    "widgets": [fields[n].editorWidgetSetup().type() for n in ("status", "notes", "surveyed")],
    "choices": [v for choice in choices for v in choice.values()],
    "alias": fields["surveyed"].alias(),
    "drawn by": layer.renderer().classAttribute(),
    "label": [layer.labeling().settings().fieldName, layer.labeling().settings().isExpression],
}""", path=pack.field_package)
    assert form == {
        "widgets": ["ValueMap", "TextEdit", "DateTime"],
        "choices": ["new", "surveyed", "built", "problem", "existing"],
        "alias": "Surveyed on",
        "drawn by": "status",
        "label": ["name", False],
    }


def test_letters_that_no_font_has_are_a_warning(pyqgis, tmp_path):
    unassigned = "\U0002fffa"
    for name, warned in (("Площадь", False), (unassigned, True)):
        stations = write_layer(tmp_path / f"{warned}.gpkg", [point(0, 0)], fields={"name": [name]})
        result = pyqgis("export", STATIONS=stations, SETBACK=5, PDF=tmp_path / "a.pdf")
        assert result.ok and ("No installed font" in result.log) == warned
