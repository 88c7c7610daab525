#include "stationlayout/solve.h"

#include <utility>

#include "bounds/proven_bound.h"
#include "model/results.h"
#include "paper/methods.h"
#include "run/parallel.h"
#include "search/search.h"
#include "selection/selection.h"
#include "sight/sight_search.h"

namespace stationlayout {
namespace {

bool hasGoal(const Options& options) { return options.maxStations || options.targetShare; }

Layout solveByPaper(const PreparedSite& prepared, const Options& options, Watch& watch) {
  const SiteModel& model = prepared.model();
  paper::MethodResult result = paper::runMethod(model.site, options, model.raster, watch);
  Layout layout{.stations = std::move(result.stations), .guarantee = result.guarantee};
  bounds::boundCover(model, prepared.attainable().need, options.effort, watch, layout);
  return layout;
}

Layout solveWithoutCapacity(const PreparedSite& prepared, const Options& options, Watch& watch) {
  if (hasGoal(options) && selection::suits(prepared.model().site, options)) {
    if (auto layout = selection::amongCandidates(prepared.model(), options, watch)) return *layout;
  }
  return search::findLayout(prepared.model(), prepared.attainable(), options, watch,
                            prepared.demand());
}

Layout solveByRange(const PreparedSite& prepared, const Options& options, Watch& watch) {
  if (options.method != Method::search) return solveByPaper(prepared, options, watch);
  if (!hasCapacity(prepared.model().site)) return solveWithoutCapacity(prepared, options, watch);
  Options lighter = options;
  lighter.effort = options.effort == Effort::thorough ? Effort::balanced : Effort::fast;
  Watch silent = watch.withoutReports();
  return selection::withCapacity(prepared.model(), solveWithoutCapacity(prepared, lighter, silent),
                                 options, watch);
}

}  // namespace

Survey survey(const Site& site, const Control& control) {
  validate(site);
  Watch watch(control);
  Survey result;
  withThreads(control.threads, [&] {
    result = site.sight || site.serviceAreas ? surveyOfPositions(site, rasterizeSite(site, watch))
                                             : surveyOf(PreparedSite(site, watch), watch);
  });
  watch.report(1);
  return result;
}

Layout solve(const Site& site, const Options& options, const Control& control) {
  validate(site, options);
  if (site.sight && !hasGoal(options))
    throw Error(Error::Kind::unsupportedOption,
                "Lines of sight need a budget or a target share. Give one.");
  if (hasCapacity(site) && (!hasGoal(options) || site.demand.empty()))
    throw Error(Error::Kind::unsupportedOption,
                "A capacity needs demand, and a budget or a target share. Give both.");
  Watch watch(control, options.timeLimit);
  Layout layout;
  withThreads(control.threads, [&] {
    if (site.sight || site.serviceAreas) {
      const SiteRaster raster = rasterizeSite(site, watch);
      layout = site.sight ? Layout{.stations = sight::findStations(site, raster, options, watch)}
                          : selection::amongServiceAreas(site, raster, options, watch);
      sortFromNorth(layout.stations);
      finish(layout, site, surveyOfPositions(site, raster), watch);
    } else {
      const PreparedSite prepared(site, watch);
      layout = solveByRange(prepared, options, watch);
      sortFromNorth(layout.stations);
      finish(layout, prepared, watch);
    }
  });
  return layout;
}

}  // namespace stationlayout
