"""`feasibility`, on one building whose middle is 160 m from the nearest legal position."""

import pytest

from sites import extent, point, read_layer, rectangle, write_layer


@pytest.fixture
def site(tmp_path):
    return {
        "BUILDINGS": write_layer(tmp_path / "fortress.gpkg", [rectangle(100, 100, 400, 400)]),
        "EXTENT": extent(0, 0, 500, 500),
        "SETBACK": 10,
        "RESOLUTION": 1,
    }


def test_qgis_process_shows_unreachable_ground_and_keep_out(qgis_process, site, tmp_path):
    result = qgis_process("feasibility", **site, RANGE=100, UNREACHABLE=tmp_path / "u.gpkg",
                          KEEP_OUT=tmp_path / "k.gpkg")
    assert result["FEASIBLE"] is False
    (ground,) = read_layer(result["UNREACHABLE"])
    assert ground["geometry"].contains(rectangle(190.01, 190.01, 309.99, 309.99))
    assert ground["area_m2"] == pytest.approx(120 * 120, rel=0.06)
    (keep_out,) = read_layer(result["KEEP_OUT"])
    assert keep_out["geometry"].bounds == pytest.approx(rectangle(90, 90, 410, 410).bounds, abs=1.1)


@pytest.mark.parametrize("shape", ["circle", "square"])
def test_needed_range_is_where_the_verdict_turns(pyqgis, site, shape):
    needed = pyqgis("feasibility", **site, SHAPE=shape, RANGE=100)["NEEDED_RANGE"]
    assert 160 <= needed <= 163
    assert pyqgis("feasibility", **site, SHAPE=shape, RANGE=needed)["FEASIBLE"] is True
    assert pyqgis("feasibility", **site, SHAPE=shape, RANGE=159)["FEASIBLE"] is False
    layout = pyqgis("place", **site, SHAPE=shape, RANGE=needed, EFFORT="fast")
    assert (layout["FEASIBLE"], layout["UNCOVERED_AREA"]) == (True, 0)


def test_options_change_the_verdict(pyqgis, site, tmp_path):
    def feasible(**options):
        return pyqgis("feasibility", **site, **options)["FEASIBLE"]

    centre = write_layer(tmp_path / "centre.gpkg", [point(250, 250)])
    corner = write_layer(tmp_path / "corner.gpkg", [point(1, 1)])
    moat = write_layer(tmp_path / "moat.gpkg", [rectangle(50, 50, 450, 450)])
    assert feasible(RANGE=170)
    assert feasible(RANGE=100, EXISTING=centre)
    assert not feasible(RANGE=170, NO_GO=moat)
    assert not feasible(RANGE=170, SETBACK_EXPRESSION="40")
    assert feasible(RANGE=800, CANDIDATES=corner)
    assert not feasible(RANGE=800, CANDIDATES=corner, REDUNDANCY=2)
