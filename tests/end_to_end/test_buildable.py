"""Tolerance, roads, allowed ground and siting polygons."""

import csv
import math
import random
import statistics

import pytest
from shapely.geometry import LineString, Point

from sites import (
    assert_safe_and_complete, extent, point, positions, read_layer, rectangle, town, write_layer,
)

AREA = rectangle(0, 0, 400, 400)
STREETS = [LineString([point(at, -20), point(at, 420)]) for at in (100, 200, 300)]


@pytest.fixture
def site(small_site, tmp_path):
    roads = write_layer(tmp_path / "roads.gpkg", STREETS, fields={"width": [20.0, None, 0.0]})
    return {**small_site, "ROADS": roads}


def scattered(siting, dice, on_corners):
    """A point of each polygon. They are convex."""
    def pick(polygon):
        corner, other = (Point(dice.choice(polygon.exterior.coords)) for _ in range(2))
        share = 0 if on_corners else dice.random()
        return corner.x + share * (other.x - corner.x), corner.y + share * (other.y - corner.y)

    return [pick(row["geometry"]) for row in siting]


def test_all_stations_may_be_off_by_the_tolerance_at_once(run, site, tmp_path):
    result = run("place", **site, TOLERANCE=3, EFFORT="fast", PACKAGE=tmp_path / "out.gpkg")
    stations = read_layer(result["PACKAGE"], "stations")
    assert min(row["room_m"] for row in stations) >= 2.999
    dice = random.Random(1)
    for _ in range(10):
        turns = [dice.uniform(0, 2 * math.pi) for _ in stations]
        built = [(row["geometry"].x + 3 * math.cos(turn), row["geometry"].y + 3 * math.sin(turn))
                 for row, turn in zip(stations, turns)]
        assert_safe_and_complete(built, town(), AREA, 100, 10)
        assert min(road.distance(Point(at)) for road in STREETS for at in built) >= 3.999
    assert run("audit", **site, TOLERANCE=3, STATIONS=result["PACKAGE"])["VIOLATION_COUNT"] == 0


def test_the_audit_applies_the_tolerance_until_a_team_has_been_there(run, site, tmp_path):
    places = [point(50, 81), point(150, 81), point(105, 100), point(200, 200), point(1, 200)]
    stations = write_layer(tmp_path / "stations.gpkg", places,
                           fields={"status": ["new", "surveyed", "new", "built", "new"]})
    result = run("audit", **site, TOLERANCE=2, STATIONS=stations, VIOLATIONS=tmp_path / "v.gpkg")
    found = [(row["station"], row["kind"], round(row["short_m"], 3), row["road"])
             for row in read_layer(result["VIOLATIONS"])]
    assert found == [(1, "setback", 1, None), (3, "road", 1, 1), (4, "road", 4, 2),
                     (5, "outside area", 1, None)]


@pytest.mark.parametrize("width, halves", [("width", [10, 4, 0]), (30, [15] * 3)])
def test_the_width_is_a_number_or_a_field(run, site, tmp_path, width, halves):
    result = run("feasibility", **site, ROAD_WIDTH=width, KEEP_OUT=tmp_path / "closed.gpkg")
    across = LineString([point(0, 100.5), point(400, 100.5)])
    closed = sum(row["geometry"].intersection(across).length
                 for row in read_layer(result["KEEP_OUT"]))
    assert 2 * sum(halves) <= closed <= 2 * sum(halves) + 6


def test_the_width_may_be_an_expression(qgis, site, tmp_path):
    result = qgis("place", **site, ROAD_WIDTH="coalesce(width, 5) + 20", EFFORT="fast",
                  STATIONS=tmp_path / "out.gpkg")
    for road, half in zip(STREETS, [20, 12.5, 10]):
        assert min(road.distance(Point(at)) for at in positions(result["STATIONS"])) >= half - 1e-4


def test_the_preview_shows_what_the_tolerance_closes(run, small_site, tmp_path):
    def closed(tolerance):
        result = run("feasibility", **small_site, TOLERANCE=tolerance, KEEP_OUT=tmp_path / "k.gpkg")
        shapes = [row["geometry"] for row in read_layer(result["KEEP_OUT"])]
        return [any(shape.contains(at) for shape in shapes)
                for at in (point(50, 83), point(3, 200))]

    assert (closed(0), closed(4)) == ([False, False], [True, True])


def test_the_warning_names_allowed_ground_and_its_advice_works(run, tmp_path):
    hall = write_layer(tmp_path / "hall.gpkg", [rectangle(0, 0, 160, 100)])
    site = {"BUILDINGS": hall, "EXTENT": extent(0, 0, 300, 100), "RANGE": 100, "SETBACK": 10}
    for algorithm in ("feasibility", "place"):
        (warning,) = run(algorithm, **site).warnings
        assert "must stand inside the area" in warning and "ALLOWED" in warning
    allowed = rectangle(-50, -50, 300, -5)
    result = run("place", **site, ALLOWED=write_layer(tmp_path / "allowed.gpkg", [allowed]),
                 EFFORT="fast", STATIONS=tmp_path / "out.gpkg")
    assert all(allowed.distance(Point(at)) < 1e-6 for at in positions(result["STATIONS"]))
    assert "ALLOWED" not in result.log


def test_the_warning_does_not_name_allowed_ground_where_that_is_no_help(run, tmp_path):
    hall = write_layer(tmp_path / "hall.gpkg", [rectangle(-300, -300, 160, 400)])
    result = run("place", BUILDINGS=hall, EXTENT=extent(0, 0, 300, 100), RANGE=100, SETBACK=10,
                 EFFORT="fast", GAPS=tmp_path / "gaps.gpkg")
    (warning,), (gap,) = result.warnings, read_layer(result["GAPS"])
    assert "ALLOWED" not in warning and warning.startswith(f"{gap['area_m2']:,.0f} m²")


def test_lines_take_a_tolerance_and_allowed_ground(run, tmp_path):
    road = write_layer(tmp_path / "road.gpkg", [LineString([point(0, 0), point(1000, 0)])])
    allowed = write_layer(tmp_path / "allowed.gpkg", [rectangle(-10, -10, 600, 10)])
    assert run("placealongline", LINES=road, RANGE=100, TOLERANCE=5)["STATION_COUNT"] == 6
    result = run("placealongline", LINES=road, RANGE=100, TOLERANCE=5, ALLOWED=allowed)
    assert result["UNCOVERED_LENGTH"] == pytest.approx(310, abs=0.01)


@pytest.mark.parametrize("options, words", [
    ({"TOLERANCE": 45}, "less than 45 m"), ({"TOLERANCE": 2, "MAX_OVERLAP": 4}, "MAX_OVERLAP"),
    ({"ROAD_WIDTH": 12}, "without ROADS"),
])
def test_what_cannot_work_is_refused_by_name(run, small_site, options, words):
    assert words in run("place", **small_site, **options).error


@pytest.mark.parametrize("goal", [{"MAX_STATIONS": 3}, {"TARGET_PERCENT": 80}])
def test_a_partial_cover_has_no_siting_and_says_why(run, small_site, tmp_path, goal):
    result = run("place", **small_site, **goal, EFFORT="fast", SITING=tmp_path / "siting.gpkg",
                 STATIONS=tmp_path / "out.gpkg")
    assert read_layer(result["SITING"]) == [] and "a budget or a share" in result.warnings[0]
    assert {row["room_m"] for row in read_layer(result["STATIONS"])} == {None}


def test_a_station_with_no_room_says_what_pins_it(run, tmp_path):
    result = run("place", EXTENT=extent(0, 0, 200, 200), RANGE=100, SETBACK=0, SHAPE="square",
                 STATIONS=tmp_path / "out.gpkg")
    (station,) = read_layer(result["STATIONS"])
    assert station["room_m"] < 0.001 and station["pinned_by"] == "cover"


@pytest.mark.parametrize("name", ["helsinki", "munich", "helsinki_square"])
def test_a_city_passes_the_checker_with_all_stations_anywhere_in_their_polygons(
        program, shared_data, check_layout, tmp_path, name):
    with open(shared_data / "cases.tsv") as table:
        (case,) = (row for row in csv.DictReader(table, delimiter="\t") if row["case"] == name)
    buildings = f"{shared_data / 'sites' / case['file']}|layername=buildings"
    x0, y0, x1, y1 = case["box"].split(",")
    package = program(
        "place", BUILDINGS=buildings, EXTENT=f"{x0},{x1},{y0},{y1} [EPSG:{case['epsg']}]",
        RANGE=case["range"], SETBACK=case["setback"], SHAPE=case["shape"], RESOLUTION=1,
        EFFORT="fast", PACKAGE=tmp_path / "out.gpkg")["PACKAGE"]
    stations, siting = read_layer(package, "stations"), read_layer(package, "siting")
    for station, own in zip(stations, siting, strict=True):
        assert own["station"] == station["station"]
        room = own["geometry"].exterior.distance(station["geometry"])
        assert station["room_m"] == pytest.approx(room, abs=1e-6)
    assert statistics.median(row["room_m"] for row in stations) > 0.3

    rules = {key: case[key] for key in ("epsg", "box", "range", "setback", "shape")}
    dice = random.Random(name)
    for number, on_corners in enumerate([True, True, False]):
        moved = write_layer(tmp_path / f"{number}.gpkg",
                            map(Point, scattered(siting, dice, on_corners)),
                            int(case["epsg"]))
        assert check_layout(moved, buildings, **rules)["ok"]
