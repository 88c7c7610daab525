#include "processing/stored_layers.h"

#include <qgsexception.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace stationlayout::processing {

bool savePlaces(QgsVectorLayer& stations, const engine::Findings& findings) {
  QgsChangedAttributesMap changes;
  for (const engine::StationRecord& station : findings.stations) {
    const QVariantMap values{{"lon", station.place.lon},
                             {"lat", station.place.lat},
                             {"clear_m", station.clearance ? *station.clearance : QVariant()}};
    for (auto value = values.begin(); value != values.end(); ++value) {
      const int field = stations.dataProvider()->fieldNameIndex(value.key());
      if (field >= 0 && station.source) changes[*station.source][field] = *value;
    }
  }
  return changes.isEmpty() || stations.dataProvider()->changeAttributeValues(changes);
}

bool replaceFeatures(QgsVectorLayer& target, const QgsVectorLayer& from) {
  const QgsFeatureIds earlier = target.allFeatureIds();
  QgsFeatureList features;
  QgsFeature feature;
  for (QgsFeatureIterator all = from.getFeatures(); all.nextFeature(feature);) {
    QgsFeature copy(target.fields());
    copy.setGeometry(feature.geometry());
    for (const QString& name : from.fields().names())
      copy.setAttribute(name, feature.attribute(name));
    features << copy;
  }
  QgsVectorDataProvider& provider = *target.dataProvider();
  return (features.isEmpty() || provider.addFeatures(features)) &&
         (earlier.isEmpty() || provider.deleteFeatures(earlier));
}

QString copyTo(const QString& file, const QString& table, QgsVectorLayer& layer,
               bool selectedOnly) {
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = "GPKG";
  options.layerName = table;
  options.onlySelectedFeatures = selectedOnly;
  // A field called `fid` may repeat its values.
  options.layerOptions = QStringList{"FID=copy_fid"};
  if (QFileInfo::exists(file)) {
    options.actionOnExistingFile = QgsVectorFileWriter::CreateOrOverwriteLayer;
  }
  QString cause;
  if (QgsVectorFileWriter::writeAsVectorFormatV3(&layer, file, layer.transformContext(), options,
                                                 &cause) != QgsVectorFileWriter::NoError) {
    throw QgsProcessingException(
        QObject::tr("“%1” could not be copied to %2 (%3). Choose another results folder.")
            .arg(layer.name(), file, cause));
  }
  return file + "|layername=" + table;
}

}  // namespace stationlayout::processing
