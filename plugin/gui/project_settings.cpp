#include "gui/project_settings.h"

#include <qgsexception.h>
#include <qgsproject.h>

#include <QDir>
#include <QJsonDocument>
#include <QRegularExpression>
#include <QStandardPaths>
#include <algorithm>

namespace stationlayout::gui {
namespace {

// A stored format: tests/desktop/fixtures has a project of each version. A new key needs no new
// version; a change that an older plugin would misread does.
constexpr int kVersion = 1;
const QString kScope = "stationlayout";
const QString kEntry = "settings";

template <class T>
std::optional<T> optionalOf(const QVariant& value) {
  return value.isValid() && !value.isNull() ? std::optional(value.value<T>()) : std::nullopt;
}

QVariantMap toMap(const std::optional<Tally>& tally) {
  if (!tally) return {};
  QVariantMap map{{"STATION_COUNT", tally->newStations},
                  {"EXISTING_COUNT", tally->existingStations},
                  {"GAP_COUNT", tally->gaps},
                  {"VIOLATION_COUNT", tally->violations},
                  {"COVERED_PERCENT", tally->coveredPercent}};
  if (tally->faultyStations > 0) map["FAULTY_COUNT"] = tally->faultyStations;
  if (tally->demandPercent) map["DEMAND_PERCENT"] = *tally->demandPercent;
  if (tally->lowerBound) map["LOWER_BOUND"] = *tally->lowerBound;
  if (tally->totalCost) map["TOTAL_COST"] = *tally->totalCost;
  if (tally->costBound) map["COST_BOUND"] = *tally->costBound;
  if (tally->bestPossiblePercent) map["BEST_POSSIBLE_PERCENT"] = *tally->bestPossiblePercent;
  if (tally->unserved > 0) map["UNSERVED_COUNT"] = tally->unserved;
  return map;
}

std::optional<Tally> toTally(const QVariantMap& map) {
  if (map.isEmpty()) return {};
  return Tally{map["STATION_COUNT"].toInt(),
               map["EXISTING_COUNT"].toInt(),
               map["GAP_COUNT"].toInt(),
               map["VIOLATION_COUNT"].toInt(),
               map["COVERED_PERCENT"].toDouble(),
               optionalOf<double>(map["DEMAND_PERCENT"]),
               optionalOf<int>(map["LOWER_BOUND"]),
               optionalOf<double>(map["TOTAL_COST"]),
               map["FAULTY_COUNT"].toInt(),
               optionalOf<double>(map["COST_BOUND"]),
               optionalOf<double>(map["BEST_POSSIBLE_PERCENT"]),
               map["UNSERVED_COUNT"].toInt()};
}

QVariantMap toMap(const LayoutRecord& layout) {
  return {{"layers", layout.layers},
          {"rules", layout.rules},
          {"figures", toMap(layout.tally)},
          {"lower_bound", layout.lowerBound ? QVariant(*layout.lowerBound) : QVariant()},
          {"warnings", layout.warnings},
          {"planned", layout.isPlanned},
          {"edited", layout.isEdited},
          {"typed", layout.typed}};
}

LayoutRecord toLayout(const QVariantMap& map) {
  return {map["layers"].toMap(),           map["rules"].toMap(),
          toTally(map["figures"].toMap()), optionalOf<int>(map["lower_bound"]),
          map["warnings"].toStringList(),  map["planned"].toBool(),
          map["edited"].toBool(),          map["typed"].toStringList()};
}

}  // namespace

ProjectSettings readProjectSettings() {
  const QgsProject& project = *QgsProject::instance();
  const QString text = project.readEntry(kScope, kEntry);
  if (text.isEmpty()) return {};
  const QVariantMap stored = QJsonDocument::fromJson(text.toUtf8()).toVariant().toMap();
  const int version = stored["version"].toInt();
  if (version > kVersion) {
    throw QgsProcessingException(
        QObject::tr("This project's settings are from a newer Station Layout, and are not used. "
                    "Update the plugin, or set them again."));
  }
  if (version < 1) {
    throw QgsProcessingException(
        QObject::tr("This project's settings are damaged, and are not used. Set them again."));
  }
  const QString folder = stored["folder"].toString();
  ProjectSettings settings{{stored["parameters"].toMap(), stored["area"].toMap(),
                            folder.isEmpty() ? folder : project.readPath(folder)}};
  for (const QVariant& layout : stored["layouts"].toList()) {
    settings.layouts << toLayout(layout.toMap());
  }
  return settings;
}

void writeProjectSettings(const ProjectSettings& settings) {
  QgsProject& project = *QgsProject::instance();
  QVariantList layouts;
  for (const LayoutRecord& layout : settings.layouts) layouts << toMap(layout);
  const QVariantMap stored{{"version", kVersion},
                           {"parameters", settings.choices.parameters},
                           {"area", settings.choices.area},
                           {"folder", project.writePath(settings.choices.folder)},
                           {"layouts", layouts}};
  const QByteArray json = QJsonDocument::fromVariant(stored).toJson(QJsonDocument::Compact);
  project.writeEntry(kScope, kEntry, QString::fromUtf8(json));
}

QString defaultResultsFolder() {
  QString parent = QgsProject::instance()->homePath();
  if (parent.isEmpty())
    parent = QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation);
  return QDir(parent).filePath("station_layouts");
}

FreshName freshName(const QString& folder, const QString& stem, int highest) {
  const QDir directory(QDir(QgsProject::instance()->homePath()).absoluteFilePath(folder));
  if (!directory.mkpath(".")) {
    throw QgsProcessingException(
        QObject::tr("The folder %1 cannot be made. Choose another results folder, under Advanced.")
            .arg(QDir::toNativeSeparators(folder)));
  }
  const QRegularExpression numbered('^' + stem + R"(_(\d{1,9}))",
                                    QRegularExpression::CaseInsensitiveOption);
  for (const QString& name : directory.entryList()) {
    highest = std::max(highest, numbered.match(name).captured(1).toInt());
  }
  return {directory.filePath(stem + '_' + QString::number(highest + 1)), highest + 1};
}

}  // namespace stationlayout::gui
