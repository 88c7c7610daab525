// `leastrange`: how far a given number of stations must carry.
#include "algorithms/call.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;

void execute(Call& call) {
  const engine::PlaceResult& result =
      call.addLayout(engine::placeWithLeastRange(placeRequestOf(call), call.monitor));
  call.outcome.values["RANGE_FOUND"] = result.audit.scene->rules.types.front().range;
}

}  // namespace

Algorithm placeWithLeastRange() {
  Algorithm algorithm{
      "leastrange",
      tr("Find the least range"),
      tr("How far a given number of stations must carry to cover everything."),
      tr("Places at most the given number of stations so that the shortest range covers all of the "
         "area or, if there is demand, all of that. No ground is excused as unreachable.\n"
         "The layout is audited with the range that was found. That is the least that the search "
         "found, and is not proven to be the least."),
      tr("p-center,p-centre,radius,range,siren,coverage,facility,location"),
      execute};
  return std::move(algorithm)
      .with(
          "BUILDINGS AREA EXTENT MAX_STATIONS SETBACK TOLERANCE ROADS ROAD_WIDTH SHAPE RESOLUTION "
          "METRIC_CRS EFFORT TIME_LIMIT SEED THREADS SETBACK_EXPRESSION NO_GO ALLOWED "
          "AVOID_COURTYARDS EXISTING EXISTING_RANGE CANDIDATES DEMAND DEMAND_WEIGHT REDUNDANCY "
          "SEPARATION INPUT_CRS DATUM_TRANSFORMATION STATIONS")
      .with(kPlaceResults)
      .with("RANGE_FOUND");
}

}  // namespace stationlayout::algorithms
