"""A run that fails, is cancelled or is killed leaves inputs and earlier outputs as they were."""

import os
import re
import resource
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest

from harness import TIMEOUT, PyQgis, without_privileges
from sites import extent, layer_names, positions, read_layer, rectangle, town, write_layer

OUTPUTS = {"STATIONS": "stations.shp", "COVERAGE": "coverage.geojson", "HAZARD": "hazard.gpkg",
           "PACKAGE": "package.gpkg", "REPORT": "report.html"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def site(small_site):
    return {**small_site, "EFFORT": "fast"}


@pytest.fixture
def earlier(pyqgis, site, tmp_path):
    """The outputs of an earlier run, with another range."""
    outputs = {name: tmp_path / file for name, file in OUTPUTS.items()}
    assert pyqgis("place", **{**site, "RANGE": 300}, **outputs).ok
    return outputs


def run_with_file_size_limit(pyqgis, parameters, limit, fatal=False):
    return pyqgis.script(
        """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_DFL if fatal else signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
usual = resource.getrlimit(resource.RLIMIT_FSIZE)
resource.setrlimit(resource.RLIMIT_FSIZE, (limit, usual[1]))
result = run("place", **parameters)
resource.setrlimit(resource.RLIMIT_FSIZE, usual)
""",
        as_run=True, parameters=parameters, limit=limit, fatal=fatal,
    )


@pytest.mark.parametrize("output", OUTPUTS)
def test_full_disk(pyqgis, site, earlier, tmp_path, output):
    before = contents(tmp_path)
    for path in earlier[output], earlier[output].with_stem("new"):
        result = run_with_file_size_limit(pyqgis, {**site, output: path}, 4000)
        assert "Cannot write" in result.error and "has room" in result.error
        assert contents(tmp_path) == before


def test_failure_of_the_last_output_keeps_all_earlier_ones(pyqgis, site, earlier, tmp_path):
    before = contents(tmp_path)
    limit = (len(before["hazard.gpkg"]) + len(before["package.gpkg"])) // 2
    assert "package.gpkg" in run_with_file_size_limit(pyqgis, {**site, **earlier}, limit).error
    assert contents(tmp_path) == before


@pytest.mark.parametrize("output", ["STATIONS", "PACKAGE"])
def test_kill_while_writing(pyqgis, profile, site, earlier, tmp_path, output):
    before = contents(tmp_path)
    victim = PyQgis(profile)
    with pytest.raises(AssertionError, match=f"status {-signal.SIGXFSZ}"):
        run_with_file_size_limit(victim, {**site, output: earlier[output]}, 4000, fatal=True)
    victim.close()
    after = contents(tmp_path)
    leftovers = after.keys() - before.keys()
    assert leftovers and all(re.fullmatch(r"\..*\.part", name) for name in leftovers)
    assert {name: after[name] for name in before} == before
    assert pyqgis("place", **site, **earlier).ok


def test_unwritable_folder_is_refused_before_the_work(qgis_process, site, tmp_path):
    folder = tmp_path / "closed"
    folder.mkdir(0o555)
    site["STATIONS"] = folder / "out.gpkg"
    command = qgis_process.command("place", site, as_json=False)
    finished = qgis_process.raw(*without_privileges(command))
    assert finished.returncode == 1 and "Permission denied" in finished.stderr
    assert "Reading" not in finished.stdout


@pytest.mark.parametrize(
    "outputs, words",
    [({"PACKAGE": "absent/out.gpkg"}, "does not exist"), ({"STATIONS": "out.doc"}, "no format"),
     ({"REPORT": "."}, "is a folder"), ({"GAPS": "a.shp|layername=x"}, "only a GeoPackage"),
     ({"STATIONS": "a.gpkg", "GAPS": "a.gpkg"}, "would both be written"),
     ({"STATIONS": "a.gpkg|layername=stations", "PACKAGE": "a.gpkg"}, "would both be written")],
    ids=str,
)
def test_unusable_destination(pyqgis, site, tmp_path, outputs, words):
    paths = {name: tmp_path / file for name, file in outputs.items()}
    assert words in pyqgis("place", **site, **paths).error
    assert list(contents(tmp_path)) == ["town.gpkg"]


@pytest.mark.parametrize("output", ["HAZARD", "PACKAGE"])
def test_locked_output(pyqgis, site, earlier, tmp_path, output):
    before = contents(tmp_path)
    with closing(sqlite3.connect(earlier[output], isolation_level=None)) as other_program:
        other_program.execute("BEGIN IMMEDIATE")
        assert "locked" in pyqgis("place", **site, **earlier).error
    assert contents(tmp_path) == before


def test_output_that_is_an_input(pyqgis, site, tmp_path):
    buildings = site["BUILDINGS"]
    (tmp_path / "link.gpkg").symlink_to(buildings)
    lake = write_layer(tmp_path / "lake.shp", [rectangle(0, 0, 9, 9)])
    before = contents(tmp_path)
    for output, path in [
        ("PACKAGE", buildings), ("REPORT", buildings), ("STATIONS", tmp_path / "link.gpkg"),
        ("GAPS", f"{buildings}|layername=TOWN"), ("GAPS", lake), ("GAPS", tmp_path / "lake.dbf"),
        ("GAPS", f"ogr:dbname='{buildings}' table=\"town\" (geom)"),
    ]:
        result = pyqgis("place", **site, NO_GO=lake, **{output: path})
        assert f"{output} would overwrite the input" in result.error
    assert contents(tmp_path) == before


@pytest.mark.parametrize("output", ["STATIONS", "PACKAGE"])
def test_other_layers_of_a_geopackage_survive(pyqgis, site, tmp_path, output):
    project = write_layer(tmp_path / "project.gpkg", town(2, 2), name="parcels")
    for reach in 300, 100:
        result = pyqgis("place", **{**site, "RANGE": reach, output: project})
        stations = read_layer(result[output], "stations" if output == "PACKAGE" else None)
        assert [row["range_m"] for row in stations] == [reach] * result["STATION_COUNT"]
    assert [row["geometry"] for row in read_layer(project, "parcels")] == town(2, 2)


def test_named_layer_may_join_the_input_in_its_geopackage(pyqgis, site):
    result = pyqgis("place", **site, STATIONS=f"{site['BUILDINGS']}|layername=masts")
    assert sorted(layer_names(site["BUILDINGS"])) == ["masts", "town"]
    assert len(read_layer(result["STATIONS"])) == result["STATION_COUNT"]
    assert [row["geometry"] for row in read_layer(site["BUILDINGS"], "town")] == town()


@pytest.mark.parametrize("step", ["Reading", "Projecting", "Rasterizing", "Auditing", "Writing"])
def test_cancel_in_any_step(pyqgis, site, earlier, tmp_path, step):
    before = contents(tmp_path)
    result = pyqgis.script(
        """
class Impatient(Feedback):
    def setProgressText(self, text):
        self.lines.append(text)
        if text.startswith(step):
            self.cancel()

result = run("place", feedback=Impatient(), **parameters)
""",
        as_run=True, step=step, parameters={**site, **earlier},
    )
    assert "cancelled" in result.error
    assert contents(tmp_path) == before


def wait_until_it_opens(process, path):
    while process.poll() is None:
        try:
            if any(link.resolve() == path for link in Path(f"/proc/{process.pid}/fd").iterdir()):
                return
        except FileNotFoundError:
            continue
        time.sleep(0.02)


@pytest.mark.parametrize("as_json", [False, True])
def test_ctrl_c(qgis_process, site, earlier, tmp_path, as_json):
    before = contents(tmp_path)
    hours_of_work = {**site, **earlier, "EXTENT": extent(0, 0, 9000, 9000), "EFFORT": "thorough"}
    with subprocess.Popen(
        qgis_process.command("place", hours_of_work, as_json), env=qgis_process.environment,
        stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until_it_opens(process, site["BUILDINGS"].resolve())
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert "cancelled" in process.communicate(timeout=TIMEOUT / 10)[1]
        finally:
            process.kill()
    assert process.returncode == 1
    assert contents(tmp_path) == before


def test_two_runs_at_once_outlive_their_layer(pyqgis, site, tmp_path):
    runs = [{**site, "RANGE": reach, "STATIONS": tmp_path / f"{reach}.gpkg"} for reach in (80, 100)]
    alone = [positions(pyqgis("place", **run)["STATIONS"]) for run in runs]
    for run in runs:
        os.remove(run["STATIONS"])
    succeeded = pyqgis.script(
        """
import threading

def finish(place, arguments):
    result.append(place.runPrepared(*arguments))

project = QgsProject.instance()
layer = project.addMapLayer(QgsVectorLayer(runs[0]["BUILDINGS"]))
result, threads = [], []
for parameters in runs:
    parameters["BUILDINGS"] = layer.id()
    place = QgsApplication.processingRegistry().createAlgorithmById("stationlayout:place")
    arguments = parameters, QgsProcessingContext(), Feedback()
    arguments[1].setProject(project)
    place.prepare(*arguments)
    threads.append(threading.Thread(target=finish, args=(place, arguments)))
project.removeAllMapLayers()
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
""",
        runs=runs,
    )
    assert len(succeeded) == 2
    assert [positions(run["STATIONS"]) for run in runs] == alone


def run_under_memory_cap(qgis_process, algorithm, parameters):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (600 << 20, 600 << 20))

    finished = qgis_process.raw(*qgis_process.command(algorithm, parameters), preexec_fn=cap)
    return qgis_process.result_of(finished)


def test_too_many_cells_are_refused_with_a_resolution_that_fits(qgis_process, pyqgis, small_site):
    site = {**small_site, "EXTENT": extent(0, 0, 9000, 9000)}
    error = run_under_memory_cap(qgis_process, "place", {**site, "RESOLUTION": 0.001}).error
    fitting = re.search(r"A resolution of ([\d.]+) m would fit", error)[1]
    assert pyqgis("feasibility", **site, RESOLUTION=fitting)["FEASIBLE"]


def test_too_many_stations_are_refused_before_the_footprints_are_read(qgis_process, site):
    site.update(EXTENT=extent(0, 0, 20_000, 20_000), RANGE=11, SETBACK_EXPRESSION="'unread'")
    error = run_under_memory_cap(qgis_process, "place", site).error
    assert re.search(r"more than 200000 stations.*A RANGE of \d+ m would fit", error)


def test_too_many_features_are_refused_before_they_are_read(pyqgis, site, tmp_path):
    country = tmp_path / "country.vrt"
    country.write_text(
        f"<OGRVRTDataSource><OGRVRTLayer name='town'><SrcDataSource>{site['BUILDINGS']}"
        "</SrcDataSource><FeatureCount>10000001</FeatureCount></OGRVRTLayer></OGRVRTDataSource>"
    )
    assert "more than 10000000 features" in pyqgis("place", BUILDINGS=country).error


def test_running_out_of_memory_is_an_error_like_any_other(qgis_process, site, tmp_path):
    walls = [rectangle(x / 10, 0, x / 10 + 0.01, 400) for x in range(4000)]
    site.update(BUILDINGS=write_layer(tmp_path / "walls.gpkg", walls), SETBACK=0, RESOLUTION=0.007)
    assert "not enough memory" in run_under_memory_cap(qgis_process, "place", site).error
