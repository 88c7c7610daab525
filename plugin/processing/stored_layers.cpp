#include "processing/stored_layers.h"

#include <fmt/format.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

#include "maps/features.h"

namespace stationlayout::processing {

bool savePlaces(QgsVectorLayer& stations, const engine::Findings& findings, const Site& site) {
  QgsChangedAttributesMap changes;
  for (const engine::StationRecord& station : findings.stations) {
    QVariantMap values{{"lon", station.place.lon},
                       {"lat", station.place.lat},
                       {"clear_m", station.clearance ? *station.clearance : QVariant()},
                       {"setback_m", station.setback}};
    if (rangeOf(station, site)) values.insert("range_m", station.range);
    if (station.load)
      values.insert({{"load", *station.load},
                     {"capacity", station.capacity ? *station.capacity : QVariant()}});
    if (station.seen)
      values.insert(
          {{"height_m", station.mount.height}, {"blocked_m", station.mount.blockedRange}});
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

QString copyTo(const QString& file, const engine::Source& source, const engine::Formula& formula) {
  const QString table = QString::fromStdString(source.parameter).toLower();
  formats::Table schema{.columns = source.columns};
  if (!formula.text.empty()) schema.columns.push_back({formula.parameter});
  const QgsFields fields = maps::fieldsOf(schema);
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = "GPKG";
  options.layerName = table;
  // A field called `fid` may repeat its values.
  options.layerOptions = QStringList{"FID=copy_fid", "GEOMETRY_NAME=copy_geom"};
  if (QFileInfo::exists(file)) {
    options.actionOnExistingFile = QgsVectorFileWriter::CreateOrOverwriteLayer;
  }
  const std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
      file, fields, source.hasGeometry ? compat::WkbType::Unknown : compat::WkbType::NoGeometry,
      QgsCoordinateReferenceSystem::fromWkt(QString::fromStdString(source.crs)), {}, options));
  const auto check = [&](bool succeeded) {
    if (succeeded && writer->hasError() == QgsVectorFileWriter::NoError) return;
    throw engine::Refusal(
        engine::tr("“%1” could not be copied to %2 (%3). Choose another results folder.",
                   source.label, file.toStdString(), writer->errorMessage().toStdString()));
  };
  check(true);
  source.read({true, formula}, [&](engine::Source::Record& record) {
    // As text, to be judged as any field is. With an exponent, 1.125 cannot be taken for 1125.
    const auto* number = std::get_if<double>(&record.computed);
    if (!formula.text.empty())
      record.attributes.push_back(number ? fmt::format("{:.16e}", *number) : record.computed);
    QgsFeature feature =
        maps::featureOf({{record.wkb.begin(), record.wkb.end()}, record.attributes}, fields);
    check(writer->addFeature(feature));
  });
  return file + "|layername=" + table;
}

}  // namespace stationlayout::processing
