"""Files of every released format version still open. They lie in tests/fixtures, unchanged."""

import shutil

import pytest

from harness import ROOT
from sites import layer_names, open_layer, read_layer

STORED = ROOT / "tests" / "fixtures" / "format_1"
NAMES = ["S001", "S002", "S003", "S004", "S005", "Töölö & Co"]


@pytest.fixture(params=["package.gpkg", "field_package.gpkg"])
def stored(request, tmp_path):
    """A copy, as QGIS may write to a GeoPackage that it opens."""
    return shutil.copy(STORED / request.param, tmp_path)


def schema(path):
    found = set()
    for name in layer_names(path):
        _dataset, layer = open_layer(path, name)
        found |= {(name, layer.GetGeomType(), field.name, field.type) for field in layer.schema}
    return found


def test_qgis_opens_every_layer_with_its_style(pyqgis, stored):
    names = [style["f_table_name"] for style in read_layer(stored, "layer_styles")]
    opened = pyqgis.script("""
layers = [QgsVectorLayer(f"{path}|layername={name}") for name in names]
result = [[layer.featureCount() > 0, layer.loadDefaultStyle()[1]] for layer in layers]
result.append(layers[0].labelsEnabled())
""", path=stored, names=names)
    assert names[0] == "stations" and opened == [[True, True]] * len(names) + [True]


def test_audit_reads_it(pyqgis, small_site, stored):
    result = pyqgis("audit", BUILDINGS=small_site["BUILDINGS"], EXTENT=small_site["EXTENT"],
                    STATIONS=stored)
    facts = {row["name"]: row["value"]
             for row in read_layer(STORED / "package.gpkg", "stationlayout_run")}
    assert result["VIOLATION_COUNT"] == 1
    assert result["COVERED_PERCENT"] == pytest.approx(float(facts["COVERED_PERCENT"]), abs=0.01)


def test_place_builds_on_it(pyqgis, small_site, stored, tmp_path):
    result = pyqgis("place", **small_site, EXISTING=stored, EXISTING_RANGE="range_m",
                    EFFORT="fast", STATIONS=tmp_path / "all.gpkg")
    kept = [row["name"] for row in read_layer(result["STATIONS"]) if row["status"] == "existing"]
    assert sorted(kept) == NAMES and result["COVERED_PERCENT"] == 100


def test_export_reads_it(pyqgis, stored, tmp_path):
    rows = read_layer(pyqgis("export", STATIONS=stored, CSV=tmp_path / "a.csv")["CSV"])
    assert sorted(row["name"] for row in rows) == NAMES


def test_a_new_run_replaces_it_and_keeps_every_layer_and_field(pyqgis, small_site, tmp_path):
    package = shutil.copy(STORED / "package.gpkg", tmp_path)
    field = shutil.copy(STORED / "field_package.gpkg", tmp_path)
    count = pyqgis("place", **small_site, EFFORT="fast", PACKAGE=package)["STATION_COUNT"]
    assert pyqgis("export", STATIONS=package, FIELD_PACKAGE=field).ok
    assert len(read_layer(package, "stations")) == len(read_layer(field, "stations")) == count

    fresh = pyqgis("place", **small_site, EFFORT="fast", PACKAGE=tmp_path / "a.gpkg")["PACKAGE"]
    assert schema(STORED / "package.gpkg") <= schema(fresh)
    assert schema(STORED / "field_package.gpkg") <= schema(field)
