// `place`: the fewest stations that cover an area, none too close to a building.
#include <algorithm>

#include "algorithms/call.h"
#include "formats/package.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;

void execute(Call& call) {
  if (call.wants("PACKAGE")) call.files.package("PACKAGE", formats::layoutFormat());
  engine::PlaceRequest request = placeRequestOf(call.arguments);
  request.site = call.site();
  request.wantsShares = call.wants("REPORT");
  const auto& [audit, layout, candidates] =
      call.outcome.result.emplace<engine::PlaceResult>(engine::place(request, call.monitor));

  call.addResults(audit, &layout, &candidates);
  call.addFigures(layout.survey, *audit.scene);
  call.outcome.values["STATION_COUNT"] = audit.findings.figures.newStations;
  call.outcome.values["LOWER_BOUND"] = engine::valueOrNull(layout.lowerBound);
  call.outcome.values["TOTAL_COST"] = layout.totalCost;
}

}  // namespace

engine::PlaceRequest placeRequestOf(const Arguments& arguments) {
  const auto indexOf = [&](const char* name, const auto& choices) {
    return std::ranges::find(choices, arguments.text(name)) - choices.begin();
  };
  Options options{.method = static_cast<Method>(indexOf("METHOD", kMethods)),
                  .effort = static_cast<Effort>(indexOf("EFFORT", kEfforts)),
                  .seed = static_cast<std::uint64_t>(*arguments.integer("SEED")),
                  .timeLimit = arguments.number("TIME_LIMIT"),
                  .maxStations = arguments.integer("MAX_STATIONS"),
                  .maxOverlap = arguments.integer("MAX_OVERLAP")};
  if (const auto percent = arguments.number("TARGET_PERCENT")) options.targetShare = *percent / 100;
  return {arguments.site(), options, arguments.integer("THREADS").value_or(0)};
}

Algorithm place() {
  Algorithm algorithm{
      "place",
      tr("Place stations"),
      tr("The fewest stations that cover an area, none too close to a building."),

      tr("Finds the fewest stations that bring every point of an area within range, with none "
         "nearer to a building than the setback. Distances are metres on the ground, whatever the "
         "layers' CRS.\n"
         "Ground that no permitted position can reach is reported in the gaps, with the range that "
         "would reach it, and the rest is covered. The lower bound says how far from the optimum "
         "the count can be. Each layout is audited on the original geometry before it is written.\n"
         "It checks distances only. It does not model propagation or certify radio exposure."),
      tr("coverage,facility,location,setback,antenna,mast,siren,layout"),
      execute};
  return std::move(algorithm).with(
      "BUILDINGS AREA EXTENT RANGE SETBACK SHAPE RESOLUTION METRIC_CRS METHOD EFFORT TIME_LIMIT "
      "SEED THREADS SETBACK_EXPRESSION NO_GO AVOID_COURTYARDS EXISTING EXISTING_RANGE CANDIDATES "
      "MAX_STATIONS TARGET_PERCENT DEMAND DEMAND_WEIGHT REDUNDANCY SEPARATION MAX_OVERLAP "
      "STATION_TYPES INPUT_CRS DATUM_TRANSFORMATION STATIONS COVERAGE HAZARD GAPS KEEP_OUT PACKAGE "
      "REPORT STATION_COUNT "
      "LOWER_BOUND TOTAL_COST COVERED_PERCENT UNCOVERED_AREA DEMAND_PERCENT FEASIBLE NEEDED_RANGE");
}

}  // namespace stationlayout::algorithms
