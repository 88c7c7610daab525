// `audit`: judges any layout on the original geometry.
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "export/report.h"
#include "processing/algorithm.h"
#include "processing/messages.h"
#include "processing/provider.h"
#include "processing/site_loader.h"
#include "processing/site_parameters.h"
#include "processing/station_records.h"
#include "processing/summaries.h"
#include "engine/audit/auditor.h"

namespace stationlayout::processing {
namespace {

using exports::LayerKind;

std::vector<engine::StationRecord> stationsOf(const LoadedSite& loaded, const Inputs& inputs,
                                            Monitor& monitor) {
  const engine::Scene& scene = *loaded.scene;
  QStringList warnings;
  auto stations = recordsOf(scene.stations, loaded.stations,
                            {.typeNames = loaded.typeNames,
                             .types = scene.rules.types,
                             .range = inputs.number("RANGE"),
                             .setback = inputs.number("SETBACK"),
                             .overrule = true},
                            warnings);
  if (stations.empty()) {
    warnings << QObject::tr("STATIONS has no points. Check the layer and its filter.");
  }
  for (const QString& warning : std::as_const(warnings)) monitor.warn(warning);
  auto existing = engine::recordsOf(scene, Layout{});
  nameExisting(existing, loaded.existing);
  appendExisting(stations, std::move(existing));
  return stations;
}

void warnOfStationsOffCandidates(const Site& site, const engine::Findings& findings,
                                 Monitor& monitor) {
  if (!site.candidates) return;
  constexpr double kSamePlace = 0.05;
  std::vector<Point> candidates = *site.candidates;
  std::ranges::sort(candidates, {}, &Point::x);
  std::vector<engine::FeatureId> numbers;
  for (const engine::StationRecord& station : findings.stations) {
    const Point at = station.position;
    const bool onOne =
        std::any_of(std::ranges::lower_bound(candidates, at.x - kSamePlace, {}, &Point::x),
                    std::ranges::upper_bound(candidates, at.x + kSamePlace, {}, &Point::x),
                    [&](Point candidate) { return std::abs(candidate.y - at.y) <= kSamePlace; });
    if (!onOne && !station.existing) numbers.push_back(station.number);
  }
  if (numbers.empty()) return;
  monitor.warn(QObject::tr("Stations that stand on none of the CANDIDATES: %1 (numbers %2).")
                   .arg(numbers.size())
                   .arg(inWords(numbers)));
}

/// Without a table of types, it is the stations that say what range and setback are to be had.
Site siteFor(std::span<const engine::StationRecord> stations, const LoadedSite& loaded) {
  Site site = loaded.scene->site;
  const auto first = std::ranges::find(stations, false, &engine::StationRecord::existing);
  if (loaded.typeNames.empty() && first != stations.end()) {
    const engine::MetricCrs& crs = loaded.scene->crs;
    site.types = {{crs.mapRange(first->range), crs.mapSetback(first->setback)}};
  }
  return site;
}

/// Unset, it leaves each station to its own field.
Parameter withoutDefault(Parameter parameter, const QString& help) {
  parameter->setDefaultValue({});
  parameter->setHelp(help);
  return optional(std::move(parameter));
}

class AuditAlgorithm : public Algorithm {
 public:
  QString name() const override { return "audit"; }
  QString displayName() const override { return QObject::tr("Audit a layout"); }
  QStringList tags() const override {
    return QObject::tr("check,verify,coverage,gaps,setback,violations").split(',');
  }
  QString shortDescription() const override {
    return QObject::tr("Finds every setback violation and every gap of any station layer.");
  }
  QString shortHelpString() const override {
    return QObject::tr(
        "Judges any layer of stations on the original geometry, with no raster: which station is "
        "too near which building and by how much, and every gap in the cover, however small.\n"
        "Violations and gaps are results, not errors: read the count of violations and the "
        "uncovered area.\n"
        "It checks distances only. It does not model propagation or certify radio exposure.");
  }

 protected:
  QgsProcessingAlgorithm* createInstance() const override { return new AuditAlgorithm; }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    add(source(
        {"STATIONS", QObject::tr("Stations"),
         QObject::tr("The points to judge, in any CRS. A package or a field package will do.")},
        {compat::kPointSource}));
    for (const char* name : {"BUILDINGS", "AREA", "EXTENT"}) add(siteParameter(name));
    add(withoutDefault(siteParameter("RANGE"),
                       QObject::tr("How far a station reaches, in metres. If empty, it is each "
                                   "station's range_m, or 200 in a layer without that field.")));
    add(withoutDefault(
        siteParameter("SETBACK"),
        QObject::tr("The least distance to any building, in metres. If empty, it is "
                    "each station's setback_m, or 20 in a layer without that field.")));
    add(siteParameter("SHAPE"));
    add(withoutDefault(siteParameter("RESOLUTION"),
                       QObject::tr("If given, gaps that no permitted position could reach at this "
                                   "cell size get the reason “unreachable”. The violations and the "
                                   "gaps themselves do not depend on it.")));
    for (const char* name : {"METRIC_CRS", "SETBACK_EXPRESSION", "NO_GO", "AVOID_COURTYARDS",
                             "EXISTING", "EXISTING_RANGE"}) {
      add(siteParameter(name));
    }
    add(withoutDefault(
        siteParameter("CANDIDATES"),
        QObject::tr("The only permitted positions. A warning names the stations that "
                    "stand elsewhere.")));
    for (const char* name :
         {"DEMAND", "DEMAND_WEIGHT", "REDUNDANCY", "SEPARATION", "MAX_OVERLAP"}) {
      add(siteParameter(name));
    }
    add(withoutDefault(
        siteParameter("STATION_TYPES"),
        QObject::tr("A table or CSV file with the columns name, range, setback and "
                    "cost. A station whose field “type” names a row is judged by it.")));
    addResults();
  }

  QVariantMap execute(const Inputs& inputs, Monitor& monitor, Outputs& outputs) override {
    requireArea(inputs);
    const LoadedSite loaded = loadSite(inputs, monitor, 50);
    const engine::Scene& scene = *loaded.scene;
    auto stations = stationsOf(loaded, inputs, monitor);

    monitor.beginStep(QObject::tr("Auditing the layout"), 90);
    engine::Findings findings;
    workOn(scene, monitor, [&](const Control& control) {
      std::optional<Survey> reach;
      if (inputs.has("RESOLUTION")) {
        reach = survey(siteFor(stations, loaded), control);
      }
      const engine::AuditOptions options{.maxOverlap = inputs.integer("MAX_OVERLAP"),
                                       .survey = reach ? &*reach : nullptr};
      findings = engine::Auditor(loaded.scene, control).judge(std::move(stations), options, control);
    });
    forgetClearances(findings.stations, loaded.buildingsKnownWithin);
    monitor.inform(QObject::tr("Stations: %1. Violations: %2.")
                       .arg(findings.stations.size())
                       .arg(findings.violations.size()));
    describeFindings(findings, monitor);
    warnOfStationsOffCandidates(scene.site, findings, monitor);

    monitor.beginStep(QObject::tr("Writing"), 100);
    const exports::Run run{scene, findings, nullptr, inputs.asText(), monitor.warnings()};
    outputs.setLayers({{"VIOLATIONS", LayerKind::violations}, {"GAPS", LayerKind::gaps}}, run);
    if (outputs.wanted("REPORT")) {
      monitor.work([&](const Control& control) {
        exports::writeReport(outputs.file("REPORT"), run, control);
      });
    }

    QVariantMap values = valuesOf(findings.figures);
    values.insert("VIOLATION_COUNT", static_cast<int>(findings.violations.size()));
    return values;
  }

 private:
  void addResults() {
    add(sink({"VIOLATIONS", exports::titleOf(LayerKind::violations),
              QObject::tr("A point for each broken rule: which station, which building, and by how "
                          "many metres.")},
             compat::kPointSource, InDialog::created));
    add(sink({"GAPS", exports::titleOf(LayerKind::gaps),
              QObject::tr("All ground that is not covered, with its area.")},
             compat::kPolygonSource, InDialog::created));
    add(siteParameter("REPORT"));
    addOutput(new QgsProcessingOutputNumber("VIOLATION_COUNT", QObject::tr("Violations")));
    for (const char* name : {"COVERED_PERCENT", "UNCOVERED_AREA", "DEMAND_PERCENT"}) {
      addOutput(siteValue(name));
    }
  }
};

}  // namespace

QgsProcessingAlgorithm* newAuditAlgorithm() { return new AuditAlgorithm; }

}  // namespace stationlayout::processing
