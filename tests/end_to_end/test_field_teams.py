"""Teams, visiting order, hand-edited layers, and the way back from the field."""

import csv
import itertools
import math
import random
from collections import Counter

import pytest
from osgeo import ogr
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import distance_matrix
from shapely.geometry import MultiPoint

from sites import point, read_layer, town, write_layer


@pytest.fixture
def export(pyqgis, tmp_path):
    """Exports a file, or points with these fields. Returns the CSV's rows and the warnings."""
    serial = itertools.count()

    def run(stations, fields=None, crs=32635, **parameters):
        if isinstance(stations, list):
            shapes = [point(*s) if isinstance(s, tuple) else s for s in stations]
            stations = write_layer(tmp_path / f"{next(serial)}.gpkg", shapes, crs, fields=fields)
        result = pyqgis("export", STATIONS=stations, CSV=tmp_path / "out.csv", **parameters)
        with open(result["CSV"], encoding="utf-8-sig", newline="") as table:
            return list(csv.DictReader(table)), "\n".join(result.warnings)

    return run


def scatter(count, seed, size=1000):
    generator = random.Random(seed)
    return [(generator.uniform(0, size), generator.uniform(0, size)) for _ in range(count)]


def rounds(rows):
    teams = {}
    for row in rows:
        teams.setdefault(row["team"], []).append((float(row["easting"]), float(row["northing"])))
    return list(teams.values())


def length(path):
    return sum(map(math.dist, path, path[1:]))


def by_number(rows, field):
    return {int(row["station"]): row[field] for row in rows}


@pytest.mark.parametrize("count, teams", [(1, 1), (5, 5), (23, 4), (100, 7), (500, 12)])
def test_teams_are_of_like_size_and_do_not_mingle(export, count, teams):
    rows, _ = export(scatter(count, seed=teams), TEAMS=teams)
    assert sorted(int(row["station"]) for row in rows) == list(range(1, count + 1))
    sizes = Counter(row["team"] for row in rows).values()
    assert len(sizes) == teams and max(sizes) - min(sizes) <= 1
    hulls = [MultiPoint(stops).convex_hull for stops in rounds(rows)]
    assert not any(a.intersects(b) for a, b in itertools.combinations(hulls, 2))
    # An equal, square share of the ground has sides of 1000 / sqrt(teams).
    assert max(hull.length for hull in hulls) <= 1.2 * 4000 / math.sqrt(teams)


def test_each_village_gets_its_own_team(export):
    villages = [(0, 0), (3000, 200), (1500, 1500), (200, 2800), (2900, 3100)]
    stations = [(x + dx, y + dy) for x, y in villages for dx, dy in scatter(9, x, size=300)]
    rows, _ = export(stations, TEAMS=5)
    assert len({(row["team"], (int(row["station"]) - 1) // 9) for row in rows}) == 5


@pytest.mark.parametrize("seed", range(5))
def test_a_few_stops_are_in_the_shortest_order(export, seed):
    stations = scatter(8, seed)
    (path,) = rounds(export(stations)[0])
    assert length(path) == pytest.approx(min(map(length, itertools.permutations(stations))), 1e-4)


def test_many_stops_are_in_a_short_order(export):
    """No path is shorter than the spanning tree; the best is about 1.1 times as long."""
    (path,) = rounds(export(scatter(1000, seed=1))[0])
    assert length(path) <= 1.17 * minimum_spanning_tree(distance_matrix(path, path)).sum()


def test_stations_on_one_spot_or_one_line_are_shared_out(export):
    assert list(map(len, rounds(export([(5, 5)] * 30, TEAMS=3)[0]))) == [10, 10, 10]
    line = [(0, 10 * y) for y in random.Random(1).sample(range(30), 30)]
    assert list(map(length, rounds(export(line, TEAMS=3)[0]))) == [90, 90, 90]


def test_more_teams_than_stations_is_a_warning(export):
    rows, warnings = export([(0, 0), (50, 0)], TEAMS=9)
    assert [row["team"] for row in rows] == ["1", "2"]
    assert "more teams (9) than stations (2)" in warnings


def test_teams_across_the_antimeridian_stay_together(export):
    stations = [f"POINT({lon} -16.8)" for lon in (179.97, 179.999, -179.999, -179.97)]
    rows, _ = export(stations, crs=4326)
    assert [row["station"] for row in rows] in (list("1234"), list("4321"))
    assert by_number(rows, "longitude")[3] == "-179.99900000"


def test_missing_and_repeated_numbers_and_names_are_given_out(export):
    rows, warnings = export(scatter(5, seed=1), {
        "Station": [4, None, 4, 9, 2], "NAME": ["Mast", None, "Mast", " ", "S010"]})
    assert by_number(rows, "name") == {
        4: "Mast", 10: "S010 (10)", 11: "Mast (11)", 9: "S009", 2: "S010"}
    assert "repeat another's number" in warnings and "repeat another's name" in warnings


def test_each_point_of_a_multipoint_is_a_station(export):
    stations = [MultiPoint([point(0, 0), point(90, 0)]), None, "POINT Z (385000 6671200 31)"]
    rows, warnings = export(stations, {"name": ["Pair", "Nowhere", "High"]})
    assert by_number(rows, "name") == {1: "Pair", 2: "Pair (2)", 3: "High"}
    assert "no geometry" in warnings


def test_fields_that_only_share_a_name_with_ours_are_kept(export):
    (row,), warnings = export([(0, 0)], {"station": ["A-12"], "team": ["Night shift"],
                                         "range_m": ["far"], "notes": ["Gate\x07 code\nis 4"]})
    assert "range_m is “far” for feature 1" in warnings
    assert (row["station"], row["name"], row["team"], row["range_m"]) == ("1", "A-12", "1", "")
    assert (row["src_statio"], row["src_team"], row["src_range_"]) == ("A-12", "Night shift", "far")
    assert row["notes"] == "Gate code\nis 4"


def test_a_station_without_a_setback_gets_the_largest_or_the_given_one(export):
    stations, fields = scatter(3, seed=1), {"setback_m": [5.0, None, 12.0]}
    assert by_number(export(stations, fields)[0], "setback_m")[2] == "12.000"
    assert by_number(export(stations, fields, SETBACK=30)[0], "setback_m") == {
        1: "5.000", 2: "30.000", 3: "12.000"}
    rows, warnings = export(stations)
    assert rows[0]["setback_m"] == "" and "No hazard rings" in warnings


def test_a_station_too_near_a_building_is_named(export, tmp_path):
    _, warnings = export([(0, 0), (21, 50)], {"name": ["Safe", "Risky"]}, SETBACK=10,
                         BUILDINGS=write_layer(tmp_path / "town.gpkg", town()))
    assert "nearer to a building than their setback: 1 (Risky)" in warnings


def test_the_clearance_of_a_moved_station_is_not_passed_on(export, pyqgis, small_site, tmp_path):
    planned = read_layer(pyqgis("place", **small_site, EFFORT="fast",
                                STATIONS=tmp_path / "planned.gpkg")["STATIONS"])[:2]
    fields = {name: [row[name] for row in planned] for name in ("station", "lon", "lat", "clear_m")}
    rows, _ = export([planned[0]["geometry"], point(24, 50)], fields)
    assert by_number(rows, "clearance") == {1: f"{planned[0]['clear_m']:.3f}", 2: ""}


def test_nothing_to_export_is_an_error(pyqgis, tmp_path):
    stations = write_layer(tmp_path / "one.gpkg", [point(0, 0)])
    assert "nothing to write" in pyqgis("export", STATIONS=stations).error
    empty = write_layer(tmp_path / "empty.gpkg", [None], kind=ogr.wkbPoint)
    assert "is empty" in pyqgis("export", STATIONS=empty, GPX=tmp_path / "a.gpx").error
    buildings = write_layer(tmp_path / "town.gpkg", town())
    result = pyqgis("export", STATIONS=empty, BUILDINGS=buildings, GPX=tmp_path / "a.gpx")
    assert "no points" in result.error
    assert not (tmp_path / "a.gpx").exists()


def test_the_field_package_comes_back_into_audit_place_and_export(
    export, pyqgis, small_site, tmp_path
):
    layout = pyqgis("place", **small_site, EFFORT="fast", PACKAGE=tmp_path / "layout.gpkg")
    field = pyqgis("export", STATIONS=layout["PACKAGE"], TEAMS=2,
                   FIELD_PACKAGE=tmp_path / "field.gpkg")["FIELD_PACKAGE"]
    untouched = pyqgis("audit", **small_site, STATIONS=field)
    assert (untouched["VIOLATION_COUNT"], untouched["UNCOVERED_AREA"]) == (0, 0)
    assert pyqgis("place", **small_site, EXISTING=field)["STATION_COUNT"] == 0

    pyqgis.script("""
from qgis.PyQt.QtCore import QDate
layer = QgsVectorLayer(path + "|layername=stations")
QgsProject.instance().addMapLayer(layer)
with edit(layer):
    first = next(layer.getFeatures('"station" = 1'))
    first["status"], first["notes"], first["surveyed"] = "problem", "Roof", QDate(2024, 5, 17)
    layer.updateFeature(first)
    layer.changeGeometry(first.id(), QgsGeometry.fromWkt(moved))
    layer.addFeature(QgsVectorLayerUtils.createFeature(
        layer, QgsGeometry.fromWkt(added), {}, layer.createExpressionContext()))
""", path=field, moved=point(21, 50).wkt, added=point(200, 200).wkt)

    edited = pyqgis("audit", **small_site, STATIONS=field, VIOLATIONS=tmp_path / "wrong.gpkg")
    assert [(v["station"], v["short_m"]) for v in read_layer(edited["VIOLATIONS"])] == [(1, 6)]
    rows, _ = export(field)
    first, added = (row for row in sorted(rows, key=lambda row: int(row["station"]))
                    if int(row["station"]) in (1, layout["STATION_COUNT"] + 1))
    assert (first["status"], first["notes"], first["surveyed"]) == ("problem", "Roof", "2024-05-17")
    assert (added["status"], added["range_m"], added["setback_m"]) == ("new", "100.000", "10.000")
    assert not any(name.startswith("src_") for name in first)
