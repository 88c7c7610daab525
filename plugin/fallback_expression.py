"""What an expression gives each feature, by the library's rules."""

import re
from typing import Optional

from qgis.core import (
    NULL, QgsCoordinateReferenceSystem, QgsDistanceArea, QgsExpression, QgsExpressionContext,
    QgsFeature, QgsFeatureRequest, QgsGeometry, QgsProcessingContext, QgsUnitTypes,
)

from . import tr
from .fallback_program import failure


def is_defined(variable: str, expression: QgsExpression, scope: QgsExpressionContext) -> bool:
    functions = expression.referencedFunctions()
    own = re.findall(r"(?i)with_variable\s*\(\s*(?:\w+\s*:=\s*)?'([^']*)'", expression.expression())
    own += ["element", "counter"] if functions & {"array_foreach", "array_filter"} else []
    own += ["parent"] if "aggregate" in functions else []
    # Newer versions of QGIS take @feature, @id and @geometry from the feature.
    sample = QgsFeature(scope.fields(), 1)
    sample.setGeometry(QgsGeometry.fromWkt("POINT (0 0)"))
    scope.setFeature(sample)
    value = QgsExpression(f"var({QgsExpression.quotedString(variable)})").evaluate(scope)
    return variable in ("", *own) or scope.hasVariable(variable) or value is not None


def prepare(parameter: str, expression: QgsExpression, scope: QgsExpressionContext,
            crs: QgsCoordinateReferenceSystem, context: QgsProcessingContext) -> None:
    for variable in expression.referencedVariables():
        if not is_defined(variable, expression, scope):
            raise failure(tr("{parameter}: the variable @{variable} is not defined. Check its "
                             "spelling, or put its value in its place."),
                          parameter=parameter, variable=variable)
    calculator = QgsDistanceArea()
    calculator.setSourceCrs(crs, context.transformContext())
    if crs.isValid():
        calculator.setEllipsoid(context.ellipsoid())
    if crs.isGeographic() and not calculator.willUseEllipsoid():
        calculator.setEllipsoid("EPSG:7030")
    expression.setGeomCalculator(calculator)
    length, area = context.distanceUnit(), context.areaUnit()
    standard = QgsUnitTypes.DistanceUnitType.Standard
    expression.setDistanceUnits(length if QgsUnitTypes.unitType(length) == standard
                                else QgsUnitTypes.DistanceUnit.DistanceMeters)
    expression.setAreaUnits(area if QgsUnitTypes.unitType(area) == standard
                            else QgsUnitTypes.AreaUnit.AreaSquareMeters)
    expression.prepare(scope)


def value_of(parameter: str, expression: QgsExpression, scope: QgsExpressionContext,
             feature: QgsFeature) -> Optional[str]:
    """As text, so that the program judges it as it does any field's."""
    scope.setFeature(feature)
    value = expression.evaluate(scope)
    error = expression.evalErrorString()
    # A school whose name was decoded wrongly would not match, and would lose its setback.
    if not expression.expression().isascii() and any(
            "\ufffd" in str(feature[column]) for column in expression.referencedColumns()
            if column != QgsFeatureRequest.ALL_ATTRIBUTES):
        error = tr("its text is in an unknown code page. Set the layer's encoding, or name it "
                   "in a .cpg file beside the shapefile.")
    if error:
        raise failure(tr("{parameter} fails for feature {id}: {error}"),
                      parameter=parameter, id=feature.id(), error=error)
    # With an exponent, 1.125 cannot be taken for 1125.
    text = f"{value:.16e}" if isinstance(value, float) else str(value)
    return None if value is None or value == NULL else text
