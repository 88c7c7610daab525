// `placealongline`: the optimal layout on each road, railway or tunnel.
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
  parameters.push_back({.name = "LINES",
                        .type = source,
                        .title = tr("Lines"),
                        .help = tr("The roads, railways or tunnels to cover, in any CRS. They may "
                                   "be closed, or have several parts."),
                        .required = true,
                        .geometries = {line}});
  addShared(parameters,
            {"BUILDINGS", "RANGE", "SETBACK", "METRIC_CRS", "SETBACK_EXPRESSION", "NO_GO"});
  parameters.push_back(sinkOf("STATIONS", LayerKind::stations, point, true,
                              tr("A point for each station, with its chainage (the distance in "
                                 "metres from the start of its line) and the line's attributes.")));
  parameters.push_back(sinkOf("GAPS", LayerKind::gaps, line, true,
                              tr("The stretches that no permitted position reaches, as lines.")));
  return parameters;
}

void execute(Call& call) {
  const engine::AlongLinesResult result =
      engine::placeAlongLines(siteRequestOf(call.arguments), call.monitor);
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
      .id = "placealongline",
      .title = tr("Place stations along lines"),
      .summary = tr("Covers each road, railway or tunnel with the fewest stations."),
      .help = tr(
          "Places the fewest stations that cover each line. They stand on the line, and none "
          "within the setback of a building. The range is measured along the line, so no cover is "
          "counted on across a bend. Stretches that no permitted position reaches become gaps.\n"
          "Each feature is covered on its own. Dissolve a road that is split into many features "
          "first: the parts of one feature are joined where they meet end to end."),
      .tags = {tr("road"), tr("railway"), tr("tunnel"), tr("corridor"), tr("chainage"),
               tr("coverage")},
      .parameters = allParameters(),
      .execute = execute};
  addShared(algorithm.figures, {"STATION_COUNT"});
  algorithm.figures.push_back({"UNCOVERED_LENGTH", tr("Uncovered length (m)")});
  algorithm.figures.push_back({"FEASIBLE", tr("All lines can be covered"), true});
  return algorithm;
}

}  // namespace stationlayout::algorithms
