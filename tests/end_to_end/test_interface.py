"""What scripts, models and saved projects rely on. Names may be added here, never changed."""

import pytest
from shapely.geometry import LineString

from harness import ROOT
from sites import open_layer, point, write_layer

PLACES = {"INPUT_CRS": ("crs", None), "DATUM_TRANSFORMATION": ("string", None)}
SITE = {
    "BUILDINGS": ("source", None), "AREA": ("source", None), "EXTENT": ("extent", None),
    "RANGE": ("distance", 200), "SETBACK": ("distance", 20), "SHAPE": ("enum", "circle"),
    "RESOLUTION": ("distance", None), "METRIC_CRS": ("crs", None),
    "SETBACK_EXPRESSION": ("expression", None), "NO_GO": ("source", None),
    "AVOID_COURTYARDS": ("boolean", False), "EXISTING": ("source", None),
    "EXISTING_RANGE": ("field", None), "CANDIDATES": ("source", None),
    "REDUNDANCY": ("number", 1), "SEPARATION": ("distance", 10), "STATION_TYPES": ("source", None),
    **PLACES, "TOLERANCE": ("distance", 0), "ROADS": ("source", None),
    "ROAD_WIDTH": ("expression", "8"), "ALLOWED": ("source", None),
}
GOAL = {"DEMAND": ("source", None), "DEMAND_WEIGHT": ("field", None),
        "MAX_OVERLAP": ("number", None), "LINE_OF_SIGHT": ("boolean", False),
        "BLOCKED_RANGE": ("distance", 0), "BUILDING_HEIGHT": ("expression", None),
        "STATION_HEIGHT": ("distance", 6), "RECEIVER_HEIGHT": ("distance", 1.5)}
NOT_IN_REPLAN = {"CAPACITY": ("number", None), "SERVICE_AREAS": ("source", None),
                 "SERVICE_KEY": ("field", None)}
COVER = ["COVERED_PERCENT", "UNCOVERED_AREA", "DEMAND_PERCENT"]


def sinks(*names):
    return {name: ("sink", None) for name in names}


def files(*names):
    return {name: ("fileDestination", None) for name in names}


PARAMETERS = {
    "place": {
        **SITE, **GOAL, "METHOD": ("enum", "search"), "EFFORT": ("enum", "balanced"),
        "TIME_LIMIT": ("number", None), "SEED": ("number", 1), "THREADS": ("number", None),
        "MAX_STATIONS": ("number", None), "TARGET_PERCENT": ("number", None),
        **sinks("STATIONS", "COVERAGE", "HAZARD", "SITING", "GAPS", "UNSERVED", "KEEP_OUT"),
        **files("PACKAGE", "REPORT"), **NOT_IN_REPLAN,
    },
    "audit": {
        **SITE, **GOAL, "STATIONS": ("source", None), "RANGE": ("distance", None),
        "SETBACK": ("distance", None), "BLOCKED_RANGE": ("distance", None),
        "STATION_HEIGHT": ("distance", None), **sinks("VIOLATIONS", "GAPS", "UNSERVED"),
        **files("REPORT"), **NOT_IN_REPLAN,
    },
    "feasibility": {**SITE, **sinks("UNREACHABLE", "KEEP_OUT")},
    "placealongline": {
        **{name: SITE[name] for name in ("BUILDINGS", "RANGE", "SETBACK", "METRIC_CRS",
                                         "SETBACK_EXPRESSION", "NO_GO", "TOLERANCE", "ALLOWED")},
        "LINES": ("source", None), **PLACES, **sinks("STATIONS", "GAPS"),
    },
    "export": {
        "STATIONS": ("source", None), "BUILDINGS": ("source", None), "TEAMS": ("number", 1),
        "SETBACK": ("distance", None), "SHAPE": ("enum", "circle"), "METRIC_CRS": ("crs", None),
        **PLACES, "DECIMAL_COMMA": ("boolean", False), "ROADS": ("source", None),
        "SITING": ("source", None), "TITLE": ("string", None), "TEAM_FILES": ("boolean", False),
        "ONLY_TO_VISIT": ("boolean", False), "BASE_MAP": ("boolean", False),
        **files("GPX", "KML", "CSV", "PDF", "FIELD_PACKAGE"),
    },
}
RECALLED = ["RANGE", "SETBACK", "TOLERANCE", "ROAD_WIDTH", "SHAPE", "REDUNDANCY", "SEPARATION",
            "BLOCKED_RANGE", "STATION_HEIGHT", "RECEIVER_HEIGHT"]


def place_without(*names):
    return {name: kind for name, kind in PARAMETERS["place"].items() if name not in names}


PARAMETERS["leastrange"] = place_without(
    *NOT_IN_REPLAN, "RANGE", "STATION_TYPES", "METHOD", "TARGET_PERCENT", "MAX_OVERLAP",
    "LINE_OF_SIGHT", "BLOCKED_RANGE", "BUILDING_HEIGHT", "STATION_HEIGHT", "RECEIVER_HEIGHT")
PARAMETERS["replan"] = {
    **place_without(*NOT_IN_REPLAN),
    **{name: (PARAMETERS["place"][name][0], None) for name in RECALLED},
    "STATIONS": ("source", None), "RETURNED": ("multilayer", None),
    "REJECT_RADIUS": ("distance", 15), **sinks("LAYOUT"),
}
VALUES = {
    "place": ["STATION_COUNT", "LOWER_BOUND", "TOTAL_COST", *COVER, "FEASIBLE", "NEEDED_RANGE",
              "COST_BOUND", "BEST_POSSIBLE_PERCENT"],
    "audit": ["VIOLATION_COUNT", *COVER],
    "feasibility": ["FEASIBLE", "NEEDED_RANGE"],
    "placealongline": ["STATION_COUNT", "UNCOVERED_LENGTH", "FEASIBLE"],
    "export": [],
}
VALUES["replan"] = [*VALUES["place"], "MOVED_COUNT", "ADDED_COUNT"]
VALUES["leastrange"] = [*VALUES["place"], "RANGE_FOUND"]
CHOICES = {
    "SHAPE": ["circle", "square"],
    "METHOD": ["search", "greedy", "checkerboard", "strips"],
    "EFFORT": ["fast", "balanced", "thorough"],
}
STATION_FIELDS = ["station", "name", "status", "type", "lon", "lat", "range_m", "setback_m",
                  "clear_m"]
GAP_FIELDS = ["gap", "area_m2", "reason", "lon", "lat"]
FIELDS = {
    "place": {
        "STATIONS": [*STATION_FIELDS, "room_m", "pinned_by"], "SITING": ["station", "room_m"],
        "COVERAGE": ["station", "range_m"], "HAZARD": ["station", "setback_m"],
        "GAPS": GAP_FIELDS, "KEEP_OUT": ["cell_m"],
        "UNSERVED": ["demand", "weight", "unserved", "reason", "lon", "lat"],
    },
    "audit": {
        "VIOLATIONS": ["station", "name", "kind", "building", "no_go", "other", "distance_m",
                       "required_m", "short_m", "lon", "lat", "road"],
        "GAPS": GAP_FIELDS,
    },
    "feasibility": {"UNREACHABLE": GAP_FIELDS, "KEEP_OUT": ["cell_m"]},
    "placealongline": {
        "STATIONS": [*STATION_FIELDS, "line", "chainage"],
        "GAPS": ["gap", "length_m", "reason", "lon", "lat", "line", "from_m", "to_m"],
    },
}


@pytest.fixture(scope="module")
def algorithms(pyqgis):
    return pyqgis.script(
        """
result = {}
for algorithm in QgsApplication.processingRegistry().providerById("stationlayout").algorithms():
    parameters = algorithm.parameterDefinitions()
    result[algorithm.name()] = {
        "parameters": {p.name(): [p.type(), p.defaultValue()] for p in parameters},
        "choices": {p.name(): p.options() for p in parameters if p.type() == "enum"},
        "values": [output.name() for output in algorithm.outputDefinitions()
                   if not algorithm.parameterDefinition(output.name())],
        "help": [algorithm.shortHelpString(), *(p.help() for p in parameters)],
    }
"""
    )


def test_algorithm_ids(algorithms):
    assert set(algorithms) == set(PARAMETERS)


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters_and_values(algorithms, name):
    algorithm = algorithms[name]
    assert {key: tuple(kind) for key, kind in algorithm["parameters"].items()} == PARAMETERS[name]
    assert algorithm["values"] == VALUES[name]
    assert algorithm["choices"] == {key: CHOICES[key] for key in PARAMETERS[name] if key in CHOICES}
    assert all(algorithm["help"])


@pytest.mark.parametrize("name", FIELDS)
def test_field_names_survive_a_shapefile(pyqgis, small_site, tmp_path, name):
    road = LineString([point(0, 0), point(400, 0)])
    inputs = {
        "place": {**small_site, "EFFORT": "fast"},
        "audit": {**small_site, "STATIONS": write_layer(tmp_path / "one.gpkg", [point(0, 0)])},
        "feasibility": small_site,
        "placealongline": {"LINES": write_layer(tmp_path / "road.geojson", [road])},
    }
    outputs = {output: tmp_path / f"{output}.shp" for output in FIELDS[name]}
    result = pyqgis(name, **inputs[name], **outputs)
    for output, fields in FIELDS[name].items():
        _dataset, layer = open_layer(result[output])
        assert [field.GetName() for field in layer.schema] == fields


def test_reference_names_everything(algorithms):
    reference = (ROOT / "docs" / "reference.md").read_text()
    for name, algorithm in algorithms.items():
        fields = [field for layer in FIELDS.get(name, {}).values() for field in layer]
        for word in [name, *algorithm["parameters"], *algorithm["values"], *fields]:
            assert f"`{word}`" in reference
