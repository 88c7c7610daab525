#include "formats/styles.h"

#include <qgsfillsymbollayer.h>
#include <qgsmarkersymbol.h>
#include <qgsrulebasedrenderer.h>
#include <qgsvectorlayer.h>

#include <utility>

#include "formats/palette.h"
#include "formats/qgis_compat.h"
#include "formats/qgis_features.h"
#include "formats/symbols.h"
#include "stationlayout/control.h"

namespace stationlayout::formats {
namespace {

using Rule = QgsRuleBasedRenderer::Rule;

QStringList typesIn(const QgsVectorLayer& layer) {
  QStringList types;
  const int field = layer.fields().lookupField("type");
  if (field < 0) return types;
  for (const QVariant& value : layer.uniqueValues(field, Limits::stationTypes)) {
    if (!value.toString().isEmpty() && !value.isNull()) types.append(value.toString());
  }
  types.sort();
  return types;
}

void styleStations(QgsVectorLayer& layer) {
  auto root = std::make_unique<Rule>(nullptr);
  const auto addRule = [&](Symbol symbol, const QString& filter, const QString& label) {
    root->appendChild(new Rule(symbol.release(), 0, 0, filter, label));
  };
  const QStringList types = typesIn(layer);
  const QString isNew = R"("status" IS NOT 'existing')";
  QString isOther = isNew;
  for (int i = 0; i < types.size(); ++i) {
    const QString type = QgsExpression::quotedString(types[i]);
    addRule(seriesMarker(i), isNew + R"( AND "type" IS )" + type, types[i]);
    isOther += R"( AND "type" IS NOT )" + type;
  }
  // Whatever is typed into a station's fields, it stays on the map.
  addRule(seriesMarker(static_cast<int>(types.size())), isOther,
          types.isEmpty() ? QObject::tr("New") : QObject::tr("Other"));
  addRule(marker("square", palette::kExisting, 2.6), R"("status" = 'existing')",
          QObject::tr("Existing"));
  layer.setRenderer(new QgsRuleBasedRenderer(root.release()));
  labelWith(layer, "station");
  setStationDefaults(layer);
  layer.setDisplayExpression(R"(coalesce("name", "station"))");
}

/// A gap of a square metre is far below a pixel, so a ring of fixed size marks each small one.
Symbol gapSymbol() {
  std::unique_ptr<QgsMarkerSymbol> ring(
      QgsMarkerSymbol::createSimple({{"color", "0,0,0,0"},
                                     {"outline_color", palette::kGap},
                                     {"outline_width", 0.6},
                                     {"size", 5}}));
  ring->setDataDefinedSize(
      QgsProperty::fromExpression(R"(if(sqrt("area_m2") * 1000 / @map_scale > 4, 0, 5))"));
  auto atTheGap = std::make_unique<QgsCentroidFillSymbolLayer>();
  atTheGap->setPointOnSurface(true);
  atTheGap->setSubSymbol(ring.release());

  Symbol symbol = fill(withOpacity(palette::kGap, 0.7), palette::kGap, 0.4);
  symbol->appendSymbolLayer(atTheGap.release());
  return symbol;
}

Symbol violationSymbol() {
  Symbol symbol(QgsMarkerSymbol::createSimple({{"color", palette::kViolation},
                                               {"outline_color", palette::kInk},
                                               {"outline_width", 0.5},
                                               {"size", 7}}));
  const Symbol cross(QgsMarkerSymbol::createSimple({{"name", "cross2"},
                                                    {"outline_color", palette::kInk},
                                                    {"outline_width", 0.6},
                                                    {"size", 4.4}}));
  symbol->appendSymbolLayer(cross->takeSymbolLayer(0));
  return symbol;
}

}  // namespace

void applyStyle(QgsVectorLayer& layer, LayerKind kind) {
  switch (kind) {
    case LayerKind::stations:
      styleStations(layer);
      break;
    case LayerKind::violations:
      setSymbol(layer, violationSymbol());
      break;
    case LayerKind::gaps:
    case LayerKind::unreachable:
      setSymbol(layer, layer.geometryType() == compat::kLineGeometry ? stroke(palette::kGap, 2)
                                                                     : gapSymbol());
      break;
    case LayerKind::hazard:
      setSymbol(layer, hazardFill());
      break;
    case LayerKind::coverage:
      setSymbol(layer, fill(withOpacity(palette::kCoverage, 0.16),
                            withOpacity(palette::kStation, 0.45), 0.15));
      break;
    case LayerKind::area:
      setSymbol(layer, fill(Qt::transparent, palette::kInk, 0.5));
      break;
    case LayerKind::keepOut:
      setSymbol(layer, fill(withOpacity(palette::kKeepOut, 0.22), Qt::transparent, 0));
      break;
  }
  layer.triggerRepaint();
}

QString styleDocument(const Table& table, LayerKind kind, const QString& crsWkt) {
  // Only the stations' style depends on the rows.
  const auto layer =
      layerOf(kind == LayerKind::stations ? table : Table{table.geometry, table.columns}, crsWkt);
  applyStyle(*layer, kind);
  return styleDocumentOf(*layer);
}

}  // namespace stationlayout::formats
