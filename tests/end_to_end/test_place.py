"""`place`: its outputs, its options' plumbing and its log."""

import re

import pytest
from shapely.ops import unary_union

from sites import (
    assert_safe_and_complete, crs_code, extent, layer_names, point, positions, read_layer,
    rectangle, town, write_layer,
)

SQUARE = rectangle(0, 0, 400, 400)
LAYERS = ("STATIONS", "COVERAGE", "HAZARD", "GAPS", "KEEP_OUT")


@pytest.fixture
def site(small_site):
    return {**small_site, "EFFORT": "fast"}


@pytest.fixture
def fortress(tmp_path):
    """A building whose middle is 160 m from the nearest legal position."""
    return {
        "BUILDINGS": write_layer(tmp_path / "fortress.gpkg", [rectangle(100, 100, 400, 400)]),
        "EXTENT": extent(0, 0, 500, 500),
        "RANGE": 100,
        "SETBACK": 10,
        "EFFORT": "fast",
    }


def test_qgis_process_writes_every_output(qgis_process, site, tmp_path):
    files = {name: tmp_path / f"{name.lower()}.gpkg" for name in (*LAYERS, "PACKAGE")}
    result = qgis_process("place", **site, **files, REPORT=tmp_path / "report.html")

    count = result["STATION_COUNT"]
    assert 0 < result["LOWER_BOUND"] <= count == result["TOTAL_COST"]
    assert result["FEASIBLE"] is True
    assert (result["COVERED_PERCENT"], result["UNCOVERED_AREA"]) == (100, 0)
    assert_safe_and_complete(positions(result["STATIONS"]), town(), SQUARE, 100, 10)
    assert positions(result["PACKAGE"], "stations") == positions(result["STATIONS"])
    assert read_layer(result["GAPS"]) == []
    assert "<svg" in (tmp_path / "report.html").read_text()

    buildings = unary_union(town())
    stations = read_layer(result["STATIONS"])
    assert [row["station"] for row in stations] == list(range(1, count + 1))
    for station, cover, hazard, (lon, lat) in zip(
        stations, read_layer(result["COVERAGE"]), read_layer(result["HAZARD"]),
        positions(result["STATIONS"], crs=4326), strict=True,
    ):
        assert (station["status"], station["range_m"], station["setback_m"]) == ("new", 100, 10)
        assert station["clear_m"] == pytest.approx(buildings.distance(station["geometry"]))
        assert (station["lon"], station["lat"]) == pytest.approx((lon, lat), abs=1e-7)
        assert cover["station"] == hazard["station"] == station["station"]
        assert cover["geometry"].area == pytest.approx(31416, rel=0.01)
        assert hazard["geometry"].intersection(buildings).area == 0

    keep_out = unary_union([row["geometry"] for row in read_layer(result["KEEP_OUT"])])
    assert keep_out.contains(buildings.buffer(9.999))
    assert buildings.buffer(11.5).contains(keep_out)


def test_bad_input_exits_with_a_message_and_no_output(qgis_process, site, tmp_path):
    result = qgis_process("place", **{**site, "SETBACK": 100}, PACKAGE=tmp_path / "out.gpkg")
    assert not result.ok and "SETBACK (100 m) must be below RANGE (100 m)" in result.error
    assert [path.name for path in tmp_path.iterdir()] == ["town.gpkg"]


def test_no_output_is_written_unless_asked_for(pyqgis, site):
    result = pyqgis("place", **site)
    assert result["STATION_COUNT"] > 0
    assert not {*LAYERS, "PACKAGE", "REPORT"} & set(result.values)


@pytest.mark.parametrize("ending", ["shp", "geojson", "fgb", "gml", "sqlite"])
def test_sinks_take_other_formats(pyqgis, site, tmp_path, ending):
    result = pyqgis("place", **site, STATIONS=tmp_path / f"stations.{ending}")
    assert_safe_and_complete(positions(result["STATIONS"]), town(), SQUARE, 100, 10)
    assert {"station", "setback_m", "clear_m"} <= set(read_layer(result["STATIONS"])[0])
    assert crs_code(result["STATIONS"]) == "32635"


def test_sinks_share_a_geopackage_by_layer_name(pyqgis, site, tmp_path):
    path = tmp_path / "all.gpkg"
    result = pyqgis("place", **site, STATIONS=f"{path}|layername=masts",
                    COVERAGE=f"ogr:dbname='{path}' table=\"discs\" (geom)")
    assert sorted(layer_names(path)) == ["discs", "masts"]
    assert len(read_layer(result["COVERAGE"])) == result["STATION_COUNT"]


def test_layers_loaded_from_the_toolbox_are_styled(pyqgis, site, tmp_path):
    styled = pyqgis.script(
        """
project = QgsProject.instance()
context = QgsProcessingContext()
context.setProject(project)
wanted = {"STATIONS": "TEMPORARY_OUTPUT", "COVERAGE": file}
outputs = {name: QgsProcessingOutputLayerDefinition(to, project) for name, to in wanted.items()}
place = QgsApplication.processingRegistry().algorithmById("stationlayout:place")
feedback = Feedback()
place.run({**site, **outputs}, context, feedback)
result = {}
for source, details in context.layersToLoadOnCompletion().items():
    layer = QgsProcessingUtils.mapLayerFromString(source, context)
    details.postProcessor().postProcessLayer(layer, context, feedback)
    symbol = layer.renderer().symbols(QgsRenderContext())[0]
    result[details.outputName] = [layer.labelsEnabled(), symbol.opacity() * symbol.color().alphaF()]
""",
        site=site, file=tmp_path / "coverage.gpkg",
    )
    assert styled["STATIONS"][0]
    assert styled["COVERAGE"][1] < 0.5


def test_default_area_is_the_bounding_box_of_the_buildings(pyqgis, site, tmp_path):
    del site["EXTENT"]
    result = pyqgis("place", **site, STATIONS=tmp_path / "out.gpkg")
    box = rectangle(25, 30, 375, 370)
    assert_safe_and_complete(positions(result["STATIONS"]), town(), box, 100, 10)


def test_area_may_have_holes_and_several_parts(pyqgis, site, tmp_path):
    parts = [SQUARE.difference(rectangle(90, 90, 310, 310)), rectangle(900, 0, 1000, 100)]
    del site["EXTENT"]
    result = pyqgis("place", **site, AREA=write_layer(tmp_path / "area.gpkg", parts),
                    STATIONS=tmp_path / "out.gpkg")
    assert_safe_and_complete(positions(result["STATIONS"]), town(), unary_union(parts), 100, 10)


def test_open_ground_with_squares_is_optimal(pyqgis):
    result = pyqgis("place", EXTENT=extent(0, 0, 590, 390), RANGE=100, SHAPE="square")
    assert result["STATION_COUNT"] == result["LOWER_BOUND"] == 6
    assert "optimal" in result.log


def test_optimal_is_not_said_above_the_bound(pyqgis):
    result = pyqgis("place", EXTENT=extent(0, 0, 900, 900), RANGE=100, EFFORT="fast")
    assert result["LOWER_BOUND"] < result["STATION_COUNT"]
    assert "optimal" not in result.log and f"fewer than {result['LOWER_BOUND']}" in result.log


def test_unreachable_ground_is_reported_and_the_rest_covered(qgis_process, fortress, tmp_path):
    result = qgis_process("place", **fortress, GAPS=tmp_path / "gaps.gpkg")
    assert result["FEASIBLE"] is False
    assert 160 <= result["NEEDED_RANGE"] <= 163
    gaps = read_layer(result["GAPS"])
    assert gaps[0]["reason"] == "unreachable"
    assert gaps[0]["geometry"].contains(rectangle(191, 191, 309, 309))
    assert all(rectangle(182, 182, 318, 318).contains(gap["geometry"]) for gap in gaps)
    assert result["UNCOVERED_AREA"] == pytest.approx(sum(gap["area_m2"] for gap in gaps))
    pattern = r"1\.\d+ ha cannot be covered.*60\.16\d+° N, 24\.93\d+° E.*range of 16\d m"
    assert re.search(pattern, result.log)


def test_layout_is_the_same_on_any_number_of_threads(pyqgis, site, tmp_path):
    def layout(**options):
        result = pyqgis("place", **site, **options, STATIONS=tmp_path / "out.gpkg")
        return positions(result["STATIONS"])

    assert layout(THREADS=1) == layout(THREADS=2) == layout()
    assert layout(SEED=2) != layout()


def test_time_limit_gives_a_valid_layout(pyqgis, small_site, tmp_path):
    result = pyqgis("place", **small_site, EFFORT="thorough", TIME_LIMIT=0,
                    STATIONS=tmp_path / "out.gpkg")
    assert_safe_and_complete(positions(result["STATIONS"]), town(), SQUARE, 100, 10)
    assert "ended early" in result.log


@pytest.mark.parametrize("method", ["greedy", "checkerboard", "strips"])
def test_methods_of_the_paper_log_their_guarantee(pyqgis, site, tmp_path, method):
    del site["EFFORT"]
    site["BUILDINGS"] = write_layer(tmp_path / "one.gpkg", [rectangle(180, 190, 230, 200)])
    squares = pyqgis("place", **site, METHOD=method, SHAPE="square")
    assert squares["COVERED_PERCENT"] == 100
    assert re.search(r"Guarantee: at most [\d.]+ times", squares.log)
    circles = pyqgis("place", **site, METHOD=method)
    assert circles["COVERED_PERCENT"] == 100
    assert "no ratio is proven for circles" in circles.log


def test_failed_precondition_names_the_place_and_the_way_out(pyqgis, fortress):
    error = pyqgis("place", **fortress, METHOD="greedy", SHAPE="square").error
    assert "no cover exists" in error and "METHOD=search" in error
    assert re.search(r"60\.16\d+° N, 24\.93\d+° E", error)


@pytest.fixture
def poles(tmp_path):
    """On every crossing, and the last one inside a building."""
    spots = [point(100 * i + 0.123, 100 * j + 0.456) for i in range(4) for j in range(4)]
    spots += [point(399.5, 100 * j + 0.5) for j in range(4)]
    spots += [point(100 * i + 0.5, 399.5) for i in range(4)] + [point(399, 399), point(50, 50)]
    fields = {
        "fid": [7] * len(spots),
        "name": [f"=Pylväs {i}" for i in range(len(spots))],
        "height": [4.0 + i for i in range(len(spots))],
    }
    path = write_layer(tmp_path / "poles.shp", spots, fields=fields, options=["ENCODING=UTF-8"])
    return path, spots


def test_candidates_keep_their_coordinates_and_attributes(pyqgis, site, poles, tmp_path):
    path, spots = poles
    result = pyqgis("place", **site, CANDIDATES=path, STATIONS=tmp_path / "out.gpkg",
                    PACKAGE=tmp_path / "package.gpkg")
    assert any("CANDIDATES: 1 of 26" in warning for warning in result.warnings)
    stations = read_layer(result["STATIONS"]) + read_layer(result["PACKAGE"], "stations")
    assert stations
    for station in stations:
        row = spots.index(station["geometry"])
        carried = station["src_fid"], station["src_name"], station["height"]
        assert carried == (7, f"=Pylväs {row}", 4.0 + row)


def test_text_in_a_csv_sink_is_no_formula(pyqgis, site, poles, tmp_path):
    result = pyqgis("place", **site, CANDIDATES=poles[0], STATIONS=tmp_path / "out.csv")
    assert {row["src_name"][:2] for row in read_layer(result["STATIONS"])} == {"'="}


def test_a_package_goes_straight_into_existing(pyqgis, site, tmp_path):
    first = pyqgis("place", **site, PACKAGE=tmp_path / "first.gpkg")
    second = pyqgis("place", **site, EXISTING=first["PACKAGE"], STATIONS=tmp_path / "second.gpkg")
    assert (second["STATION_COUNT"], second["COVERED_PERCENT"]) == (0, 100)
    before, after = read_layer(first["PACKAGE"], "stations"), read_layer(second["STATIONS"])
    assert [row["name"] for row in after] == [row["name"] for row in before]
    assert {row["status"] for row in after} == {"existing"}


def test_existing_ranges_are_used_only_when_named(pyqgis, site, tmp_path):
    mast = write_layer(tmp_path / "mast.gpkg", [point(200, 200)], fields={"range_m": [300.0]})
    unnamed = pyqgis("place", **site, EXISTING=mast)
    assert unnamed["STATION_COUNT"] > 0
    assert any("EXISTING_RANGE=range_m" in warning for warning in unnamed.warnings)
    assert pyqgis("place", **site, EXISTING=mast, EXISTING_RANGE="range_m")["STATION_COUNT"] == 0


def test_existing_station_near_a_building_is_reported(pyqgis, site, tmp_path):
    result = pyqgis("place", **site, EXISTING=write_layer(tmp_path / "old.gpkg", [point(22, 50)]))
    assert result["COVERED_PERCENT"] == 100
    assert any("7 m too near building 1" in warning for warning in result.warnings)


def test_budget_counts_weighted_demand(pyqgis, site, tmp_path):
    homes = write_layer(tmp_path / "homes.gpkg", [point(10, 10), point(390, 390), point(10, 390)],
                        fields={"people": [1, 3, None]})
    result = pyqgis("place", **site, MAX_STATIONS=1, DEMAND=homes, DEMAND_WEIGHT="people")
    assert (result["STATION_COUNT"], result["DEMAND_PERCENT"]) == (1, 75)
    assert any("no weight" in warning for warning in result.warnings)


def test_target_beyond_reach_gets_a_warning(pyqgis, fortress):
    result = pyqgis("place", **fortress, TARGET_PERCENT=99)
    assert result["COVERED_PERCENT"] < 99
    assert any("TARGET_PERCENT was not reached" in warning for warning in result.warnings)
