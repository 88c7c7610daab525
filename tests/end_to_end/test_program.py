"""The program `stationlayout` gives what the plugin gives, and refuses what needs QGIS."""

import json
import os
import pty
import re
import signal
import sqlite3
import subprocess
import zipfile

import pytest
from osgeo import gdal
from shapely.geometry import LineString

from harness import ROOT, Program
from sites import extent, point, positions, read_layer, rectangle, town, write_layer
from test_options import OPTIONS, problem_with


@pytest.fixture
def both(program, pyqgis, tmp_path):
    """Runs the program and the plugin, and holds all that they give against each other."""
    def run(algorithm, outputs, **parameters):
        results = []
        for runner in (program, pyqgis):
            folder = tmp_path / type(runner).__name__
            folder.mkdir(exist_ok=True)
            results.append(runner(algorithm, **parameters,
                                  **{name: folder / file for name, file in outputs.items()}))
        ours, theirs = results
        assert ours.ok and theirs.ok, ours.error + theirs.error
        assert (ours.values.keys(), ours.warnings) == (theirs.values.keys(), theirs.warnings)
        for name, value in ours.values.items():
            if name not in outputs:
                assert value == theirs[name], name
            elif value.endswith(".gpkg"):
                assert tables_of(value) == tables_of(theirs[name]), name
            else:
                assert open(value, "rb").read() == open(theirs[name], "rb").read(), name
        return ours

    return run


def tables_of(package):
    with sqlite3.connect(package) as database:
        names = [name for name, in database.execute("SELECT table_name FROM gpkg_contents")]
        return {name: database.execute(
            f'SELECT {"f_table_name, styleQML" if name == "layer_styles" else "*"} FROM "{name}"'
        ).fetchall() for name in names if name != "stationlayout_run"}


@pytest.mark.parametrize("folder, ending", [("", "gpkg"), ("shapefile", "shp")])
def test_the_sample_gets_the_plugins_very_package(both, sample_data, folder, ending):
    result = both("place", {"PACKAGE": "layout.gpkg"}, EFFORT="fast",
                  BUILDINGS=sample_data / folder / f"buildings.{ending}",
                  AREA=sample_data / folder / f"area.{ending}")
    tables = tables_of(result["PACKAGE"])
    assert len(tables["stations"]) == result["STATION_COUNT"] > 10
    assert "<renderer-v2" in dict(tables["layer_styles"])["stations"]


@pytest.mark.parametrize("option", OPTIONS)
def test_each_option_gives_the_plugins_layout(both, tmp_path, option):
    problem = problem_with(["budget", "demand"] if option == "demand" else [option], 0)
    both("place", {"PACKAGE": "layout.gpkg"}, **problem.parameters(tmp_path), EFFORT="fast",
         MAX_STATIONS=problem.max_stations, TARGET_PERCENT=problem.target_percent)


def test_the_other_algorithms_give_what_the_plugin_gives(both, small_site, tmp_path):
    stations = write_layer(tmp_path / "masts.gpkg", [point(0, 0), point(21, 50), point(200, 300)],
                           fields={"name": ["=1+1", "École", None], "height": [1.5, None, 30.0]})
    audit = both("audit", {"VIOLATIONS": "wrong.gpkg", "GAPS": "gaps.geojson"}, **small_site,
                 STATIONS=stations)
    assert audit["VIOLATION_COUNT"] == 1
    assert not both("feasibility", {"UNREACHABLE": "far.gpkg", "KEEP_OUT": "out.gpkg"},
                    **{**small_site, "RANGE": 25})["FEASIBLE"]
    road = write_layer(tmp_path / "road.gpkg", [LineString([point(0, 25), point(900, 25)])],
                       fields={"ref": ["E18"]})
    both("placealongline", {"STATIONS": "along.gpkg", "GAPS": "short.gpkg"}, LINES=road,
         BUILDINGS=small_site["BUILDINGS"], RANGE=25, SETBACK=10)
    both("export", {"GPX": "a.gpx", "KML": "a.kml", "CSV": "a.csv", "FIELD_PACKAGE": "a.gpkg"},
         STATIONS=stations, BUILDINGS=small_site["BUILDINGS"], TEAMS=2, SETBACK=10)


@pytest.mark.parametrize("form", ["geojson", "fgb", "kml", "zip", "subset", "layers", "layerid"])
def test_files_are_read_as_the_plugin_reads_them(both, small_site, tmp_path, form):
    mixed = write_layer(tmp_path / "mixed.gpkg", [point(5, 5)], name="lamps")
    write_layer(mixed, [rectangle(0, 0, 400, 200), *town()], name="houses",
                fields={"kind": ["lake"] + ["house"] * 16})
    path = tmp_path / f"city.{form}"
    if form == "zip":
        write_layer(tmp_path / "blocks.shp", town(), 4326, given_in=32635)
        with zipfile.ZipFile(path, "w") as archive:
            for part in tmp_path.glob("blocks.*"):
                archive.write(part, f"data/{part.name}")
    elif form in ("geojson", "fgb", "kml"):
        gdal.VectorTranslate(str(path), str(small_site["BUILDINGS"]), dstSRS="EPSG:4326")
    else:
        options = {"subset": "|subset=kind != 'lake'", "layerid": "|layerid=1", "layers": ""}
        path = f"{mixed}{options[form]}"
    both("place", {"STATIONS": "out.gpkg"}, **{**small_site, "BUILDINGS": path}, EFFORT="fast")


def test_only_the_near_part_of_a_large_layer_is_read(both, tmp_path):
    city = write_layer(tmp_path / "city.gpkg", town(145, 145), 4326, given_in=32635)
    result = both("place", {"STATIONS": "out.gpkg"}, BUILDINGS=city, EXTENT=extent(0, 0, 400, 400),
                  METRIC_CRS="EPSG:3067", EFFORT="fast")
    assert int(re.search(r"Footprints: (\d+)", result.log)[1]) < 500


def test_an_extent_may_be_a_layer_and_an_expression_a_number(both, small_site):
    buildings = small_site["BUILDINGS"]
    both("place", {"STATIONS": "out.gpkg"}, BUILDINGS=buildings, EXTENT=buildings, RANGE=100,
         SETBACK_EXPRESSION="27.5", EFFORT="fast")


def test_the_report_has_a_map_and_the_parameters(program, small_site, tmp_path):
    result = program("place", **small_site, EFFORT="fast", REPORT=tmp_path / "report.html")
    page = open(result["REPORT"]).read()
    assert page.count("<svg") >= 2 and "town.gpkg" in page and "against stations" in page


@pytest.mark.parametrize(
    "parameters, words",
    [
        ({"SETBAK": 5}, "Did you mean SETBACK?"),
        ({"RANGE": "100m"}, "without a unit"),
        ({"SETBACK": ""}, "SETBACK (Setback) has no value"),
        ({"METRIC_CRS": "EPSG:999999"}, "METRIC_CRS: “EPSG:999999” is no CRS"),
        ({"EXTENT": "here"}, "EXTENT is “here”"),
        ({"BUILDINGS": "absent.gpkg"}, "there is no file"),
        ({"SETBACK_EXPRESSION": "setbak"}, "BUILDINGS has no field “setbak”"),
        ({"SETBACK_EXPRESSION": "if($id = 1, 5, 9)"}, "an expression needs QGIS"),
        ({"STATIONS": "memory:"}, "STATIONS: “memory:” needs QGIS"),
        ({"GAPS": "TEMPORARY_OUTPUT"}, "GAPS: “TEMPORARY_OUTPUT” needs QGIS"),
        ({"METHOD": "greedy", "REDUNDANCY": 2}, "METHOD=greedy cannot honour REDUNDANCY"),
    ],
    ids=str,
)
def test_refusal(program, small_site, parameters, words):
    assert words in program("place", **{**small_site, **parameters}).error


@pytest.mark.parametrize("option, words", [("|geometrytype=Polygon", "needs QGIS"),
                                           ("|subset=hieght > 2", "the filter “hieght > 2” fails"),
                                           ("|layername=hoses", "layers are: town")])
def test_an_option_of_a_layer_is_never_passed_over(program, small_site, option, words):
    assert words in program("feasibility", BUILDINGS=f"{small_site['BUILDINGS']}{option}").error


@pytest.mark.parametrize("ending", ["shp", "gpkg", "geojson", "fgb"])
def test_a_file_that_is_cut_short_is_an_error(program, tmp_path, ending):
    path = write_layer(tmp_path / f"cut.{ending}", town(30, 30))
    os.truncate(path, int(0.6 * path.stat().st_size))
    assert "cut short" in program("feasibility", BUILDINGS=path).error


def test_the_pdf_is_refused_before_anything_is_written(program, tmp_path):
    stations = write_layer(tmp_path / "one.gpkg", [point(0, 0)])
    result = program("export", STATIONS=stations, GPX=tmp_path / "a.gpx", PDF=tmp_path / "a.pdf")
    assert "PDF needs QGIS" in result.error and list(tmp_path.iterdir()) == [stations]


def test_an_input_is_not_overwritten(program, small_site):
    before = read_layer(small_site["BUILDINGS"])
    result = program("place", **small_site, STATIONS=small_site["BUILDINGS"])
    assert "would overwrite the input" in result.error
    assert read_layer(small_site["BUILDINGS"]) == before
    archive = small_site["BUILDINGS"].with_name("city.zip")
    with zipfile.ZipFile(archive, "w") as content:
        content.write(small_site["BUILDINGS"], "town.gpkg")
    assert "would overwrite the input" in program("place", BUILDINGS=archive, REPORT=archive).error


@pytest.mark.parametrize("words, message", [
    ([], "Name an algorithm"), (["plaec"], "Choose one of: place, audit"),
    (["place", "RANGE"], "NAME=VALUE"), (["place", "RANGE=1", "RANGE=2"], "more than once"),
    (["place", "--jsno"], "--jsno")])
def test_a_wrong_command_line_says_what_is_wrong(program, words, message):
    finished = program.raw(Program.PATH, *words)
    assert (finished.returncode, finished.stdout) == (1, "") and message in finished.stderr


def test_help_and_version(program):
    version = re.search("^version=(.*)", (ROOT / "metadata.txt").read_text(), re.MULTILINE)[1]
    assert program.raw(Program.PATH, "--version").stdout == f"stationlayout {version}\n"
    general = program.raw(Program.PATH, "--help").stdout
    for algorithm in json.loads(program.raw(Program.PATH, "--describe").stdout)["algorithms"]:
        assert f"\n  {algorithm['id']} " in general
        lines = program.raw(Program.PATH, algorithm["id"], "--help").stdout
        assert max(map(len, lines.splitlines())) < 80
        for named in algorithm["parameters"] + algorithm["values"]:
            assert f"\n  {named['name']} " in lines


LONG_RUN = {"EXTENT": extent(0, 0, 4000, 4000), "RANGE": 100, "EFFORT": "thorough"}


def test_a_terminal_shows_progress_and_ctrl_c_leaves_earlier_outputs(program, small_site, tmp_path):
    package = program("place", **small_site, PACKAGE=tmp_path / "layout.gpkg")["PACKAGE"]
    before, files = positions(package, "stations"), set(tmp_path.iterdir())
    keyboard, terminal = pty.openpty()
    command = ["setsid", "--ctty", *Program.command("place", {**LONG_RUN, "PACKAGE": package})]
    with subprocess.Popen(command, stdin=terminal, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while not re.search(rb"\r *\d+% \[#+ *\] .*: \d+ so far", shown):
            shown += os.read(keyboard, 4096)
        os.write(keyboard, b"\x03")
        while b"No output was changed" not in shown:
            shown += os.read(keyboard, 4096)
        assert process.wait() == 130
    os.close(keyboard)
    assert positions(package, "stations") == before and set(tmp_path.iterdir()) == files


def test_events_are_lines_of_json_and_sigterm_cancels():
    command = [*Program.command("place", LONG_RUN), "--events"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        events = []
        for line in process.stderr:
            events.append(json.loads(line))
            if events[-1] == {"step": "Rasterizing and placing stations"}:
                process.send_signal(signal.SIGTERM)
        assert process.wait() == 130
    assert "cancelled" in events[-1]["error"]
    percents = [event["progress"] for event in events if "progress" in event]
    assert len(percents) > 1 and percents == sorted(percents)


def test_a_pipe_gets_no_progress_bar_and_plain_results(program, small_site):
    finished = program.raw(*Program.command("feasibility", small_site, as_json=False))
    assert "FEASIBLE: true\n" in finished.stdout and "%" not in finished.stderr
