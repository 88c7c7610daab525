// The table behind STATION_TYPES: name, range, setback and cost.
//
// The heading may be in any letter case and below a title, and empty rows are passed over. What
// could be read in two ways is refused, with its row.
#pragma once

#include <QList>
#include <QString>
#include <QStringList>
#include <QVariantList>
#include <string>
#include <vector>

#include "stationlayout/site.h"

namespace stationlayout::processing {

struct StationTypes {
  std::vector<StationType> types;
  std::vector<std::string> names;
  QStringList warnings;
};

/// From a layer: its field names, then its features. Throws `QgsProcessingException`.
StationTypes stationTypesOf(const QList<QVariantList>& rows);

/// From a text file in any usual encoding, with any usual delimiter and decimal mark.
StationTypes readStationTypes(const QString& path);

}  // namespace stationlayout::processing
