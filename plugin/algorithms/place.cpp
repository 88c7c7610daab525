// `place`: the fewest stations that cover an area, none too close to a building.
#include <algorithm>

#include "algorithms/call.h"
#include "algorithms/site_parameters.h"
#include "formats/package.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using enum engine::GeometryKind;
using enum Parameter::Type;
using formats::LayerKind;

// In the order of their enums.
const engine::Words kMethods = {"search", "greedy", "checkerboard", "strips"};
const engine::Words kEfforts = {"fast", "balanced", "thorough"};

std::vector<Parameter> allParameters() {
  std::vector<Parameter> parameters;
  addShared(parameters, {"BUILDINGS", "AREA", "EXTENT", "RANGE", "SETBACK", "SHAPE", "RESOLUTION",
                         "METRIC_CRS"});
  parameters.push_back({.name = "METHOD",
                        .type = choice,
                        .title = tr("Method"),
                        .help = tr("“search” gives the fewest stations, and takes every option. "
                                   "“greedy”, “checkerboard” and “strips” have proven ratios, and "
                                   "need a rectangular area that can be covered in full."),
                        .standard = "search",
                        .advanced = true,
                        .choices = kMethods});
  parameters.push_back({.name = "EFFORT",
                        .type = choice,
                        .title = tr("Effort"),
                        .help = tr("How much work the search puts into saving stations. Every "
                                   "effort gives a safe and complete layout."),
                        .standard = "balanced",
                        .choices = kEfforts});
  parameters.push_back(
      {.name = "TIME_LIMIT",
       .type = real,
       .title = tr("Time limit (seconds)"),
       .help = tr("At this time the search ends, and the best valid layout so far is audited and "
                  "written. The result then depends on the computer's speed."),
       .advanced = true});
  parameters.push_back({.name = "SEED",
                        .type = integer,
                        .title = tr("Seed"),
                        .help = tr("The same input, options and seed give the same layout. Another "
                                   "seed gives another layout of about the same count."),
                        .standard = static_cast<int>(Options{}.seed),
                        .advanced = true});
  parameters.push_back({.name = "THREADS",
                        .type = integer,
                        .title = tr("Threads"),
                        .help = tr("The most processor cores to use; all of them if empty or 0. "
                                   "The layout does not depend on it."),
                        .advanced = true});
  addShared(parameters, {"SETBACK_EXPRESSION", "NO_GO", "AVOID_COURTYARDS", "EXISTING",
                         "EXISTING_RANGE", "CANDIDATES"});
  parameters.push_back(
      {.name = "MAX_STATIONS",
       .type = integer,
       .title = tr("Most new stations"),
       .help = tr("A budget: cover the most ground, or demand, with at most this many."),
       .advanced = true});
  parameters.push_back(
      {.name = "TARGET_PERCENT",
       .type = real,
       .title = tr("Share to cover (%)"),
       .help = tr("Cover this share of the ground, or of the demand, with the fewest stations."),
       .advanced = true,
       .most = 100});
  addShared(parameters, {"DEMAND", "DEMAND_WEIGHT", "REDUNDANCY", "SEPARATION", "MAX_OVERLAP",
                         "STATION_TYPES"});

  parameters.push_back(sinkOf("STATIONS", LayerKind::stations, point, true,
                              tr("A point for each new and existing station, with its number, its "
                                 "coordinates and its distance to the nearest building.")));
  parameters.push_back(sinkOf("COVERAGE", LayerKind::coverage, polygon, true,
                              tr("The ground in each station's range.")));
  parameters.push_back(sinkOf("HAZARD", LayerKind::hazard, polygon, false,
                              tr("The ground within each station's setback.")));
  parameters.push_back(
      sinkOf("GAPS", LayerKind::gaps, polygon, true,
             tr("All ground that is left uncovered, with its area and the reason.")));
  addShared(parameters, {"KEEP_OUT"});
  parameters.push_back({.name = "PACKAGE",
                        .type = file,
                        .title = tr("Package"),
                        .help = tr("One GeoPackage with all of these layers, their styles and the "
                                   "run's parameters. Other layers in the file are kept."),
                        .filter = tr("GeoPackage files (*.gpkg)")});
  addShared(parameters, {"REPORT"});
  return parameters;
}

void execute(Call& call) {
  if (call.wants("PACKAGE")) call.files.package("PACKAGE", formats::layoutFormat());
  engine::PlaceRequest request = placeRequestOf(call.arguments);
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
  const auto indexIn = [&](const engine::Words& choices, const char* name) {
    return std::ranges::find(choices, arguments.text(name)) - choices.begin();
  };
  Options options{.method = static_cast<Method>(indexIn(kMethods, "METHOD")),
                  .effort = static_cast<Effort>(indexIn(kEfforts, "EFFORT")),
                  .seed = static_cast<std::uint64_t>(*arguments.integer("SEED")),
                  .timeLimit = arguments.number("TIME_LIMIT"),
                  .maxStations = arguments.integer("MAX_STATIONS"),
                  .maxOverlap = arguments.integer("MAX_OVERLAP")};
  if (const auto percent = arguments.number("TARGET_PERCENT")) options.targetShare = *percent / 100;
  return {siteRequestOf(arguments), options, arguments.integer("THREADS").value_or(0)};
}

Algorithm place() {
  Algorithm algorithm{
      .id = "place",
      .title = tr("Place stations"),
      .summary = tr("The fewest stations that cover an area, none too close to a building."),
      .help =
          tr("Finds the fewest stations that bring every point of an area within range, with none "
             "nearer to a building than the setback. Distances are metres on the ground, whatever "
             "the layers' CRS.\n"
             "Ground that no permitted position can reach is reported in the gaps, with the range "
             "that would reach it, and the rest is covered. The lower bound says how far from the "
             "optimum the count can be. Each layout is audited on the original geometry before it "
             "is written.\n"
             "It checks distances only. It does not model propagation or certify radio exposure."),
      .tags = {tr("coverage"), tr("facility"), tr("location"), tr("setback"), tr("antenna"),
               tr("mast"), tr("siren"), tr("layout")},
      .parameters = allParameters(),
      .execute = execute};
  addShared(algorithm.figures, {"STATION_COUNT"});
  algorithm.figures.push_back({"LOWER_BOUND", tr("No layout can have fewer")});
  algorithm.figures.push_back({"TOTAL_COST", tr("Cost of the new stations")});
  addShared(algorithm.figures,
            {"COVERED_PERCENT", "UNCOVERED_AREA", "DEMAND_PERCENT", "FEASIBLE", "NEEDED_RANGE"});
  return algorithm;
}

}  // namespace stationlayout::algorithms
