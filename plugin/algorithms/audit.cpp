// `audit`: judges any layout on the original geometry.
#include "algorithms/call.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;

void execute(Call& call) {
  const engine::AuditResult result = engine::audit(
      {call.site(), call.arguments.integer("MAX_OVERLAP"), call.wants("REPORT")}, call.monitor);
  call.addResults(result);
  call.outcome.values["VIOLATION_COUNT"] = std::ssize(result.findings.violations);
}

}  // namespace

Algorithm audit() {
  Algorithm algorithm{
      "audit",
      tr("Audit a layout"),
      tr("Finds every setback violation and every gap of any station layer."),
      tr("Judges any layer of stations on the original geometry, with no raster: which station is "
         "too near which building and by how much, and every gap in the cover, however small.\n"
         "Violations and gaps are results, not errors: read the count of violations and the "
         "uncovered area.\n"
         "It checks distances and lines of sight only. It does not model propagation or certify "
         "radio exposure."),
      tr("check,verify,coverage,gaps,setback,violations"),
      execute};
  return std::move(algorithm).with(
      "STATIONS BUILDINGS AREA EXTENT RANGE SETBACK TOLERANCE ROADS ROAD_WIDTH SHAPE RESOLUTION "
      "METRIC_CRS SETBACK_EXPRESSION NO_GO ALLOWED AVOID_COURTYARDS EXISTING EXISTING_RANGE "
      "CANDIDATES DEMAND DEMAND_WEIGHT CAPACITY SERVICE_AREAS SERVICE_KEY REDUNDANCY SEPARATION "
      "MAX_OVERLAP STATION_TYPES LINE_OF_SIGHT BLOCKED_RANGE BUILDING_HEIGHT STATION_HEIGHT "
      "RECEIVER_HEIGHT INPUT_CRS DATUM_TRANSFORMATION VIOLATIONS GAPS UNSERVED REPORT "
      "VIOLATION_COUNT COVERED_PERCENT UNCOVERED_AREA DEMAND_PERCENT");
}

}  // namespace stationlayout::algorithms
