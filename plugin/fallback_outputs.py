"""Tells the program where to write, and hands what it wrote to QGIS.

The program writes files itself, all or nothing. A layer in memory or on a server, and one that is
appended to, goes through a scratch file before any other output is replaced.
"""

import os
import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri, QgsFeatureSink, QgsMapLayer, QgsProcessing, QgsProcessingAlgorithm,
    QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface, QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
)
from qgis.PyQt import sip
from qgis.PyQt.QtXml import QDomDocument

from . import tr
from .fallback_inputs import Inputs
from .fallback_program import Description, failure, run
from .fallback_source import open_file


class Styler(QgsProcessingLayerPostProcessorInterface):
    # A context keeps only the C++ half of each.
    alive: list["Styler"] = []

    def __init__(self, qml: str) -> None:
        super().__init__()
        self.qml = qml
        Styler.alive = [each for each in Styler.alive if not sip.isdeleted(each)] + [self]

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> None:
        document = QDomDocument()
        document.setContent(self.qml)
        layer.importNamedStyle(document)


def place_of(destination: str) -> tuple[str, str]:
    """The file of a sink, and the table if one is named. Both are empty if it is no file."""
    if destination.startswith("ogr:"):
        uri = QgsDataSourceUri(destination[4:])
        return (uri.database(), uri.table()) if uri.database() else (destination[4:], "")
    if destination == QgsProcessing.TEMPORARY_OUTPUT or re.match(r"\w{3,}:", destination):
        return "", ""
    path, _, table = destination.partition("|layername=")
    return path if Path(path).suffix or os.path.isdir(path) else path + ".gpkg", table


def overwrites(output: str, original: str) -> bool:
    """Also if it is another part of the same layer, or a layer in the folder `original`."""
    if os.path.isdir(original):
        return Path(output).exists() and Path(output).parent.samefile(original)
    stem, ending = os.path.splitext(output)
    main = {".dbf": ".shp", ".shx": ".shp", ".prj": ".shp", ".cpg": ".shp", ".mid": ".mif"}
    return os.path.exists(original) and any(
        os.path.exists(path) and os.path.samefile(path, original)
        for path in (output, stem + main.get(ending.lower(), ending)))


class Output:
    def __init__(self, parameter: Description, request: QgsProcessingOutputLayerDefinition,
                 place: tuple[str, str], scratch: str) -> None:
        self.parameter, self.request, self.scratch = parameter, request, scratch
        self.path, self.table = place

    def text(self) -> str:
        return self.scratch or self.path + (f"|layername={self.table}" if self.table else "")


class Outputs:
    def __init__(self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any],
                 context: QgsProcessingContext, scratch: Path) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self.outputs: dict[str, Output] = {}
        self.stored: dict[str, str] = {}
        for parameter in algorithm.description["parameters"]:
            name = parameter["name"]
            request = parameters.get(name)
            if parameter["type"] not in ("sink", "file") or not request:
                continue
            if not isinstance(request, QgsProcessingOutputLayerDefinition):
                request = QgsProcessingOutputLayerDefinition(request)
            destination, _ = request.sink.valueAsString(context.expressionContext())
            if not destination:
                continue
            if parameter.get("needs_qgis"):
                raise failure(tr(
                    "{name} needs Station Layout's library, which does not fit this QGIS. Leave it "
                    "out, or run scripts/install in the source folder and restart QGIS."
                ), name=name)
            if parameter["type"] == "file":
                path = algorithm.parameterAsFileOutput({name: destination}, name, context)
                self.outputs[name] = Output(parameter, request, (path, ""), "")
                continue
            path, table = place_of(destination)
            is_spatialite = destination.startswith("ogr:") and path.endswith(".sqlite")
            if request.useRemapping():
                table = table or Path(path).stem
            is_left_to_qgis = not path or is_spatialite or request.useRemapping()
            through = str(scratch / f"{name.lower()}_output.gpkg") if is_left_to_qgis else ""
            self.outputs[name] = Output(parameter, request, (path, table), through)

    def refuse_to_overwrite(self, inputs: Inputs) -> None:
        """The program checks all else, but cannot see behind a copy or a scratch file."""
        for name, output in self.outputs.items():
            for source, (path, table) in inputs.files.items():
                is_hidden = source in inputs.copies or output.scratch
                are_apart = table and output.table and table.lower() != output.table.lower()
                if is_hidden and overwrites(output.path, path) and not are_apart:
                    raise failure(tr("{name} would overwrite the input {source} ({path}). Choose "
                                     "another file."), name=name, source=source, path=path)

    def arguments(self) -> list[str]:
        words = [f"{name}={output.text()}" for name, output in self.outputs.items()]
        return words + [f"--hand-over={name}"
                        for name, each in self.outputs.items() if each.scratch]

    def deliver(self, results: dict[str, Any]) -> dict[str, Any]:
        for name, output in self.outputs.items():
            if output.parameter["type"] != "sink":
                continue
            written = results[name]
            results[name] = self.stored.get(name, written)
            if output.request.destinationProject and not output.request.useRemapping():
                qml = run(["--style", written, "--layer", output.parameter["layer"]])
                self.style_when_loaded(output, results[name], qml)
        return results

    def store(self, name: str) -> None:
        output = self.outputs[name]
        layer = open_file(output.scratch)
        destination, _ = output.request.sink.valueAsString(self.context.expressionContext())
        is_database = re.match(r"(?!ogr:|memory:)\w{3,}:", destination)
        if is_database and not output.request.useRemapping() and not layer.crs().postgisSrid():
            raise failure(tr("{name}: a database would lose the metric CRS, which has no code. "
                             "Write a GeoPackage, or set METRIC_CRS to a CRS with an EPSG code."),
                          name=name)
        # The scratch file's own key is no part of the result.
        fields, (key,) = layer.fields(), layer.primaryKeyAttributes()
        fields.remove(key)
        try:
            sink, destination = self.algorithm.parameterAsSink(
                self.parameters, name, self.context, fields, layer.wkbType(), layer.crs())
        except QgsProcessingException as error:
            raise QgsProcessingException(QgsDataSourceUri.removePassword(str(error))) from None
        if sink is None:
            raise QgsProcessingException(self.algorithm.invalidSinkError(self.parameters, name))
        features = list(layer.getFeatures())
        for feature in features:
            feature.deleteAttribute(key)
        if not (sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert) and sink.flushBuffer()):
            raise QgsProcessingException(
                self.algorithm.writeFeatureError(sink, self.parameters, name))
        self.stored[name] = str(destination)

    def style_when_loaded(self, output: Output, source: str, qml: str) -> None:
        if not self.context.willLoadLayerOnCompletion(source):
            self.context.addLayerToLoadOnCompletion(source, QgsProcessingContext.LayerDetails(
                output.request.destinationName or output.parameter["title"],
                output.request.destinationProject, output.parameter["name"],
                QgsProcessingUtils.LayerHint.Vector))
        self.context.layerToLoadOnCompletionDetails(source).setPostProcessor(Styler(qml))
