#include "maps/sheet_layers.h"

#include <qgsvectorlayer.h>

#include "engine/fieldwork/ties.h"
#include "engine/geometry/shapes.h"
#include "formats/palette.h"
#include "formats/qml.h"
#include "maps/features.h"
#include "maps/styles.h"

namespace stationlayout::maps {
namespace {

using namespace engine;
using formats::Table;
using formats::Xml;
namespace palette = formats::palette;
namespace qml = formats::qml;

constexpr const char* kPaleBuilding = "#dad8d1";
constexpr const char* kRoad = "#cfd8e0";
/// With more, the overview is slow to draw and too dense to read.
constexpr long long kMostBuildingsInOverview = 40000;
constexpr std::size_t kMostNumbersInOverview = 300;

std::vector<Column> stopColumns() {
  return {{"team", Column::Type::integer}, {"station", Column::Type::integer}, {"name"}};
}

template <class SymbolOf>
Xml byTeam(const FieldPlan& plan, const SymbolOf& symbolOf) {
  std::vector<qml::Class> teams;
  teams.reserve(plan.teams.size());
  for (const Team& team : plan.teams) {
    const int number = team.stops.front().team;
    teams.push_back({std::to_string(number), "", symbolOf(number - 1)});
  }
  return qml::categoryRenderer("team", teams);
}

}  // namespace

SheetLayers::SheetLayers(const FieldPlan& plan, const Box& shown, QList<QgsMapLayer*> base,
                         const Control& control)
    : crs_(QString::fromStdString(plan.scene->crs.wkt)), base_(std::move(base)), control_(control) {
  addStops(plan);
  addTies(plan);
  addTown(plan, shown);
}

SheetLayers::~SheetLayers() = default;

void SheetLayers::addStops(const FieldPlan& plan) {
  Table stops{Table::Geometry::point, stopColumns()};
  Table routes{Table::Geometry::line, stopColumns()};
  Table zones{Table::Geometry::polygon};
  Table siting{Table::Geometry::polygon};
  Table seen{Table::Geometry::multiPolygon, stopColumns()};
  for (const Team& team : plan.teams) {
    std::vector<Point> route;
    for (const Stop& stop : team.stops) {
      route.push_back(stop.position);
      stops.rows.push_back({toWkb(stop.position), {stop.team, stop.number, stop.name}});
      if (const Polygon zone = hazardZoneOf(stop, plan); !zone.rings.empty())
        zones.rows.push_back({toWkb(zone)});
      if (!stop.seen.empty()) seen.rows.push_back({toWkb(stop.seen), stops.rows.back().values});
      if (!stop.siting.rings.empty()) siting.rows.push_back({toWkb(stop.siting)});
    }
    if (route.size() > 1) routes.rows.push_back({toWkb(route), stops.rows.back().values});
  }
  const auto markers = [&](double scale) {
    return byTeam(plan, [&](std::size_t team) { return qml::seriesMarker(team, scale); });
  };
  numbered_ = stops.rows.size() > kMostNumbersInOverview
                  ? styled(stops, {markers(0.6)})
                  : styled(stops, {markers(1), qml::labels("station")});
  // Small, so as not to hide the siting polygon.
  named_ = styled(stops, {markers(0.7), qml::labels("name", 2.4)});
  const auto line = [](std::size_t team) { return qml::line({palette::seriesColour(team), 0.4}); };
  routes_ = styled(routes, {byTeam(plan, line)});
  zones_ = styled(zones, {qml::singleRenderer(qml::hazardFill())});
  seen_ =
      styled(seen, {qml::singleRenderer(qml::fill({palette::kCoverage, 0.25}, qml::kNoOutline))});
  siting_ = styled(siting, {qml::singleRenderer(qml::sitingFill())});
}

void SheetLayers::addTies(const FieldPlan& plan) {
  const TieFinder finder(plan.scene->site.footprints);
  Table tapes{Table::Geometry::line, stopColumns()};
  Table corners{Table::Geometry::point, stopColumns()};
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      const std::vector<Point>& ties = ties_[stop.number] = finder.cornersFor(stop.position);
      for (std::size_t i = 0; i < ties.size(); ++i) {
        corners.rows.push_back({toWkb(ties[i]), {stop.team, stop.number, letterOf(i)}});
        tapes.rows.push_back(
            {toWkb(std::vector{stop.position, ties[i]}), corners.rows.back().values});
      }
    }
  }
  tapes_ = styled(tapes, {qml::singleRenderer(qml::line({palette::kInk, 0.15}))});
  const Xml dot = qml::symbol("marker", {qml::markerLayer("circle", palette::kInk, 1.3)});
  corners_ = styled(corners, {qml::singleRenderer(dot), qml::labels("name", 1)});
}

void SheetLayers::addTown(const FieldPlan& plan, const Box& shown) {
  Table buildings{Table::Geometry::polygon};
  for (const Footprint& footprint : plan.scene->site.footprints) {
    if (boxOf(footprint.outline).meets(shown)) buildings.rows.push_back({toWkb(footprint.outline)});
  }
  const Xml building = base_.isEmpty() ? qml::fill(kPaleBuilding, {palette::kBuilding, 0.15})
                                       : qml::fill(qml::kClear, {palette::kInk, 0.15});
  buildings_ = styled(buildings, {qml::singleRenderer(building)});

  Table roads{Table::Geometry::line, {{"name"}}};
  for (const Line& road : plan.scene->roads) {
    const auto name = plan.roadNames.find(road.id);
    for (const std::vector<Point>& part : road.parts) {
      if (boxOf(part).meets(shown))
        roads.rows.push_back(
            {toWkb(part), {name == plan.roadNames.end() ? Value() : name->second}});
    }
  }
  roads_ = styled(roads, {qml::singleRenderer(qml::line({kRoad, 0.5}))});
  const qml::Pen street = base_.isEmpty() ? qml::Pen{kRoad, 3} : qml::kNoOutline;
  namedRoads_ = styled(roads, {qml::singleRenderer(qml::line(street)), qml::lineLabels("name")});
}

QList<QgsMapLayer*> SheetLayers::forOverview() const {
  QList<QgsMapLayer*> layers = {numbered_.get(), routes_.get()};
  if (!base_.isEmpty()) return layers + base_;
  if (buildings_->featureCount() <= kMostBuildingsInOverview)
    layers << buildings_.get() << roads_.get();
  return layers;
}

QList<QgsMapLayer*> SheetLayers::forCloseUp() const {
  return QList<QgsMapLayer*>{named_.get(), corners_.get(),   tapes_.get(), siting_.get(),
                             zones_.get(), buildings_.get(), seen_.get(),  namedRoads_.get()} +
         base_;
}

const std::vector<Point>& SheetLayers::showTiesOf(const Stop& stop) {
  for (QgsVectorLayer* layer : {tapes_.get(), corners_.get(), seen_.get()})
    layer->setSubsetString("station = " + QString::number(stop.number));
  return ties_.at(stop.number);
}

SheetLayers::Layer SheetLayers::styled(const Table& table, std::vector<Xml> style) const {
  Layer layer = layerOf(table, crs_, control_);
  loadStyle(*layer, qml::document("Symbology|Labeling", std::move(style)));
  return layer;
}

}  // namespace stationlayout::maps
