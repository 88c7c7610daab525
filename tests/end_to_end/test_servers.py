"""Part of a layer is never taken for all of it, and a server's password goes into no file."""

import json
import os

import pytest
from osgeo import gdal

from postgis_server import PASSWORD, Postgis
from sites import extent, point, positions, town, write_layer
from wfs_server import Wfs, collection

SITE = {"EXTENT": extent(0, 0, 400, 400), "RANGE": 100, "SETBACK": 10}
FAULTS = ["second page", "cap", "quiet cap"]
AS_LAYER = """
job["BUILDINGS"] = layer = QgsVectorLayer(source, "houses", provider)
assert layer.isValid()
if is_drawn:
    list(layer.getFeatures())
result = run(**job)
"""


def on_layer(qgis, source, provider, is_drawn=False, algorithm="feasibility", **job):
    return qgis.script(AS_LAYER, as_run=True, source=source, provider=provider, is_drawn=is_drawn,
                       job={"algorithm": algorithm, **SITE, **job})


def wfs_source(url):
    return f"url='{url}' typename='town:houses' version='2.0.0' restrictToRequestBBOX='1'"


def test_a_wfs_is_read_page_by_page(qgis, program):
    with Wfs(town(31, 26), 200) as server:
        assert "Footprints: 806." in on_layer(qgis, wfs_source(server.url), "WFS").log
        assert "Footprints: 806." in program("feasibility", BUILDINGS=f"WFS:{server.url}").log


@pytest.mark.parametrize("is_drawn", [False, True])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_wfs_that_gives_a_part_is_an_error(qgis, fault, is_drawn):
    with Wfs(town(31, 26), 200, fault) as server:
        error = on_layer(qgis, wfs_source(server.url), "WFS", is_drawn).error
    assert "cut short" in error and "200" in error


@pytest.mark.parametrize("fault", FAULTS)
def test_a_wfs_that_gives_gdal_a_part_is_an_error(pyqgis, program, fault):
    with Wfs(town(31, 26), 200, fault) as server:
        assert "cut short" in program("feasibility", BUILDINGS=f"WFS:{server.url}", **SITE).error
        assert "cut short" in on_layer(pyqgis, f"WFS:{server.url}", "ogr").error


@pytest.mark.parametrize("fault", [None, *FAULTS])
def test_the_near_part_of_a_large_wfs_is_held_to_its_own_count(pyqgis, program, fault):
    with Wfs(town(145, 145), 100, fault) as server:
        results = [on_layer(pyqgis, wfs_source(server.url), "WFS"),
                   program("feasibility", BUILDINGS=f"WFS:{server.url}", **SITE)]
    for result in results:
        assert "cut short" in result.error if fault else "Footprints: 289." in result.log


def test_a_saved_page_of_an_answer_is_an_error(run, tmp_path):
    (tmp_path / "page.gml").write_text(collection(list(enumerate(town())), 806))
    features = json.loads(write_layer(tmp_path / "town.geojson", town()).read_text())
    for name, more in [("a", {"totalFeatures": 806}), ("b", {"exceededTransferLimit": True})]:
        (tmp_path / f"{name}.geojson").write_text(json.dumps({**features, **more}))
    for name in ("page.gml", "a.geojson", "b.geojson"):
        assert "cut short" in run("feasibility", BUILDINGS=tmp_path / name).error


@pytest.mark.parametrize("part", ["mif", "mid"])
@pytest.mark.parametrize("ends_with_a_feature", [False, True])
def test_half_a_mif_is_an_error(run, tmp_path, part, ends_with_a_feature):
    whole = write_layer(tmp_path / "town.gpkg", town(30, 30), fields={"n": list(range(900))})
    gdal.VectorTranslate(str(tmp_path / "town.mif"), str(whole), format="MapInfo File")
    assert "Footprints: 900." in run("feasibility", BUILDINGS=tmp_path / "town.mif", **SITE).log
    content = (tmp_path / f"town.{part}").read_bytes()
    half = len(content) // 2
    if ends_with_a_feature:
        half = content.index(b"\nRegion" if part == "mif" else b"\n", half) + 1
    os.truncate(tmp_path / f"town.{part}", half)
    assert "cut short" in run("feasibility", BUILDINGS=tmp_path / "town.mif", **SITE).error


def assert_tells_no_password(result, *files):
    assert result.ok, result.error
    assert PASSWORD not in result.log
    for file in files:
        assert b"127.0.0.1" in file.read_bytes() and PASSWORD.encode() not in file.read_bytes()


@pytest.fixture
def files(tmp_path):
    return {"PACKAGE": tmp_path / "out.gpkg", "REPORT": tmp_path / "out.html"}


def test_a_password_in_a_url_reaches_no_file(qgis, program, files):
    with Wfs(town(), 200) as server:
        url = server.url.replace("://", f"://planner:{PASSWORD}@")
        job = {"EFFORT": "fast", **files}
        result = on_layer(qgis, wfs_source(url), "WFS", algorithm="place", **job)
        assert_tells_no_password(result, *files.values())
        result = program("place", BUILDINGS=f"WFS:{url}", **SITE, **job)
        assert_tells_no_password(result, *files.values())


@pytest.fixture(scope="module")
def postgis(tmp_path_factory):
    folder = tmp_path_factory.mktemp("postgis")
    with Postgis() as server:
        for name, blocks in ("houses", town()), ("many", town(70, 70)):
            gdal.VectorTranslate(f"PG:{server.login}",
                                 str(write_layer(folder / f"{name}.gpkg", blocks)))
        yield server


def table(postgis, name, options=""):
    return (f"{postgis.login} key=fid srid=32635 type=Polygon {options} "
            f'table="public"."{name}" (geom)')


def test_postgis_as_input_gives_the_files_layout(qgis, program, postgis, small_site, files,
                                                 tmp_path):
    job = {"EFFORT": "fast", **files}
    clean = positions(program("place", **small_site, **job)["PACKAGE"], "stations")
    by_gdal = f"PG:{postgis.login}|layername=houses"
    for attempt in (
        lambda: on_layer(qgis, table(postgis, "houses"), "postgres", algorithm="place", **job),
        lambda: on_layer(qgis, by_gdal, "ogr", algorithm="place", **job),
        lambda: qgis("place", BUILDINGS=f"postgres://{table(postgis, 'houses')}", **SITE, **job),
        lambda: program("place", BUILDINGS=by_gdal, **SITE, **job),
    ):
        files["PACKAGE"].unlink()
        assert_tells_no_password(attempt(), *files.values())
        assert positions(files["PACKAGE"], "stations") == clean


def test_a_wrong_login_is_not_repeated(run, postgis):
    error = run("place", BUILDINGS=f"PG:{postgis.login}-wrong|layername=houses").error
    assert "Check the server, the login" in error and PASSWORD not in error


@pytest.mark.parametrize("options", ["", "estimatedmetadata=true"])
def test_a_query_that_fails_half_way_is_an_error(pyqgis, program, postgis, options):
    postgis.sql("CREATE OR REPLACE VIEW failing AS SELECT fid, "
                "ST_Translate(geom, 0 / (4000 - fid), 0)::geometry(Polygon, 32635) AS geom "
                "FROM many")
    source = table(postgis, "failing", f"checkPrimaryKeyUnicity=0 {options}")
    assert "cut short" in on_layer(pyqgis, source, "postgres").error
    by_gdal = f"PG:{postgis.login}|layername=failing"
    assert "cut short" in program("feasibility", BUILDINGS=by_gdal, **SITE).error


def test_postgis_as_output_holds_the_layout(qgis, postgis, small_site, files):
    sink = f'postgres://{postgis.login} table="public"."masts" (geom)'
    result = qgis("place", **small_site, EFFORT="fast", STATIONS=sink, **files)
    assert result.ok, result.error
    rows = postgis.sql("SELECT ST_X(geom), ST_Y(geom), ST_SRID(geom) FROM masts ORDER BY station")
    assert [tuple(map(float, row.split("|"))) for row in rows] == [
        (*place, 32635) for place in positions(files["PACKAGE"], "stations")]
    assert all(PASSWORD.encode() not in file.read_bytes() for file in files.values())


def test_a_sink_that_fails_leaves_the_package_as_it_was(qgis, postgis, small_site, files):
    earlier = write_layer(files["PACKAGE"], [point(0, 0)]).read_bytes()
    sink = f'postgres://{postgis.login} table="absent"."masts" (geom)'
    result = qgis("place", **small_site, EFFORT="fast", STATIONS=sink, **files)
    assert not result.ok and PASSWORD not in result.error
    assert files["PACKAGE"].read_bytes() == earlier and not files["REPORT"].exists()


def test_a_crs_without_a_code_is_not_lost_in_a_database(qgis, postgis, small_site):
    sink = f'postgres://{postgis.login} table="public"."nowhere" (geom)'
    result = qgis("place", **small_site, EFFORT="fast", STATIONS=sink,
                  METRIC_CRS="PROJ:+proj=tmerc +lon_0=24.5 +datum=WGS84")
    assert "a database would lose" in result.error
    assert postgis.sql("SELECT 1 FROM pg_tables WHERE tablename = 'nowhere'") == []
