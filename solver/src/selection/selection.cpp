#include "selection/selection.h"

#include <utility>

#include "model/demand_model.h"
#include "selection/capacity_plan.h"
#include "selection/least_cover.h"
#include "selection/plain_plan.h"

namespace stationlayout::selection {
namespace {

/// With the lists that turn it round, about 400 MB. Past it the witness search takes over.
constexpr double kMostEntries = 4e7;
/// A capacity has no other search.
constexpr double kMostEntriesWithCapacity = 4e8;

}  // namespace

bool suits(const Site& site, const Options& options) {
  return site.candidates && isAllPoints(site) && site.types.size() == 1 && site.redundancy == 1 &&
         !options.maxOverlap;
}

std::optional<Layout> amongCandidates(const SiteModel& model, const Options& options,
                                      Watch& watch) {
  std::optional<Catalogue> catalogue = catalogueOfCandidates(model, kMostEntries, watch);
  if (!catalogue) return {};
  return choosePlainly(std::move(*catalogue), options, watch);
}

std::optional<std::vector<Station>> coverWithin(const SiteModel& model, const Options& options,
                                                Watch& watch) {
  std::optional<Catalogue> catalogue = catalogueOfCandidates(model, kMostEntries, watch);
  if (!catalogue) return {};
  const Allowance allowance{options.effort, options.seed, watch};
  std::vector<Station> stations;
  for (const int id :
       leastCover(std::move(catalogue->incidence), allowance, options.maxStations).ids)
    stations.push_back(catalogue->stations[id]);
  return stations;
}

Layout amongServiceAreas(const Site& site, const SiteRaster& raster, const Options& options,
                         Watch& watch) {
  Catalogue catalogue = catalogueOfServiceAreas(site, raster, watch);
  if (!hasCapacity(site)) return choosePlainly(std::move(catalogue), options, watch);
  Options lighter = options;
  lighter.effort = Effort::fast;
  Watch silent = watch.withoutReports();
  const Layout plain = choosePlainly(catalogue, lighter, silent);
  return chooseWithCapacity(site, catalogue, plain, options, watch);
}

Layout withCapacity(const SiteModel& model, const Layout& plain, const Options& options,
                    Watch& watch) {
  const std::optional<Catalogue> catalogue =
      model.site.candidates ? catalogueOfCandidates(model, kMostEntriesWithCapacity, watch)
                            : catalogueOfGround(model, plain.stations, watch);
  if (!catalogue)
    throw Error(Error::Kind::invalidInput,
                "Over 400 million pairs of a candidate and a point lie within the range, which is "
                "too many for a capacity. Give fewer candidates, or join nearby points.");
  return chooseWithCapacity(model.site, *catalogue, plain, options, watch);
}

}  // namespace stationlayout::selection
