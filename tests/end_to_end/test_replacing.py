"""PACKAGE, REPORT and the exports replace an earlier file only when they are complete."""

import os
import signal
import sqlite3
from contextlib import closing

import pytest
from osgeo import gdal

from harness import PyQgis
from sites import layer_names, point, read_layer, town, write_layer

FILES = {"PACKAGE": "a.gpkg", "REPORT": "a.html", "GPX": "a.gpx", "KML": "a.kmz", "CSV": "a.csv",
         "PDF": "a.pdf", "FIELD_PACKAGE": "a.gpkg"}
PACKAGES = ["PACKAGE", "FIELD_PACKAGE"]

# A limit on the size of files fails a write as a full disk does, and needs no privileges.
WITH_SIZE_LIMIT = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_DFL if fatal else signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
usual = resource.getrlimit(resource.RLIMIT_FSIZE)
resource.setrlimit(resource.RLIMIT_FSIZE, (limit, usual[1]))
result = run(algorithm, **parameters)
resource.setrlimit(resource.RLIMIT_FSIZE, usual)
"""


@pytest.fixture
def job(small_site, tmp_path):
    """`job(output, path)` is an algorithm and its parameters, to write that one output."""
    stations = write_layer(tmp_path / "masts.gpkg", [point(100 * i, 0) for i in range(3)])

    def parameters(output, path):
        if output in ("PACKAGE", "REPORT"):
            return {"algorithm": "place", **small_site, "EFFORT": "fast", output: path}
        return {"algorithm": "export", "STATIONS": stations, output: path}

    return parameters


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def run_with_size_limit(runner, parameters, limit, fatal=False):
    algorithm = parameters.pop("algorithm")
    return runner.script(WITH_SIZE_LIMIT, as_run=True, algorithm=algorithm, parameters=parameters,
                         limit=limit, fatal=fatal)


@pytest.mark.parametrize("output", FILES)
def test_a_full_disk_is_an_error_and_keeps_the_earlier_file(pyqgis, job, out, output):
    path = out / FILES[output]
    assert pyqgis(**job(output, path)).ok
    earlier = contents(out)
    assert list(earlier) == [path.name]
    for target in (path, path.with_stem("new")):
        for share in (0.1, 0.9):
            limit = int(share * path.stat().st_size)
            result = run_with_size_limit(pyqgis, job(output, target), limit)
            assert not result.ok and f"Cannot write {target}" in result.error
            assert contents(out) == earlier


def test_a_kill_while_writing_keeps_the_earlier_package(profile, job, out):
    path, doomed = out / "a.gpkg", PyQgis(profile)
    assert doomed(**job("PACKAGE", path)).ok
    earlier = path.read_bytes()
    with pytest.raises(AssertionError, match=f"status -{signal.SIGXFSZ.value}"):
        run_with_size_limit(doomed, job("PACKAGE", path), len(earlier) // 2, fatal=True)
    doomed.close()
    assert path.read_bytes() == earlier
    assert sorted(file.suffix for file in out.iterdir()) == [".gpkg", ".part"]


def test_a_cancelled_export_changes_no_file(pyqgis, job, out):
    files = {output: out / FILES[output] for output in list(FILES)[2:]}
    for path in files.values():
        path.write_text("earlier")
    earlier = contents(out)
    result = pyqgis.script("""
feedback = Feedback()
feedback.progressChanged.connect(lambda percent: percent > 50 and feedback.cancel())
result = run(feedback=feedback, **parameters)
""", as_run=True, parameters={**job("PDF", None), **files})
    assert "cancelled" in result.error and "Team 1" in result.log
    assert contents(out) == earlier


@pytest.mark.parametrize("output", PACKAGES)
def test_other_layers_and_styles_in_a_geopackage_survive(pyqgis, job, out, output):
    path = write_layer(out / "mine.gpkg", town(), 3067, given_in=32635, name="parcels")
    pyqgis.script("QgsVectorLayer(path).saveStyleToDatabase('Mine', '', True, '')", path=path)
    parcels = read_layer(path, "parcels")
    assert pyqgis(**job(output, path)).ok
    layers, stations = layer_names(path), read_layer(path, "stations")
    styles = len(read_layer(path, "layer_styles"))

    assert pyqgis(**job(output, path)).ok
    assert sorted(layer_names(path)) == sorted(layers)
    assert (read_layer(path, "parcels"), read_layer(path, "stations")) == (parcels, stations)
    own, *ours = read_layer(path, "layer_styles")
    assert (own["styleName"], own["useAsDefault"], len(ours)) == ("Mine", 1, styles - 1)
    assert list(contents(out)) == ["mine.gpkg"]


def test_a_package_that_qgis_is_editing_is_replaced_soundly(pyqgis, job, out):
    path = write_layer(out / "mine.gpkg", town(), name="parcels")
    assert pyqgis(**job("PACKAGE", path)).ok
    counts = pyqgis.script("""
parcels = QgsVectorLayer(path + "|layername=parcels")
shown = QgsVectorLayer(path + "|layername=stations")
parcels.startEditing()
parcels.deleteFeature(1)
parcels.commitChanges(False)
made = run(**parameters)
assert made["ok"], made["error"]
parcels.deleteFeature(2)
assert parcels.commitChanges()
shown.reload()
result = [made["values"]["STATION_COUNT"], len(list(shown.getFeatures()))]
""", path=path, parameters={**job("PACKAGE", path), "RANGE": 300})
    assert counts == [1, 1] and len(read_layer(path, "parcels")) == len(town()) - 2
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_copy_of_a_field_package_that_qgis_is_editing_has_the_new_layout(pyqgis, job, out):
    path = out / "field.gpkg"
    assert pyqgis(**job("FIELD_PACKAGE", path)).ok
    five = write_layer(out / "five.gpkg", [point(100 * i, 50) for i in range(5)])
    parameters = {**job("FIELD_PACKAGE", path), "STATIONS": five, "SETBACK": 5}
    result = pyqgis.script("""
import os, subprocess
layer = QgsVectorLayer(path + "|layername=stations")
layer.startEditing()
layer.changeAttributeValue(1, layer.fields().indexOf("notes"), "unsaved")
assert os.path.exists(path + "-wal")
result = run(**parameters)
subprocess.run(["cp", path, copy], check=True)
layer.rollBack()
""", as_run=True, path=path, copy=out / "copy.gpkg", parameters=parameters)
    assert result.ok and result.warnings == []
    assert len(read_layer(out / "copy.gpkg", "stations")) == 5


def test_a_reader_that_holds_the_log_back_gets_a_warning(program, job, out):
    path = out / "field.gpkg"
    assert program(**job("FIELD_PACKAGE", path)).ok
    with closing(sqlite3.connect(path)) as reader:
        reader.executescript("PRAGMA journal_mode=WAL; BEGIN; SELECT * FROM stations")
        result = program(**job("FIELD_PACKAGE", path))
    assert any("-wal" in warning for warning in result.warnings)


@pytest.mark.parametrize("given, output", [
    ("", "houses.shp"), ("houses.dbf", "houses.shp"), ("houses.vrt", "houses.shp"),
    ("houses.mif", "houses.mid"),
])
def test_no_file_behind_an_input_is_overwritten(run, small_site, out, given, output):
    write_layer(out / "houses.shp", town())
    if given.endswith(".mif"):
        gdal.VectorTranslate(str(out / given), str(out / "houses.shp"), format="MapInfo File")
    if given.endswith(".vrt"):
        (out / given).write_text(
            '<OGRVRTDataSource><OGRVRTLayer name="houses"><SrcDataSource relativeToVRT="1">'
            "houses.shp</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
    earlier = contents(out)
    result = run("place", **{**small_site, "BUILDINGS": out / given}, STATIONS=out / output)
    assert "would overwrite the input BUILDINGS" in result.error and contents(out) == earlier


def test_the_layer_behind_an_extent_is_not_overwritten(run, out):
    area = write_layer(out / "area.geojson", town())
    assert "would overwrite the input EXTENT" in run("place", EXTENT=area, STATIONS=area).error


@pytest.mark.parametrize("output", PACKAGES)
def test_a_users_layer_of_the_same_name_is_not_overwritten(pyqgis, job, out, output):
    path = write_layer(out / "railway.gpkg", [point(0, 0)], name="Stations")
    earlier = contents(out)
    assert "has a layer “stations”" in pyqgis(**job(output, path)).error
    assert contents(out) == earlier


def test_a_field_package_does_not_overwrite_a_layout(pyqgis, job, out):
    assert pyqgis(**job("PACKAGE", out / "a.gpkg")).ok
    assert "would be lost" in pyqgis(**job("FIELD_PACKAGE", out / "a.gpkg")).error


def test_a_locked_package_is_refused_before_the_work(pyqgis, job, out):
    path = write_layer(out / "mine.gpkg", town())
    earlier = contents(out)
    with closing(sqlite3.connect(path)) as other_program:
        other_program.execute("BEGIN EXCLUSIVE")
        result = pyqgis(**job("PACKAGE", path))
    assert "locked" in result.error and "Footprints" not in result.log
    assert contents(out) == earlier


def test_a_damaged_geopackage_is_kept_and_a_file_too_small_for_one_is_replaced(pyqgis, job, out):
    path = write_layer(out / "mine.gpkg", town())
    os.truncate(path, 10_000)
    assert "damaged" in pyqgis(**job("PACKAGE", path)).error and path.stat().st_size == 10_000
    path.write_bytes(b"\0" * 16 + write_layer(out / "other.gpkg", town()).read_bytes()[16:])
    earlier = contents(out)
    for output in ("PACKAGE", "STATIONS"):
        error = pyqgis(**{**job("PACKAGE", None), output: path}).error
        assert "damaged" in error and contents(out) == earlier
    path.write_text("This is no database.")
    assert read_layer(pyqgis(**job("PACKAGE", path))["PACKAGE"], "stations")


@pytest.mark.parametrize("output", ["PACKAGE", "CSV"])
def test_a_place_that_takes_no_file_is_refused(pyqgis, job, out, output):
    path = out / FILES[output]
    assert "does not exist" in pyqgis(**job(output, out / "missing" / path.name)).error
    os.mkfifo(path)
    assert "a folder or a device" in pyqgis(**job(output, path)).error
    assert path.is_fifo()


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere")
def test_a_read_only_file_or_folder_is_refused(pyqgis, job, out):
    (out / "a.csv").touch(0o444)
    assert "read-only" in pyqgis(**job("CSV", out / "a.csv")).error
    out.chmod(0o555)
    assert "Permission denied" in pyqgis(**job("CSV", out / "b.csv")).error


def test_a_link_and_the_permissions_are_kept(pyqgis, job, out):
    (out / "real.csv").touch(0o600)
    (out / "link.csv").symlink_to("real.csv")
    assert pyqgis(**job("CSV", out / "link.csv")).ok
    assert (out / "link.csv").is_symlink() and "S003" in (out / "real.csv").read_text()
    assert (out / "real.csv").stat().st_mode & 0o777 == 0o600
