#include "processing/coordinates.h"

#include <qgscoordinatetransformcontext.h>

#include "engine/input/crs.h"
#include "maps/qgis_compat.h"

namespace stationlayout::processing {

std::string wktOf(const QgsCoordinateReferenceSystem& crs) {
  return crs.isValid() ? crs.toWkt(compat::kPreferredWkt).toStdString() : std::string();
}

std::string textOf(const QgsCoordinateReferenceSystem& crs) {
  if (!crs.isValid()) return {};
  const bool hasPublicCode = !crs.authid().isEmpty() && !crs.authid().startsWith("USER:");
  return hasPublicCode ? crs.authid().toStdString() : "WKT:" + wktOf(crs);
}

std::string withShiftsOf(const QgsCoordinateTransformContext& context, const std::string& given) {
  const auto definitionOf = [](const QString& key) {
    const QgsCoordinateReferenceSystem crs(key);
    return crs.authid().startsWith("EPSG:") ? crs.authid().toStdString() : wktOf(crs);
  };
  std::string text = given;
  const auto operations = context.coordinateOperations();
  for (auto operation = operations.begin(); operation != operations.end(); ++operation) {
    const std::string from = definitionOf(operation.key().first);
    const std::string to = definitionOf(operation.key().second);
    if (operation->isEmpty() || !engine::Crs::read(from) || !engine::Crs::read(to)) continue;
    std::string shift = from;
    shift.append("|").append(to).append("|").append(operation->toStdString());
    if (text.find(shift) == text.npos) text += text.empty() ? shift : '|' + shift;
  }
  return text;
}

}  // namespace stationlayout::processing
