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
  void addResults(const engine::AuditResult& audit, const Layout* layout = nullptr,
                  const engine::Attributes* candidates = nullptr);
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

/// The arguments are those of `place`.
engine::PlaceRequest placeRequestOf(const Arguments& arguments);

}  // namespace stationlayout::algorithms
