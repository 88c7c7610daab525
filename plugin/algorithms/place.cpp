// `place`: the fewest stations that cover an area, none too close to a building.
#include <algorithm>

#include "algorithms/call.h"
#include "formats/package.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;

void execute(Call& call) { call.addLayout(engine::place(placeRequestOf(call), call.monitor)); }

}  // namespace

engine::PlaceRequest placeRequestOf(const Arguments& arguments) {
  const auto indexOf = [&](const char* name, const auto& choices) {
    if (!arguments.values.contains(name)) return std::ptrdiff_t{0};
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

engine::PlaceRequest placeRequestOf(Call& call) {
  if (call.wants("PACKAGE")) call.files.package("PACKAGE", formats::layoutFormat());
  engine::PlaceRequest request = placeRequestOf(call.arguments);
  request.site = call.site();
  request.wantsShares = call.wants("REPORT");
  request.wantsSiting = call.wants("SITING");
  return request;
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
         "With demand, such as addresses, it serves that instead of the ground, if need be within "
         "each station's capacity.\n"
         "It checks distances and lines of sight only. It does not model propagation or certify "
         "radio exposure."),
      tr("coverage,facility,location,setback,antenna,mast,siren,layout,demand,capacity"),
      execute};
  return std::move(algorithm)
      .with(kPlaceInputs)
      .with("CAPACITY SERVICE_AREAS SERVICE_KEY STATIONS")
      .with(kPlaceResults);
}

}  // namespace stationlayout::algorithms
