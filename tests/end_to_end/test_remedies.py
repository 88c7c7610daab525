"""The advice in a message about an input, followed to its end, gives the clean result.

Remedies for tables, datums and extracts are followed in the tests of those.
"""

import re

import pytest
from shapely.geometry import LineString

from sites import (
    assert_safe_and_complete, point, positions, read_layer, rectangle, town, write_layer,
)

SQUARE = rectangle(0, 0, 400, 400)
TOOLS = {"Polygonize": "native:polygonize", "Lines to polygons": "qgis:linestopolygons",
         "Buffer": "native:buffer", "Centroids": "native:centroids",
         "Assign projection": "native:assignprojection"}


@pytest.fixture
def place(pyqgis, small_site, tmp_path):
    def of(**options):
        site = {**small_site, **({"EXTENT": None} if "AREA" in options else {}), **options}
        return pyqgis("place", **site, EFFORT="fast", STATIONS=tmp_path / "out.gpkg")

    return of


@pytest.fixture
def follow(place, qgis_process, tmp_path):
    """Runs the tool that the error names, by its title, and gives its output to the parameter."""
    def advice(parameter, layer, tool, **options):
        assert f"“{tool}”" in place(**{parameter: layer}).error
        mended = qgis_process(TOOLS[tool], INPUT=layer, OUTPUT=tmp_path / "mended.gpkg", **options)
        return place(**{parameter: mended["OUTPUT"]})

    return advice


def assert_clean(result):
    assert_safe_and_complete(positions(result["STATIONS"]), town(), SQUARE, 100, 10)


def edges(shapes):
    rings = [list(shape.exterior.coords) for shape in shapes]
    return [LineString(ends) for ring in rings for ends in zip(ring, ring[1:])]


@pytest.mark.parametrize("parameter, shapes", [("BUILDINGS", town()), ("AREA", [SQUARE])])
def test_lines_that_meet_are_polygonized(follow, tmp_path, parameter, shapes):
    assert_clean(follow(parameter, write_layer(tmp_path / "a.gpkg", edges(shapes)), "Polygonize"))


@pytest.mark.parametrize("parameter, shapes", [("BUILDINGS", town()), ("AREA", [SQUARE])])
def test_lines_without_their_last_edge_become_polygons(follow, tmp_path, parameter, shapes):
    lines = [LineString(shape.exterior.coords[:-1]) for shape in shapes]
    assert_clean(follow(parameter, write_layer(tmp_path / "a.gpkg", lines), "Lines to polygons"))


def test_a_railway_as_no_go_is_buffered(follow, tmp_path):
    railway = LineString([point(0, 200), point(400, 200)])
    result = follow("NO_GO", write_layer(tmp_path / "a.gpkg", [railway]), "Buffer", DISTANCE=20)
    assert_clean(result)
    assert all(railway.distance(row["geometry"]) > 19.9 for row in read_layer(result["STATIONS"]))


def test_polygons_as_stations_become_centroids(follow, tmp_path):
    result = follow("EXISTING", write_layer(tmp_path / "a.gpkg", [rectangle(90, 90, 110, 110)]),
                    "Centroids")
    assert_clean(result)
    assert positions(result["STATIONS"])[-1] == point(100, 100).coords[0]


@pytest.mark.parametrize("declared", [None, 4326])
def test_a_missing_or_wrong_crs_is_assigned(follow, tmp_path, declared):
    buildings = write_layer(tmp_path / "a.shp", town(), declared)
    assert_clean(follow("BUILDINGS", buildings, "Assign projection", CRS="EPSG:32635"))


def test_the_layer_that_is_suggested_is_that_of_the_buildings(place, tmp_path):
    city = write_layer(tmp_path / "city.gpkg", [SQUARE], name="parcels")
    write_layer(city, town(), name="Gebäude")
    (suggested,) = re.findall("as in “(.*)”", place(BUILDINGS=city).error)
    assert_clean(place(BUILDINGS=suggested))


def test_an_open_path_in_a_kml_is_closed(place, tmp_path):
    def kml(corners):
        path = write_layer(tmp_path / f"{len(corners)}.gpkg", [LineString(corners)], 4326,
                           given_in=32635)
        text = " ".join(f"{x},{y}" for x, y in read_layer(path)[0]["geometry"].coords)
        path.with_suffix(".kml").write_text(
            '<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark><LineString>'
            f"<coordinates>{text}</coordinates></LineString></Placemark></Document></kml>")
        return path.with_suffix(".kml")

    assert "close it" in place(AREA=kml(SQUARE.exterior.coords[:-1])).error
    assert_clean(place(AREA=kml(SQUARE.exterior.coords[:])))


def test_the_metric_crs_that_is_suggested_works(place):
    (suggested,) = re.findall(r"Use (EPSG:\d+)", place(METRIC_CRS="EPSG:3857").error)
    assert_clean(place(METRIC_CRS=suggested))


def test_outlines_of_a_real_city_give_the_layout_of_its_footprints(pyqgis, sample_data, tmp_path):
    footprints = [row["geometry"] for row in read_layer(sample_data / "buildings.gpkg", crs=4326)]
    outlines = write_layer(tmp_path / "a.gpkg", [each.boundary for each in footprints], 4326)
    filled = write_layer(tmp_path / "b.gpkg", footprints, 4326)
    by_lines, by_polygons = (
        positions(pyqgis("place", BUILDINGS=layer, AREA=sample_data / "area.gpkg", EFFORT="fast",
                         STATIONS=tmp_path / "out.gpkg")["STATIONS"])
        for layer in (outlines, filled))
    assert by_lines == by_polygons
