#include "range/range_search.h"

#include <utility>

#include "model/prepared_site.h"
#include "model/resolution.h"
#include "range/covering_range.h"
#include "range/levelling.h"
#include "search/search.h"
#include "selection/selection.h"

namespace stationlayout::range {
namespace {

/// Each probe does this share of the work of a plain run. Against ranges of 367.52 m ("Tuning" in
/// docs/search.md), 0.06 gave the same, and 1 gave 367.48.
constexpr double kWorkPerProbe = 0.25;
/// A probe aims this share below the best range so far. The share falls with each one that fails.
/// A coarse step of 0.04, or a fine one of 0.05, gave 367.52 too.
constexpr double kFirstCoarseStep = 0.16;
constexpr double kFirstFineStep = 0.015;
constexpr double kLastStep = 0.0005;
/// Among candidates and points there are only so many ranges, and this step asks for the next.
constexpr double kNextRange = 1e-6;

Box boundsOfCounted(const Site& site) {
  Box bounds = site.demand.empty() ? boundsOf(site.area) : Box();
  for (const Demand& demand : site.demand) {
    if (demand.weight > 0) bounds.include(boundsOf(demand.place));
  }
  return bounds;
}

/// Its ranges are those of the stricter site, which are shorter by the tolerance.
class RangeSearch {
 public:
  RangeSearch(const Site& site, const Options& options, Watch& watch)
      : site_(stricterSite(site)),
        options_(options),
        watch_(watch),
        coverage_(coverageOf(site_)),
        counted_(boundsOfCounted(site)),
        floor_(leastAllowedRange(site) - site.tolerance),
        isDiscrete_(selection::suits(site, options)) {}

  RangedLayout run() {
    findFirst();
    narrow(Effort::fast, kFirstCoarseStep, kFirstFineStep / 2, 0.1, 0.3);
    narrow(options_.effort, kFirstFineStep, kLastStep, 0.3, 0.8);
    while (isDiscrete_ && isOpen() && probe(best_.range * (1 - kNextRange), options_.effort)) {
    }
    if (isOpen() && !isDiscrete_) {
      atRange(1.01 * best_.range, [&](const SiteModel& model, const AttainableNeed& attainable) {
        if (canLevel(model))
          keep(model, attainable.need, level(model, best_.stations, options_, true, watch_));
        return true;
      });
    }
    return best_;
  }

 private:
  bool isOpen() { return best_.range > floor_ && !watch_.shouldStop(); }

  void findFirst() {
    Box all = counted_;
    all.include(boundsOf(site_.area));
    all.include(boundsOf(standingGroundOf(site_)));
    // With this range, any station reaches everything.
    const double ample = 1.1 * std::max(length(all.max - all.min), floor_);
    for (double range = shortestRange(site_); !probe(range, Effort::fast); range *= 1.5) {
      if (range <= ample) continue;
      throw Error(Error::Kind::noLayoutFound,
                  "No range will do: there are too few legal positions, or too few stations for "
                  "the redundancy. Lower the setback, or allow more stations.");
    }
  }

  void narrow(Effort effort, double first, double last, double from, double to) {
    double failed = 0;
    for (double step = first; step >= last && isOpen();) {
      const double range = std::max(floor_, best_.range * (1 - step));
      if (range > failed && probe(range, effort)) continue;
      failed = std::max(failed, range);
      step /= effort == Effort::fast && !isDiscrete_ ? 2 : 3;
      watch_.report(
          from + (to - from) * std::min(1.0, std::log(first / step) / std::log(first / last)),
          best_.stations.size());
    }
  }

  /// Calls `job(model, attainable)` and returns its answer, or false if this range leaves anything
  /// excused.
  template <typename Job>
  bool atRange(double range, const Job& job) {
    site_.types.front().range = range;
    // How much allowed ground is looked at depends on the range.
    if (!raster_ || site_.allowed) raster_ = rasterizeSite(site_, watch_);
    const SiteModel ofArea(site_, *coverage_, *raster_);
    const auto excusesNothing = [](const AttainableNeed& attainable) {
      return !attainable.conflict && attainable.need.unreachable().empty() &&
             attainable.need.underReached().empty();
    };
    if (site_.demand.empty()) {
      const AttainableNeed attainable = findAttainableNeed(ofArea, watch_);
      return excusesNothing(attainable) && job(ofArea, attainable);
    }
    const DemandModel demand = modelDemand(ofArea, counted_.grown(range), watch_);
    return demand.unreachablePoints.empty() && excusesNothing(demand.attainable) &&
           job(demand.model, demand.attainable);
  }

  /// Returns whether it found a better layout.
  bool probe(double range, Effort effort) {
    Options options = options_;
    options.effort = effort;
    options.seed += probes_++;
    Watch silent = watch_.withoutReports();
    return atRange(range, [&](const SiteModel& model, const AttainableNeed& attainable) {
      std::optional<std::vector<Station>> cover;
      if (isDiscrete_) cover = selection::coverWithin(model, options, silent);
      if (!cover)
        cover = search::findCoverWithin(model, attainable, best_.stations, options, kWorkPerProbe,
                                        silent);
      if (std::ssize(*cover) > *options.maxStations) return false;
      const bool isBetter = keep(model, attainable.need, *cover);
      if (canLevel(model) && !cover->empty())
        keep(model, attainable.need, level(model, *cover, options, false, watch_));
      return isBetter;
    });
  }

  bool keep(const SiteModel& model, const Need& need, std::vector<Station> stations) {
    const double range = coveringRange(model, need, stations, floor_, watch_);
    if (range >= best_.range) return false;
    best_ = {range, std::move(stations)};
    return true;
  }

  Site site_;
  const Options& options_;
  Watch& watch_;
  std::unique_ptr<const Coverage> coverage_;
  std::optional<SiteRaster> raster_;
  Box counted_;
  double floor_;
  bool isDiscrete_;
  RangedLayout best_{kInfinity};
  int probes_ = 0;
};

}  // namespace

double leastAllowedRange(const Site& site) {
  double range = site.types.front().setback + 2 * site.tolerance;
  if (site.redundancy > 1) range = std::max(range, site.separation + 3 * site.tolerance);
  range = std::max(range * (1 + 1e-6), 0.001);
  while (stationsNeeded(site, range) > Limits::stations) range *= 1.1;
  return range;
}

double guessRange(const Site& site, int count) {
  const Box bounds = boundsOfCounted(site);
  const double ground = site.demand.empty() ? areaOf(site.area) : bounds.width() * bounds.height();
  const double share = coverageOf(site.shape)->traits().unitAreaInLattice;
  const double alongLine = std::max(bounds.width(), bounds.height()) / 2 / count;
  const double range =
      std::max(alongLine, 1.15 * std::sqrt(site.redundancy * ground / share / count));
  return std::max(range + site.tolerance, 1.5 * leastAllowedRange(site));
}

RangedLayout findLeastRange(const Site& site, const Options& options, Watch& watch) {
  RangedLayout layout = RangeSearch(site, options, watch).run();
  layout.range += site.tolerance;
  return layout;
}

}  // namespace stationlayout::range
