// One run of an algorithm, from checked arguments to outputs in place.
//
//   Outcome outcome = Call(place(), arguments, monitor).run();
#pragma once

#include <functional>
#include <map>
#include <string>
#include <variant>

#include "algorithms/arguments.h"
#include "engine/jobs/jobs.h"
#include "formats/outputs.h"
#include "formats/run.h"

namespace stationlayout::algorithms {

/// What only QGIS can write.
struct Host {
  std::function<engine::Words(formats::StagedFile&, const engine::FieldPlan&, const Control&)>
      printSheets;
  /// For a destination that is `byProvider`. Returns where the layer is.
  std::function<std::string(const std::string& name, const formats::Table&,
                            const engine::MetricCrs&)>
      writeSink;
};

struct Outcome {
  /// The figures, and where each output is.
  std::map<std::string, engine::Value> values;
  /// The inputs that had a value.
  std::vector<formats::Parameter> parameters;
  /// For the dock to show.
  std::variant<std::monostate, engine::PlaceResult, engine::FeasibilityResult> result;
};

class Call {
 public:
  /// Refuses outputs that cannot be written, before any work. Keeps the references.
  Call(const Algorithm& algorithm, const Arguments& arguments, engine::Monitor& monitor,
       Host host = {});

  /// Throws whatever `explainCurrentException` can word, and then no output has changed.
  Outcome run();

  // For `Algorithm::execute`.

  bool wants(const std::string& output) const;
  /// That of the arguments. It also refuses, before the work, outputs that would lose their CRS.
  engine::SiteRequest site() const;
  /// Makes the table of each sink that is wanted, and holds it for the commit.
  void addLayers(const engine::MetricCrs& crs,
                 const std::function<formats::Table(formats::LayerKind, const Control&)>& tableOf);
  /// The same for the layers of a layout or an audit, with its REPORT, its PACKAGE and its figures
  /// of cover.
  void addResults(const engine::AuditResult& audit, const Layout* layout = nullptr);
  /// All that `place` gives.
  const engine::PlaceResult& addLayout(engine::PlaceResult result);
  /// FEASIBLE and NEEDED_RANGE.
  void addFigures(const Survey& survey, const engine::Scene& scene);

  const Algorithm& algorithm;
  const Arguments& arguments;
  engine::Monitor& monitor;
  const Host host;
  formats::Outputs files;
  Outcome outcome;

 private:
  std::map<std::string, formats::Table> forProviders_;
  engine::MetricCrs crs_;
};

/// For `Algorithm::with`: what `place` and `replan` share, but for STATIONS.
inline constexpr const char* kPlaceInputs =
    "BUILDINGS AREA EXTENT RANGE SETBACK TOLERANCE ROADS ROAD_WIDTH SHAPE RESOLUTION METRIC_CRS "
    "METHOD EFFORT TIME_LIMIT "
    "SEED THREADS SETBACK_EXPRESSION NO_GO ALLOWED AVOID_COURTYARDS EXISTING EXISTING_RANGE "
    "CANDIDATES "
    "MAX_STATIONS TARGET_PERCENT DEMAND DEMAND_WEIGHT REDUNDANCY SEPARATION MAX_OVERLAP "
    "STATION_TYPES LINE_OF_SIGHT BLOCKED_RANGE BUILDING_HEIGHT STATION_HEIGHT RECEIVER_HEIGHT "
    "INPUT_CRS DATUM_TRANSFORMATION";
inline constexpr const char* kPlaceResults =
    "COVERAGE HAZARD SITING GAPS UNSERVED KEEP_OUT PACKAGE REPORT STATION_COUNT LOWER_BOUND "
    "TOTAL_COST COVERED_PERCENT UNCOVERED_AREA DEMAND_PERCENT FEASIBLE NEEDED_RANGE COST_BOUND "
    "BEST_POSSIBLE_PERCENT";

/// The arguments are those of `place`.
engine::PlaceRequest placeRequestOf(const Arguments& arguments);
/// The same for a call, whose PACKAGE it refuses if a user's layer would be lost.
engine::PlaceRequest placeRequestOf(Call& call);

}  // namespace stationlayout::algorithms
