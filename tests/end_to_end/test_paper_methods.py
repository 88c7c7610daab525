"""METHOD=greedy, checkerboard and strips."""

import pytest

from sites import (
    assert_safe_and_complete, extent, layer_names, point, positions, read_layer, rectangle, town,
    write_layer,
)

METHODS = ["greedy", "checkerboard", "strips"]


@pytest.mark.parametrize("method, guarantees", [
    ("greedy", ["(the discrete optimum)", "on the same keep-out"]),
    ("checkerboard", ["at most 4 times", "at most 16 times"]),
    ("strips", ["at most 2 times"]),
])
def test_writes_what_search_writes_and_names_its_guarantee(
    pyqgis, small_site, tmp_path, method, guarantees
):
    site = {**small_site, "SHAPE": "square"}
    search = pyqgis("place", **site, EFFORT="fast", PACKAGE=tmp_path / "search.gpkg")
    result = pyqgis("place", **site, METHOD=method, PACKAGE=tmp_path / "method.gpkg")
    assert layer_names(result["PACKAGE"]) == layer_names(search["PACKAGE"])
    assert result.values.keys() == search.values.keys()
    assert (result["COVERED_PERCENT"], result["FEASIBLE"]) == (100, True)
    stations = positions(result["PACKAGE"], "stations")
    assert result["LOWER_BOUND"] <= result["STATION_COUNT"] == len(set(stations))
    for guarantee in guarantees:
        assert guarantee in result.log


@pytest.mark.parametrize("method", METHODS)
def test_circles_cover_an_odd_rectangle_and_claim_no_ratio(pyqgis, small_site, tmp_path, method):
    box = (0.123, -0.77, 401.456, 389.0001)
    result = pyqgis("place", **{**small_site, "EXTENT": extent(*box)}, METHOD=method,
                    RESOLUTION=0.7, STATIONS=tmp_path / "stations.gpkg")
    assert_safe_and_complete(positions(result["STATIONS"]), town(), rectangle(*box), 100, 10, 1e-6)
    assert "no ratio is proven for circles" in result.log
    assert "at most" not in result.log


@pytest.mark.parametrize("method, shape, reach", [
    ("greedy", "square", 90), ("checkerboard", "square", 90),
    ("greedy", "circle", 120), ("checkerboard", "circle", 120),
])
def test_manhattan(pyqgis, shared_data, check_layout, tmp_path, method, shape, reach):
    buildings = f"{shared_data}/sites/manhattan_midtown.gpkg|layername=buildings"
    result = pyqgis("place", BUILDINGS=buildings, RANGE=reach, SETBACK=6, SHAPE=shape,
                    EXTENT="584300,586200,4510100,4511200 [EPSG:32618]", RESOLUTION=1,
                    METHOD=method, EFFORT="fast", STATIONS=tmp_path / "stations.gpkg")
    verdict = check_layout(result["STATIONS"], buildings, epsg=32618, range=reach, setback=6,
                           box="584300,4510100,586200,4511200", shape=shape)
    assert verdict["ok"] and verdict["uncovered_m2"] == 0


@pytest.mark.parametrize("shape", ["square", "circle"])
def test_strips_on_the_sample(qgis_process, sample_data, check_layout, tmp_path, shape):
    buildings = sample_data / "buildings.gpkg"
    result = qgis_process("place", BUILDINGS=buildings, RANGE=200, SETBACK=5, SHAPE=shape,
                          EXTENT="666120,668900,5672900,5674700 [EPSG:32642]", RESOLUTION=1,
                          METHOD="strips", EFFORT="fast", STATIONS=tmp_path / "stations.gpkg")
    verdict = check_layout(result["STATIONS"], buildings, epsg=32642, range=200, setback=5,
                           box="666120,5672900,668900,5674700", shape=shape)
    assert verdict["ok"] and verdict["uncovered_m2"] == 0


def test_greedy_takes_candidates_and_existing_stations(pyqgis, small_site, tmp_path):
    poles = [point(100 * i + 0.01 * j, 100 * j) for i in range(4) for j in range(5)]
    candidates = write_layer(tmp_path / "poles.gpkg", poles, fields={"pole": list(range(20))})
    existing = write_layer(tmp_path / "masts.gpkg", [point(100, 100)])
    result = pyqgis("place", **small_site, SHAPE="square", METHOD="greedy", CANDIDATES=candidates,
                    EXISTING=existing, STATIONS=tmp_path / "stations.gpkg")
    assert result["COVERED_PERCENT"] == 100
    new = [row for row in read_layer(result["STATIONS"]) if row["status"] == "new"]
    assert new and all(row["geometry"] == poles[row["pole"]] for row in new)


def assert_refused(result, *words):
    assert not result.ok
    for word in (*words, "METHOD=search"):
        assert word in result.error


@pytest.mark.parametrize("method", METHODS)
def test_refuses_what_it_cannot_do(pyqgis, small_site, tmp_path, method):
    site = {**small_site, "METHOD": method, "STATIONS": tmp_path / "stations.gpkg"}
    bent = write_layer(tmp_path / "bent.gpkg",
                       [rectangle(0, 0, 400, 400).difference(rectangle(300, 300, 400, 400))])
    hall = write_layer(tmp_path / "hall.gpkg", [rectangle(50, 50, 350, 350)])
    place = "° N"
    assert_refused(pyqgis("place", **{**site, "EXTENT": None}, AREA=bent), "rectangle", place)
    assert_refused(pyqgis("place", **{**site, "BUILDINGS": hall}), "o cover exists", place)
    for option, value in [("MAX_STATIONS", 3), ("TARGET_PERCENT", 90), ("REDUNDANCY", 2),
                          ("MAX_OVERLAP", 4)]:
        assert_refused(pyqgis("place", **site, **{option: value}), option, method)
    assert not site["STATIONS"].exists()


def test_says_when_only_the_inscribed_square_falls_short(pyqgis, small_site, tmp_path):
    site = {**small_site,
            "BUILDINGS": write_layer(tmp_path / "hall.gpkg", [rectangle(120, 120, 280, 280)])}
    assert pyqgis("feasibility", **site)["FEASIBLE"]
    assert_refused(pyqgis("place", **site, METHOD="checkerboard"), "inscribed square", "70.71 m")


def test_strips_turn_to_the_thin_direction_or_refuse(pyqgis, small_site, tmp_path):
    wide, tall = rectangle(20, 190, 380, 210), rectangle(190, 20, 210, 380)
    site = {**small_site, "SHAPE": "square", "METHOD": "strips"}
    for name, wall in [("wide", wide), ("tall", tall)]:
        walls = write_layer(tmp_path / f"{name}.gpkg", [wall])
        assert pyqgis("place", **{**site, "BUILDINGS": walls})["STATION_COUNT"] == 4
    cross = write_layer(tmp_path / "cross.gpkg", [wide, tall])
    assert_refused(pyqgis("place", **{**site, "BUILDINGS": cross}), "not thin", "380 m", "° N")
