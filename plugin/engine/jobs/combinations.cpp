#include "engine/jobs/combinations.h"

#include <algorithm>
#include <utility>

#include "engine/audit/demand_cover.h"

namespace stationlayout::engine {
namespace {

/// Each of `others` is a name, and whether it is given.
void refuseBeside(const std::string& option,
                  std::initializer_list<std::pair<const char*, bool>> others) {
  for (const auto& [name, isGiven] : others) {
    if (isGiven)
      throw Refusal(tr("%1 does not combine with %2. Give only one of them.", option, name));
  }
}

}  // namespace

void refuseMisfitGoal(const SiteRequest& site, const Options& goal) {
  if (site.lineOfSight)
    refuseBeside("LINE_OF_SIGHT", {{"MAX_OVERLAP", goal.maxOverlap.has_value()}});
  if (site.serviceAreas)
    refuseBeside("SERVICE_AREAS", {{"MAX_OVERLAP", goal.maxOverlap.has_value()}});
  if (goal.method == Method::search || site.lineOfSight) return;
  for (const auto& [name, isGiven] : {std::pair("SERVICE_AREAS", site.serviceAreas != nullptr),
                                      {"CAPACITY", site.capacity.has_value()},
                                      {"DEMAND", site.demand != nullptr}}) {
    if (!isGiven) continue;
    throw Refusal(
        tr("This METHOD cannot honour %1. Leave that option out, or choose METHOD=search, which "
           "handles it.",
           name));
  }
}

void refuseMisfitServiceAreas(const SiteRequest& site) {
  if (!site.serviceAreas) return;
  if (!site.candidates || site.serviceKey.empty()) {
    throw Refusal(
        tr("SERVICE_AREAS needs CANDIDATES, and as SERVICE_KEY a field that both layers have. Give "
           "%1.",
           site.candidates ? "SERVICE_KEY" : "CANDIDATES"));
  }
  if (site.existing) {
    throw Refusal(
        tr("SERVICE_AREAS does not combine with EXISTING. Leave EXISTING out, and take what those "
           "stations cover off the AREA or the DEMAND."));
  }
  refuseBeside("SERVICE_AREAS", {{"STATION_TYPES", site.stationTypes != nullptr},
                                 {"LINE_OF_SIGHT", site.lineOfSight},
                                 {"TOLERANCE", site.tolerance > 0},
                                 {"REDUNDANCY", site.redundancy > 1}});
}

void refuseMisfitCapacity(const Scene& scene, std::span<const StationRecord> stations,
                          const Options& goal) {
  const Site& site = scene.site;
  if (!isLimitedByCapacity(site, stations)) return;
  const std::string option = tr("CAPACITY, or a column capacity,");
  refuseBeside(option, {{"LINE_OF_SIGHT", site.sight.has_value()},
                        {"REDUNDANCY", site.redundancy > 1},
                        {"MAX_OVERLAP", goal.maxOverlap.has_value()}});
  const auto polygon = std::ranges::find_if_not(site.demand, isPoint);
  if (polygon == site.demand.end()) return;
  throw Refusal(
      tr("%1 needs DEMAND of points, but feature %2 is a polygon. Make points of the layer with "
         "“Centroids”.",
         option, scene.demandIds[polygon - site.demand.begin()]));
}

Refusal cannotReplan(const std::string& option) {
  return Refusal(
      option == "CAPACITY"
          ? tr("A replan cannot honour CAPACITY, or a column capacity. Run “Place stations” again, "
               "with the stations that stay as EXISTING and the refused sites as NO_GO.")
          : tr("A replan cannot honour SERVICE_AREAS. Take the refused sites out of CANDIDATES, "
               "and run “Place stations” again."));
}

}  // namespace stationlayout::engine
