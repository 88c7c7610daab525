// `feasibility`: whether an area can be covered at all, without solving.
#include "algorithms/call.h"
#include "algorithms/site_parameters.h"
#include "formats/layers.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using enum engine::GeometryKind;
using enum Parameter::Type;
using formats::LayerKind;

std::vector<Parameter> allParameters() {
  std::vector<Parameter> parameters;
  addShared(parameters,
            {"BUILDINGS", "AREA", "EXTENT", "RANGE", "SETBACK", "SHAPE", "RESOLUTION", "METRIC_CRS",
             "SETBACK_EXPRESSION", "NO_GO", "AVOID_COURTYARDS", "EXISTING", "EXISTING_RANGE",
             "CANDIDATES", "REDUNDANCY", "SEPARATION", "STATION_TYPES"});
  parameters.push_back(sinkOf("UNREACHABLE", LayerKind::unreachable, polygon, true,
                              tr("The ground that no permitted position reaches, or too few for "
                                 "the redundancy, with its area.")));
  addShared(parameters, {"KEEP_OUT"});
  return parameters;
}

void execute(Call& call) {
  const auto& result = call.outcome.result.emplace<engine::FeasibilityResult>(
      engine::feasibility(siteRequestOf(call.arguments), call.monitor));
  call.addLayers(result.scene->crs, [&](LayerKind kind, const Control& control) {
    return kind == LayerKind::keepOut ? formats::keepOutTable(result.survey, control)
                                      : formats::gapTable(result.unreachable);
  });
  call.addFigures(result.survey, *result.scene);
}

}  // namespace

Algorithm feasibility() {
  Algorithm algorithm{
      .id = "feasibility",
      .title = tr("Check feasibility"),
      .summary = tr("Finds out whether an area can be covered at all, and at what range."),
      .help = tr("Shows where stations may not stand, and which ground no permitted position can "
                 "reach, without placing any. It also gives the least range at which all of the "
                 "area can be covered.\n"
                 "Run it before “Place stations” to try a range and a setback quickly."),
      .tags = {tr("unreachable"), tr("keep-out"), tr("range"), tr("preview"), tr("coverage")},
      .parameters = allParameters(),
      .execute = execute};
  addShared(algorithm.figures, {"FEASIBLE", "NEEDED_RANGE"});
  return algorithm;
}

}  // namespace stationlayout::algorithms
