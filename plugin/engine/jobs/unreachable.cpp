#include "engine/jobs/unreachable.h"

#include <algorithm>

#include "engine/audit/auditor.h"
#include "engine/geometry/box_index.h"
#include "engine/geometry/geos.h"

namespace stationlayout::engine {
namespace {

double areaOfCells(const Raster& raster) {
  double cells = 0;
  for (const CellRun& run : raster.runs) cells += run.end - run.begin;
  return cells * raster.cellSize * raster.cellSize;
}

/// The site cut down to these pieces, with open ground all around them.
Site siteAround(std::vector<Polygon> pieces, const Site& whole, double range, double resolution) {
  const BoxIndex near(pieces.size(),
                      [&](std::size_t i) { return boxOf(pieces[i]).grown(1.5 * range); }, {});
  const auto isNear = [&](const Box& box) { return !near.meeting(box).empty(); };
  Site site{.shape = whole.shape,
            .types = whole.types,
            .resolution = resolution,
            .noGo = whole.noGo,
            .candidates = whole.candidates,
            .hazardShape = whole.hazardShape,
            .closures = whole.closures,
            .tolerance = whole.tolerance};
  for (const Footprint& footprint : whole.footprints) {
    if (isNear(boxOf(footprint.outline).grown(footprint.setback.value_or(range / 2))))
      site.footprints.push_back(footprint);
  }
  std::vector<geos::Geometry> boxes;
  boxes.reserve(pieces.size());
  for (const Polygon& piece : pieces) boxes.push_back(geos::from(boxOf(piece).grown(range)));
  site.allowed = geos::polygonsIn(geos::unionOf(geos::collectionOf(std::move(boxes))));
  site.area = std::move(pieces);
  return site;
}

}  // namespace

std::vector<Gap> unreachableOf(const Scene& scene, const Survey& survey, const Findings& findings,
                               Monitor& monitor) {
  std::vector<Gap> gaps;
  std::ranges::copy_if(findings.gaps, std::back_inserter(gaps), [](const Gap& gap) {
    return gap.reason == Gap::Reason::unreachable || gap.reason == Gap::Reason::tooFewCanReach;
  });
  if (gaps.empty())
    monitor.work([&](const Control& control) { gaps = unreachableGround(scene, survey, control); });
  return gaps;
}

bool isReachableFromOutside(const Scene& scene, const Survey& survey, Monitor& monitor) {
  // Each piece costs a raster of its surroundings, and the largest tell enough.
  constexpr std::size_t kMostPieces = 4;
  constexpr double kTellingShare = 0.1;
  const Site& whole = scene.site;
  if (whole.allowed) return false;
  const double range = std::ranges::max(whole.types, {}, &StationType::range).range;
  bool isReachable = false;
  monitor.work([&](const Control& control) {
    const geos::Prepared area(geos::multiPolygonOf(whole.area));
    std::vector<Polygon> pieces;
    for (Gap& gap : unreachableGround(scene, survey, control)) {
      const bool isAtTheEdge = gap.reason == Gap::Reason::unreachable &&
                               pieces.size() < kMostPieces &&
                               !area.covers(geos::from(boxOf(gap.outline).grown(range)));
      if (isAtTheEdge) pieces.push_back(std::move(gap.outline));
    }
    if (pieces.empty()) return;
    double before = 0;
    for (const Polygon& piece : pieces) before += areaOf(piece);
    const Site site = siteAround(std::move(pieces), whole, range, survey.resolution);
    const Survey after =
        stationlayout::survey(site, {.poll = control.poll, .threads = control.threads});
    isReachable = areaOfCells(after.unreachable) < (1 - kTellingShare) * before;
  });
  return isReachable;
}

}  // namespace stationlayout::engine
