#include "stationlayout/repair.h"

#include "bounds/proven_bound.h"
#include "model/results.h"
#include "run/parallel.h"
#include "search/search.h"

namespace stationlayout {
namespace {

/// Each planned station stays, or goes to the nearest legal position.
Repair keepPlanned(const Site& site, std::span<const PlannedStation> planned,
                   const Control& control) {
  Repair result;
  Watch watch = Watch(control).withoutReports();
  withThreads(control.threads, [&] {
    const PreparedSite prepared(site, watch);
    for (std::size_t i = 0; i < planned.size(); ++i) {
      Station station = planned[i].station;
      if (planned[i].mustMove) {
        const auto legal = prepared.model().positions[station.type].nearest(station.position);
        if (!legal) continue;
        station.position = legal->nearestTo(station.position);
      }
      result.layout.stations.push_back(station);
      result.origins.emplace_back(i);
    }
    finish(result.layout, prepared, watch);
  });
  return result;
}

Repair addAround(Site site, std::span<const PlannedStation> planned, Options options,
                 const Control& control) {
  Repair result = keepPlanned(site, planned, control);
  Layout& layout = result.layout;
  for (const Station& station : layout.stations) {
    const StationType& type = site.types[station.type];
    site.existing.push_back(
        {station.position, type.range - (site.sight ? 0 : site.tolerance), type.mount});
  }
  if (options.measureShare) {
    options.measureShare = [measure = options.measureShare,
                            kept = layout.stations](std::span<const Station> added) {
      std::vector<Station> all = kept;
      all.insert(all.end(), added.begin(), added.end());
      return measure(all);
    };
  }
  if (options.maxStations)
    options.maxStations = std::max<int>(0, *options.maxStations - std::ssize(layout.stations));
  const Layout added = solve(site, options, control);
  layout.stations.insert(layout.stations.end(), added.stations.begin(), added.stations.end());
  layout.totalCost += added.totalCost;
  layout.endedEarly = added.endedEarly;
  layout.survey = added.survey;
  result.origins.resize(layout.stations.size());
  return result;
}

}  // namespace

Repair repair(const Site& site, std::span<const PlannedStation> planned, const Options& options,
              const Control& control) {
  validate(site, options);
  if (site.serviceAreas || hasCapacity(site))
    throw Error(Error::Kind::unsupportedOption,
                "A repair takes neither service areas nor a capacity. Solve the site anew.");
  if (options.maxStations || options.targetShare || options.maxOverlap)
    return addAround(site, planned, options, control);
  Watch watch(control, options.timeLimit);
  Repair mended;
  withThreads(control.threads, [&] {
    const PreparedSite prepared(site, watch);
    const SiteModel& model = prepared.model();
    mended = search::findRepair(model, prepared.attainable(), planned, options, watch);
    // The bound is for stations that all need their tolerance.
    if (site.tolerance == 0 || std::ranges::none_of(planned, &PlannedStation::isSurveyed))
      bounds::boundCover(model, prepared.attainable().need, options.effort, watch, mended.layout);
    finish(mended.layout, prepared, watch);
  });
  return mended;
}

}  // namespace stationlayout
