"""Metres are ground metres in any CRS, and a CRS that cannot be right is refused."""

import pytest
from shapely.affinity import translate

from sites import (
    ORIGIN, assert_safe_and_complete, crs_code, point, positions, read_layer, rectangle, reference,
    town, write_layer,
)

SQUARE = rectangle(0, 0, 400, 400)
RULES = {"RANGE": 100, "SETBACK": 10, "EFFORT": "fast"}
# A metric CRS may be off by 0.1%.
SLACK = 0.1


def centred(shape):
    return translate(shape, -ORIGIN[0] - 200, -ORIGIN[1] - 200)


def ground_at(lon, lat):
    """True to a millionth within a kilometre of its centre."""
    return f"+proj=aeqd +lon_0={lon} +lat_0={lat} +datum=WGS84 +units=m"


@pytest.mark.parametrize(
    "lon, lat, crs",
    [
        pytest.param(24.9, 60.2, 4326, id="degrees"),
        pytest.param(24.9, 60.2, 3857, id="web mercator at 60 N"),
        pytest.param(-73.9, 40.7, 2263, id="US feet"),
        pytest.param(24.9, 60.2, 3879, id="northing first"),
        pytest.param(24.9, 60.2, "EPSG:3067+3900", id="compound"),
        pytest.param(24.9, 60.2, "+proj=tmerc +lon_0=24.5 +x_0=70000 +datum=WGS84", id="no code"),
        pytest.param(24.0, 60.2, 4326, id="across a UTM border"),
        pytest.param(32.5, 0.0, 4326, id="across the equator"),
        pytest.param(180.0, -16.8, 4326, id="across the antimeridian"),
        pytest.param(139.0, -89.99, 4326, id="near a pole"),
        pytest.param(0.0, -90.0, 3031, id="on a pole"),
    ],
)
def test_metres_are_ground_metres(pyqgis, tmp_path, lon, lat, crs):
    ground = ground_at(lon, lat)
    buildings, area = [centred(shape) for shape in town()], centred(SQUARE)
    outline = write_layer(tmp_path / "area.gpkg", [area], ground)
    site = {
        "BUILDINGS": write_layer(tmp_path / "town.shp", buildings, crs, given_in=ground),
        "AREA": outline,
    }
    result = pyqgis("place", **site, **RULES, STATIONS=tmp_path / "out.gpkg")
    stations = read_layer(result["STATIONS"], crs=ground)
    assert result.warnings == [] and len(stations) <= 12
    places = [row["geometry"].coords[0] for row in stations]
    assert_safe_and_complete(places, buildings, area, 100, 10, SLACK)
    for row in stations:
        nearest = min(building.distance(row["geometry"]) for building in buildings)
        assert row["clear_m"] == pytest.approx(nearest, rel=0.001, abs=0.001)

    audit = pyqgis("audit", **site, STATIONS=result["STATIONS"])
    assert (audit["VIOLATION_COUNT"], audit["UNCOVERED_AREA"]) == (0, 0)
    unbounded = pyqgis("place", BUILDINGS=site["BUILDINGS"], **RULES)
    assert unbounded["STATION_COUNT"] <= 18 and unbounded.warnings == []


def test_each_layer_may_have_its_own_crs(pyqgis, tmp_path):
    def layer(name, shapes, crs):
        return write_layer(tmp_path / f"{name}.gpkg", shapes, crs, given_in=32635)

    lake = rectangle(80, 80, 220, 220)
    result = pyqgis(
        "place", **RULES, BUILDINGS=layer("town", town(), 4326), AREA=layer("area", [SQUARE], 3857),
        NO_GO=layer("lake", [lake], 3879), EXISTING=layer("old", [point(300, 300)], 3067),
        STATIONS=tmp_path / "out.gpkg",
    )
    places = positions(result["STATIONS"], crs=32635)
    assert_safe_and_complete(places, town(), SQUARE, 100, 10, SLACK)
    stations = read_layer(result["STATIONS"], crs=32635)
    assert not any(lake.buffer(-0.01).contains(row["geometry"]) for row in stations)
    assert stations[-1]["geometry"].distance(point(300, 300)) < 0.01


def test_extent_without_a_crs_is_in_that_of_the_buildings(pyqgis, small_site, tmp_path):
    site = {**small_site, "EXTENT": small_site["EXTENT"].partition(" ")[0], "EFFORT": "fast"}
    result = pyqgis("place", **site, STATIONS=tmp_path / "out.gpkg")
    assert_safe_and_complete(positions(result["STATIONS"]), town(), SQUARE, 100, 10)


def test_named_metric_crs_is_written_and_corrected(pyqgis, small_site, tmp_path):
    national = pyqgis("place", **small_site, EFFORT="fast", METRIC_CRS="EPSG:3879",
                      STATIONS=tmp_path / "national.gpkg")
    assert crs_code(national["STATIONS"]) == "3879" and national.warnings == []

    for scale in (0.993, 1.007):
        crs = f"PROJ:+proj=tmerc +lon_0=25 +k={scale} +x_0=500000 +datum=WGS84"
        result = pyqgis("place", **small_site, EFFORT="fast", METRIC_CRS=crs,
                        STATIONS=tmp_path / "scaled.gpkg")
        assert any("safe side" in warning for warning in result.warnings)
        stations = positions(result["STATIONS"], crs=32635)
        assert_safe_and_complete(stations, town(), SQUARE, 100, 10, 0.03)


@pytest.mark.parametrize(
    "metric_crs, words",
    [
        ("EPSG:4326", ["not a projected CRS in metres"]),
        ("EPSG:2263", ["not a projected CRS in metres"]),
        ("EPSG:3857", ["untrue at the site", "EPSG:32635"]),
        ("EPSG:999999", ["no CRS that QGIS knows"]),
    ],
)
def test_unfit_metric_crs_is_refused(pyqgis, small_site, metric_crs, words):
    error = pyqgis("place", **small_site, METRIC_CRS=metric_crs).error
    assert all(word in error for word in ["METRIC_CRS", *words]), error


@pytest.mark.parametrize("ending", ["shp", "gpkg", "fgb"])
@pytest.mark.parametrize("algorithm", ["place", "feasibility"])
def test_missing_crs_is_refused(pyqgis, tmp_path, ending, algorithm):
    buildings = write_layer(tmp_path / f"town.{ending}", town(), None)
    error = pyqgis(algorithm, BUILDINGS=buildings).error
    assert "BUILDINGS has no CRS" in error and "Assign projection" in error


@pytest.mark.parametrize(
    "really_in, declared, words",
    [(32635, 4326, "cannot be degrees"), (4326, 32635, "look like degrees"),
     (3857, 27700, "cannot be in it")],
)
def test_crs_that_the_coordinates_deny_is_refused(pyqgis, tmp_path, really_in, declared, words):
    buildings = write_layer(tmp_path / "town.shp", town(), really_in, given_in=32635)
    (tmp_path / "town.prj").write_text(reference(declared).ExportToWkt())
    error = pyqgis("place", BUILDINGS=buildings).error
    assert words in error and "Assign projection" in error
