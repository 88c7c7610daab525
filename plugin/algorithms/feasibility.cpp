// `feasibility`: whether an area can be covered at all, without solving.
#include "algorithms/call.h"
#include "formats/layers.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using formats::LayerKind;

void execute(Call& call) {
  const auto& result = call.outcome.result.emplace<engine::FeasibilityResult>(
      engine::feasibility(call.site(), call.monitor));
  call.addLayers(result.scene->crs, [&](LayerKind kind, const Control& control) {
    return kind == LayerKind::keepOut ? formats::keepOutTable(result.survey, control)
                                      : formats::gapTable(result.unreachable);
  });
  call.addFigures(result.survey, *result.scene);
}

}  // namespace

Algorithm feasibility() {
  Algorithm algorithm{"feasibility",
                      tr("Check feasibility"),
                      tr("Finds out whether an area can be covered at all, and at what range."),
                      tr("Shows where stations may not stand, and which ground no permitted "
                         "position can reach, without placing any. It also gives the least range "
                         "at which all of the area can be covered.\n"
                         "Run it before “Place stations” to try a range and a setback quickly."),
                      tr("unreachable,keep-out,range,preview,coverage"),
                      execute};
  return std::move(algorithm).with(
      "BUILDINGS AREA EXTENT RANGE SETBACK TOLERANCE ROADS ROAD_WIDTH SHAPE RESOLUTION METRIC_CRS "
      "SETBACK_EXPRESSION NO_GO ALLOWED AVOID_COURTYARDS EXISTING EXISTING_RANGE CANDIDATES "
      "REDUNDANCY SEPARATION STATION_TYPES INPUT_CRS DATUM_TRANSFORMATION UNREACHABLE KEEP_OUT "
      "FEASIBLE NEEDED_RANGE");
}

}  // namespace stationlayout::algorithms
