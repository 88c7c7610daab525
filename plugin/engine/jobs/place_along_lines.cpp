#include <utility>

#include "engine/geometry/geos.h"
#include "engine/jobs/jobs.h"
#include "engine/jobs/messages.h"

namespace stationlayout::engine {
namespace {

/// Along a line, all that keeps a station out is a polygon.
void closeAllButAllowed(Scene& scene) {
  if (!scene.site.allowed) return;
  Box bounds;
  for (const Line& line : scene.lines) {
    for (const std::vector<Point>& part : line.parts) bounds.add(boxOf(part));
  }
  const geos::Geometry rest = geos::difference(geos::from(bounds.grown(scene.site.tolerance + 1)),
                                               geos::multiPolygonOf(*scene.site.allowed));
  for (Polygon& ground : geos::polygonsIn(rest)) scene.site.noGo.push_back(std::move(ground));
}

void describe(const LineFindings& findings, double range, Monitor& monitor) {
  monitor.inform(tr("Stations: %1 on %2 of line. Each line has the fewest that cover it.",
                    findings.chainages.size(), metres(findings.length)));
  if (findings.gaps.empty()) return;
  const LineGap& longest = findings.gaps.front();
  monitor.warn(
      tr("%1 of line cannot be covered: no permitted position is within %2 along it. Gaps: %3, the "
         "longest at %4, on feature %5 from chainage %6 (see GAPS).",
         metres(findings.uncoveredLength), metres(range), findings.gaps.size(),
         placeText(longest.middle), longest.line, metres(longest.from)));
}

}  // namespace

AlongLinesResult placeAlongLines(const SiteRequest& request, Monitor& monitor) {
  LoadedSite loaded = loadSite(request, monitor, 50, validateLines);
  closeAllButAllowed(*loaded.scene);

  monitor.beginStep(tr("Placing and auditing stations"), 90);
  LineFindings findings;
  workOn(*loaded.scene, monitor,
         [&](const Control& control) { findings = coverLines(loaded.scene, control); });
  refuseBreach(findings.audit);
  loaded.forgetUnknownClearances(findings.audit.stations);
  describe(findings, loaded.scene->rules.types.front().range, monitor);
  return {loaded.scene, std::move(findings), std::move(loaded.lines)};
}

}  // namespace stationlayout::engine
