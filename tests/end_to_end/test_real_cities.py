"""The installed plugin on real cities and on files as their publishers saved them."""

import csv

import pytest
from osgeo import ogr, osr

from sites import crs_code, open_layer, positions, read_layer, reference

SMALL_CASES = ["helsinki", "munich", "manhattan", "queens", "koenji", "helsinki_square",
               "manhattan_square"]


@pytest.mark.parametrize("name", SMALL_CASES)
def test_layout_passes_the_checker_near_the_reference_count(
    qgis_process, shared_data, check_layout, tmp_path, name
):
    with open(shared_data / "cases.tsv") as table:
        case = next(row for row in csv.DictReader(table, delimiter="\t") if row["case"] == name)
    buildings = f"{shared_data / 'sites' / case['file']}|layername=buildings"
    x0, y0, x1, y1 = case["box"].split(",")
    result = qgis_process(
        "place", BUILDINGS=buildings, EXTENT=f"{x0},{x1},{y0},{y1} [EPSG:{case['epsg']}]",
        RANGE=case["range"], SETBACK=case["setback"], SHAPE=case["shape"],
        RESOLUTION=case["resolution"], EFFORT="fast", PACKAGE=tmp_path / "layout.gpkg",
    )
    options = {key: case[key] for key in ("epsg", "box", "range", "setback", "shape", "resolution")}
    verdict = check_layout(f"{result['PACKAGE']}|layername=stations", buildings, **options)
    assert verdict["ok"], verdict
    assert result["LOWER_BOUND"] <= verdict["stations"] <= 1.05 * int(case["stations"])
    assert result["UNCOVERED_AREA"] == pytest.approx(verdict["uncovered_m2"], rel=0.02, abs=0.01)


def test_double_cover_costs_no_more_than_two_layouts(pyqgis, shared_data):
    """Some ground here has only two separate positions in range, and those only just."""
    result = pyqgis(
        "place", BUILDINGS=f"{shared_data / 'sites/helsinki_centre.gpkg'}|layername=buildings",
        EXTENT="385250,386650,6671100,6672500 [EPSG:32635]", RANGE=100, SETBACK=10, RESOLUTION=1,
        REDUNDANCY=2, EFFORT="fast",
    )
    assert result["LOWER_BOUND"] <= result["STATION_COUNT"] <= 2 * 108


def least_clearance(stations, buildings):
    """To the outlines as they are stored, vertex by vertex: some are no valid rings."""
    epsg = int(crs_code(stations))
    _dataset, layer = open_layer(buildings)
    projection = osr.CoordinateTransformation(layer.GetSpatialRef(), reference(epsg))
    outlines = ogr.Geometry(ogr.wkbMultiLineString)
    for feature in layer:
        feature.GetGeometryRef().Transform(projection)
        for line in ogr.ForceToMultiLineString(feature.GetGeometryRef()):
            line.AddPoint_2D(*line.GetPoint_2D(0))
            outlines.AddGeometry(line)
    return min(outlines.Distance(ogr.CreateGeometryFromWkt(f"POINT ({x} {y})"))
               for x, y in positions(stations))


def test_feet_declared_as_degrees_are_refused(pyqgis, shared_data):
    buildings = shared_data / "awkward/gmu_feet_wrong_prj/Mason_bld.zip"
    error = pyqgis("place", BUILDINGS=buildings).error
    assert "cannot be degrees" in error and "Assign projection" in error


def test_rings_with_too_few_points_keep_their_setback(pyqgis, shared_data, tmp_path):
    buildings = shared_data / "awkward/berlin_invalid_rings/buildings.shp"
    result = pyqgis("place", BUILDINGS=buildings, RANGE=60, SETBACK=20, EFFORT="fast",
                    STATIONS=tmp_path / "out.gpkg")
    assert least_clearance(result["STATIONS"], buildings) >= 20 - 0.001
    _dataset, layer = open_layer(buildings)
    broken = [
        str(feature.GetFID()) for feature in layer
        if any(line.GetPointCount() < 4
               for line in ogr.ForceToMultiLineString(feature.GetGeometryRef()))
    ]
    assert len(broken) == 2
    assert any(f"2 (feature ids {', '.join(broken)})" in warning for warning in result.warnings)


def test_file_of_four_layers_needs_a_name_and_gives_true_metres(pyqgis, shared_data, tmp_path):
    path = shared_data / "awkward/prague_multilayer_3857/bubenec.gpkg"
    error = pyqgis("place", BUILDINGS=path).error
    assert all(name in error for name in ("tessellation", "buildings", "streets", "plots"))
    buildings = f"{path}|layername=buildings"
    result = pyqgis("place", BUILDINGS=buildings, RANGE=60, SETBACK=10, EFFORT="fast",
                    STATIONS=tmp_path / "out.gpkg")
    assert crs_code(result["STATIONS"]) == "32633"
    assert 10 - 0.001 <= least_clearance(result["STATIONS"], buildings) < 12


def test_place_and_audit_excuse_the_same_ground_with_a_redundancy(program, shared_data, tmp_path):
    site = {"BUILDINGS": f"{shared_data}/sites/helsinki_centre.gpkg|layername=buildings",
            "EXTENT": "385250,386650,6671100,6672500 [EPSG:32635]", "METRIC_CRS": "EPSG:32635",
            "RANGE": 100, "SETBACK": 10, "RESOLUTION": 1, "REDUNDANCY": 2}
    package = program("place", **site, EFFORT="fast", PACKAGE=tmp_path / "layout.gpkg")["PACKAGE"]
    audited = program("audit", **site, STATIONS=package, GAPS=tmp_path / "gaps.gpkg")["GAPS"]
    reasons = [gap["reason"] for gap in read_layer(audited)]
    assert reasons == [gap["reason"] for gap in read_layer(package, "gaps")]
    assert "too few can reach" in reasons and not {"too few stations", "uncovered"} & set(reasons)
