#include "formats/symbols.h"

#include <qgsfillsymbol.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgspallabeling.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbollayerutils.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

#include <array>
#include <utility>

#include "formats/palette.h"
#include "formats/run.h"

namespace stationlayout::formats {
namespace {

QString encoded(const QColor& colour) { return QgsSymbolLayerUtils::encodeColor(colour); }

void setDefault(QgsVectorLayer& layer, const QString& field, const QgsDefaultValue& value) {
  const int index = layer.fields().lookupField(field);
  if (index >= 0) layer.setDefaultValueDefinition(index, value);
}

}  // namespace

QColor withOpacity(QColor colour, double opacity) {
  colour.setAlphaF(opacity);
  return colour;
}

Symbol marker(const QString& shape, const QColor& colour, double size) {
  return Symbol(QgsMarkerSymbol::createSimple({{"name", shape},
                                               {"color", encoded(colour)},
                                               {"size", size},
                                               {"joinstyle", "round"},
                                               {"outline_color", encoded(Qt::white)},
                                               {"outline_width", 0.3}}));
}

Symbol fill(const QColor& inside, const QColor& outline, double width) {
  return Symbol(QgsFillSymbol::createSimple({{"color", encoded(inside)},
                                             {"outline_color", encoded(outline)},
                                             {"outline_style", width > 0 ? "solid" : "no"},
                                             {"joinstyle", "round"},
                                             {"outline_width", width}}));
}

Symbol stroke(const QColor& colour, double width) {
  return Symbol(QgsLineSymbol::createSimple({{"line_color", encoded(colour)},
                                             {"line_width", width},
                                             {"capstyle", "round"},
                                             {"joinstyle", "round"}}));
}

Symbol hazardFill() { return fill(withOpacity(palette::kHazard, 0.25), palette::kHazard, 0.4); }

Symbol seriesMarker(int index) {
  // The sizes make the shapes look equally heavy. The square is kept for existing stations.
  constexpr std::array<std::pair<const char*, double>, 4> kShapes = {
      {{"circle", 2.8}, {"triangle", 3.4}, {"diamond", 3.6}, {"star", 4.4}}};
  const auto& [shape, size] = kShapes[index % kShapes.size()];
  return marker(shape, palette::kSeries[index % palette::kSeries.size()], size);
}

void setSymbol(QgsVectorLayer& layer, Symbol symbol) {
  layer.setRenderer(new QgsSingleSymbolRenderer(symbol.release()));
}

void labelWith(QgsVectorLayer& layer, const QString& field, double distance) {
  QgsTextBufferSettings halo;
  halo.setEnabled(true);
  halo.setSize(0.7);
  halo.setColor(Qt::white);
  QFont font;
  font.setBold(true);
  QgsTextFormat format;
  format.setFont(font);
  format.setSize(8);
  format.setColor(palette::kInk);
  format.setBuffer(halo);

  QgsPalLayerSettings settings;
  settings.fieldName = field;
  settings.isExpression = false;
  settings.dist = distance;
  settings.setFormat(format);
  layer.setLabeling(new QgsVectorLayerSimpleLabeling(settings));
  layer.setLabelsEnabled(true);
}

void setStationDefaults(QgsVectorLayer& layer) {
  setDefault(layer, "station", QgsDefaultValue(R"(coalesce(maximum("station"), 0) + 1)"));
  setDefault(layer, "status", QgsDefaultValue("'new'"));
  // In a CRS without a code this never holds, so any edit empties the fields: the safe side.
  const QString unmoved =
      QStringLiteral(
          R"(distance(transform($geometry, %1, 'EPSG:4326'), make_point("lon", "lat")) < %2)")
          .arg(QgsExpression::quotedString(layer.crs().authid()),
               QString::number(kUnmovedDegrees, 'f', 9));
  // QGIS updates fields in no fixed order, so a renewed `lon` could hide the move from `clear_m`.
  for (const char* field : {"lon", "lat", "clear_m"}) {
    const QString kept = QStringLiteral(R"(if(try(%1, false), "%2", NULL))").arg(unmoved, field);
    setDefault(layer, field, QgsDefaultValue(kept, /*applyOnUpdate=*/true));
  }
}

}  // namespace stationlayout::formats
