"""An expression means what it means elsewhere in QGIS, and never gives NULL by mistake."""

import tempfile
from pathlib import Path

import pytest

from sites import extent, point, read_layer, rectangle, write_layer

LARGE = "if($area > 500, 60, NULL)"


@pytest.fixture
def setbacks(qgis, tmp_path):
    """Those of a large and a small building, which each have a station on the roof."""
    def of(expression, crs=32635, preparation=""):
        folder = Path(tempfile.mkdtemp(dir=tmp_path))
        houses = [rectangle(0, 0, 30, 30), rectangle(300, 0, 315, 15)]
        job = {
            "BUILDINGS": write_layer(folder / "houses.gpkg", houses, crs, given_in=32635),
            "STATIONS": write_layer(folder / "roofs.gpkg", [point(5, 5), point(305, 5)]),
            "EXTENT": extent(0, 0, 400, 50), "SETBACK": 10, "RANGE": 200,
            "SETBACK_EXPRESSION": expression, "VIOLATIONS": tmp_path / "violations.gpkg",
        }
        result = qgis.script(f"{preparation}\nresult = run('audit', **job)", as_run=True, job=job)
        if not result.ok:
            return result.error
        return ([row["required_m"] for row in read_layer(result["VIOLATIONS"])],
                [warning for warning in result.warnings if "too near" not in warning])

    return of


@pytest.mark.parametrize("crs", [32635, 4326])
def test_area_is_in_square_metres_without_an_ellipsoid(setbacks, crs):
    assert setbacks(LARGE, crs) == ([60, 10], [])


def test_area_follows_the_projects_ellipsoid_and_units(setbacks):
    project = "project = QgsProject.instance(); project.setCrs(QgsCoordinateReferenceSystem("
    project += "'EPSG:3857')); project.setEllipsoid('EPSG:7030')"
    assert setbacks(LARGE, 3857, project) == ([60, 10], [])
    hectares = f"{project}; project.setAreaUnits(QgsUnitTypes.AreaHectares)"
    assert setbacks("if($area > 0.05, 60, NULL)", 4326, hectares) == ([60, 10], [])


def test_an_undefined_variable_is_an_error_until_it_is_defined(setbacks):
    assert "@school_setback is not defined" in setbacks("if($area > 500, @school_setback, NULL)")
    defined = ("QgsExpressionContextUtils.setProjectVariable(QgsProject.instance(), "
               "'school_setback', '45')")
    assert setbacks("if($area > 500, @school_setback, NULL)", 4326, defined) == ([45, 10], [])


def test_an_expression_may_define_its_own_variables(setbacks):
    own = "with_variable('a', 1.125, array_max(array_foreach(array(1, 2), @element * @a)))"
    assert setbacks(own) == ([2.25, 2.25], [])
    assert setbacks("9 / 8") == ([1.125, 1.125], [])


def test_an_expression_that_never_holds_warns(setbacks):
    found, (warning,) = setbacks("if(area($geometry) > 500, 60, NULL)", 4326)
    assert found == [10, 10] and "NULL for every feature" in warning
