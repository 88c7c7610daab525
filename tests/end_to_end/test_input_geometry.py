"""However a footprint is stored, and however broken it is, it keeps its setback."""

import re

import pytest
from osgeo import ogr
from shapely.geometry import box

from sites import ORIGIN, extent, point, positions, read_layer, rectangle, town, write_layer


def placed(wkt):
    """Moves WKT from 0,0 to the origin of the sites."""
    def shift(match):
        return f"{match[1]}{ORIGIN[0] + float(match[2])} {ORIGIN[1] + float(match[3])}"

    return re.sub(r"([(,] ?)([\d.]+) ([\d.]+)", shift, wkt)


SHELL = "(100 100, 200 100, 200 200, 100 200, 100 100)"
SHELL_Z = "(100 100 9, 200 100 9, 200 200 9, 100 200 9, 100 100 9)"
YARD = "(120 120, 180 120, 180 180, 120 180, 120 120)"
ANNEX = "(20 20, 40 20, 40 40, 20 40, 20 20)"
ROOF = ("((100 100 9, 200 100 9, 200 200 9, 100 100 9)), "
        "((100 100 9, 200 200 9, 100 200 9, 100 100 9))")
WALL = "((100 100 0, 200 100 0, 200 100 9, 100 100 0))"
# It is 4 m from each of the forms.
BESIDE_SHELL = (204, 150)

FORMS = {
    "z": [f"POLYGON Z ({SHELL_Z})"],
    "m": [f"POLYGON M ({SHELL_Z})"],
    "curve": ["CURVEPOLYGON (CIRCULARSTRING (150 100, 150 200, 150 100))"],
    "multi-part": [f"MULTIPOLYGON (({ANNEX}), ({SHELL}))"],
    "collection": [f"GEOMETRYCOLLECTION (POINT (9 9), MULTIPOLYGON (({SHELL})))"],
    "collection among polygons": [
        f"POLYGON ({ANNEX})", f"GEOMETRYCOLLECTION (POLYGON ({SHELL}))"],
    "tin": [f"TIN Z ({ROOF}, {WALL})"],
    "nested shells": [f"MULTIPOLYGON (({SHELL}), ({YARD}))"],
    "bow-tie": ["POLYGON ((100 100, 200 200, 200 100, 100 200, 100 100))"],
    "collapsed ring": ["POLYGON ((200 100, 200 200, 200 100, 200 100))"],
    "ring of two points": ["POLYGON ((200 100, 200 200, 200 100))"],
    "unclosed ring": ["POLYGON ((200 200, 100 200, 100 100, 200 100))"],
    "point among polygons": [f"POLYGON ({ANNEX})", "POINT (200 150)"],
    "overlap": [f"POLYGON ({SHELL})", f"POLYGON ({YARD})"],
}


@pytest.fixture
def site():
    return {"EXTENT": extent(0, 0, 300, 300), "RANGE": 100, "SETBACK": 10}


def assert_keeps_its_setback(pyqgis, site, buildings, folder):
    probe = write_layer(folder / "probe.gpkg", [point(*BESIDE_SHELL)])
    audit = pyqgis("audit", **site, BUILDINGS=buildings, STATIONS=probe,
                   VIOLATIONS=folder / "violations.gpkg")
    (violation,) = read_layer(audit["VIOLATIONS"])
    assert violation["distance_m"] == pytest.approx(4, abs=0.02)
    layout = pyqgis("place", **site, BUILDINGS=buildings, EFFORT="fast", KEEP_OUT=folder / "k.gpkg")
    keep_out = read_layer(layout["KEEP_OUT"])
    assert any(row["geometry"].contains(point(209.9, 150)) for row in keep_out)


@pytest.mark.parametrize("form", FORMS)
def test_footprint_keeps_its_setback(pyqgis, site, tmp_path, form):
    buildings = write_layer(tmp_path / "town.gpkg", [placed(wkt) for wkt in FORMS[form]])
    assert_keeps_its_setback(pyqgis, site, buildings, tmp_path)


@pytest.mark.parametrize(
    "wkt",
    [f"TIN Z ({ROOF}, {WALL})",
     f"GEOMETRYCOLLECTION Z (TIN Z ({WALL}), TIN Z ({ROOF}))",
     f"GEOMETRYCOLLECTION Z (TIN Z ({WALL}), MULTIPOLYGON Z (({SHELL_Z})))"],
    ids=["triangles", "several strips", "triangles and rings"],
)
def test_multipatch_keeps_its_setback(pyqgis, site, tmp_path, wkt):
    buildings = write_layer(tmp_path / "town.shp", [placed(wkt)], kind=ogr.wkbUnknown,
                            options=["SHPT=MULTIPATCH"])
    assert_keeps_its_setback(pyqgis, site, buildings, tmp_path)


@pytest.mark.parametrize("setting", ["GeometrySkipInvalid", "GeometryAbortOnInvalid"])
def test_invalid_geometry_setting_drops_no_footprint(pyqgis, site, tmp_path, setting):
    buildings = write_layer(tmp_path / "town.gpkg",
                            [placed(f"POLYGON ({ANNEX})"), placed(FORMS["bow-tie"][0])])
    result = pyqgis.script(
        """
context = QgsProcessingContext()
context.setInvalidGeometryCheck(getattr(QgsFeatureRequest, setting))
result = run("audit", context=context, **parameters)
""",
        as_run=True, setting=setting,
        parameters={**site, "BUILDINGS": buildings,
                    "STATIONS": write_layer(tmp_path / "probe.gpkg", [point(*BESIDE_SHELL)])},
    )
    assert result["VIOLATION_COUNT"] == 1
    assert any("repaired" in line and "1 (feature ids 2)" in line for line in result.warnings)


def test_duplicates_and_missing_geometry_change_nothing(pyqgis, small_site, tmp_path):
    def layout(buildings):
        site = {**small_site, "BUILDINGS": buildings, "EFFORT": "fast"}
        result = pyqgis("place", **site, STATIONS=tmp_path / "out.gpkg")
        return positions(result["STATIONS"]), result.warnings

    untidy = write_layer(tmp_path / "untidy.gpkg", [None, "POLYGON EMPTY", *town(), *town()])
    stations, (warning,) = layout(untidy)
    assert stations == layout(small_site["BUILDINGS"])[0]
    assert "no geometry" in warning and "2 (feature ids 1, 2)" in warning


@pytest.mark.parametrize("crs", [32635, 4326])
def test_stray_footprint_at_the_origin_is_left_out_of_the_area(pyqgis, tmp_path, crs):
    clean = write_layer(tmp_path / "clean.gpkg", town(), crs, given_in=32635)
    shapes = [row["geometry"] for row in read_layer(clean)] + [box(0, 0, 0.0001, 0.0001)]
    results = [
        pyqgis("place", BUILDINGS=buildings, RANGE=100, SETBACK=10, EFFORT="fast")
        for buildings in (clean, write_layer(tmp_path / "stray.gpkg", shapes, crs))
    ]
    assert results[1]["STATION_COUNT"] == results[0]["STATION_COUNT"]
    assert any("stray" in line and "feature ids 17" in line for line in results[1].warnings)


def test_buildings_far_from_the_area_get_a_warning(pyqgis, small_site):
    result = pyqgis("place", **{**small_site, "EXTENT": extent(50_000, 0, 50_100, 100)})
    assert result["STATION_COUNT"] == 1
    assert any("far from the area, about 50 km" in warning for warning in result.warnings)


def test_buildings_without_any_geometry_are_no_open_ground(run, small_site, tmp_path):
    nothing = write_layer(tmp_path / "nothing.gpkg", [None, "POLYGON EMPTY"])
    assert "no feature of" in run("place", **{**small_site, "BUILDINGS": nothing}).error


def test_closed_lines_are_their_inside_with_its_courtyards(run, site, tmp_path):
    def keep_out(wkt):
        buildings = write_layer(tmp_path / "town.gpkg", [placed(wkt)])
        result = run("feasibility", **site, BUILDINGS=buildings, KEEP_OUT=tmp_path / "k.gpkg")
        buildings.unlink()
        return read_layer(result["KEEP_OUT"]), result.warnings

    assert keep_out(f"MULTILINESTRING ({SHELL}, {YARD})") == keep_out(f"POLYGON ({SHELL}, {YARD})")
    ground, (warning,) = keep_out("LINESTRING (100 100, 200 100, 200 200, 100 200, 100 101)")
    assert ground == keep_out(f"POLYGON ({SHELL})")[0] and "repaired" in warning


def test_building_drawn_wall_by_wall_is_not_hollow(run, site, tmp_path):
    corners = ["100 100", "200 100", "200 200", "100 200", "100 100"]
    walls = [placed(f"LINESTRING ({a}, {b})") for a, b in zip(corners, corners[1:])]
    plan = write_layer(tmp_path / "plan.gpkg", [placed(f"LINESTRING {ANNEX}"), *walls])
    indoors = write_layer(tmp_path / "indoors.gpkg", [point(150, 150)])
    result = run("audit", **site, BUILDINGS=plan, STATIONS=indoors)
    assert result["VIOLATION_COUNT"] == 1
    assert any("open lines enclose ground" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "parameter, shape, wanted",
    [("BUILDINGS", point(5, 5), "polygons"),
     ("BUILDINGS", placed("LINESTRING (0 0, 9 9)"), "polygons"),
     ("NO_GO", point(5, 5), "polygons"), ("EXISTING", rectangle(0, 0, 9, 9), "points"),
     ("CANDIDATES", rectangle(0, 0, 9, 9), "points")],
    ids=["point buildings", "line buildings", "no-go", "existing", "candidates"],
)
def test_wrong_geometry_type_is_refused(pyqgis, small_site, tmp_path, parameter, shape, wanted):
    layer = write_layer(tmp_path / "wrong.gpkg", [shape])
    error = pyqgis("place", **{**small_site, parameter: layer}).error
    assert f"{parameter} needs {wanted}" in error
