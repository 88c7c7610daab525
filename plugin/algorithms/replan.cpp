// `replan`: takes back what the teams entered, and closes the gaps with the fewest changes.
#include <algorithm>

#include "algorithms/call.h"
#include "algorithms/recall.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;

void execute(Call& call) {
  const Arguments& arguments = call.arguments;
  const auto isGiven = [&](const char* name) {
    return arguments.values.contains(name) && !arguments.recalled.contains(name);
  };
  for (const std::string& warning : warningsOfRecall(arguments)) call.monitor.warn(warning);
  const engine::ReplanRequest request{
      placeRequestOf(call),
      arguments.moreSources,
      *arguments.number("REJECT_RADIUS"),
      {isGiven("RANGE"), isGiven("SETBACK"), isGiven("STATION_HEIGHT"), isGiven("BLOCKED_RANGE")}};
  const auto& stations =
      call.addLayout(engine::replan(request, call.monitor)).audit.findings.stations;
  const auto count = [&](engine::Change change) {
    return std::ranges::count(stations, change, &engine::StationRecord::change);
  };
  call.outcome.values["MOVED_COUNT"] = count(engine::Change::moved);
  call.outcome.values["ADDED_COUNT"] = count(engine::Change::added);
}

}  // namespace

Algorithm replan() {
  Algorithm algorithm{
      "replan",
      tr("Replan after a survey"),
      tr("Takes back the teams' files, and closes the gaps with the fewest changes."),
      tr("Merges what the teams entered, by station number, and reports conflicts. Built stations "
         "stay. "
         "A station with the status “problem” counts for nothing, and no other is placed near it. "
         "The gaps are closed with the fewest added stations, and then the fewest moved.\n"
         "Each station keeps its number, name, status, notes and other attributes. A parameter "
         "that is "
         "left empty is taken from the run that planned the layout, if STATIONS is a package."),
      tr("survey,field,merge,repair,refused,update"),
      execute};
  algorithm = std::move(algorithm)
                  .with("STATIONS RETURNED REJECT_RADIUS")
                  .with(kPlaceInputs)
                  .with("LAYOUT")
                  .with(kPlaceResults)
                  .with("MOVED_COUNT ADDED_COUNT");
  algorithm.recall = recallRun;
  for (Parameter& parameter : algorithm.parameters) {
    if (isRecalled(parameter.name) && parameter.type != Parameter::Type::flag)
      parameter.standard = {};
  }
  return algorithm;
}

}  // namespace stationlayout::algorithms
