"""Copies a layer for the program, with its selection, edits and expressions."""

from pathlib import Path
from typing import Iterator

from osgeo import gdal
from qgis.core import (
    Qgis, QgsCoordinateTransformContext, QgsDataSourceUri, QgsExpressionContext,
    QgsExpressionContextUtils, QgsFeature, QgsFeatureRequest, QgsField, QgsFields,
    QgsProcessingFeedback, QgsVectorFileWriter, QgsVectorLayer, QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QMetaType, QVariant

from . import tr
from .fallback_expression import prepare, value_of
from .fallback_program import cancellation, failure, is_cancelled
from .fallback_source import Source, open_file, unused_name

if Qgis.versionInt() >= 33800:
    ID_TYPE, TEXT_TYPE = QMetaType.Type.LongLong, QMetaType.Type.QString
else:
    ID_TYPE, TEXT_TYPE = QVariant.LongLong, QVariant.String

SERVERS = {"WFS", "OAPIF", "arcgisfeatureserver", "postgres", "PostgreSQL", "mssql"}

# The program would take a GeoPackage's key for one of the user's fields. This view hides it.
VIEW = """<OGRVRTDataSource><OGRVRTLayer name="{name}">
<SrcDataSource relativeToVRT="1">{name}.gpkg</SrcDataSource><FID name=""/>
</OGRVRTLayer></OGRVRTDataSource>"""


def stated_count(layer: QgsVectorLayer, is_on_server: bool) -> int:
    """0 for a source that counts deleted rows, or that estimates."""
    if is_on_server and not QgsDataSourceUri(layer.source()).useEstimatedMetadata():
        return int(layer.featureCount())
    if layer.subsetString() or layer.isModified():
        return 0
    if layer.storageType() == "MapInfo File":
        rows = Path(layer.source().partition("|")[0]).with_suffix(".mid")
        return len(rows.read_bytes().strip().splitlines()) if rows.is_file() else 0
    return int(layer.featureCount()) if layer.storageType() == "FlatGeobuf" else 0


class LayerCopy:
    """A snapshot that outlives the layer, for any thread to write. It keeps feature ids."""

    def __init__(self, source: Source, scope: QgsExpressionContext) -> None:
        layer = source.layer()
        self.name, self.label, self.expressions = source.name, source.label(), source.expressions
        if layer.storageType() == "GPKG":
            # QGIS pools connections that fail once anyone edits the file. A layer that closes
            # empties the pool.
            sip.delete(open_file(source.place()[0]))
        is_on_server = bool({layer.providerType(), layer.storageType()} & SERVERS)
        if is_on_server and not layer.isEditable():
            # What QGIS has kept of an answer that failed passes for the whole layer.
            layer.dataProvider().reloadData()
        self.features = QgsVectorLayerFeatureSource(layer)
        self.fields, self.crs = layer.fields(), layer.crs()
        self.has_geometry = layer.wkbType() != QgsWkbTypes.Type.NoGeometry
        if self.has_geometry and not layer.isSpatial():
            # QGIS does not take a layer of collections for a map layer, and gives it no CRS.
            self.crs = layer.dataProvider().crs()
        self.scope = scope
        scope.appendScope(QgsExpressionContextUtils.layerScope(layer))
        scope.setFields(self.fields)
        self.request = QgsFeatureRequest().setExpressionContext(scope).setLimit(source.limit)
        self.notes: list[str] = []
        self.restrict(source, layer)
        for parameter, expression in self.expressions.values():
            prepare(parameter, expression, scope, self.crs, source.context)
        self.count = 0 if source.is_restricted() else stated_count(layer, is_on_server)

    def restrict(self, source: Source, layer: QgsVectorLayer) -> None:
        self.selection = set(layer.selectedFeatureIds()) if source.selected_only else None
        if self.selection == set():
            raise failure(tr("{name}: “Selected features only” is on, but nothing is selected in "
                             "“{layer}”. Select some features, or turn it off."),
                          name=self.name, layer=layer.name())
        if source.filter:
            self.request.setFilterExpression(source.filter)
        elif self.selection:
            self.request.setFilterFids(list(self.selection))
        if layer.subsetString():
            note = tr("{name}: only features that pass the layer's filter count: {filter}")
            self.notes.append(note.format(name=self.name, filter=layer.subsetString()))
        if source.is_restricted():
            self.notes.append(tr("{name}: only the chosen part of “{layer}” counts.")
                              .format(name=self.name, layer=layer.name()))

    def read(self) -> Iterator[QgsFeature]:
        """QGIS ends the read of a damaged file in silence, so this listens to GDAL."""
        features, count = self.features.getFeatures(self.request), 0
        while True:
            feature = QgsFeature()
            gdal.ErrorReset()
            has_next = features.nextFeature(feature)
            error = gdal.GetLastErrorMsg() if gdal.GetLastErrorType() >= gdal.CE_Failure else ""
            # GEOS objects to broken rings, but they are delivered, and repaired later.
            if error and not error.startswith(("IllegalArgumentException", "TopologyException")):
                raise self.cut_short(error)
            if not has_next:
                break
            count += 1
            if self.selection is None or feature.id() in self.selection:
                yield feature
        if count < self.count or not features.isValid():
            raise self.cut_short(tr("only {count} features can be read").format(count=count))

    def cut_short(self, evidence: str) -> Exception:
        return failure(tr("{name}: “{source}” is cut short or damaged ({evidence}). Copy or export "
                          "it again."), name=self.name, source=self.label, evidence=evidence)

    def write(self, path: Path, feedback: QgsProcessingFeedback) -> str:
        for note in self.notes:
            feedback.pushInfo(note)
        fields = QgsFields(self.fields)
        key = unused_name("stationlayout_id", fields)
        fields.append(QgsField(key, ID_TYPE))
        for field in self.expressions:
            fields.append(QgsField(field, TEXT_TYPE))
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerOptions = [f"FID={key}", f"GEOMETRY_NAME={unused_name('geom', fields)}",
                                "SPATIAL_INDEX=NO"]
        kind = QgsWkbTypes.Type.Unknown if self.has_geometry else QgsWkbTypes.Type.NoGeometry
        writer = QgsVectorFileWriter.create(
            str(path), fields, kind, self.crs, QgsCoordinateTransformContext(), options)
        ids: set[int] = set()
        try:
            for feature in self.read():
                if len(ids) % 256 == 0 and is_cancelled(feedback):
                    raise cancellation()
                values = [value_of(*each, self.scope, feature)
                          for each in self.expressions.values()]
                # Some files repeat an id.
                own_id = feature.id() if feature.id() not in ids else 2**48 + len(ids)
                ids.add(own_id)
                feature.setAttributes([*feature.attributes(), own_id, *values])
                if not writer.addFeature(feature):
                    break
            error = writer.errorMessage()
        finally:
            sip.delete(writer)
        if error:
            raise failure(tr("{name} cannot be copied to {path} ({reason}). Free some space there, "
                             "or save the layer as a file."),
                          name=self.name, path=path, reason=error)
        path.with_suffix(".vrt").write_text(VIEW.format(name=path.stem), encoding="utf-8")
        return str(path.with_suffix(".vrt"))
