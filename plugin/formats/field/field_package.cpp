#include <qgscategorizedsymbolrenderer.h>
#include <qgsgeometrygeneratorsymbollayer.h>
#include <qgssymbol.h>
#include <qgsvectorlayer.h>

#include <algorithm>
#include <vector>

#include "formats/error.h"
#include "formats/field/formats.h"
#include "formats/palette.h"
#include "formats/qgis_features.h"
#include "formats/run.h"
#include "formats/symbols.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::formats {
namespace {

struct Status {
  /// Stored, and never translated.
  QString value;
  QString label;
  QString shape;
  QColor colour;
};

std::vector<Status> statuses() {
  return {{"new", QObject::tr("New"), "circle", palette::kStation},
          {"surveyed", QObject::tr("Surveyed"), "diamond", palette::kSeries[2]},
          {"built", QObject::tr("Built"), "pentagon", palette::kSeries[1]},
          {"problem", QObject::tr("Problem"), "triangle", palette::kGap},
          {"existing", QObject::tr("Existing"), "square", palette::kExisting}};
}

Table stopTable(const FieldPlan& plan, const Control& control) {
  using enum Column::Type;
  Table table = emptyTable(LayerKind::stations);
  // The form shows the fields in their order, so what a team fills in comes early.
  table.columns.insert(
      std::ranges::find(table.columns, QString("type"), &Column::name),
      {{"notes", text}, {"surveyed", date}, {"team", integer}, {"order", integer}});
  appendColumns(table.columns, plan.otherColumns);
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      throwIfCancelled(control);
      const QVariantList values = {stop.number,
                                   stop.name,
                                   stop.status,
                                   stop.notes,
                                   stop.surveyed,
                                   stop.team,
                                   stop.order,
                                   stop.type,
                                   stop.place.lon,
                                   stop.place.lat,
                                   valueOrNull(stop.range),
                                   valueOrNull(stop.setback),
                                   valueOrNull(stop.clearance)};
      table.rows.push_back({engine::toWkb(stop.position), values + stop.otherValues});
    }
  }
  return table;
}

/// The hazard ring is part of the symbol, so that it follows a station that is moved.
Symbol withHazardRing(Symbol symbol, Shape shape) {
  const QString circle = R"(buffer($geometry, coalesce("setback_m", 0), 16))";
  QgsSymbolLayer* ring = QgsGeometryGeneratorSymbolLayer::create(
      {{"SymbolType", "Fill"},
       {"geometryModifier", shape == Shape::square ? "bounds(" + circle + ")" : circle}});
  ring->setSubSymbol(hazardFill().release());
  symbol->symbolLayer(0)->setRenderingPass(1);
  symbol->insertSymbolLayer(0, ring);
  return symbol;
}

void showByStatus(QgsVectorLayer& layer, Shape shape) {
  QgsCategoryList categories;
  for (const Status& status : statuses()) {
    categories.append({status.value,
                       withHazardRing(marker(status.shape, status.colour, 4), shape).release(),
                       status.label});
  }
  // A category without a value takes all other values.
  categories.append({QVariant(),
                     withHazardRing(marker("circle", palette::kKeepOut, 4), shape).release(),
                     QObject::tr("Other")});
  layer.setRenderer(new QgsCategorizedSymbolRenderer("status", categories));
  // No ring may tint the marker of a neighbour.
  layer.renderer()->setUsingSymbolLevels(true);
  labelWith(layer, "name", 2.4);
  layer.setDisplayExpression(R"(coalesce("name", "station"))");
}

void setUpForm(QgsVectorLayer& layer) {
  const auto index = [&](const char* field) { return layer.fields().indexOf(field); };
  const std::vector<std::pair<const char*, QString>> aliases = {
      {"station", QObject::tr("Station")},
      {"name", QObject::tr("Name")},
      {"status", QObject::tr("Status")},
      {"notes", QObject::tr("Notes")},
      {"surveyed", QObject::tr("Surveyed on")},
      {"team", QObject::tr("Team")},
      {"order", QObject::tr("Stop")},
      {"type", QObject::tr("Type")},
      {"lon", QObject::tr("Longitude")},
      {"lat", QObject::tr("Latitude")},
      {"range_m", QObject::tr("Range (m)")},
      {"setback_m", QObject::tr("Setback (m)")},
      {"clear_m", QObject::tr("Nearest building (m)")}};
  for (const auto& [field, alias] : aliases) layer.setFieldAlias(index(field), alias);

  QVariantList choices;
  for (const Status& status : statuses()) choices.append(QVariantMap{{status.label, status.value}});
  layer.setEditorWidgetSetup(index("fid"), {"Hidden", {}});
  layer.setEditorWidgetSetup(index("status"), {"ValueMap", {{"map", choices}}});
  layer.setEditorWidgetSetup(index("notes"),
                             {"TextEdit", {{"IsMultiline", true}, {"UseHtml", false}}});
  layer.setEditorWidgetSetup(index("surveyed"), {"DateTime",
                                                 {{"allow_null", true},
                                                  {"calendar_popup", true},
                                                  {"display_format", "yyyy-MM-dd"},
                                                  {"field_format", "yyyy-MM-dd"}}});
  QgsEditFormConfig form = layer.editFormConfig();
  for (const char* field : {"lon", "lat", "clear_m"}) form.setReadOnly(index(field));
  layer.setEditFormConfig(form);

  // A station that is added in the field gets the safe side of the others' figures.
  setStationDefaults(layer);
  layer.setDefaultValueDefinition(index("range_m"), QgsDefaultValue(R"(minimum("range_m"))"));
  layer.setDefaultValueDefinition(index("setback_m"), QgsDefaultValue(R"(maximum("setback_m"))"));
}

QString fieldStyle(std::vector<Column> columns, const engine::Scene& scene) {
  columns.insert(columns.begin(), {"fid", Column::Type::longInteger});
  const auto layer = layerOf({Table::Geometry::point, std::move(columns)},
                             QString::fromStdString(scene.crs.wkt));
  showByStatus(*layer, scene.rules.shape);
  setUpForm(*layer);
  return styleDocumentOf(*layer);
}

}  // namespace

PackageFormat fieldPackageFormat() { return {"field", {nameOf(LayerKind::stations)}}; }

void writeFieldPackage(StagedPackage& package, const FieldPlan& plan, const Control& control) {
  std::vector<StyledTable> layers(1);
  layers[0].table = stopTable(plan, control);
  layers[0].style = fieldStyle(layers[0].table.columns, *plan.scene);
  package.write(layers, {{"result", "TEAMS", QString::number(plan.teams.size())}},
                plan.scene->crs, control);
}

}  // namespace stationlayout::formats
