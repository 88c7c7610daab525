"""Serving all demand, its bounds, capacities and the least range."""

import math

import pytest

from sites import extent, point, positions, read_layer, rectangle, town, write_layer

# Three hamlets, each of which fits in one range and is out of the others'.
HOMES = [point(x + dx, dy) for x in (0, 1000, 2000) for dx, dy in ((0, 0), (60, 0), (30, 50))]
PEOPLE = [10, 10, 10, 40, 30, 20, 5, 5, 5]


@pytest.fixture
def hamlets(tmp_path):
    homes = write_layer(tmp_path / "homes.gpkg", HOMES, fields={"people": PEOPLE})
    return {"DEMAND": homes, "DEMAND_WEIGHT": "people", "RANGE": 100}


def column(source, field, layer=None):
    return [row[field] for row in read_layer(source, layer)]


def test_demand_alone_is_served_in_full_and_needs_no_area(program, hamlets, tmp_path):
    result = program("place", **hamlets, PACKAGE=tmp_path / "out.gpkg")
    assert (result["STATION_COUNT"], result["LOWER_BOUND"], result["DEMAND_PERCENT"]) == (3, 3, 100)
    assert result.warnings == [] and "which is optimal" in result.log
    assert read_layer(result["PACKAGE"], "unserved") == []
    (area,) = column(result["PACKAGE"], "geometry", "planned_area")
    assert area.equals(rectangle(-1, -1, 2061, 51))


def test_unreachable_demand_is_listed_and_the_rest_served(program, hamlets, tmp_path):
    result = program("place", **hamlets, EXTENT=extent(0, 0, 1100, 100),
                     UNSERVED=tmp_path / "left.gpkg", REPORT=tmp_path / "report.html")
    assert (result["STATION_COUNT"], result["DEMAND_PERCENT"]) == (2, pytest.approx(12000 / 135))
    rows = read_layer(result["UNSERVED"])
    assert [(row["demand"], row["unserved"], row["reason"]) for row in rows] == [
        (feature, 5, "unreachable") for feature in (7, 8, 9)]
    assert "Not all DEMAND can be served" in result.warnings[0]
    assert "Unserved demand" in (tmp_path / "report.html").read_text()


def test_a_budget_and_several_types_have_bounds(program, hamlets, tmp_path):
    result = program("place", **hamlets, MAX_STATIONS=1, REPORT=tmp_path / "report.html")
    assert result["DEMAND_PERCENT"] == pytest.approx(9000 / 135)
    assert result["DEMAND_PERCENT"] - 1e-6 <= result["BEST_POSSIBLE_PERCENT"] < 70
    assert "Best possible" in (tmp_path / "report.html").read_text()

    types = tmp_path / "types.csv"
    types.write_text("name,range,setback,cost\nsmall,100,0,1\nlarge,300,0,5\n")
    result = program("place", **{**hamlets, "RANGE": None}, STATION_TYPES=types)
    assert 2 < result["COST_BOUND"] <= result["TOTAL_COST"] == 3


def test_capacity_is_planned_audited_and_drawn(qgis_process, program, hamlets, tmp_path):
    result = qgis_process("place", **hamlets, CAPACITY=40, PACKAGE=tmp_path / "out.gpkg")
    assert (result["STATION_COUNT"], result["DEMAND_PERCENT"]) == (5, 100)
    loads = column(result["PACKAGE"], "load", "stations")
    assert sum(loads) == 135 and max(loads) <= 40
    assert "&quot;load&quot;" in column(result["PACKAGE"], "styleQML", "layer_styles")[0]

    audit = {**hamlets, "STATIONS": result["PACKAGE"], "UNSERVED": tmp_path / "left.gpkg"}
    assert program("audit", **audit)["DEMAND_PERCENT"] == 100
    tighter = program("audit", **audit, CAPACITY=20)
    assert tighter["DEMAND_PERCENT"] == pytest.approx(100 * (20 + 60 + 15) / 135)
    assert sum(column(tighter["UNSERVED"], "unserved")) == 40
    assert set(column(tighter["UNSERVED"], "reason")) == {"over capacity"}
    assert "cannot honour CAPACITY" in program("replan", STATIONS=result["PACKAGE"]).error


def test_types_and_existing_stations_have_their_own_capacity(qgis, hamlets, tmp_path):
    types = tmp_path / "types.csv"
    types.write_text("name;range;setback;cost;Capacity (people)\n"
                     "small;100;0;1;30\nbig;100;0;1,5;\n")
    old = write_layer(tmp_path / "old.gpkg", [point(30, 20)], fields={"capacity": [35]})
    result = qgis("place", **hamlets, STATION_TYPES=types, CAPACITY=95, EXISTING=old,
                  STATIONS=tmp_path / "out.gpkg")
    assert sorted((row["type"] or "", row["capacity"], row["load"])
                  for row in read_layer(result["STATIONS"])
                  ) == [("", 35, 30), ("big", 95, 90), ("small", 30, 15)]


def test_a_field_capacity_alone_changes_nothing_and_says_so(program, hamlets, tmp_path):
    old = write_layer(tmp_path / "old.gpkg", [point(30, 20)], fields={"capacity": [1]})
    result = program("place", **hamlets, EXISTING=old)
    assert (result["STATION_COUNT"], result["DEMAND_PERCENT"]) == (2, 100)
    assert "counts only if CAPACITY is given" in result.warnings[0]


def test_candidates_that_are_all_full_leave_demand_with_a_warning(program, hamlets, tmp_path):
    poles = write_layer(tmp_path / "poles.gpkg", [point(x, 20) for x in (30, 1020, 1040, 2030)])
    result = program("place", **hamlets, CANDIDATES=poles, CAPACITY=40)
    assert (result["STATION_COUNT"], result["DEMAND_PERCENT"]) == (4, pytest.approx(12500 / 135))
    assert "are full" in result.warnings[0]


@pytest.mark.parametrize("others, words", [
    ({"REDUNDANCY": 2}, "does not combine with REDUNDANCY"),
    ({"MAX_OVERLAP": 3}, "does not combine with MAX_OVERLAP"),
    ({"LINE_OF_SIGHT": True}, "does not combine with LINE_OF_SIGHT"),
    ({"METHOD": "greedy"}, "cannot honour CAPACITY"),
    ({"CAPACITY": 0}, "CAPACITY is 0"),
    ({"DEMAND": None, "DEMAND_WEIGHT": None}, "has no meaning without DEMAND"),
    ({"DEMAND": "town", "DEMAND_WEIGHT": None}, "feature 1 is a polygon"),
], ids=str)
def test_what_capacity_excludes_is_refused_by_name(program, hamlets, tmp_path, others, words):
    if others.get("DEMAND"):
        others = {**others, "DEMAND": write_layer(tmp_path / "town.gpkg", town())}
    site = {**hamlets, "EXTENT": extent(0, 0, 400, 400), "CAPACITY": 40}
    error = program("place", **{**site, **others}).error
    assert "CAPACITY" in error and words in error


def test_a_replan_serves_all_demand_again(program, hamlets, tmp_path):
    planned = program("place", **hamlets, PACKAGE=tmp_path / "out.gpkg")
    result = program("replan", STATIONS=f"{planned['PACKAGE']}|layername=stations|subset=fid < 3")
    assert (result["ADDED_COUNT"], result["MOVED_COUNT"], result["DEMAND_PERCENT"]) == (1, 0, 100)


def test_the_least_range_of_four_in_a_square(qgis, tmp_path):
    result = qgis("leastrange", EXTENT=extent(0, 0, 400, 400), MAX_STATIONS=4, EFFORT="fast",
                  PACKAGE=tmp_path / "out.gpkg")
    assert 100 * math.sqrt(2) <= result["RANGE_FOUND"] < 101 * math.sqrt(2)
    assert column(result["PACKAGE"], "range_m", "stations") == [result["RANGE_FOUND"]] * 4
    assert (result["COVERED_PERCENT"], result["FEASIBLE"], result.warnings) == (100, True, [])


def test_the_least_range_excuses_no_ground(program, small_site, tmp_path):
    site = {name: value for name, value in small_site.items() if name != "RANGE"}
    result = program("leastrange", **site, MAX_STATIONS=9, EFFORT="fast",
                     STATIONS=tmp_path / "out.gpkg")
    assert result["STATION_COUNT"] <= 9
    audit = program("audit", **site, STATIONS=result["STATIONS"], RANGE=result["RANGE_FOUND"])
    assert (audit["COVERED_PERCENT"], audit["VIOLATION_COUNT"]) == (100, 0)


def test_the_least_range_for_demand_on_candidates(program, hamlets, tmp_path):
    site = {"DEMAND": hamlets["DEMAND"], "CANDIDATES": hamlets["DEMAND"]}
    result = program("leastrange", **site, MAX_STATIONS=3, STATIONS=tmp_path / "out.gpkg")
    assert result["RANGE_FOUND"] == pytest.approx(math.hypot(30, 50), abs=0.01)
    assert sorted(positions(result["STATIONS"])) == [home.coords[0] for home in HOMES[2::3]]

    assert "MAX_STATIONS" in program("leastrange", **site).error
    old = write_layer(tmp_path / "old.gpkg", [point(30, 20)], fields={"reach": [80]})
    site.update(MAX_STATIONS=2, EXISTING=old)
    assert "Give EXISTING_RANGE" in program("leastrange", **site).error
    assert program("leastrange", **site, EXISTING_RANGE="reach")["RANGE_FOUND"] < 59
