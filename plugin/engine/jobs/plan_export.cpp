#include "engine/jobs/jobs.h"

namespace stationlayout::engine {

FieldPlan planExport(const ExportRequest& request, Monitor& monitor) {
  const LoadedSite loaded = loadSite(request.site, monitor, 20);
  if (loaded.scene->stations.empty()) {
    throw Refusal(tr("STATIONS has no points. Check the layer, its filter and its selection."));
  }

  monitor.beginStep(tr("Forming the teams"), 25);
  FieldPlan plan;
  monitor.work([&](const Control& control) {
    plan =
        planVisits(loaded.scene, loaded.stations, {request.teams, request.site.setback}, control);
  });
  for (const std::string& warning : plan.warnings) monitor.warn(warning);
  for (const Team& team : plan.teams) {
    monitor.inform(tr("%1: %2, %3 km in straight lines.", team.name,
                      stationsText(team.stops.size()), number(team.routeLength() / 1000, 1)));
  }
  return plan;
}

}  // namespace stationlayout::engine
