"""A layout is safe where QGIS draws it, and says so where its datum is in doubt."""

import subprocess

import pytest
from osgeo import gdal, osr
from shapely import wkt
from shapely.geometry import MultiPoint, MultiPolygon, Point

from sites import (
    assert_safe_and_complete, point, positions, read_layer, reference, town, write_layer,
)

RULES = {"RANGE": 100, "SETBACK": 20, "EFFORT": "fast"}
PULKOVO_GRID = 28405
# About 150 m from any shift that PROJ knows for Pulkovo 1942.
HELMERT = ("+step +proj=push +v_3 +step +proj=cart +ellps=krass +step +proj=helmert +x=120 +y=-20 "
           "+z=-95 +step +inv +proj=cart +ellps=WGS84 +step +proj=pop +v_3")
FROM_GRID = "+step +inv +proj=tmerc +lon_0=27 +x_0=5500000 +ellps=krass"
FROM_DEGREES = "+step +proj=unitconvert +xy_in=deg +xy_out=rad"
TO_UTM = "+step +proj=utm +zone=35 +ellps=WGS84"
TO_DEGREES = "+step +proj=unitconvert +xy_in=rad +xy_out=deg"
LOCAL_GRID = "+proj=tmerc +lon_0=25 +x_0=250000 +y_0=-6000000 +ellps=krass +units=m"
SHIFTED_GRID = f"{LOCAL_GRID} +towgs84=23.57,-140.95,-79.8,0,0.35,0.79,-0.22"

IN_PROJECT = """
project = QgsProject.instance()
project.setCrs(QgsCoordinateReferenceSystem("EPSG:32635"))
shifts = QgsCoordinateTransformContext()
shifts.addCoordinateOperation(QgsCoordinateReferenceSystem(f"EPSG:{crs}"), project.crs(), pipeline)
project.setTransformContext(shifts)
result = run(**job)
request = QgsFeatureRequest().setDestinationCrs(project.crs(), shifts)
for name in drawn if result["ok"] else []:
    layer = QgsVectorLayer(job[name])
    result["values"][name] = [each.geometry().asWkt() for each in layer.getFeatures(request)]
"""


def pipeline(*steps):
    return " ".join(["+proj=pipeline", *steps])


def in_project(qgis, crs, steps, drawn=(), **job):
    """The values named in `drawn` become the shapes that QGIS draws for those layers."""
    result = qgis.script(IN_PROJECT, as_run=True, crs=crs, pipeline=pipeline(*steps), job=job,
                         drawn=drawn)
    for name in drawn:
        result.values[name] = [wkt.loads(text) for text in result[name]]
    return result


def in_utm(lon, lat):
    to_utm = osr.CoordinateTransformation(reference(4326), reference(32635))
    return Point(to_utm.TransformPoint(float(lon), float(lat))[:2])


def datum_warnings(result):
    assert result.ok, result.error
    return [warning for warning in result.warnings if "datum" in warning]


@pytest.mark.parametrize("crs, start", [(PULKOVO_GRID, FROM_GRID), (4284, FROM_DEGREES)])
def test_the_projects_shift_holds_for_layers_degrees_and_exports(qgis, tmp_path, crs, start):
    steps = [start, HELMERT, TO_UTM]
    square = MultiPolygon(town()).envelope
    site = {"BUILDINGS": write_layer(tmp_path / "town.gpkg", town(), crs, given_in=32635),
            "AREA": write_layer(tmp_path / "area.gpkg", [square], 4326, given_in=32635)}
    out = tmp_path / "out.gpkg"
    placed = in_project(qgis, crs, steps, ["BUILDINGS", "STATIONS"], algorithm="place", **site,
                        **RULES, STATIONS=out)
    buildings, stations = placed["BUILDINGS"], placed["STATIONS"]
    assert buildings[0].centroid.distance(town()[0].centroid) > 50 and not datum_warnings(placed)
    assert_safe_and_complete([each.coords[0] for each in stations], buildings, square, 100, 20, 0.1)
    for row, station in zip(read_layer(out), stations):
        assert in_utm(row["lon"], row["lat"]).distance(station) < 0.01

    gpx = tmp_path / "out.gpx"
    assert in_project(qgis, crs, steps, algorithm="export", STATIONS=out, GPX=gpx).warnings == []
    for waypoint in read_layer(gpx, "waypoints", 32635):
        assert min(waypoint["geometry"].distance(each) for each in stations) < 0.01
    back = in_project(qgis, crs, steps, algorithm="audit", **site, STATIONS=gpx)
    assert (back["VIOLATION_COUNT"], back["UNCOVERED_AREA"]) == (0, 0)

    on_roof = write_layer(tmp_path / "roof.gpkg", [buildings[5].centroid])
    audited = in_project(qgis, crs, steps, algorithm="audit", **site, SETBACK=1,
                         STATIONS=on_roof, VIOLATIONS=tmp_path / "violations.gpkg")
    assert [row["building"] for row in read_layer(audited["VIOLATIONS"])] == [6]


def test_a_shift_whose_grid_is_missing_is_refused(qgis, tmp_path):
    buildings = write_layer(tmp_path / "town.gpkg", town(), PULKOVO_GRID, given_in=32635)
    steps = [FROM_GRID, "+step +proj=hgridshift +grids=absent.gsb", TO_UTM]
    error = in_project(qgis, PULKOVO_GRID, steps, algorithm="place", BUILDINGS=buildings).error
    assert "datum transformation" in error and "grid" in error


def test_a_shift_is_given_as_a_code_or_as_a_pipeline(run, tmp_path):
    mast = write_layer(tmp_path / "mast.gpkg", [point(0, 0)], PULKOVO_GRID, given_in=32635)
    (x, y), = positions(mast)

    def exported(shift):
        result = run("export", STATIONS=mast, DATUM_TRANSFORMATION=shift, GPX=tmp_path / "a.gpx")
        return positions(result["GPX"], "waypoints")[0]

    def expected(*steps):
        options = osr.CoordinateTransformationOptions()
        options.SetOperation(pipeline(FROM_GRID, *steps, TO_DEGREES))
        return pytest.approx(osr.CoordinateTransformation(None, None, options)
                             .TransformPoint(x, y)[:2], abs=1e-7)

    own = pipeline(FROM_DEGREES, HELMERT, TO_DEGREES)
    assert exported(f"EPSG:4284|EPSG:4326|{own}") == expected(HELMERT)
    assert exported("EPSG:1254") == expected(HELMERT.replace("+x=120 +y=-20", "+x=28 +y=-130"))
    assert "is no transformation" in run("export", STATIONS=mast, DATUM_TRANSFORMATION="EPSG:4326",
                                         GPX=tmp_path / "a.gpx").error


def test_an_export_with_another_shift_than_the_plan_warns(run, tmp_path):
    buildings = write_layer(tmp_path / "town.gpkg", town(), PULKOVO_GRID, given_in=32635)
    shift = f"EPSG:4284|EPSG:4326|{pipeline(FROM_DEGREES, HELMERT, TO_DEGREES)}"
    out = run("place", BUILDINGS=buildings, **RULES, DATUM_TRANSFORMATION=shift,
              STATIONS=tmp_path / "out.gpkg")["STATIONS"]
    (warning,) = datum_warnings(run("export", STATIONS=out, GPX=tmp_path / "a.gpx"))
    assert "another datum transformation" in warning


def test_an_unknown_datum_is_named_and_the_remedy_works(run, tmp_path):
    truth = write_layer(tmp_path / "truth.gpkg", town(), SHIFTED_GRID, given_in=32635)
    shapes = [row["geometry"] for row in read_layer(truth)]
    buildings = write_layer(tmp_path / "town.shp", shapes, LOCAL_GRID)
    out = tmp_path / "out.gpkg"
    for algorithm, job in [("place", {"BUILDINGS": buildings, **RULES, "STATIONS": out}),
                           ("feasibility", {"BUILDINGS": buildings}),
                           ("audit", {"BUILDINGS": buildings, "STATIONS": out}),
                           ("export", {"STATIONS": out, "GPX": tmp_path / "a.gpx"})]:
        (warning,) = datum_warnings(run(algorithm, **job))
        assert "100 m" in warning and "+towgs84" in warning

    assigned = tmp_path / "assigned.gpkg"
    gdal.VectorTranslate(str(assigned), str(buildings), options=["-a_srs", SHIFTED_GRID])
    result = run("place", BUILDINGS=assigned, **RULES, STATIONS=out)
    assert result.warnings == []
    places = [in_utm(row["lon"], row["lat"]).coords[0] for row in read_layer(out)]
    assert min(Point(each).distance(MultiPolygon(town())) for each in places) > 19.9


def test_the_sheets_show_the_doubt(pyqgis, tmp_path):
    masts = write_layer(tmp_path / "masts.shp", [point(0, 0), point(90, 0)], LOCAL_GRID,
                        given_in=32635)
    pdf = pyqgis("export", STATIONS=masts, SETBACK=10, PDF=tmp_path / "a.pdf")["PDF"]
    pages = subprocess.check_output(["pdftotext", pdf, "-"], text=True).split("\f")[:-1]
    assert len(pages) == 3 and all("No datum shift" in page and "100 m" in page for page in pages)


@pytest.mark.parametrize("crs, setback, warnings", [(PULKOVO_GRID, 5, 1), (PULKOVO_GRID, 20, 0),
                                                    (3067, 1, 0)])
def test_a_shift_that_is_coarse_beside_the_setback_warns(run, tmp_path, crs, setback, warnings):
    buildings = write_layer(tmp_path / "town.gpkg", town(), crs, given_in=32635)
    found = datum_warnings(run("feasibility", BUILDINGS=buildings, SETBACK=setback))
    assert len(found) == warnings and all("coarse" in warning for warning in found)


def test_a_chosen_shift_that_is_coarse_warns(run, tmp_path):
    buildings = write_layer(tmp_path / "town.gpkg", town(), PULKOVO_GRID, given_in=32635)
    result = run("feasibility", BUILDINGS=buildings, DATUM_TRANSFORMATION="EPSG:1254")
    assert "off by 999 m" in datum_warnings(result)[0]


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson", "geojsonl", "fgb", "kml", "tab",
                                    "gml", "sqlite"])
@pytest.mark.parametrize("crs", [SHIFTED_GRID, "+proj=tmerc +lon_0=24.5 +x_0=70000 +datum=WGS84",
                                 "EPSG:3067"], ids=["towgs84", "no code", "code"])
def test_an_output_reads_back_in_place_or_is_refused_before_the_work(run, tmp_path, crs, ending):
    buildings = write_layer(tmp_path / "town.gpkg", town(2, 2), crs, given_in=32635)
    result = run("place", BUILDINGS=buildings, **RULES, STATIONS=tmp_path / f"out.{ending}",
                 PACKAGE=tmp_path / "package.gpkg")
    if not result.ok:
        assert ending in ("tab", "gml") and crs != "EPSG:3067", result.error
        assert "would lose the CRS" in result.error and "Footprints" not in result.log
        result = run("place", BUILDINGS=buildings, **RULES, METRIC_CRS="EPSG:32635",
                     STATIONS=tmp_path / f"out.{ending}", PACKAGE=tmp_path / "package.gpkg")
    found = MultiPoint(positions(result["STATIONS"], crs=32635))
    for row in read_layer(result["PACKAGE"], "stations"):
        assert in_utm(row["lon"], row["lat"]).distance(found) < 0.02


@pytest.mark.parametrize("ending", ["gpx", "dxf"])
def test_a_format_without_fields_is_refused_before_the_work(run, small_site, tmp_path, ending):
    result = run("place", **small_site, STATIONS=tmp_path / f"out.{ending}")
    assert "cannot hold the layer's fields" in result.error and "disk" not in result.error
    assert "Footprints" not in result.log + result.error
