"""A layer parameter's value, and whether its path alone tells the program what QGIS shows."""

import os
import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri, QgsExpression, QgsFeatureRequest, QgsFields, QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition, QgsProcessingOutputLayerDefinition, QgsProcessingUtils,
    QgsProviderRegistry, QgsVectorLayer, QgsWkbTypes,
)

from . import tr
from .fallback_program import failure

GEOMETRY_TYPES = {
    QgsWkbTypes.GeometryType.PointGeometry: "point",
    QgsWkbTypes.GeometryType.LineGeometry: "line",
    QgsWkbTypes.GeometryType.PolygonGeometry: "polygon",
}
OWN_TABLES = {"layer_styles", "as_sent"}


def open_file(source: str) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    return QgsVectorLayer(source, Path(source).stem, "ogr", options)


def options_of(source: str) -> set[str]:
    return {option.partition("=")[0] for option in source.split("|")[1:]}


def unused_name(name: str, fields: QgsFields) -> str:
    return name if fields.lookupField(name) < 0 else unused_name(name + "_", fields)


class Source:
    """The value of a layer parameter. `text` is what the program takes, unless it needs a copy."""

    def __init__(self, name: str, geometries: list[str], value: Any,
                 context: QgsProcessingContext) -> None:
        self.name, self.geometries, self.context = name, geometries, context
        self.expressions: dict[str, tuple[str, QgsExpression]] = {}
        self.selected_only, self.limit, self.filter = False, -1, ""
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            self.selected_only, self.limit = value.selectedFeaturesOnly, value.featureLimit
            self.filter = getattr(value, "filterExpression", "")
            value, _ = value.source.value(context.expressionContext())
        elif isinstance(value, QgsProcessingOutputLayerDefinition):
            value, _ = value.sink.value(context.expressionContext())

        self.opened = value if isinstance(value, QgsVectorLayer) else None
        self.text = str(value)
        if self.opened is None:
            is_file = self.is_file()
            self.opened = QgsProcessingUtils.mapLayerFromString(
                self.text, context, not is_file, QgsProcessingUtils.LayerHint.Vector)
            if is_file and self.opened is None:
                self.is_plain = options_of(self.text) <= {"layername", "layerid", "subset"}
                return
        if self.opened is None or not self.opened.isValid():
            source = self.text if self.opened is None else self.opened.source()
            raise failure(tr("{name}: there is no file or layer “{source}”. Check its name and its "
                             "folder."),
                          name=name, source=QgsDataSourceUri.removePassword(source))
        self.text = self.opened.source()
        self.is_plain = self.is_as_in_its_file(self.opened)

    def is_as_in_its_file(self, layer: QgsVectorLayer) -> bool:
        if layer.isEditable():
            return False
        is_whole_table = not (layer.isSpatial() or layer.subsetString())
        if layer.providerType() == "delimitedtext" and is_whole_table:
            # QGIS misreads many tables that spreadsheets save, and the program does not.
            self.text = self.place()[0]
            return True
        options = options_of(layer.source())
        # A server's password must not stand in a command line.
        if layer.providerType() != "ogr" or options - {"layername"} or not self.is_file():
            return False
        fresh = open_file(layer.source())
        return bool(
            fresh.isValid() and (options or len(fresh.dataProvider().subLayers()) == 1)
            and fresh.crs() == layer.crs() and fresh.fields().names() == layer.fields().names()
            and fresh.dataProvider().encoding() == layer.dataProvider().encoding())

    def is_file(self) -> bool:
        return self.text.startswith("/vsi") or os.path.exists(self.text.partition("|")[0])

    def is_misread_by_qgis(self) -> bool:
        """QGIS sees only a part of a city model, and all of OpenStreetMap's areas."""
        path = self.text.partition("|")[0]
        if self.name != "BUILDINGS" or not os.path.isfile(path):
            return False
        with open(path, "rb") as file:
            is_model = re.search(rb'<([\w.-]+:)?CityModel\b|"CityObjects"', file.read(1 << 16))
        is_filtered = self.is_restricted() or "subset" in options_of(self.text)
        return bool(is_model) or (path.lower().endswith((".osm", ".pbf")) and not is_filtered)

    def refuse_if_misread(self) -> None:
        if self.is_misread_by_qgis():
            raise failure(tr(
                "{name}: with this kind of file, an expression, a selection or a filter needs "
                "Station Layout's library, which does not fit this QGIS. Give the file's path and "
                "at most a field, or run scripts/install in the source folder."), name=self.name)

    def layer(self) -> QgsVectorLayer:
        """Opens a path. Left alone, QGIS would take the first layer of a file that has several."""
        if self.opened is not None:
            return self.opened
        path, bar, options = self.text.partition("|")
        if "layername=" not in options and "layerid=" not in options:
            layers = [each for each in QgsProviderRegistry.instance().querySublayers(path)
                      if each.providerKey() == "ogr" and each.name() not in OWN_TABLES
                      and "__MACOSX" not in each.uri()]
            fitting = layers if len(layers) == 1 else [
                each for each in layers
                if GEOMETRY_TYPES.get(QgsWkbTypes.geometryType(each.wkbType()), "table")
                in self.geometries or each.wkbType() == QgsWkbTypes.Type.Unknown]
            if layers and len(fitting) != 1:
                raise failure(tr("{name}: {path} holds several layers ({layers}). Name the one to "
                                 "use, as in “{example}”."),
                              name=self.name, path=path, example=(fitting or layers)[0].uri(),
                              layers=", ".join(each.name() for each in layers))
            path = fitting[0].uri() if fitting else path
        self.opened = open_file(path + bar + options)
        if not self.opened.isValid():
            raise failure(tr("{name}: “{source}” cannot be opened. Check the layer's name, or copy "
                             "or export it again."), name=self.name, source=self.text)
        return self.opened

    def place(self) -> tuple[str, str]:
        """Its file and its table there. Either may be empty."""
        layer, registry = self.opened, QgsProviderRegistry.instance()
        parts = (registry.decodeUri("ogr", self.text) if layer is None
                 else registry.decodeUri(layer.providerType(), layer.source()))
        return str(parts.get("path") or ""), str(parts.get("layerName") or "")

    def label(self) -> str:
        layer = self.layer()
        return str(layer.name() if layer.providerType() == "memory" else layer.publicSource())

    def add_expression(self, parameter: str, text: str) -> str:
        """Returns the field of the copy that will hold its values."""
        expression, fields = QgsExpression(text), self.layer().fields()
        if expression.hasParserError():
            raise failure(tr("{parameter}: “{text}” is neither a field of {name} nor a valid "
                             "expression ({reason})."), parameter=parameter, text=text,
                          name=self.name, reason=expression.parserErrorString().strip())
        for column in expression.referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}:
            if fields.lookupField(column) < 0:
                raise failure(tr("{parameter}: {name} has no field “{column}”. Its fields are: "
                                 "{fields}."), parameter=parameter, name=self.name, column=column,
                              fields=", ".join(fields.names()))
        field = unused_name(parameter.lower(), fields)
        self.expressions[field] = (parameter, expression)
        return field

    def is_restricted(self) -> bool:
        return bool(self.selected_only or self.limit >= 0 or self.filter)

    def needs_copy(self) -> bool:
        return not self.is_plain or self.is_restricted() or bool(self.expressions)
