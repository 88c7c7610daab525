"""With a library that does not fit, the algorithms run through the program, as the plugin's do."""

import json
import signal
import subprocess

import pytest

from harness import LAUNCHER, TIMEOUT, QgisProcess
from sites import (
    assert_safe_and_complete, extent, layer_names, point, positions, read_layer, rectangle, town,
    write_layer,
)

SQUARE = rectangle(0, 0, 400, 400)
# A search that outlasts any test.
LONG_RUN = {"EXTENT": extent(0, 0, 20000, 20000), "RANGE": 100, "EFFORT": "thorough"}


@pytest.fixture
def site(small_site):
    return {**small_site, "EFFORT": "fast"}


def test_algorithms_are_defined_as_the_plugins_are(pyqgis, fallback):
    code = """
provider = QgsApplication.processingRegistry().providerById("stationlayout")
result = {"provider": [provider.name(), provider.versionInfo()]}
for each in provider.algorithms():
    result[each.id()] = [each.displayName(), each.shortDescription(), each.shortHelpString(),
                         each.tags(), [p.name() for p in each.parameterDefinitions()],
                         sorted((o.name(), o.type(), o.description())
                                for o in each.outputDefinitions())]
    for parameter in each.parameterDefinitions():
        result[f"{each.id()} {parameter.name()}"] = parameter.toVariantMap()
result = type(provider).__module__, result
"""
    (native_module, native), (module, generated) = pyqgis.script(code), fallback.script(code)
    assert (native_module, module) == ("qgis._core", "stationlayout.fallback")
    assert len(native) > 80
    assert generated == native


def test_plugin_program_and_fallback_write_one_layout(qgis_process, profile, outdated, sample_data,
                                                      tmp_path):
    job = {"BUILDINGS": sample_data / "buildings.gpkg", "AREA": sample_data / "area.gpkg",
           "RANGE": 200, "SETBACK": 20, "EFFORT": "fast"}
    packages = [tmp_path / f"{name}.gpkg" for name in ("plugin", "fallback", "program")]
    native = qgis_process("place", **job, PACKAGE=packages[0])
    through_program = QgisProcess(outdated)("place", **job, PACKAGE=packages[1])
    direct = subprocess.run(
        [profile.plugin / "bin/stationlayout", "place", "--json", f"PACKAGE={packages[2]}",
         *(f"{name}={value}" for name, value in job.items())], check=True, capture_output=True)

    assert len(positions(packages[0], "stations")) == native["STATION_COUNT"] > 5
    for package, values in zip(packages[1:], (through_program.values,
                                              json.loads(direct.stdout)["results"])):
        assert values == {**native.values, "PACKAGE": str(package)}
        assert layer_names(package) == layer_names(packages[0])
        for layer in ("stations", "gaps", "coverage"):
            assert read_layer(package, layer) == read_layer(packages[0], layer)
    assert through_program.warnings == native.warnings


@pytest.mark.parametrize("choose, kept", [
    pytest.param("layer.selectByIds([6, 7, 11])\n"
                 "source = QgsProcessingFeatureSourceDefinition(layer.id(), True)",
                 [6, 7, 11], id="selection"),
    pytest.param("source = QgsProcessingFeatureSourceDefinition(layer.id(), featureLimit=2)",
                 [1, 2], id="limit"),
    pytest.param("layer.setSubsetString('fid > 13')", [14, 15, 16], id="filter"),
    pytest.param("layer.startEditing()\nlayer.deleteFeatures(list(range(2, 16)))", [1, 16],
                 id="unsaved edits"),
    pytest.param("source = layer.materialize(QgsFeatureRequest().setLimit(3))", [1, 2, 3],
                 id="memory layer"),
    pytest.param("", list(range(1, 17)), id="whole layer"),
])
def test_layer_counts_as_qgis_shows_it_and_keeps_its_ids(fallback, small_site, tmp_path, choose,
                                                         kept):
    on_every_roof = write_layer(tmp_path / "roofs.gpkg", [block.centroid for block in town()])
    result = fallback.script(f"""
source = layer = QgsProject.instance().addMapLayer(QgsVectorLayer(site["BUILDINGS"], "town"))
{choose}
result = run("audit", **{{**site, "BUILDINGS": source}})
""", as_run=True, site={**small_site, "STATIONS": on_every_roof, "VIOLATIONS": tmp_path / "v.gpkg"})
    found = [(row["station"], row["building"]) for row in read_layer(result["VIOLATIONS"])]
    assert sorted(found) == [(number, number) for number in kept]


def test_selected_candidates_keep_their_attributes(pyqgis, fallback, site, tmp_path):
    posts = [point(x, y) for x in range(0, 401, 100) for y in range(0, 401, 100)]
    fields = {"post": [f"Nº {n}" for n in range(25)], "height": [n / 2 for n in range(25)]}
    code = """
layer = QgsProject.instance().addMapLayer(QgsVectorLayer(posts, "posts"))
layer.selectByExpression("height > 1")
result = run("place", **site, CANDIDATES=QgsProcessingFeatureSourceDefinition(layer.id(), True),
             STATIONS=out)
"""
    for ending in ("gpkg", "shp"):
        source = write_layer(tmp_path / f"posts.{ending}", posts, fields=fields,
                             options=["ENCODING=UTF-8"] if ending == "shp" else [])
        native, generated = (
            read_layer(runner.script(code, as_run=True, site=site, posts=source,
                                     out=tmp_path / "out.gpkg")["STATIONS"])
            for runner in (pyqgis, fallback))
        assert native[0]["post"].startswith("Nº") and generated == native


def test_expression_gives_the_plugins_layout_and_is_recorded_as_typed(pyqgis, fallback, site,
                                                                      tmp_path):
    expression = "if($id = 6 and $area > 1000, 100 / 3, NULL)"
    job = {**site, "SETBACK_EXPRESSION": expression}
    native = pyqgis("place", **job, STATIONS=tmp_path / "native.gpkg")
    result = fallback("place", **job, STATIONS=tmp_path / "out.gpkg", REPORT=tmp_path / "r.html")
    stations = positions(result["STATIONS"])
    assert stations == positions(native["STATIONS"])
    assert_safe_and_complete(stations, [town()[5]], SQUARE, 100, 100 / 3)
    report = (tmp_path / "r.html").read_text()
    assert expression.replace(">", "&gt;") in report and "town.gpkg" in report
    assert "BUILDINGS.vrt" not in report


def test_crs_assigned_in_the_project_counts(fallback, site, tmp_path):
    site["BUILDINGS"] = write_layer(tmp_path / "bare.shp", town(), None)
    assert "BUILDINGS has no CRS" in fallback("place", **site).error
    result = fallback.script("""
layer = QgsVectorLayer(site["BUILDINGS"], "town")
layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32635"))
box = QgsReferencedRectangle(layer.extent().buffered(30), layer.crs())
result = run("place", **{**site, "BUILDINGS": layer, "EXTENT": box}, STATIONS=out)
""", as_run=True, site=site, out=tmp_path / "out.gpkg")
    assert_safe_and_complete(positions(result["STATIONS"]), town(), rectangle(-5, 0, 405, 400),
                             100, 10)


def test_loaded_results_are_the_plugins_with_its_styles(pyqgis, fallback, site, tmp_path):
    code = """
context = QgsProcessingContext()
context.setProject(QgsProject.instance())
algorithm = QgsApplication.processingRegistry().createAlgorithmById("stationlayout:place")
sinks = {name: QgsProcessingOutputLayerDefinition(where, QgsProject.instance())
         for name, where in sinks.items()}
values, ok = algorithm.run({**site, **sinks}, context, Feedback())
result = {}
for source, details in context.layersToLoadOnCompletion().items():
    layer = QgsProcessingUtils.mapLayerFromString(source, context)
    details.postProcessor().postProcessLayer(layer, context, Feedback())
    result[details.outputName] = [
        details.name, layer.providerType(), layer.crs().authid(), layer.renderer().dump(),
        layer.labelsEnabled(), [(field.name(), int(field.type())) for field in layer.fields()],
        [(each.attributes(), each.geometry().asWkt()) for each in layer.getFeatures()]]
"""
    sinks = {"STATIONS": "TEMPORARY_OUTPUT", "HAZARD": "memory:", "GAPS": "TEMPORARY_OUTPUT",
             "COVERAGE": f"ogr:dbname='{tmp_path}/out.gpkg' table=\"discs\" (geom)"}
    native = pyqgis.script(code, site=site, sinks=sinks)
    assert native.keys() == sinks.keys() and native["STATIONS"][-1]
    (tmp_path / "out.gpkg").unlink()
    assert fallback.script(code, site=site, sinks=sinks) == native


def test_progress_rises_and_warnings_arrive(pyqgis, fallback, site):
    job = {**site, "SETBACK": 45, "RANGE": 50}
    result, progress = fallback.script("""
feedback, progress = Feedback(), []
feedback.progressChanged.connect(progress.append)
result = run("place", feedback, **job), progress
""", job=job)
    assert progress == sorted(progress) and len(set(progress)) > 3 and progress[-1] == 100
    assert result["warnings"] and result["warnings"] == pyqgis("place", **job).warnings
    assert "Metric CRS" in result["log"]


def test_cancelling_ends_the_program_and_keeps_earlier_outputs(fallback, tmp_path):
    earlier = write_layer(tmp_path / "out.gpkg", [point(1, 1)]).read_bytes()
    result, children = fallback.script("""
import os, pathlib
children = pathlib.Path(f"/proc/self/task/{os.getpid()}/children")
feedback = Feedback()
feedback.progressChanged.connect(lambda percent: percent > 5 and feedback.cancel())
result = run("place", feedback, **job), children.read_text()
""", job={**LONG_RUN, "STATIONS": tmp_path / "out.gpkg"})
    assert "cancelled" in result["error"] and children == ""
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [earlier]


def test_ctrl_c_stops_qgis_process(outdated, tmp_path):
    command = QgisProcess.command("place", {**LONG_RUN, "STATIONS": tmp_path / "out.gpkg"}, False)
    with subprocess.Popen(command, env=outdated.environment, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        assert any("Metric CRS" in line for line in process.stdout)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=TIMEOUT)
    assert process.returncode == 1 and "cancelled" in output
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("parameters, words", [
    ({"SETBAK": 50}, "no parameter SETBAK. Did you mean SETBACK?"),
    ({"--help": 1}, "--help"),
    ({"RANGE": "100m"}, "without a unit"),
    ({"RANGE": float("nan")}, "RANGE is “nan”, which is not a number"),
    ({"SETBACK": ""}, "SETBACK (Setback) has no value"),
    ({"SETBACK": ["5", "50"]}, "SETBACK is given more than once"),
    ({"METHOD": 1}, "Choose one of: search"),
    ({"AVOID_COURTYARDS": "perhaps"}, "Give true or false"),
    ({"METRIC_CRS": "EPSG:999999"}, "METRIC_CRS: “EPSG:999999” is no CRS"),
    ({"EXTENT": "here"}, "EXTENT is “here”"),
    ({"EXTENT": "385400,385000,6671000,6671400 [EPSG:32635]"}, "The order is xmin,xmax,ymin,ymax"),
    ({"EXTENT": "0,1,0,1 [EPSG:999999]"}, "EPSG:999999"),
    ({"BUILDINGS": "nowhere.gpkg"}, "BUILDINGS: there is no file or layer “nowhere.gpkg”"),
    ({"SETBACK_EXPRESSION": "5 +"}, "nor a valid expression"),
    ({"SETBACK_EXPRESSION": "setbak"}, "BUILDINGS has no field “setbak”"),
    ({"SETBACK_EXPRESSION": "if($id = 3, -2, 5)"}, "gives -2 for feature 3"),
    ({"SETBACK_EXPRESSION": "if($id = 4, 'wide', 5)"}, "gives “wide” for feature 4"),
    ({"SETBACK_EXPRESSION": "to_int('wide')"}, "fails for feature 1"),
], ids=str)
def test_refusal(fallback, site, parameters, words):
    assert words in fallback("place", **{**site, **parameters}).error


def test_pdf_is_refused_by_name_and_the_other_exports_work(fallback, tmp_path):
    job = {"STATIONS": write_layer(tmp_path / "masts.gpkg", [point(0, 0), point(90, 0)]),
           "GPX": tmp_path / "$(touch x); --json \"é\".gpx"}
    error = fallback("export", **job, PDF=tmp_path / "sheets.pdf").error
    assert error.startswith("PDF needs") and "scripts/install" in error
    assert not job["GPX"].exists()
    assert fallback("export", **job)["GPX"] == str(job["GPX"])
    assert job["GPX"].read_text().count("<wpt") == 2


def test_input_that_was_copied_is_not_overwritten(fallback, site):
    before = site["BUILDINGS"].read_bytes()
    for output in ("STATIONS", "PACKAGE"):
        error = fallback("place", **site, SETBACK_EXPRESSION="5 + 5",
                         **{output: site["BUILDINGS"]}).error
        assert f"{output} would overwrite the input BUILDINGS" in error
    assert site["BUILDINGS"].read_bytes() == before


@pytest.mark.parametrize("expression", [None, "5 + 5"])
def test_named_layer_may_join_an_input_in_its_geopackage(fallback, site, expression):
    masts = f"{site['BUILDINGS']}|layername=masts"
    assert fallback("place", **site, SETBACK_EXPRESSION=expression, STATIONS=masts)["STATIONS"]
    assert sorted(layer_names(site["BUILDINGS"])) == ["masts", "town"]


@pytest.mark.parametrize("ending", ["shp", "fgb"])
def test_file_that_is_cut_short_is_not_copied_in_part(fallback, site, tmp_path, ending):
    whole = write_layer(tmp_path / f"cut.{ending}", town(30, 30))
    whole.write_bytes(whole.read_bytes()[:-20000])
    job = {**site, "BUILDINGS": whole, "SETBACK_EXPRESSION": "5 + 5"}
    assert "cut short" in fallback("place", **job).error


def test_qgis_process_shows_the_help(outdated):
    finished = QgisProcess(outdated).raw(LAUNCHER, "help", "stationlayout:place")
    assert "SETBACK: Setback" in finished.stdout and "not a safety rule" in finished.stdout
