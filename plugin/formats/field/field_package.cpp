#include <algorithm>

#include "engine/base/tasks.h"
#include "engine/geometry/shapes.h"
#include "formats/field/formats.h"
#include "formats/layers.h"
#include "formats/styles.h"

namespace stationlayout::formats {
namespace {

using engine::FieldPlan;
using engine::Stop;
using engine::valueOrNull;

std::string wktOf(const Polygon& convex) {
  const Ring& ring = convex.rings.front();
  engine::Words vertices;
  for (std::size_t i = 0; i <= ring.size(); ++i) {
    const Point vertex = ring[i % ring.size()];
    vertices.push_back(engine::fixed(vertex.x, 6) + ' ' + engine::fixed(vertex.y, 6));
  }
  return "POLYGON((" + engine::join(vertices, ",") + "))";
}

Table emptyStopTable(const FieldPlan& plan) {
  using enum engine::Column::Type;
  Table table = emptyTable(LayerKind::stations);
  // The form shows the fields in their order, so what a team fills in comes early.
  table.columns.insert(std::ranges::find(table.columns, "type", &engine::Column::name),
                       {{"in_siting", text},
                        {"notes", text},
                        {"surveyed", date},
                        {"team", integer},
                        {"order", integer}});
  table.columns.insert(table.columns.end(), {{"room_m", real}, {"siting_wkt", text}});
  appendColumns(table.columns, plan.otherColumns);
  return table;
}

Row rowOf(const Stop& stop, bool withSiting) {
  withSiting = withSiting && !stop.siting.rings.empty();
  const auto ifVisited = [&](int number) { return stop.team > 0 ? number : engine::Value(); };
  engine::Values values = {stop.number,
                           stop.name,
                           stop.status,
                           textOrNull(!withSiting ? ""
                                      : stop.room ? "yes"
                                                  : "NO"),
                           textOrNull(stop.notes),
                           textOrNull(stop.surveyed),
                           ifVisited(stop.team),
                           ifVisited(stop.order),
                           textOrNull(stop.type),
                           stop.place.lon,
                           stop.place.lat,
                           valueOrNull(stop.range),
                           valueOrNull(stop.setback),
                           valueOrNull(stop.clearance),
                           valueOrNull(stop.room),
                           textOrNull(withSiting ? wktOf(stop.siting) : "")};
  appendValues(values, stop.otherValues);
  return {engine::toWkb(stop.position), std::move(values)};
}

std::vector<Fact> factsOf(const FieldPlan& plan, int lastNumber) {
  std::vector<Fact> facts = {{"result", "TEAMS", std::to_string(plan.teams.size())},
                             {"result", "LAST_STATION", std::to_string(lastNumber)}};
  for (const auto& [name, value] : plan.origin.parameters)
    facts.push_back({"parameter", name, value});
  for (const auto& [name, value] : plan.origin.sources) facts.push_back({"source", name, value});
  return facts;
}

}  // namespace

PackageFormat fieldPackageFormat() {
  return {"field",
          {nameOf(LayerKind::stations), nameOf(LayerKind::siting), nameOf(LayerKind::area),
           engine::kAsSentLayer}};
}

void writeFieldPackage(StagedPackage& package, const FieldPlan& plan, const Control& control) {
  const engine::Scene& scene = *plan.scene;
  Table stops = emptyStopTable(plan);
  Table asSent = stops;
  Table siting = emptyTable(LayerKind::siting);
  int lastNumber = plan.origin.lastNumber;
  const auto record = [&](const Stop& stop) {
    engine::throwIfCancelled(control);
    asSent.rows.push_back(rowOf(stop, false));
    lastNumber = std::max(lastNumber, stop.number);
  };
  for (const engine::Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      record(stop);
      stops.rows.push_back(rowOf(stop, true));
      if (!stop.siting.rings.empty())
        siting.rows.push_back({engine::toWkb(stop.siting), {stop.number, valueOrNull(stop.room)}});
    }
  }
  std::ranges::for_each(plan.unvisited, record);

  const std::vector<PackageLayer> layers = {
      {nameOf(LayerKind::stations), std::move(stops),
       fieldStyle(hazardShapeOf(scene.site), scene.crs.code, lastNumber)},
      {nameOf(LayerKind::siting), std::move(siting), layerStyle({LayerKind::siting})},
      {nameOf(LayerKind::area), areaTable(plan.area), layerStyle({LayerKind::area})},
      {engine::kAsSentLayer, std::move(asSent), hiddenStyle()}};
  package.write(layers, factsOf(plan, lastNumber), scene.crs, control);
}

}  // namespace stationlayout::formats
