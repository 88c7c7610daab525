"""Any container gives the layout of a clean GeoPackage, or a message that names the cause."""

import json
import os
import zipfile

import pytest
from osgeo import gdal, ogr

from harness import without_privileges
from sites import extent, point, positions, read_layer, rectangle, town, write_layer

LAKE = rectangle(0, 0, 400, 200)


@pytest.fixture
def layout(pyqgis, small_site, tmp_path):
    def run(buildings, **options):
        site = {**small_site, "BUILDINGS": buildings, "EFFORT": "fast", **options}
        return positions(pyqgis("place", **site, STATIONS=tmp_path / "out.gpkg")["STATIONS"])

    return run


@pytest.fixture
def clean(layout, small_site):
    return layout(small_site["BUILDINGS"])


def zipped(archive, files, folder=""):
    with zipfile.ZipFile(archive, "w") as content:
        for file in files:
            content.write(file, folder + file.name)
            content.writestr(f"__MACOSX/{folder}._{file.name}", b"\0\5\26\7")
    return archive


@pytest.mark.parametrize("ending", ["shp", "geojson", "fgb"])
def test_formats(layout, clean, tmp_path, ending):
    assert layout(write_layer(tmp_path / f"blocks.{ending}", town())) == clean


@pytest.mark.parametrize("folder", ["", "city data/"])
def test_zipped_shapefile(layout, clean, tmp_path, folder):
    write_layer(tmp_path / "blocks.shp", town())
    assert layout(zipped(tmp_path / "city.zip", list(tmp_path.glob("blocks.*")), folder)) == clean


def test_zip_of_several_shapefiles_names_them(pyqgis, layout, clean, tmp_path):
    write_layer(tmp_path / "x_lake.shp", [LAKE])
    write_layer(tmp_path / "x_town.shp", town())
    archive = zipped(tmp_path / "city.zip", list(tmp_path.glob("x_*")))
    error = pyqgis("place", BUILDINGS=archive).error
    assert "x_lake" in error and "x_town" in error
    assert layout(error.split("“")[1].split("”")[0].replace("x_lake", "x_town")) == clean


@pytest.mark.parametrize("code_page, word",
                         [("CP1252", "École"), ("CP1251", "школа"), ("CP932", "学校")])
def test_legacy_code_page(layout, tmp_path, code_page, word):
    uses = {"use": [word if i == 5 else "house" for i in range(16)]}
    legacy = write_layer(tmp_path / "legacy.shp", town(), fields=uses,
                         options=[f"ENCODING={code_page}"])
    assert word.encode(code_page) in (tmp_path / "legacy.dbf").read_bytes()
    modern = write_layer(tmp_path / "modern.gpkg", town(), fields=uses)
    rule = {"SETBACK_EXPRESSION": f"if(use = '{word}', 60, NULL)"}
    assert layout(legacy, **rule) == layout(modern, **rule) != layout(modern)


def test_text_in_an_undeclared_code_page_cannot_decide_a_setback(pyqgis, small_site, tmp_path):
    uses = {"use": ["École" if i == 5 else "house" for i in range(16)]}
    legacy = write_layer(tmp_path / "legacy.shp", town(), fields=uses, options=["ENCODING=CP1252"])
    (tmp_path / "legacy.cpg").unlink()
    site = {**small_site, "BUILDINGS": legacy}
    error = pyqgis("feasibility", **site, SETBACK_EXPRESSION="if(use = 'École', 60, NULL)").error
    assert "feature 5" in error and ".cpg" in error
    assert pyqgis("feasibility", **site, SETBACK_EXPRESSION="if(use = 'house', 5, 9)")["FEASIBLE"]


def test_read_only_folder_with_spaces_and_accents(qgis_process, small_site, clean, tmp_path):
    folder = tmp_path / "Données d’été (2)"
    folder.mkdir()
    buildings = write_layer(folder / "bâtiments 東京.gpkg", town())
    before = buildings.read_bytes()
    buildings.chmod(0o444)
    folder.chmod(0o555)
    parameters = {**small_site, "BUILDINGS": buildings, "EFFORT": "fast",
                  "PACKAGE": tmp_path / "résultat 1.gpkg"}
    finished = qgis_process.raw(*without_privileges(qgis_process.command("place", parameters)))
    folder.chmod(0o755)
    assert positions(qgis_process.result_of(finished)["PACKAGE"], "stations") == clean
    assert buildings.read_bytes() == before and list(folder.iterdir()) == [buildings]


@pytest.fixture
def mixed(tmp_path):
    kinds = {"kind": ["lake"] + ["house"] * 16}
    return write_layer(tmp_path / "mixed.gpkg", [LAKE, *town()], fields=kinds)


def test_layer_filter(layout, clean, mixed):
    assert layout(f"{mixed}|subset=kind = 'house'") == clean != layout(mixed)


def run_on_project_layer(pyqgis, source, preparation, selected_only, **parameters):
    return pyqgis.script(
        f"""
layer = QgsProject.instance().addMapLayer(QgsVectorLayer(source, "Town"))
{preparation}
parameters["BUILDINGS"] = QgsProcessingFeatureSourceDefinition(layer.id(), selected_only)
result = run("place", **parameters)
layer.rollBack()
""",
        as_run=True, source=source, selected_only=selected_only, parameters=parameters,
    )


@pytest.mark.parametrize(
    "preparation, selected_only",
    [("layer.selectByExpression(\"kind = 'house'\")", True),
     ("layer.setSubsetString(\"kind = 'house'\"); layer.selectByIds([2])", False),
     ("layer.startEditing(); layer.deleteFeature(1)", False)],
    ids=["selection", "filter", "unsaved edit"],
)
def test_project_layer(pyqgis, small_site, clean, mixed, tmp_path, preparation, selected_only):
    result = run_on_project_layer(pyqgis, mixed, preparation, selected_only, **small_site,
                                  EFFORT="fast", STATIONS=tmp_path / "part.gpkg")
    assert positions(result["STATIONS"]) == clean


def test_empty_selection_is_refused(pyqgis, small_site, mixed):
    error = run_on_project_layer(pyqgis, mixed, "", True, **small_site).error
    assert "nothing is selected" in error


def test_filter_that_leaves_no_building_gets_a_warning(pyqgis, small_site, mixed):
    result = pyqgis("feasibility", **{**small_site, "BUILDINGS": f"{mixed}|subset=kind = 'hosue'"})
    assert any("no footprint" in warning for warning in result.warnings)


def test_geopackage_of_several_layers(pyqgis, layout, clean, tmp_path):
    city = write_layer(tmp_path / "city.gpkg", [point(5, 5)], name="lamps")
    write_layer(city, town(), name="houses")
    assert layout(city) == clean

    write_layer(city, [LAKE], name="water")
    assert "several layers (lamps, houses, water)" in pyqgis("place", BUILDINGS=city).error
    assert layout(f"{city}|layername=houses") == clean
    assert "lamps, houses, water" in pyqgis("place", BUILDINGS=f"{city}|layername=hoses").error


def test_repeated_fid_values(layout, clean, tmp_path):
    assert layout(write_layer(tmp_path / "merged.shp", town(), fields={"fid": [1] * 16})) == clean
    path = write_layer(tmp_path / "merged.geojson", town())
    collection = json.loads(path.read_text())
    for feature in collection["features"]:
        feature["id"] = 1
    path.write_text(json.dumps(collection))
    assert layout(path) == clean


def test_deleted_shapefile_rows_are_not_taken_for_damage(layout, clean, tmp_path):
    path = write_layer(tmp_path / "edited.shp", [LAKE, *town()], fields={"n": list(range(17))})
    table = bytearray((tmp_path / "edited.dbf").read_bytes())
    table[int.from_bytes(table[8:10], "little")] = ord("*")
    (tmp_path / "edited.dbf").write_bytes(table)
    assert layout(path) == clean


@pytest.mark.parametrize("share", [0.3, 0.6, 0.95])
@pytest.mark.parametrize("part", ["shp", "shx", "dbf", "gpkg", "geojson", "fgb", "zip"])
def test_truncated_file_is_an_error(pyqgis, small_site, tmp_path, part, share):
    ending = "shp" if part in ("shx", "dbf", "zip") else part
    path = write_layer(tmp_path / f"cut.{ending}", town(30, 30), fields={"n": list(range(900))})
    if part == "zip":
        path = zipped(tmp_path / "cut.zip", list(tmp_path.glob("cut.*")))
    damaged = path.with_suffix(f".{part}")
    os.truncate(damaged, int(share * damaged.stat().st_size))
    result = pyqgis("feasibility", **{**small_site, "BUILDINGS": path})
    assert "cut short" in result.error


def test_geopackage_that_another_program_has_begun_to_edit(pyqgis, small_site, tmp_path):
    buildings = write_layer(tmp_path / "edited.gpkg", town())
    result = pyqgis.script(
        """
import subprocess, sys
layer = QgsVectorLayer(parameters["BUILDINGS"])
assert layer.featureCount() == len(list(layer.getFeatures())) == 16
subprocess.run([sys.executable, "-c", other_program, layer.source()], check=True)
result = run("audit", **{**parameters, "BUILDINGS": layer})
""",
        as_run=True,
        other_program="import sqlite3, sys\n"
                      "sqlite3.connect(sys.argv[1]).execute('PRAGMA journal_mode=WAL')",
        parameters={**small_site, "BUILDINGS": buildings,
                    "STATIONS": write_layer(tmp_path / "mast.gpkg", [point(50, 50)])},
    )
    assert result["VIOLATION_COUNT"] == 1


def test_missing_file_and_table_without_geometry(pyqgis, tmp_path):
    assert "there is no file" in pyqgis("place", BUILDINGS=tmp_path / "absent.gpkg").error
    table = write_layer(tmp_path / "table.gpkg", [None], kind=ogr.wkbNone, fields={"n": [1]})
    assert "has no geometry" in pyqgis("place", BUILDINGS=table).error


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    path = tmp_path_factory.mktemp("city") / "city.gpkg"
    return write_layer(path, town(145, 145), 4326, given_in=32635)


@pytest.mark.parametrize("ending", ["gpkg", "shp", "fgb"])
def test_truncation_is_not_hidden_by_a_spatial_index(pyqgis, city, tmp_path, ending):
    path = tmp_path / f"cut.{ending}"
    gdal.VectorTranslate(str(path), str(city), layerCreationOptions=["SPATIAL_INDEX=YES"])
    os.truncate(path, path.stat().st_size // 2)
    corners = [extent(x, y, x + 200, y + 200) for x in (0, 14_000) for y in (0, 14_000)]
    results = [pyqgis("feasibility", BUILDINGS=path, EXTENT=corner) for corner in corners]
    assert any("cut short" in result.error for result in results)
    for result, corner in zip(results, corners):
        if result.ok:
            assert result.log == pyqgis("feasibility", BUILDINGS=city, EXTENT=corner).log


@pytest.mark.parametrize("given", ["town.shp", "."])
def test_stale_index_beside_a_shapefile_hides_no_building(run, tmp_path, given):
    folder = tmp_path / "layer"
    folder.mkdir()
    blocks = town(145, 145)
    dataset = ogr.Open(str(write_layer(folder / "town.shp", blocks[::-1])), update=True)
    dataset.ExecuteSQL("CREATE SPATIAL INDEX ON town")
    del dataset
    index = (folder / "town.qix").read_bytes()
    write_layer(tmp_path / "town.shp", blocks)
    for part in tmp_path.glob("town.*"):
        part.replace(folder / part.name)
    (folder / "town.qix").write_bytes(index)
    result = run("audit", BUILDINGS=folder / given, EXTENT=extent(0, 0, 400, 400),
                 STATIONS=write_layer(tmp_path / "roof.gpkg", [point(50, 50)]), SETBACK=10)
    assert result["VIOLATION_COUNT"] == 1
    assert int(result.log.partition("Footprints: ")[2].partition(".")[0]) < 500


def test_only_the_near_part_of_a_large_layer_is_read(pyqgis, city, tmp_path):
    near = write_layer(tmp_path / "near.gpkg", town(5, 5), 4326, given_in=32635)
    site = {"EXTENT": extent(0, 0, 400, 400), "RANGE": 100, "SETBACK": 28, "EFFORT": "fast"}
    results = [pyqgis("place", **site, BUILDINGS=path, STATIONS=tmp_path / f"out_{path.name}")
               for path in (city, near)]
    # The two files number their buildings differently.
    whole, part = ([{**row, "pinned_by": None} for row in read_layer(result["STATIONS"])]
                   for result in results)
    assert whole == part
    assert int(results[0].log.partition("Footprints: ")[2].partition(".")[0]) < 500
