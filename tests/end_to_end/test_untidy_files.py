"""Each row of untidy/README.md in the shared data: one site, saved as people save it."""

import shutil

import pytest
from osgeo import gdal
from shapely.geometry import Point

from sites import positions, read_layer


@pytest.fixture
def untidy(shared_data, tmp_path):
    """A copy, as GDAL writes a schema beside each GML file that it opens."""
    return shutil.copytree(shared_data / "untidy", tmp_path / "untidy",
                           copy_function=shutil.copyfile)


@pytest.fixture
def place(run, untidy, tmp_path):
    def with_files(options=None, **files):
        files = {"BUILDINGS": "buildings.geojson", "AREA": "area.geojson", **files}
        return run("place", **{name: untidy / file for name, file in files.items()}, RANGE=200,
                   SETBACK=20, EFFORT="fast", STATIONS=tmp_path / "out.gpkg", **options or {})

    return with_files


def assert_is_the_clean_result(result, count, untidy, check_layout):
    assert (result["STATION_COUNT"], result.warnings) == (count, [])
    assert "Footprints: 9." in result.log
    verdict = check_layout(result["STATIONS"], untidy / "buildings.geojson", epsg=25832,
                           box="565000,5930000,565600,5930600", range=200.1, setback=19.98)
    assert (verdict["unsafe"], verdict["missed_gaps"]) == (0, 0)


@pytest.mark.parametrize("parameter, file", [
    *(("BUILDINGS", file) for file in (
        "buildings.geojson", "city_parts.gml", "city_lod2.gml", "map.osm", "plan_lines.geojson",
        "ms_part.csv.gz", "google_part.csv.gz", "alkis_adv.gml")),
    *(("AREA", f"area_{name}.kml") for name in ("path", "in_folder", "pins_folders")),
])
def test_ground(place, untidy, check_layout, parameter, file):
    assert_is_the_clean_result(place(**{parameter: file}), 6, untidy, check_layout)


def test_drawing_without_a_crs(place, untidy, check_layout):
    error = place(BUILDINGS="plan.dxf").error
    assert "has no CRS" in error and "INPUT_CRS" in error and "ogr2ogr -a_srs" in error
    result = place({"INPUT_CRS": "EPSG:25832"}, BUILDINGS="plan.dxf")
    assert_is_the_clean_result(result, 6, untidy, check_layout)
    fixed = untidy.parent / "fixed.gpkg"
    gdal.VectorTranslate(str(fixed), str(untidy / "plan.dxf"), options="-a_srs EPSG:25832")
    assert_is_the_clean_result(place(BUILDINGS=fixed), 6, untidy, check_layout)


@pytest.mark.parametrize("file", ["area_pins_folders.kml", "stations_lonlat.csv", "stations.xlsx",
                                  "stations_comma.csv", "stations_dms.csv", "phone.gpx"])
def test_existing_stations(place, untidy, file):
    clean = place(EXISTING="existing.geojson")["STATION_COUNT"]
    result = place(EXISTING=file)
    assert result["STATION_COUNT"] == clean == 4
    kept = [row for row in read_layer(result["STATIONS"]) if row["status"] == "existing"]
    assert [row["name"] for row in kept] == ["North", "Süd", "Mill", "Park"]
    for row, truth in zip(kept, positions(untidy / "existing.geojson")):
        assert row["geometry"].distance(Point(truth)) < 0.03


def test_range_with_a_decimal_comma(place):
    result = place({"EXISTING_RANGE": "range_m"}, EXISTING="existing_text_comma.geojson")
    assert result["STATION_COUNT"] == 4
    assert [row["range_m"] for row in read_layer(result["STATIONS"])][4:] == [200, 200, 200, 150]


def test_swapped_and_lost_points(place):
    (warning,) = place(EXISTING="existing_one_swapped.geojson").warnings
    assert "row 4" in warning and "swapped" in warning
    error = place(EXISTING="existing_lost_point.geojson").error
    assert "row 5" in error and "998" in error and "Assign" not in error


def test_ambiguous_weight(place):
    error = place({"DEMAND_WEIGHT": "people", "MAX_STATIONS": 1}, DEMAND="demand_dot.geojson").error
    assert "“1.200”" in error and "ambiguous" in error


def test_row_of_totals(place):
    clean = read_layer(place(STATION_TYPES="types.csv")["STATIONS"])
    result = place(STATION_TYPES="types_total.csv")
    assert read_layer(result["STATIONS"]) == clean
    assert any("row 5" in warning and "totals" in warning for warning in result.warnings)
