#include "stationlayout/solve.h"

#include <utility>

#include "bounds/proven_bound.h"
#include "model/attainable_need.h"
#include "model/unreachable.h"
#include "paper/methods.h"
#include "run/parallel.h"
#include "search/search.h"
#include "sight/sight_search.h"
#include "stationlayout/repair.h"

namespace stationlayout {
namespace {

std::vector<std::size_t> unusableCandidates(const Site& site, const SiteRaster& raster) {
  std::vector<bool> usable(site.candidates ? site.candidates->size() : 0);
  for (const LegalGround& legal : raster.legal) {
    for (const std::size_t index : legal.candidates) usable[index] = true;
  }
  std::vector<std::size_t> unusable;
  for (std::size_t index = 0; index < usable.size(); ++index) {
    if (!usable[index]) unusable.push_back(index);
  }
  return unusable;
}

Raster keepOutOf(const SiteRaster& raster) {
  CellSet keepOut = raster.legal.front().keepOut;
  for (std::size_t type = 1; type < raster.legal.size(); ++type) {
    keepOut = keepOut.intersectedWith(raster.legal[type].keepOut);
  }
  return keepOut.toRaster(raster.grid);
}

Survey surveyOf(const SiteModel& model, const Need& need, Watch& watch) {
  const SiteRaster& raster = model.raster;
  std::optional<double> needed = neededRange(model, watch);
  // It is rounded up, but a range that was just found to be enough is known to be.
  if (needed && need.unreachable().empty() && model.site.types.size() == 1) {
    needed = std::min(*needed, model.site.types.front().range);
  }
  if (needed) *needed += model.site.tolerance;
  return {.resolution = raster.grid.cellSize,
          .feasible = need.unreachable().empty() && need.underReached().empty(),
          .neededRange = needed,
          .keepOut = keepOutOf(raster),
          .unreachable = need.unreachable().toRaster(need.grid()),
          .underReached = need.underReached().toRaster(need.grid()),
          .unusableCandidates = unusableCandidates(model.site, raster)};
}

void sortFromNorth(std::vector<Station>& stations) {
  std::ranges::stable_sort(stations, {}, [](const Station& station) {
    return std::pair(-station.position.y, station.position.x);
  });
}

void linkToCandidates(const SiteModel& model, std::vector<Station>& stations) {
  for (Station& station : stations) {
    model.positions[station.type].forEachCandidateIn({station.position, station.position},
                                                     [&](int index, Point) {
                                                       if (!station.candidate)
                                                         station.candidate = index;
                                                     });
  }
}

/// Runs `job` on the site's model and need. With a tolerance they are those of the stricter
/// problem, whose ranges are shorter by it.
template <class Job>
void withModel(const Site& site, int threads, Watch& watch, const Job& job) {
  std::optional<Site> stricter;
  if (site.tolerance > 0) {
    stricter = site;
    stricter->resolution = site.resolution ? *site.resolution : defaultResolution(site);
    stricter->separation += 2 * site.tolerance;
    for (StationType& type : stricter->types) type.range -= site.tolerance;
  }
  const Site& solved = stricter ? *stricter : site;
  withThreads(threads, [&] {
    const SiteRaster raster = rasterizeSite(solved, watch);
    watch.report(0.02);
    const auto coverage = coverageOf(solved);
    const SiteModel model(solved, *coverage, raster);
    const AttainableNeed attainable = findAttainableNeed(model, watch);
    watch.report(0.04);
    job(model, attainable);
  });
}

void finish(Layout& layout, const SiteModel& model, const Need& need, Watch& watch) {
  linkToCandidates(model, layout.stations);
  for (const Station& station : layout.stations)
    layout.totalCost += model.site.types[station.type].cost;
  layout.endedEarly = watch.stopped();
  layout.survey = surveyOf(model, need, watch);
  watch.report(1, static_cast<int>(layout.stations.size()));
}

Survey surveyForSight(const Site& site, const SiteRaster& raster) {
  return {.resolution = raster.grid.cellSize,
          .keepOut = keepOutOf(raster),
          .unusableCandidates = unusableCandidates(site, raster)};
}

Layout solveForSight(const Site& site, const Options& options, const Control& control) {
  if (!options.maxStations && !options.targetShare)
    throw Error(Error::Kind::unsupportedOption,
                "Lines of sight need a budget or a target share. Give one.");
  Watch watch(control, options.timeLimit);
  Layout layout;
  withThreads(control.threads, [&] {
    const SiteRaster raster = rasterizeSite(site, watch);
    layout.stations = sight::findStations(site, raster, options, watch);
    layout.survey = surveyForSight(site, raster);
  });
  sortFromNorth(layout.stations);
  for (const Station& station : layout.stations) layout.totalCost += site.types[station.type].cost;
  layout.endedEarly = watch.stopped();
  watch.report(1, static_cast<int>(layout.stations.size()));
  return layout;
}

/// Each planned station stays, or goes to the nearest legal position. Others are added around them.
Repair addAround(Site site, std::span<const PlannedStation> planned, Options options,
                 const Control& control) {
  Repair result;
  Layout& layout = result.layout;
  const Control silent{.poll = control.poll, .threads = control.threads};
  Watch watch(silent);
  withModel(site, control.threads, watch, [&](const SiteModel& model, const AttainableNeed& found) {
    for (std::size_t i = 0; i < planned.size(); ++i) {
      Station station = planned[i].station;
      if (planned[i].mustMove) {
        const auto legal = model.positions[station.type].nearest(station.position);
        if (!legal) continue;
        station.position = legal->nearestTo(station.position);
      }
      layout.stations.push_back(station);
      result.origins.emplace_back(i);
    }
    finish(layout, model, found.need, watch);
  });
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

Survey survey(const Site& site, const Control& control) {
  validate(site);
  Watch watch(control);
  Survey result;
  if (site.sight) {
    withThreads(control.threads,
                [&] { result = surveyForSight(site, rasterizeSite(site, watch)); });
    return result;
  }
  withModel(site, control.threads, watch, [&](const SiteModel& model, const AttainableNeed& found) {
    watch.report(0.8);
    result = surveyOf(model, found.need, watch);
    watch.report(1);
  });
  return result;
}

Layout solve(const Site& site, const Options& options, const Control& control) {
  validate(site, options);
  if (site.sight) return solveForSight(site, options, control);
  Watch watch(control, options.timeLimit);
  Layout layout;
  withModel(site, control.threads, watch, [&](const SiteModel& model, const AttainableNeed& found) {
    if (options.method == Method::search) {
      layout = search::findLayout(model, found, options, watch);
    } else {
      paper::MethodResult result = paper::runMethod(model.site, options, model.raster, watch);
      layout.stations = std::move(result.stations);
      layout.guarantee = result.guarantee;
      layout.lowerBound =
          provenBound(model, found.need, layout.stations.size(), options.effort, watch);
    }
    sortFromNorth(layout.stations);
    finish(layout, model, found.need, watch);
  });
  return layout;
}

Repair repair(const Site& site, std::span<const PlannedStation> planned, const Options& options,
              const Control& control) {
  validate(site, options);
  if (options.maxStations || options.targetShare || options.maxOverlap)
    return addAround(site, planned, options, control);
  Watch watch(control, options.timeLimit);
  Repair mended;
  withModel(site, control.threads, watch, [&](const SiteModel& model, const AttainableNeed& found) {
    mended = search::findRepair(model, found, planned, options, watch);
    // The bound is for stations that all need their tolerance.
    if (site.tolerance == 0 || std::ranges::none_of(planned, &PlannedStation::isSurveyed)) {
      mended.layout.lowerBound =
          provenBound(model, found.need, mended.layout.stations.size(), options.effort, watch);
    }
    finish(mended.layout, model, found.need, watch);
  });
  return mended;
}

}  // namespace stationlayout
