"""A parameter that cannot be honoured is refused by name, never ignored."""

import pytest

from sites import extent, point, rectangle, town, write_layer


def test_qgis_process_refuses_a_misspelt_name(qgis_process, small_site):
    error = qgis_process("place", **small_site, SETBAK=50).error
    assert "no parameter SETBAK. Did you mean SETBACK?" in error


@pytest.mark.parametrize(
    "parameters, words",
    [
        ({"range": 50}, "Did you mean RANGE?"),
        ({"OUTPUT": "out.gpkg"}, "no parameter OUTPUT. It takes BUILDINGS"),
        ({"RANGE": float("nan")}, "RANGE is “nan”, which is not a number"),
        ({"SETBACK": "nan"}, "SETBACK is “nan”"),
        ({"RANGE": "inf"}, "RANGE is “inf”"),
        ({"SETBACK": "12,5"}, "SETBACK is “12,5”"),
        ({"RANGE": "100m"}, "without a unit"),
        ({"SETBACK": ""}, "SETBACK (Setback) has no value"),
        ({"SETBACK": -1}, "SETBACK is -1. Give 0 or more"),
        ({"SETBACK": ["5", "50"]}, "SETBACK is given more than once"),
        ({"RANGE": 0, "SETBACK": 0}, "RANGE is 0"),
        ({"SETBACK": 100}, "SETBACK (100 m) must be below RANGE (100 m)"),
        ({"RESOLUTION": 0}, "RESOLUTION is 0"),
        ({"SHAPE": "hexagon"}, "Choose one of: circle, square"),
        ({"METHOD": 1}, "Choose one of: search, greedy, checkerboard, strips"),
        ({"AVOID_COURTYARDS": "perhaps"}, "Give true or false"),
        ({"REDUNDANCY": 1.5}, "Give a whole number"),
        ({"REDUNDANCY": 9}, "Give 8 or less"),
        ({"TARGET_PERCENT": 0}, "TARGET_PERCENT is 0"),
        ({"TARGET_PERCENT": 101}, "Give 100 or less"),
        ({"EXTENT": "here"}, "EXTENT is “here”"),
        ({"EXTENT": "385000,6671000,385400,nan"}, "EXTENT is"),
        ({"EXTENT": "385400,385000,6671000,6671400"}, "The order is xmin,xmax,ymin,ymax"),
        ({"EXTENT": "0,1,0,1 [EPSG:999999]"}, "no CRS that QGIS knows"),
        ({"EXTENT": extent(0, 0, 400, 0)}, "The area is empty"),
        ({"EXTENT": None, "BUILDINGS": None}, "Give BUILDINGS, an AREA or an EXTENT"),
        ({"MAX_STATIONS": 3, "TARGET_PERCENT": 90}, "MAX_STATIONS and TARGET_PERCENT"),
        ({"REDUNDANCY": 3, "MAX_OVERLAP": 2}, "MAX_OVERLAP is below REDUNDANCY"),
        ({"SEPARATION": 30}, "SEPARATION applies only with a REDUNDANCY above 1"),
        ({"DEMAND_WEIGHT": "people"}, "DEMAND_WEIGHT has no meaning without DEMAND"),
        ({"EXISTING_RANGE": "reach"}, "EXISTING_RANGE has no meaning without EXISTING"),
        ({"BUILDINGS": None, "SETBACK_EXPRESSION": "5"}, "no meaning without BUILDINGS"),
        ({"METHOD": "greedy", "REDUNDANCY": 2}, "METHOD=greedy cannot honour REDUNDANCY"),
        ({"SETBACK_EXPRESSION": "5 +"}, "nor a valid expression"),
        ({"SETBACK_EXPRESSION": "setbak"}, "BUILDINGS has no field “setbak”"),
        ({"SETBACK_EXPRESSION": "if($id = 3, -2, 5)"}, "gives -2 for feature 3"),
        ({"SETBACK_EXPRESSION": "if($id = 4, 'wide', 5)"}, "gives “wide” for feature 4"),
        ({"SETBACK_EXPRESSION": "to_int('wide')"}, "fails for feature 1"),
    ],
    ids=str,
)
def test_refusal(pyqgis, small_site, parameters, words):
    assert words in pyqgis("place", **{**small_site, **parameters}).error


def test_refusals_that_concern_layers(pyqgis, small_site, tmp_path):
    area = write_layer(tmp_path / "area.gpkg", [rectangle(0, 0, 400, 400)])
    assert "AREA and EXTENT" in pyqgis("place", **small_site, AREA=area).error
    homes = write_layer(tmp_path / "homes.gpkg", [point(5, 5)])
    assert "cannot honour DEMAND" in pyqgis(
        "place", **small_site, DEMAND=homes, METHOD="greedy").error
    empty = {**small_site, "EXTENT": None, "AREA": f"{area}|subset=fid = 0"}
    assert "The area is empty" in pyqgis("place", **empty).error


def test_blank_buildings_get_a_warning(pyqgis, small_site):
    (warning,) = pyqgis("feasibility", **{**small_site, "BUILDINGS": ""}).warnings
    assert "BUILDINGS is blank" in warning
    assert pyqgis("feasibility", **{**small_site, "BUILDINGS": None}).warnings == []


def test_words_for_no_are_not_taken_for_yes(pyqgis, tmp_path):
    block = rectangle(20, 20, 380, 380).difference(rectangle(40, 40, 360, 360))
    site = {"BUILDINGS": write_layer(tmp_path / "block.gpkg", [block]), "RANGE": 100,
            "SETBACK": 5, "EXTENT": extent(0, 0, 400, 400)}
    assert pyqgis("feasibility", **site, AVOID_COURTYARDS="no")["FEASIBLE"] is True
    assert pyqgis("feasibility", **site, AVOID_COURTYARDS="Yes")["FEASIBLE"] is False


def test_field_whose_name_is_no_expression(pyqgis, small_site, tmp_path):
    buildings = write_layer(tmp_path / "named.gpkg", town(), fields={"Setback (m)": [39.0] * 16})
    stations = write_layer(tmp_path / "one.gpkg", [point(0, 10)])
    result = pyqgis("audit", **{**small_site, "BUILDINGS": buildings}, STATIONS=stations,
                    SETBACK_EXPRESSION="Setback (m)")
    assert result["VIOLATION_COUNT"] == 1


@pytest.mark.parametrize("algorithm", ["place", "feasibility"])
def test_no_legal_position_is_a_result_with_its_cause(pyqgis, small_site, algorithm):
    result = pyqgis(algorithm, **{**small_site, "SETBACK": 60})
    assert (result["FEASIBLE"], result["NEEDED_RANGE"]) == (False, None)
    assert result.values.get("STATION_COUNT", 0) == 0
    assert any("no legal position at all" in warning for warning in result.warnings)
