"""Polygons in place of a range, and the keys that tie them to the candidates."""

import pytest

from sites import extent, point, read_layer, rectangle, write_layer

# The first two cover all that can be reached. The third is the largest, and lies far from its mast.
AREAS = [rectangle(0, 0, 200, 100), rectangle(200, 0, 400, 100), rectangle(50, 0, 350, 100)]
MASTS = [point(10, 10), point(390, 10), point(490, 10)]


def site_with(folder, mast_keys="abc", area_keys="abc", key="id", masts=MASTS):
    return {
        "EXTENT": extent(0, 0, 500, 100), "SERVICE_KEY": key,
        "CANDIDATES": write_layer(folder / "masts.gpkg", masts, fields={key: list(mast_keys)}),
        "SERVICE_AREAS": write_layer(folder / "areas.gpkg", AREAS, fields={key: list(area_keys)}),
    }


def test_the_fewest_polygons_cover_what_any_can(qgis, tmp_path):
    site = site_with(tmp_path)
    result = qgis("place", **site, PACKAGE=tmp_path / "out.gpkg", REPORT=tmp_path / "out.html")
    assert (result["STATION_COUNT"], result["COVERED_PERCENT"]) == (2, pytest.approx(80))
    assert result["FEASIBLE"] is False and "service area of no usable" in result.warnings[0]
    stations = read_layer(result["PACKAGE"], "stations")
    assert [(row["src_id"], row["range_m"]) for row in stations] == [("a", None), ("b", None)]
    for row, area in zip(read_layer(result["PACKAGE"], "coverage"), AREAS):
        assert row["geometry"].equals(area)
    assert [gap["reason"] for gap in read_layer(result["PACKAGE"], "gaps")] == ["unreachable"]

    for candidates in (site["CANDIDATES"], None):
        audit = qgis("audit", **{**site, "CANDIDATES": candidates}, STATIONS=result["PACKAGE"])
        assert (audit["COVERED_PERCENT"], audit.warnings) == (pytest.approx(80), [])
    assert "cannot honour SERVICE_AREAS" in qgis("replan", STATIONS=result["PACKAGE"]).error


def test_a_budget_demand_and_a_capacity_work_on_them(program, tmp_path):
    site = site_with(tmp_path)
    result = program("place", **site, MAX_STATIONS=1)
    assert result["COVERED_PERCENT"] == pytest.approx(60)
    assert 60 - 1e-6 <= result["BEST_POSSIBLE_PERCENT"] <= 80
    blocks = write_layer(tmp_path / "blocks.gpkg", [rectangle(360, 0, 440, 50)])
    assert program("place", **site, DEMAND=blocks)["DEMAND_PERCENT"] == pytest.approx(50)
    homes = write_layer(tmp_path / "homes.gpkg", [point(100, 50), point(350, 100)])
    assert program("place", **site, DEMAND=homes)["STATION_COUNT"] == 1
    assert program("place", **site, DEMAND=homes, CAPACITY=1)["STATION_COUNT"] == 2


def test_sectors_of_one_mast_are_told_apart_by_their_keys(program, tmp_path):
    site = site_with(tmp_path, masts=[MASTS[0]] * 3)
    result = program("place", **site, MAX_STATIONS=1, STATIONS=tmp_path / "out.gpkg")
    audit = program("audit", **site, STATIONS=result["STATIONS"])
    assert audit["COVERED_PERCENT"] == pytest.approx(60)
    bare = write_layer(tmp_path / "bare.gpkg", [MASTS[0]])
    assert "stands on several CANDIDATES" in program("audit", **site, STATIONS=bare).error


@pytest.mark.parametrize("masts, areas, words", [
    ([1, 2, 3], [1.0, 2.0, 3.0], None),
    ([1, 2, 3], ["1", " 2", "3 "], None),
    ([1, 2, 3], ["1", "02", "3"], "“2” in CANDIDATES and “02” in SERVICE_AREAS differ only"),
    (["a", "Mast B", "c"], ["a", "mast  b", "c"], "differ only in how they are written"),
    ("aba", "abc", "feature 1 and feature 3 both have the key “a”"),
    ("abc", "xyz", "no value of “id” is in both layers"),
], ids=str)
def test_keys_match_or_are_refused(program, tmp_path, masts, areas, words):
    result = program("place", **site_with(tmp_path, masts, areas))
    assert words in result.error if words else result["COVERED_PERCENT"] == pytest.approx(80)


def test_keys_that_match_nothing_are_named(program, tmp_path):
    result = program("place", **site_with(tmp_path, ["a", None, "c"], ["a", None, "c"]))
    assert result["COVERED_PERCENT"] == pytest.approx(70)
    assert "reach nothing: 1 (feature ids 2)" in result.warnings[0]
    assert "were left out: 1 (feature ids 2)" in result.warnings[1]


def test_what_service_areas_exclude_is_refused_by_name(program, tmp_path):
    site = site_with(tmp_path)
    for name, value in {"CANDIDATES": None, "SERVICE_KEY": None, "TOLERANCE": 2, "REDUNDANCY": 2,
                        "MAX_OVERLAP": 3, "LINE_OF_SIGHT": True, "METHOD": "greedy",
                        "EXISTING": site["CANDIDATES"],
                        "STATION_TYPES": site["CANDIDATES"]}.items():
        error = program("place", **{**site, name: value}).error
        assert "SERVICE_AREAS" in error and name in error
    assert "has no field “mast”" in program("place", **{**site, "SERVICE_KEY": "mast"}).error
