"""Copies a layer for the program, with its selection, edits, expressions and datum shift."""

from pathlib import Path
from typing import Iterator, Optional

from osgeo import gdal
from qgis.core import (
    NULL, Qgis, QgsCoordinateTransform, QgsCoordinateTransformContext, QgsCsException,
    QgsExpression, QgsExpressionContext, QgsExpressionContextUtils, QgsFeature, QgsFeatureRequest,
    QgsField, QgsFields, QgsProcessingFeedback, QgsVectorFileWriter, QgsVectorLayer,
    QgsVectorLayerFeatureSource, QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QMetaType, QVariant

from . import tr
from .fallback_program import cancellation, failure, is_cancelled
from .fallback_source import Source, open_file, unused_name

if Qgis.versionInt() >= 33800:
    ID_TYPE, TEXT_TYPE = QMetaType.Type.LongLong, QMetaType.Type.QString
else:
    ID_TYPE, TEXT_TYPE = QVariant.LongLong, QVariant.String

# The program would take a GeoPackage's key for one of the user's fields. This view hides it.
VIEW = """<OGRVRTDataSource><OGRVRTLayer name="{name}">
<SrcDataSource relativeToVRT="1">{name}.gpkg</SrcDataSource><FID name=""/>
</OGRVRTLayer></OGRVRTDataSource>"""


class LayerCopy:
    """A snapshot that outlives the layer, for any thread to write. It keeps feature ids."""

    def __init__(self, source: Source, scope: QgsExpressionContext) -> None:
        layer = source.layer()
        self.name, self.label, self.expressions = source.name, source.label(), source.expressions
        if layer.storageType() == "GPKG":
            # QGIS pools connections that fail once anyone edits the file. A layer that closes
            # empties the pool.
            sip.delete(open_file(source.place()[0]))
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
        # Other formats count deleted rows or estimate, and GDAL reports it when they end early.
        is_whole = not (source.is_restricted() or layer.subsetString() or layer.isModified())
        self.count = layer.featureCount() if is_whole and layer.storageType() == "FlatGeobuf" else 0
        self.shift: Optional[QgsCoordinateTransform] = None
        if source.target_crs is not None:
            self.shift = QgsCoordinateTransform(
                self.crs, source.target_crs, source.context.transformContext())
            self.shift.setAllowFallbackTransforms(False)
            self.crs = source.target_crs
            self.notes.append(tr("{name}: the project's datum transformation to {crs} is applied.")
                              .format(name=self.name, crs=self.crs.description()))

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

    def value_of(self, parameter: str, expression: QgsExpression, feature: QgsFeature
                 ) -> Optional[str]:
        """As text, so that the program judges it as it does any field's."""
        self.scope.setFeature(feature)
        value = expression.evaluate(self.scope)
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
        return None if value is None or value == NULL else str(value)

    def write(self, path: Path, feedback: QgsProcessingFeedback) -> str:
        for note in self.notes:
            feedback.pushInfo(note)
        fields = QgsFields(self.fields)
        key = unused_name("stationlayout_id", fields)
        fields.append(QgsField(key, ID_TYPE))
        for field, (_, expression) in self.expressions.items():
            fields.append(QgsField(field, TEXT_TYPE))
            expression.prepare(self.scope)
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
                values = [self.value_of(*each, feature) for each in self.expressions.values()]
                # Some files repeat an id.
                own_id = feature.id() if feature.id() not in ids else 2**48 + len(ids)
                ids.add(own_id)
                feature.setAttributes([*feature.attributes(), own_id, *values])
                if self.shift is not None:
                    geometry = feature.geometry()
                    geometry.transform(self.shift)
                    feature.setGeometry(geometry)
                if not writer.addFeature(feature):
                    break
            error = writer.errorMessage()
        except QgsCsException as reason:
            raise failure(tr("{name}: the project's datum transformation fails ({reason}). Choose "
                             "another in the project's properties."),
                          name=self.name, reason=reason) from None
        finally:
            sip.delete(writer)
        if error:
            raise failure(tr("{name} cannot be copied to {path} ({reason}). Free some space there, "
                             "or save the layer as a file."),
                          name=self.name, path=path, reason=error)
        path.with_suffix(".vrt").write_text(VIEW.format(name=path.stem), encoding="utf-8")
        return str(path.with_suffix(".vrt"))
