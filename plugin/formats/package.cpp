#include "formats/package.h"

#include <QVariant>
#include <vector>

#include "formats/error.h"
#include "formats/geopackage.h"
#include "formats/styles.h"

namespace stationlayout::formats {
namespace {

PackageFormat layoutFormat() {
  PackageFormat format{"layout"};
  for (const LayerKind kind : kPackageLayers) format.layers.append(nameOf(kind));
  return format;
}

std::vector<Fact> factsOf(const Run& run) {
  std::vector<Fact> facts;
  facts.reserve(run.parameters.size());
  for (const Parameter& parameter : run.parameters) {
    facts.push_back({"parameter", parameter.name, parameter.value});
  }
  const auto addResult = [&](const char* name, const QVariant& value) {
    if (value.isValid()) facts.push_back({"result", name, value.toString()});
  };
  addResult("STATION_COUNT", run.findings.figures.newStations);
  addResult("COVERED_PERCENT", run.findings.figures.coveredPercent);
  addResult("UNCOVERED_AREA", run.findings.figures.uncoveredArea);
  if (run.layout != nullptr) {
    const Survey& survey = run.layout->survey;
    addResult("LOWER_BOUND", valueOrNull(run.layout->lowerBound));
    addResult("TOTAL_COST", run.layout->totalCost);
    addResult("FEASIBLE", survey.feasible);
    if (survey.neededRange)
      addResult("NEEDED_RANGE", run.scene.crs.groundRange(*survey.neededRange));
    addResult("RESOLUTION", survey.resolution);
  }
  for (const QString& warning : run.warnings) facts.push_back({"warning", "text", warning});
  return facts;
}

}  // namespace

void checkPackage(const QString& path) { const StagedPackage probe(path, layoutFormat()); }

void writePackage(const QString& path, const Run& run, const Control& control) {
  StagedPackage package(path, layoutFormat());
  const QString crs = QString::fromStdString(run.scene.crs.wkt);
  std::vector<StyledTable> layers;
  for (const LayerKind kind : kPackageLayers) {
    StyledTable layer{tableOf(kind, run, control)};
    layer.style = styleDocument(layer.table, kind, crs);
    layers.push_back(std::move(layer));
  }
  package.write(layers, factsOf(run), run.scene.crs, control);
  throwIfCancelled(control);
  package.commit();
}

}  // namespace stationlayout::formats
