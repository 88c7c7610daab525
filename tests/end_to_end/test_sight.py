"""Where buildings block."""

import math
import subprocess

import pytest
from osgeo import gdal
from shapely.geometry import LineString, Point
from shapely.ops import unary_union

from field_team import by_number, enter
from sites import EPSG, extent, point, positions, read_layer, rectangle, town, write_layer

AREA = rectangle(0, 0, 400, 400)
BOX = ",".join(map(str, AREA.bounds))
OPEN = AREA.difference(unary_union(town()))


@pytest.fixture
def site(small_site):
    return {**small_site, "SETBACK": 2, "LINE_OF_SIGHT": "true"}


def sees(station, target, reach=100):
    line = LineString([station, target])
    return line.length <= reach and not any(line.intersects(block.buffer(-1e-4))
                                            for block in town())


def test_the_usual_share_is_met_by_the_checker_too(run, site, check_sight, tmp_path):
    result = run("place", **site, EFFORT="fast", PACKAGE=tmp_path / "out.gpkg",
                 REPORT=tmp_path / "out.html")
    verdict = check_sight(result["PACKAGE"], site["BUILDINGS"], epsg=EPSG, box=BOX, range=100,
                          setback=2, target=95)
    percent = result["COVERED_PERCENT"]
    assert verdict["ok"] and percent == pytest.approx(verdict["percent"], abs=0.01)
    assert 95 <= percent < 99
    assert not result["LOWER_BOUND"] and result.warnings == []
    audit = run("audit", **site, STATIONS=result["PACKAGE"])
    assert audit["COVERED_PERCENT"] == pytest.approx(percent)

    regions, gaps = ([row["geometry"] for row in read_layer(result["PACKAGE"], name)]
                     for name in ("coverage", "gaps"))
    assert all(shape.is_valid for shape in regions + gaps)
    assert OPEN.difference(unary_union(regions)).symmetric_difference(unary_union(gaps)).area < 0.5
    assert sum(gap.area for gap in gaps) == pytest.approx(result["UNCOVERED_AREA"])
    assert "of the open ground" in (tmp_path / "out.html").read_text()


def test_threads_leave_the_layout_alone_and_it_beats_the_greedy_one(program, site, tmp_path):
    options = {**site, "TARGET_PERCENT": 99, "EFFORT": "fast", "STATIONS": tmp_path / "out.gpkg"}
    one, two = (positions(program("place", **options, THREADS=threads)["STATIONS"])
                for threads in (1, 2))
    greedy = program("place", **site, TARGET_PERCENT=99, METHOD="greedy")
    assert one == two and len(one) < greedy["STATION_COUNT"] and greedy["COVERED_PERCENT"] >= 99


@pytest.mark.parametrize("height, metres", [
    ("11.5 m", 11.5), ("11,5", 11.5), ("37'9\"", 11.5062), ("3;11.5", 11.5), ("tall", None),
    (None, None), ("1", 1),
])
def test_a_low_building_casts_a_shadow_that_ends(run, tmp_path, height, metres):
    wall = write_layer(tmp_path / "wall.gpkg", [rectangle(19, -5, 20, 5)],
                       fields={"height": [height]})
    mast = write_layer(tmp_path / "mast.gpkg", [point(0, 0)])
    result = run("audit", BUILDINGS=wall, BUILDING_HEIGHT="height", EXTENT=extent(20, -40, 70, 40),
                 RANGE=100, SETBACK=1, STATIONS=mast, LINE_OF_SIGHT="true", STATION_HEIGHT=21.5)
    # Straight behind the wall, and beside that the slivers behind its two ends.
    stretch = 3.5 if metres is None else max(1, 20 / (21.5 - metres))
    assert result["UNCOVERED_AREA"] == pytest.approx(100 * (stretch ** 2 - 1), rel=0.1, abs=1e-6)
    assert any("without a height block at any height: 1 of 1" in text
               for text in result.warnings) == (metres is None)
    assert any("“tall”" in text for text in result.warnings) == (height == "tall")


def test_a_share_that_cannot_be_met_ends_with_a_warning(run, tmp_path):
    ring = rectangle(100, 100, 200, 200).difference(rectangle(110, 110, 190, 190))
    result = run("place", BUILDINGS=write_layer(tmp_path / "ring.gpkg", [ring]),
                 EXTENT=extent(0, 0, 300, 300), RANGE=200, SETBACK=2, LINE_OF_SIGHT="true",
                 AVOID_COURTYARDS="true", TARGET_PERCENT=99, EFFORT="fast")
    (warning,) = result.warnings
    assert 91 < result["COVERED_PERCENT"] <= 100 * 80000 / 86400 + 1e-6
    assert result["STATION_COUNT"] <= 4
    assert "courtyards" in warning and f"covers {math.floor(result['COVERED_PERCENT'])}" in warning


def test_it_keeps_to_roads_closed_ground_and_a_tolerance(run, site, tmp_path):
    road = LineString([point(200, 0), point(200, 400)])
    water, allowed = rectangle(80, 80, 120, 120), rectangle(-20, -20, 380, 420)
    layers = {name: write_layer(tmp_path / f"{name}.gpkg", [shape])
              for name, shape in {"ROADS": road, "NO_GO": water, "ALLOWED": allowed}.items()}
    result = run("place", **site, **layers, TOLERANCE=2, EFFORT="fast",
                 STATIONS=tmp_path / "out.gpkg", SITING=tmp_path / "siting.gpkg")
    assert result["COVERED_PERCENT"] >= 95 and read_layer(result["SITING"]) == []
    assert "changes what a station sees" in result.warnings[0]
    for station in map(Point, positions(result["STATIONS"])):
        assert station.distance(road) >= 6 and station.distance(water) >= 2
        assert allowed.buffer(-1.999).contains(station)
        assert station.distance(unary_union(town())) >= 4


def test_demand_is_seen_twice_from_the_candidates(run, site, tmp_path):
    poles = [point(x, y) for x in range(10, 400, 45) for y in range(10, 400, 100)]
    doors = [point(100 * i + 50, 100 * j + 29) for i in range(4) for j in range(4)]
    result = run("place", **site, CANDIDATES=write_layer(tmp_path / "poles.gpkg", poles),
                 REDUNDANCY=2, TARGET_PERCENT=100,
                 DEMAND=write_layer(tmp_path / "doors.gpkg", doors), EFFORT="fast",
                 STATIONS=tmp_path / "out.gpkg")
    stations = [row["geometry"] for row in read_layer(result["STATIONS"])]
    assert result["DEMAND_PERCENT"] == 100 and len(stations) <= 20
    assert all(station in poles for station in stations)
    assert all(sum(sees(station, door) for station in stations) >= 2 for door in doors)


def test_a_budget_goes_where_the_demand_is(run, site, tmp_path):
    blocks = write_layer(tmp_path / "blocks.gpkg", [
        rectangle(60, 60, 140, 140), rectangle(260, 260, 340, 340)], fields={"people": [1, 9]})
    result = run("place", **site, DEMAND=blocks, DEMAND_WEIGHT="people", MAX_STATIONS=1,
                 EFFORT="fast", STATIONS=tmp_path / "out.gpkg")
    (station,) = positions(result["STATIONS"])
    assert Point(station).distance(point(300, 300)) < 45
    assert result["DEMAND_PERCENT"] == pytest.approx(90, abs=0.5)


def test_types_and_existing_stations_have_their_own_mounts(run, site, tmp_path):
    low = write_layer(tmp_path / "low.gpkg", town(), fields={"height": [5.0] * 16})
    (tmp_path / "types.csv").write_text(
        "name,range,setback,cost,Height (m),blocked_range\npole,100,2,1,,10\nmast,100,2,1.05,60,\n")
    old = write_layer(tmp_path / "old.gpkg", [point(100, 100)],
                      fields={"height": ["12 m"], "blocked_range": [100]})
    result = run("place", BUILDINGS=low, BUILDING_HEIGHT="height", EXTENT=site["EXTENT"], RANGE=100,
                 LINE_OF_SIGHT="true", STATION_HEIGHT=4, STATION_TYPES=tmp_path / "types.csv",
                 EXISTING=old, EFFORT="fast", PACKAGE=tmp_path / "out.gpkg")
    *new, existing = by_number(result["PACKAGE"]).values()
    mounts = {(row["type"], row["height_m"], row["blocked_m"]) for row in new}
    assert ("mast", 60, 0) in mounts and mounts <= {("mast", 60, 0), ("pole", 4, 10)}
    assert (existing["height_m"], existing["blocked_m"]) == (12, 100)
    region = read_layer(result["PACKAGE"], "coverage")[-1]["geometry"]
    within_range = point(100, 100).buffer(100, 256).intersection(OPEN)
    assert region.area == pytest.approx(within_range.area, rel=1e-3)


@pytest.mark.parametrize("fields, outcome", [
    ({"Height (m)": ["12,5", "9"], "Blocked range [m]": ["1.200", "40,5"]}, (12.5, 1200)),
    ({"HEIGHT": ["30 ft", None], "blocked_ra": [40, None]}, (9.144, 40)),
    ({"blocked_range": ["1,200", "40"]}, "blocked_range is “1,200”"),
    ({"Height (ft)": [30, 30]}, "“Height (ft)” is not in metres"),
], ids=str)
def test_a_mount_is_read_as_people_write_it_or_refused(program, site, tmp_path, fields, outcome):
    old = write_layer(tmp_path / "old.gpkg", [point(100, 100), point(200, 200)], fields=fields)
    result = program("place", **{**site, "RANGE": 1500}, EXISTING=old, MAX_STATIONS=0,
                     EFFORT="fast", STATIONS=tmp_path / "out.gpkg")
    if isinstance(outcome, str):
        assert outcome in result.error
    else:
        first = read_layer(result["STATIONS"])[0]
        assert (first["height_m"], first["blocked_m"]) == pytest.approx(outcome)


def test_types_with_heights_in_feet_are_refused(program, site, tmp_path):
    (tmp_path / "types.csv").write_text("name,range,setback,cost,height_ft\npole,100,2,1,30\n")
    error = program("place", **site, STATION_TYPES=tmp_path / "types.csv").error
    assert "“height_ft” is not in metres" in error


def test_a_replan_meets_the_share_again(run, site, tmp_path):
    layout = run("place", **site, BLOCKED_RANGE=20, EFFORT="fast",
                 PACKAGE=tmp_path / "out.gpkg")["PACKAGE"]
    field = run("export", STATIONS=layout, FIELD_PACKAGE=tmp_path / "field.gpkg")["FIELD_PACKAGE"]
    untouched = run("replan", STATIONS=field, EFFORT="fast")
    assert (untouched["ADDED_COUNT"], untouched["MOVED_COUNT"]) == (0, 0)
    enter(field, 1, status="built")
    enter(field, 5, status="problem")
    result = run("replan", STATIONS=field, EFFORT="fast", PACKAGE=tmp_path / "second.gpkg")
    assert 95 <= result["COVERED_PERCENT"] < 100 and 1 <= result["ADDED_COUNT"] <= 2
    assert {row["blocked_m"] for row in by_number(result["PACKAGE"]).values()} == {20}


def test_a_sheet_shows_what_its_station_sees(pyqgis, site, tmp_path):
    layout = pyqgis("place", **site, MAX_STATIONS=1, EFFORT="fast",
                    PACKAGE=tmp_path / "out.gpkg")["PACKAGE"]
    pdf = pyqgis("export", STATIONS=layout, BUILDINGS=site["BUILDINGS"],
                 PDF=tmp_path / "a.pdf")["PDF"]
    subprocess.run(["pdftoppm", "-r", "50", "-png", "-f", "2", "-singlefile", pdf, pdf], check=True)
    red, _, blue = gdal.Open(f"{pdf}.png").ReadRaster(220, 205, 1, 1)
    assert blue > red + 20


@pytest.mark.parametrize("options, words", [
    ({"SHAPE": "square"}, "SHAPE=square"), ({"MAX_OVERLAP": 4}, "MAX_OVERLAP"),
    ({"METHOD": "strips"}, "LINE_OF_SIGHT"),
    ({"STATION_HEIGHT": 1}, "below RECEIVER_HEIGHT"), ({"BLOCKED_RANGE": 101}, "BLOCKED_RANGE"),
    ({"LINE_OF_SIGHT": "false", "BLOCKED_RANGE": 5}, "without LINE_OF_SIGHT"),
    ({"EXTENT": extent(0, 0, 20_000, 20_000)}, "A RANGE of 200 m would fit"),
])
def test_what_cannot_work_is_refused_by_name(run, site, options, words):
    assert words in run("place", **{**site, **options}).error


def test_a_city_with_heights_passes_the_checker(program, shared_data, check_sight, tmp_path):
    buildings = tmp_path / "near.gpkg"
    gdal.VectorTranslate(str(buildings), str(shared_data / "sites" / "tokyo_koenji.gpkg"),
                         layers=["buildings"], spatSRS="EPSG:32654",
                         spatFilter=(377800, 3951900, 378300, 3952400))
    result = program("place", BUILDINGS=buildings, BUILDING_HEIGHT="height", RANGE=100, SETBACK=3,
                     EXTENT="377900,378200,3952000,3952300 [EPSG:32654]", LINE_OF_SIGHT="true",
                     STATION_HEIGHT=25, BLOCKED_RANGE=30, TARGET_PERCENT=90, EFFORT="fast",
                     STATIONS=tmp_path / "out.gpkg")
    verdict = check_sight(result["STATIONS"], buildings, epsg=32654,
                          box="377900,3952000,378200,3952300", range=100, setback=3,
                          blocked_range=30, station_height=25, height_field="height", target=90)
    assert verdict["ok"]
    assert result["COVERED_PERCENT"] == pytest.approx(verdict["percent"], abs=0.01)
