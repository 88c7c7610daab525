// `placealongline`: the optimal layout on each road, railway or tunnel.
#include "algorithms/call.h"
#include "formats/layers.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using formats::LayerKind;

void execute(Call& call) {
  const engine::AlongLinesResult result = engine::placeAlongLines(call.site(), call.monitor);
  const engine::LineFindings& findings = result.findings;
  call.addLayers(result.scene->crs, [&](LayerKind kind, const Control& /*control*/) {
    return kind == LayerKind::gaps
               ? formats::lineGapTable(findings, result.lines)
               : formats::lineStationTable(*result.scene, findings, result.lines);
  });
  call.outcome.values = {{"STATION_COUNT", std::ssize(findings.chainages)},
                         {"UNCOVERED_LENGTH", findings.uncoveredLength},
                         {"FEASIBLE", findings.gaps.empty()}};
}

}  // namespace

Algorithm placeAlongLine() {
  Algorithm algorithm{
      "placealongline",
      tr("Place stations along lines"),
      tr("Covers each road, railway or tunnel with the fewest stations."),
      tr("Places the fewest stations that cover each line. They stand on the line, and none within "
         "the setback of a building. The range is measured along the line, so no cover is counted "
         "on across a bend. Stretches that no permitted position reaches become gaps.\n"
         "Each feature is covered on its own. Dissolve a road that is split into many features "
         "first: the parts of one feature are joined where they meet end to end."),
      tr("road,railway,tunnel,corridor,chainage,coverage"),
      execute};
  return std::move(algorithm).with(
      "LINES BUILDINGS RANGE SETBACK TOLERANCE METRIC_CRS SETBACK_EXPRESSION NO_GO ALLOWED "
      "INPUT_CRS DATUM_TRANSFORMATION STATIONS GAPS STATION_COUNT UNCOVERED_LENGTH FEASIBLE");
}

}  // namespace stationlayout::algorithms
