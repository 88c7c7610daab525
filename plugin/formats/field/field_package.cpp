#include <algorithm>
#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/shapes.h"
#include "formats/field/formats.h"
#include "formats/layers.h"
#include "formats/styles.h"

namespace stationlayout::formats {
namespace {

using engine::valueOrNull;

Table stopTable(const engine::FieldPlan& plan, const Control& control) {
  using enum engine::Column::Type;
  Table table = emptyTable(LayerKind::stations);
  // The form shows the fields in their order, so what a team fills in comes early.
  table.columns.insert(
      std::ranges::find(table.columns, "type", &engine::Column::name),
      {{"notes", text}, {"surveyed", date}, {"team", integer}, {"order", integer}});
  appendColumns(table.columns, plan.otherColumns);
  for (const engine::Team& team : plan.teams) {
    for (const engine::Stop& stop : team.stops) {
      engine::throwIfCancelled(control);
      engine::Values values = {stop.number,
                               stop.name,
                               stop.status,
                               textOrNull(stop.notes),
                               textOrNull(stop.surveyed),
                               stop.team,
                               stop.order,
                               textOrNull(stop.type),
                               stop.place.lon,
                               stop.place.lat,
                               valueOrNull(stop.range),
                               valueOrNull(stop.setback),
                               valueOrNull(stop.clearance)};
      appendValues(values, stop.otherValues);
      table.rows.push_back({engine::toWkb(stop.position), std::move(values)});
    }
  }
  return table;
}

}  // namespace

PackageFormat fieldPackageFormat() { return {"field", {nameOf(LayerKind::stations)}}; }

void writeFieldPackage(StagedPackage& package, const engine::FieldPlan& plan,
                       const Control& control) {
  const engine::Scene& scene = *plan.scene;
  const PackageLayer stops{nameOf(LayerKind::stations), stopTable(plan, control),
                           fieldStyle(hazardShapeOf(scene.site), scene.crs.code)};
  const Fact teams{"result", "TEAMS", std::to_string(plan.teams.size())};
  package.write({&stops, 1}, {&teams, 1}, scene.crs, control);
}

}  // namespace stationlayout::formats
