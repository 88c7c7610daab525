#include "formats/package.h"

#include <vector>

#include "formats/layers.h"
#include "formats/styles.h"

namespace stationlayout::formats {
namespace {

std::vector<Fact> factsOf(const Run& run) {
  std::vector<Fact> facts;
  facts.reserve(run.parameters.size());
  for (const Parameter& parameter : run.parameters) {
    facts.push_back({"parameter", parameter.name, parameter.value});
    if (parameter.source) facts.push_back({"source", parameter.name, *parameter.source});
  }
  const auto addResult = [&](const char* name, const engine::Value& value) {
    if (!engine::isNull(value)) facts.push_back({"result", name, engine::textOf(value)});
  };
  addResult("STATION_COUNT", run.findings.figures.newStations);
  addResult("LAST_STATION", run.findings.ledger.lastNumber);
  addResult("COVERED_PERCENT", run.findings.figures.coveredPercent);
  addResult("UNCOVERED_AREA", run.findings.figures.uncoveredArea);
  addResult("DEMAND_PERCENT", engine::valueOrNull(run.findings.figures.demandPercent));
  if (run.foundRange) addResult("RANGE_FOUND", run.scene.rules.types.front().range);
  if (run.layout != nullptr) {
    const Survey& survey = run.layout->survey;
    addResult("LOWER_BOUND", engine::valueOrNull(run.layout->lowerBound));
    addResult("TOTAL_COST", run.layout->totalCost);
    addResult("COST_BOUND", engine::valueOrNull(run.layout->costBound));
    addResult("BEST_POSSIBLE_PERCENT", engine::valueOrNull(bestPossiblePercentOf(*run.layout)));
    if (!run.scene.site.sight) addResult("FEASIBLE", survey.feasible);
    if (const auto range = neededRangeOf(survey, run.scene)) addResult("NEEDED_RANGE", *range);
    addResult("RESOLUTION", survey.resolution);
  }
  for (const std::string& warning : run.warnings) facts.push_back({"warning", "text", warning});
  return facts;
}

}  // namespace

PackageFormat layoutFormat() {
  PackageFormat format{"layout"};
  for (const LayerKind kind : kPackageLayers) format.layers.push_back(nameOf(kind));
  return format;
}

void copyPackage(const std::string& from, const std::string& to) {
  StagedFile copy(to);
  const std::unique_ptr<Database> original = Database::open(from);
  if (!original) failToWrite(to, engine::tr("%1 is gone", from));
  original->copyTo(copy.path(), {});
  copy.commit();
}

void writePackage(StagedPackage& package, const Run& run, const Control& control) {
  std::set<std::string> types;
  for (const auto& station : run.findings.stations) types.insert(station.type);
  std::vector<PackageLayer> layers;
  for (const LayerKind kind : kPackageLayers) {
    Table table = tableOf(kind, run, control);
    std::string style =
        layerStyle({kind, table.geometry, run.scene.crs.code, types, run.findings.ledger.lastNumber,
                    greatestLoadOf(run.findings), !run.scene.site.demand.empty()});
    layers.push_back({nameOf(kind), std::move(table), std::move(style)});
  }
  package.write(layers, factsOf(run), run.scene.crs, control);
}

}  // namespace stationlayout::formats
