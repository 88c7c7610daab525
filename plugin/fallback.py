"""The Processing provider that stands in for the library's, made from the program's description."""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable, Optional

from qgis.core import (
    QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback,
    QgsProcessingOutputBoolean, QgsProcessingOutputNumber, QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs, QgsProcessingParameterDefinition, QgsProcessingParameterDistance,
    QgsProcessingParameterEnum, QgsProcessingParameterExpression, QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField, QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers, QgsProcessingParameterNumber,
    QgsProcessingParameterString, QgsProcessingProvider, QgsProcessingUtils, QgsUnitTypes,
)

from . import PROVIDER_ID, tr
from .fallback_inputs import Inputs
from .fallback_outputs import Outputs
from .fallback_program import Description, failure, run

LAYER_TYPES = {
    "point": QgsProcessing.SourceType.TypeVectorPoint,
    "line": QgsProcessing.SourceType.TypeVectorLine,
    "polygon": QgsProcessing.SourceType.TypeVectorPolygon,
    "table": QgsProcessing.SourceType.TypeVector,
}


def number_definition(parameter: Description) -> QgsProcessingParameterNumber:
    name, title, kind = parameter["name"], parameter["title"], parameter["type"]
    if kind == "metres":
        number = QgsProcessingParameterDistance(name, title)
        number.setDefaultUnit(QgsUnitTypes.DistanceUnit.DistanceMeters)
    else:
        types = QgsProcessingParameterNumber.Type
        number = QgsProcessingParameterNumber(
            name, title, types.Integer if kind == "integer" else types.Double)
    if kind != "integer":
        number.setMetadata({"widget_wrapper": {"decimals": 2}})
    number.setMinimum(parameter.get("minimum", 0))
    number.setMaximum(parameter.get("maximum", sys.float_info.max))
    return number


def definition_of(parameter: Description) -> QgsProcessingParameterDefinition:
    name, title, parent = parameter["name"], parameter["title"], parameter.get("parent")
    types = [LAYER_TYPES[geometry] for geometry in parameter.get("geometries", [])]
    # Closed lines stand for polygons.
    lines = [LAYER_TYPES["line"]] if LAYER_TYPES["polygon"] in types else []
    proposed = parameter.get("proposed", False)
    makers: dict[str, Callable[[], QgsProcessingParameterDefinition]] = {
        "source": lambda: QgsProcessingParameterFeatureSource(name, title, types + lines),
        "sources": lambda: QgsProcessingParameterMultipleLayers(name, title, LAYER_TYPES["table"]),
        "extent": lambda: QgsProcessingParameterExtent(name, title),
        "crs": lambda: QgsProcessingParameterCrs(name, title),
        "choice": lambda: QgsProcessingParameterEnum(
            name, title, parameter["choices"], usesStaticStrings=True),
        "flag": lambda: QgsProcessingParameterBoolean(name, title),
        "field": lambda: QgsProcessingParameterField(name, title, None, parent),
        "expression": lambda: QgsProcessingParameterExpression(name, title, None, parent),
        "text": lambda: QgsProcessingParameterString(name, title),
        "sink": lambda: QgsProcessingParameterFeatureSink(
            name, title, types[0], createByDefault=proposed),
        "file": lambda: QgsProcessingParameterFileDestination(
            name, title, parameter["filter"], createByDefault=proposed),
    }
    definition = makers.get(parameter["type"], lambda: number_definition(parameter))()
    definition.setDefaultValue(parameter.get("default"))
    definition.setHelp(parameter["help"])
    flags = QgsProcessingParameterDefinition.Flag
    for key, flag in (("optional", flags.FlagOptional), ("advanced", flags.FlagAdvanced)):
        if parameter[key]:
            definition.setFlags(definition.flags() | flag)
    return definition


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, description: Description) -> None:
        super().__init__()
        self.description = description
        self.failure_to_prepare: Optional[Exception] = None

    def createInstance(self) -> "Algorithm":
        return Algorithm(self.description)

    def name(self) -> Any:
        return self.description["id"]

    def displayName(self) -> Any:
        return self.description["title"]

    def shortDescription(self) -> Any:
        return self.description["summary"]

    def shortHelpString(self) -> Any:
        return self.description["help"]

    def tags(self) -> Any:
        return self.description["tags"]

    def initAlgorithm(self, configuration: object = None) -> None:
        for parameter in self.description["parameters"]:
            self.addParameter(definition_of(parameter))
        for value in self.description["values"]:
            is_flag = value["type"] == "flag"
            kind = QgsProcessingOutputBoolean if is_flag else QgsProcessingOutputNumber
            self.addOutput(kind(value["name"], value["title"]))

    def checkParameterValues(self, parameters: dict[str, Any],
                             context: QgsProcessingContext) -> tuple[bool, str]:
        """The program judges the values. QGIS's own check gives no reason and no remedy."""
        return True, ""

    def prepareAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> bool:
        try:
            self.inputs = Inputs(self, parameters, context)
        except Exception as error:
            # Raised from here, the message would reach only the log, and not the caller.
            self.failure_to_prepare = error
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: Optional[QgsProcessingFeedback]) -> dict[str, Any]:
        if self.failure_to_prepare is not None:
            raise self.failure_to_prepare
        feedback = feedback or QgsProcessingFeedback(False)
        with tempfile.TemporaryDirectory(dir=QgsProcessingUtils.tempFolder()) as scratch:
            outputs = Outputs(self, parameters, context, Path(scratch))
            outputs.refuse_to_overwrite(self.inputs)
            arguments = self.inputs.arguments(Path(scratch), feedback) + outputs.arguments()
            if any("\0" in argument for argument in arguments):
                raise failure(tr("A value holds a NUL character. Remove it."))
            answer = run([self.name(), "--json", "--events", *arguments], feedback, outputs.store)
            results = outputs.deliver(json.loads(answer)["results"])
        feedback.setProgress(100)
        return results


class Provider(QgsProcessingProvider):
    def __init__(self, description: Description) -> None:
        super().__init__()
        self.description = description

    def id(self) -> str:
        return PROVIDER_ID

    def name(self) -> str:
        return tr("Station Layout")

    def versionInfo(self) -> Any:
        return self.description["version"]

    def loadAlgorithms(self) -> None:
        for algorithm in self.description["algorithms"]:
            self.addAlgorithm(Algorithm(algorithm))
