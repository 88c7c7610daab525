#include "range/covering_range.h"

#include "model/flaw_finder.h"

namespace stationlayout::range {

double coveringRange(const SiteModel& model, const Need& need, std::span<const Station> stations,
                     double least, Watch& watch) {
  Buckets index(model.area.bounds(), shortestRange(model.site));
  for (const Station& station : stations) index.insert(station.position, 0);
  const auto rangeFor = [&](Point gap) {
    const int missing = need.at(gap) - model.existing.countReaching(model.coverage, gap, 0);
    if (missing > std::ssize(stations)) return kInfinity;
    std::vector<double> distances;
    distances.reserve(stations.size());
    for (const Station& station : stations)
      distances.push_back(model.coverage.metric().length(station.position - gap));
    std::ranges::sort(distances);
    return missing > 0 ? distances[missing - 1] : 0;
  };

  FlawFinder finder(model, need);
  std::vector<Reach> reaches;
  double range = least;
  for (const Piece& tile : model.area.tiles()) {
    while (true) {
      watch.throwIfCancelled();
      reaches.clear();
      model.existing.appendNear(tile.box, reaches);
      index.forEachIn(tile.box.grown(range),
                      [&](int, Point at) { reaches.push_back({at, range}); });
      const std::optional<Point> gap = finder.deepestGap(tile, reaches);
      if (!gap) break;
      range = std::max(range * (1 + 1e-7), rangeFor(*gap));
      if (range == kInfinity) return range;
    }
  }
  return range;
}

}  // namespace stationlayout::range
