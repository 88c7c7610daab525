// `audit`: judges any layout on the original geometry.
#include "algorithms/call.h"
#include "algorithms/site_parameters.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using enum engine::GeometryKind;
using enum Parameter::Type;
using formats::LayerKind;

std::vector<Parameter> allParameters() {
  std::vector<Parameter> parameters;
  const auto addWithoutDefault = [&](const char* name, const std::string& help) {
    addShared(parameters, {name});
    parameters.back().standard = {};
    parameters.back().help = help;
  };
  parameters.push_back(
      {.name = "STATIONS",
       .type = source,
       .title = tr("Stations"),
       .help = tr("The points to judge, in any CRS. A package or a field package will do."),
       .required = true,
       .geometries = {point}});
  addShared(parameters, {"BUILDINGS", "AREA", "EXTENT"});
  addWithoutDefault("RANGE", tr("How far a station reaches, in metres. If empty, it is each "
                                "station's range_m, or 200 in a layer without that field."));
  addWithoutDefault("SETBACK",
                    tr("The least distance to any building, in metres. If empty, it is each "
                       "station's setback_m, or 20 in a layer without that field."));
  addShared(parameters, {"SHAPE"});
  addWithoutDefault(
      "RESOLUTION",
      tr("If given, gaps that no permitted position could reach at this cell size get the reason "
         "“unreachable”. The violations and the gaps themselves do not depend on it."));
  addShared(parameters, {"METRIC_CRS", "SETBACK_EXPRESSION", "NO_GO", "AVOID_COURTYARDS",
                         "EXISTING", "EXISTING_RANGE"});
  addWithoutDefault(
      "CANDIDATES",
      tr("The only permitted positions. A warning names the stations that stand elsewhere."));
  addShared(parameters, {"DEMAND", "DEMAND_WEIGHT", "REDUNDANCY", "SEPARATION", "MAX_OVERLAP"});
  addWithoutDefault("STATION_TYPES",
                    tr("A table or CSV file with the columns name, range, setback and cost. A "
                       "station whose field “type” names a row is judged by it."));

  parameters.push_back(sinkOf(
      "VIOLATIONS", LayerKind::violations, point, true,
      tr("A point for each broken rule: which station, which building, and by how many metres.")));
  parameters.push_back(sinkOf("GAPS", LayerKind::gaps, polygon, true,
                              tr("All ground that is not covered, with its area.")));
  addShared(parameters, {"REPORT"});
  return parameters;
}

void execute(Call& call) {
  const engine::AuditResult result = engine::audit(
      {siteRequestOf(call.arguments), call.arguments.integer("MAX_OVERLAP"), call.wants("REPORT")},
      call.monitor);
  call.addResults(result);
  call.outcome.values["VIOLATION_COUNT"] = std::ssize(result.findings.violations);
}

}  // namespace

Algorithm audit() {
  Algorithm algorithm{
      .id = "audit",
      .title = tr("Audit a layout"),
      .summary = tr("Finds every setback violation and every gap of any station layer."),
      .help = tr(
          "Judges any layer of stations on the original geometry, with no raster: which station is "
          "too near which building and by how much, and every gap in the cover, however small.\n"
          "Violations and gaps are results, not errors: read the count of violations and the "
          "uncovered area.\n"
          "It checks distances only. It does not model propagation or certify radio exposure."),
      .tags = {tr("check"), tr("verify"), tr("coverage"), tr("gaps"), tr("setback"),
               tr("violations")},
      .parameters = allParameters(),
      .execute = execute};
  algorithm.figures.push_back({"VIOLATION_COUNT", tr("Violations")});
  addShared(algorithm.figures, {"COVERED_PERCENT", "UNCOVERED_AREA", "DEMAND_PERCENT"});
  return algorithm;
}

}  // namespace stationlayout::algorithms
