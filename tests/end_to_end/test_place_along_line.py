"""`placealongline`, judged by Shapely on the original geometry."""

import math
import random

import pytest
from shapely.affinity import rotate, translate
from shapely.geometry import LineString, MultiLineString
from shapely.ops import unary_union

from sites import EPSG, ORIGIN, point, read_layer, rectangle, write_layer

SLACK = 1e-4


def line(*vertices):
    return LineString([(ORIGIN[0] + x, ORIGIN[1] + y) for x, y in vertices])


ROAD = line((0, 0), (1000, 0))
RING = line((0, 0), (200, 0), (200, 200), (0, 200), (0, 0))


@pytest.fixture
def place(pyqgis, tmp_path):
    """Returns the result, the stations and the gaps. RANGE is 100 and SETBACK 10 unless given."""
    folders = (tmp_path / str(number) for number in range(1000))

    def run(lines, buildings=(), fields=None, **options):
        folder = next(folders)
        folder.mkdir()
        parameters = {
            "LINES": write_layer(folder / "lines.gpkg", lines, fields=fields),
            "RANGE": 100,
            "SETBACK": 10,
            "STATIONS": folder / "stations.gpkg",
            "GAPS": folder / "gaps.gpkg",
        }
        if buildings:
            parameters["BUILDINGS"] = write_layer(folder / "buildings.gpkg", buildings)
        result = pyqgis("placealongline", **{**parameters, **options})
        if not result.ok:
            assert not parameters["STATIONS"].exists()
            return result, [], []
        return result, read_layer(parameters["STATIONS"]), read_layer(parameters["GAPS"])

    return run


def chainages(stations):
    return pytest.approx([station["chainage"] for station in stations], abs=SLACK)


def stretches(gaps):
    ends = sorted((gap["from_m"], gap["to_m"]) for gap in gaps)
    return pytest.approx([end for pair in ends for end in pair], abs=SLACK)


def assert_contract(road, buildings, stations, gaps, reach, setback):
    """For an open line of one part."""
    for station in stations:
        assert road.interpolate(station["chainage"]).distance(station["geometry"]) < SLACK
        assert buildings.distance(station["geometry"]) > setback - SLACK
    reached = 0
    for start, end in sorted(
        [(station["chainage"] - reach, station["chainage"] + reach) for station in stations]
        + [(gap["from_m"], gap["to_m"]) for gap in gaps]
    ):
        assert start < reached + SLACK
        reached = max(reached, end)
    assert reached > road.length - SLACK
    for gap in gaps:
        assert gap["geometry"].length == pytest.approx(gap["length_m"], abs=SLACK)
        start, end = max(0, gap["from_m"] - reach), min(road.length, gap["to_m"] + reach)
        for step in range(1, 50):
            assert buildings.distance(road.interpolate(start + (end - start) * step / 50)) < setback


def test_sample_streets_through_qgis_process(qgis_process, sample_data, tmp_path):
    result = qgis_process(
        "placealongline", LINES=sample_data / "roads.gpkg",
        BUILDINGS=sample_data / "buildings.gpkg", RANGE=60, SETBACK=25,
        STATIONS=tmp_path / "stations.shp", GAPS=tmp_path / "gaps.gpkg",
    )
    stations, gaps = read_layer(result["STATIONS"]), read_layer(result["GAPS"])
    assert result["STATION_COUNT"] == len(stations)
    assert result["UNCOVERED_LENGTH"] == pytest.approx(sum(gap["length_m"] for gap in gaps))
    assert gaps and result["FEASIBLE"] is False
    assert any("cannot be covered" in warning for warning in result.warnings)

    buildings = [row["geometry"] for row in read_layer(sample_data / "buildings.gpkg")]
    for station in stations[::40]:
        nearest = min(building.distance(station["geometry"]) for building in buildings)
        assert station["clear_m"] == pytest.approx(nearest)
    assert min(station["clear_m"] for station in stations) > 25 - SLACK
    for road in read_layer(sample_data / "roads.gpkg"):
        own = [row["geometry"] for row in stations if row["src_name"] == road["name"]]
        served = [station.buffer(60.1) for station in own] + [
            gap["geometry"].buffer(0.1) for gap in gaps if gap["name"] == road["name"]
        ]
        assert all(road["geometry"].distance(station) < SLACK for station in own)
        assert road["geometry"].difference(unary_union(served)).is_empty


def test_open_road_takes_a_station_for_each_two_ranges(place):
    result, stations, gaps = place([ROAD], fields={"name": ["Ring & Co"], "chainage": [7]})
    assert chainages(stations) == [100, 300, 500, 700, 900]
    assert (result["FEASIBLE"], result["UNCOVERED_LENGTH"], gaps) == (True, 0, [])
    assert {(row["line"], row["src_name"], row["src_chaina"]) for row in stations} == {
        (1, "Ring & Co", 7)
    }


def test_keep_out_ends_where_the_round_hazard_zone_does(place):
    # 6 m off the road, a corner keeps 8 m of it clear each way.
    _, stations, gaps = place([ROAD], [rectangle(58, 6, 442, 30)])
    assert stations[0]["chainage"] == pytest.approx(50, abs=SLACK)
    assert stretches(gaps) == [150, 350]
    assert gaps[0]["reason"] == "unreachable"


@pytest.mark.parametrize("degrees", [0, 31.7])
def test_keep_out_of_exactly_two_ranges_leaves_no_gap(place, degrees):
    road, building = (
        rotate(shape, degrees, origin=ORIGIN) for shape in (ROAD, rectangle(110.3, -5, 290.3, 5))
    )
    assert place([road], [building])[0]["FEASIBLE"]


@pytest.mark.parametrize("setback, wall", [(10, 10), (10, -40), (0, 0), (0, -30)])
def test_a_road_at_exactly_the_setback_is_legal(place, setback, wall):
    result, _, _ = place([ROAD], [rectangle(-50, wall, 1050, wall + 30)], SETBACK=setback)
    assert result["STATION_COUNT"] == 5


def test_no_station_stands_inside_a_building_even_on_a_vertex_or_an_end(place):
    hall = rectangle(-50, -50, 520, 50).difference(rectangle(390, -20, 410, 20))
    road = line((0, 0), (100, 0), (100, 0), (300, 0), (620, 0))
    _, stations, gaps = place([road], [hall], SETBACK=0)
    assert stretches(gaps) == [0, 290]
    assert chainages(stations) == [390, 555]


def test_a_line_with_no_legal_position_is_one_gap(place):
    result, stations, gaps = place([RING], [rectangle(-1, -1, 201, 201)])
    assert (result["STATION_COUNT"], result["FEASIBLE"], stations) == (0, False, [])
    assert [gap["geometry"].equals(RING) for gap in gaps] == [True]
    assert stretches(gaps) == [0, 800]


def test_a_closed_line_is_covered_across_its_seam(place):
    # Four stations fit only at the corners, and cut open there the ring would take five.
    houses = [rotate(rectangle(10, -5, 190, 5), turn, origin=point(100, 100))
              for turn in (0, 90, 180, 270)]
    result, stations, _ = place([RING], houses)
    assert result["FEASIBLE"]
    assert chainages(stations) == [0, 200, 400, 600]


def test_a_gap_across_the_seam_is_one_line(place):
    _, _, gaps = place([RING], [rectangle(-9, -9, 140, 120)])
    assert stretches(gaps) == [770, 50]
    assert gaps[0]["geometry"].hausdorff_distance(line((0, 30), (0, 0), (50, 0))) < SLACK


def test_parts_that_meet_are_joined_and_chainage_runs_through_all(place):
    road = MultiLineString([
        line((250, 0), (400, 0)), line((0, 500), (100, 500)), line((250, 0), (150, 0)),
        line((0, 0), (150, 0)),
    ])
    _, stations, _ = place([road])
    assert sorted(row["geometry"].coords[0] for row in stations) == [
        point(*place).coords[0] for place in [(50, 500), (100, 0), (300, 0)]
    ]
    for station in stations:
        assert road.interpolate(station["chainage"]).distance(station["geometry"]) < SLACK


def test_parts_that_form_a_ring_are_closed_and_branches_stay_apart(place):
    ring = MultiLineString([line((0, 0), (150, 0), (150, 150)), line((0, 0), (0, 150), (150, 150))])
    fork = MultiLineString([line((0, 0), end) for end in [(90, 0), (0, 90), (-90, 0)]])
    _, stations, _ = place([ring, translate(fork, 0, 900)])
    assert [row["line"] for row in stations] == [1, 1, 1, 2, 2, 2]


def test_random_roads_keep_the_contract_and_sampling_does_no_better(place):
    dice = random.Random(1)
    roads = [
        line(*[(150 * step, 300 * row + dice.uniform(-70, 70)) for step in range(7)])
        for row in range(12)
    ]
    houses = []
    for _ in range(500):
        x, y = dice.uniform(-20, 900), dice.uniform(-100, 3400)
        house = rectangle(x, y, x + dice.uniform(5, 60), y + dice.uniform(5, 30))
        houses.append(rotate(house, dice.uniform(0, 90)))
    buildings = unary_union(houses)
    _, stations, gaps = place(roads, houses, RANGE=40, SETBACK=7)

    without_gaps = 0
    for number, road in enumerate(roads, 1):
        near = buildings.intersection(road.buffer(10))
        own = [station for station in stations if station["line"] == number]
        own_gaps = [gap for gap in gaps if gap["line"] == number]
        assert_contract(road, near, own, own_gaps, 40, 7)
        if own_gaps:
            continue
        without_gaps += 1
        legal = [at for at in range(int(road.length)) if near.distance(road.interpolate(at)) >= 7]
        fewest = {}
        for at in legal:
            before = [fewest.get(other, math.inf) for other in range(at - 80, at)]
            fewest[at] = 1 if at <= 40 else 1 + min(before)
        assert len(own) <= min(fewest[at] for at in legal if at >= road.length - 40) < math.inf
    assert 2 < without_gaps < len(roads)


def test_setback_for_each_building_and_no_go_ground(place, tmp_path):
    buildings = write_layer(tmp_path / "school.gpkg", [rectangle(90, 30, 110, 50)],
                            fields={"clear": [50.0]})
    bridge = write_layer(tmp_path / "river.gpkg", [rectangle(220, -9, 330, 9)])
    _, stations, _ = place([ROAD], BUILDINGS=buildings, SETBACK_EXPRESSION="clear", NO_GO=bridge)
    assert chainages(stations[:2]) == [50, 220]


def test_lines_in_degrees_are_measured_in_metres(place, tmp_path):
    lines = write_layer(tmp_path / "degrees.geojson", [line((0, 0), (990, 0))], 4326, given_in=EPSG)
    _, stations, _ = place([ROAD], [rectangle(90, -5, 110, 5)], LINES=lines)
    assert stations[0]["chainage"] == pytest.approx(80, abs=0.001)
    assert len(stations) == 6


@pytest.mark.parametrize("lines, options, words", [
    ([ROAD], {"SETBACK": 100}, "below RANGE"),
    ([ROAD], {"RANGE": 0.001, "SETBACK": 0}, "RANGE of 1 m would fit"),
    ([line((5, 5), (5, 5))], {}, "no length"),
    ([rectangle(0, 0, 9, 9)], {}, "LINES"),
    ([point(0, 0)], {}, "LINES"),
])
def test_bad_input_is_named(place, lines, options, words):
    result, _, _ = place(lines, **options)
    assert not result.ok
    assert words in result.error
