// `place`: the fewest stations that cover an area, none too close to a building.
#include <qgsexception.h>

#include <QElapsedTimer>
#include <algorithm>
#include <utility>

#include "export/package.h"
#include "export/report.h"
#include "export/text.h"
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

// In the order of their enums.
QStringList methodNames() { return {"search", "greedy", "checkerboard", "strips"}; }
QStringList effortNames() { return {"fast", "balanced", "thorough"}; }

bool asksForPartialCover(const Options& options) {
  return options.maxStations || options.targetShare;
}

Options optionsOf(const Inputs& inputs, Monitor& monitor) {
  Options options{.method = static_cast<Method>(methodNames().indexOf(inputs.text("METHOD"))),
                  .effort = static_cast<Effort>(effortNames().indexOf(inputs.text("EFFORT"))),
                  .seed = static_cast<std::uint64_t>(*inputs.integer("SEED")),
                  .timeLimit = inputs.number("TIME_LIMIT"),
                  .maxStations = inputs.integer("MAX_STATIONS"),
                  .maxOverlap = inputs.integer("MAX_OVERLAP")};
  if (const auto percent = inputs.number("TARGET_PERCENT")) options.targetShare = *percent / 100;
  if (options.targetShare == 0.0) {
    throw QgsProcessingException(QObject::tr("TARGET_PERCENT is 0. Give more than 0."));
  }
  if (inputs.has("DEMAND") && !asksForPartialCover(options)) {
    throw QgsProcessingException(
        QObject::tr("DEMAND is what MAX_STATIONS or TARGET_PERCENT counts, and has no meaning "
                    "alone. Give one of them, or leave DEMAND out to cover the whole area."));
  }
  for (const char* name : {"EFFORT", "SEED"}) {
    if (options.method == Method::search || !inputs.changed(name)) continue;
    monitor.warn(QObject::tr("%1 steers only METHOD=search, and has no effect here.").arg(name));
  }
  return options;
}

void warnOfOwnRanges(const LoadedSite& loaded, const Inputs& inputs, Monitor& monitor) {
  const double range = *inputs.number("RANGE");
  if (inputs.has("EXISTING_RANGE") || !hasOtherRange(loaded.existing, range)) return;
  monitor.warn(
      QObject::tr("EXISTING has a field range_m with other values than RANGE, but each "
                  "station counts with %1 m. To use the field, give EXISTING_RANGE=range_m.")
          .arg(range));
}

void refuseBreach(const engine::Findings& findings) {
  const auto breach = engine::breachOfContract(findings);
  if (!breach) return;
  const auto* gap = std::get_if<engine::Gap>(&*breach);
  const QString fault = gap ? QObject::tr("%1 at %2 is left uncovered.")
                                  .arg(exports::areaText(gap->area), exports::placeText(gap->place))
                            : explain(std::get<engine::Violation>(*breach));
  throw QgsProcessingException(
      QObject::tr("The layout failed its own audit, so nothing was written. %1 This is a fault of "
                  "Station Layout: please report it. Another SEED or RESOLUTION may avoid it.")
          .arg(fault));
}

engine::Findings auditLayout(const LoadedSite& loaded, const Layout& layout, const Options& options,
                           const Control& control) {
  auto stations = engine::recordsOf(*loaded.scene, layout, loaded.typeNames);
  nameExisting(stations, loaded.existing);
  engine::Findings findings = engine::Auditor(loaded.scene, control)
                                .judge(std::move(stations),
                                       {.maxOverlap = options.maxOverlap,
                                        .survey = &layout.survey,
                                        .partialCover = asksForPartialCover(options)},
                                       control);
  refuseBreach(findings);
  forgetClearances(findings.stations, loaded.buildingsKnownWithin);
  return findings;
}

void warnOfMissedTarget(const engine::Figures& figures, const Options& options, Monitor& monitor) {
  const double reached = figures.demandPercent.value_or(figures.coveredPercent);
  if (!options.targetShare || reached >= 100 * *options.targetShare - 1e-9) return;
  monitor.warn(QObject::tr("TARGET_PERCENT was not reached: the layout covers %1. The rest is out "
                           "of range of the permitted positions, or in the fringe of such ground.")
                   .arg(exports::percent(reached)));
}

void write(const exports::Run& run, Monitor& monitor, Outputs& outputs) {
  outputs.setLayers({{"STATIONS", LayerKind::stations},
                     {"COVERAGE", LayerKind::coverage},
                     {"HAZARD", LayerKind::hazard},
                     {"GAPS", LayerKind::gaps},
                     {"KEEP_OUT", LayerKind::keepOut}},
                    run);
  if (outputs.wanted("REPORT")) {
    monitor.work([&](const Control& control) {
      exports::writeReport(outputs.file("REPORT"), run, control);
    });
  }
  if (outputs.wanted("PACKAGE")) {
    monitor.work([&](const Control& control) {
      exports::writePackage(outputs.path("PACKAGE"), run, control);
    });
  }
}

class PlaceAlgorithm : public Algorithm {
 public:
  QString name() const override { return "place"; }
  QString displayName() const override { return QObject::tr("Place stations"); }
  QStringList tags() const override {
    return QObject::tr("coverage,facility,location,setback,antenna,mast,siren,layout").split(',');
  }
  QString shortDescription() const override {
    return QObject::tr("The fewest stations that cover an area, none too close to a building.");
  }
  QString shortHelpString() const override {
    return QObject::tr(
        "Finds the fewest stations that bring every point of an area within range, with none "
        "nearer to a building than the setback. Distances are metres on the ground, whatever the "
        "layers' CRS.\n"
        "Ground that no permitted position can reach is reported in the gaps, with the range that "
        "would reach it, and the rest is covered. The lower bound says how far from the optimum "
        "the "
        "count can be. Each layout is audited on the original geometry before it is written.\n"
        "It checks distances only. It does not model propagation or certify radio exposure.");
  }

 protected:
  QgsProcessingAlgorithm* createInstance() const override { return new PlaceAlgorithm; }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    for (const char* name :
         {"BUILDINGS", "AREA", "EXTENT", "RANGE", "SETBACK", "SHAPE", "RESOLUTION", "METRIC_CRS"}) {
      add(siteParameter(name));
    }
    addSearchParameters();
    for (const char* name : {"SETBACK_EXPRESSION", "NO_GO", "AVOID_COURTYARDS", "EXISTING",
                             "EXISTING_RANGE", "CANDIDATES"}) {
      add(siteParameter(name));
    }
    addBudgetParameters();
    for (const char* name :
         {"DEMAND", "DEMAND_WEIGHT", "REDUNDANCY", "SEPARATION", "MAX_OVERLAP", "STATION_TYPES"}) {
      add(siteParameter(name));
    }
    addResults();
  }

  QVariantMap execute(const Inputs& inputs, Monitor& monitor, Outputs& outputs) override {
    QElapsedTimer clock;
    clock.start();
    requireArea(inputs);
    Options options = optionsOf(inputs, monitor);
    monitor.limitThreads(inputs.integer("THREADS").value_or(0));
    if (outputs.wanted("PACKAGE")) exports::checkPackage(outputs.path("PACKAGE"));

    const LoadedSite loaded = loadSite(
        inputs, monitor, 10, [&](const engine::Scene& scene) { validate(scene.site, options); });
    const engine::Scene& scene = *loaded.scene;
    warnOfOwnRanges(loaded, inputs, monitor);

    monitor.beginStep(QObject::tr("Rasterizing and placing stations"), 90);
    if (options.timeLimit) {
      options.timeLimit = std::max(0.0, *options.timeLimit - 1e-3 * clock.elapsed());
    }
    Layout layout;
    workOn(scene, monitor,
           [&](const Control& control) { layout = solve(scene.site, options, control); });

    monitor.beginStep(QObject::tr("Auditing the layout"), 95);
    engine::Findings findings;
    std::vector<engine::Gap> unreachable;
    monitor.work([&](const Control& control) {
      findings = auditLayout(loaded, layout, options, control);
      unreachable = engine::unreachableGround(scene, layout.survey, control);
    });
    describeSurvey(scene, layout.survey, unreachable, monitor);
    describeLayout(scene, layout, monitor);
    describeGuarantee(options.method, layout.guarantee, monitor);
    describeFindings(findings, monitor);
    warnOfMissedTarget(findings.figures, options, monitor);

    monitor.beginStep(QObject::tr("Writing"), 100);
    write({scene, findings, &layout, inputs.asText(), monitor.warnings(), loaded.candidates},
          monitor, outputs);

    QVariantMap values{
        {"STATION_COUNT", findings.figures.newStations},
        {"LOWER_BOUND", layout.lowerBound ? QVariant(*layout.lowerBound) : QVariant()},
        {"TOTAL_COST", layout.totalCost}};
    values.insert(valuesOf(findings.figures));
    values.insert(valuesOf(scene, layout.survey));
    return values;
  }

 private:
  void addSearchParameters() {
    add(advanced(choice(
        {"METHOD", QObject::tr("Method"),
         QObject::tr("“search” gives the fewest stations, and takes every option. “greedy”, "
                     "“checkerboard” and “strips” have proven ratios, and need a rectangular area "
                     "that can be covered in full.")},
        methodNames(), "search")));
    add(choice({"EFFORT", QObject::tr("Effort"),
                QObject::tr("How much work the search puts into saving stations. Every effort "
                            "gives a safe and complete layout.")},
               effortNames(), "balanced"));
    add(advanced(optional(real(
        {"TIME_LIMIT", QObject::tr("Time limit (seconds)"),
         QObject::tr("At this time the search ends, and the best valid layout so far is audited "
                     "and written. The result then depends on the computer's speed.")},
        {}, 0))));
    add(advanced(
        integer({"SEED", QObject::tr("Seed"),
                 QObject::tr("The same input, options and seed give the same layout. "
                             "Another seed gives another layout of about the same count.")},
                static_cast<int>(Options{}.seed), 0)));
    add(advanced(optional(integer(
        {"THREADS", QObject::tr("Threads"),
         QObject::tr("The most processor cores to use; all of them if empty or 0. The layout does "
                     "not depend on it.")},
        {}, 0))));
  }

  void addBudgetParameters() {
    add(advanced(optional(integer(
        {"MAX_STATIONS", QObject::tr("Most new stations"),
         QObject::tr("A budget: cover the most ground, or demand, with at most this many.")},
        {}, 0))));
    add(advanced(optional(
        real({"TARGET_PERCENT", QObject::tr("Share to cover (%)"),
              QObject::tr(
                  "Cover this share of the ground, or of the demand, with the fewest stations.")},
             {}, 0, 100))));
  }

  void addResults() {
    add(sink({"STATIONS", exports::titleOf(LayerKind::stations),
              QObject::tr("A point for each new and existing station, with its number, its "
                          "coordinates and its distance to the nearest building.")},
             compat::kPointSource, InDialog::created));
    add(sink({"COVERAGE", exports::titleOf(LayerKind::coverage),
              QObject::tr("The ground in each station's range.")},
             compat::kPolygonSource, InDialog::created));
    add(sink({"HAZARD", exports::titleOf(LayerKind::hazard),
              QObject::tr("The ground within each station's setback.")},
             compat::kPolygonSource));
    add(sink({"GAPS", exports::titleOf(LayerKind::gaps),
              QObject::tr("All ground that is left uncovered, with its area and the reason.")},
             compat::kPolygonSource, InDialog::created));
    add(siteParameter("KEEP_OUT"));
    add(outputFile({"PACKAGE", QObject::tr("Package"),
                    QObject::tr("One GeoPackage with all of these layers, their styles and the "
                                "run's parameters. Other layers in the file are kept.")},
                   QObject::tr("GeoPackage files (*.gpkg)")));
    add(siteParameter("REPORT"));
    addOutput(new QgsProcessingOutputNumber("STATION_COUNT", QObject::tr("New stations")));
    addOutput(
        new QgsProcessingOutputNumber("LOWER_BOUND", QObject::tr("No layout can have fewer")));
    addOutput(new QgsProcessingOutputNumber("TOTAL_COST", QObject::tr("Cost of the new stations")));
    for (const char* name :
         {"COVERED_PERCENT", "UNCOVERED_AREA", "DEMAND_PERCENT", "FEASIBLE", "NEEDED_RANGE"}) {
      addOutput(siteValue(name));
    }
  }
};

}  // namespace

QgsProcessingAlgorithm* newPlaceAlgorithm() { return new PlaceAlgorithm; }

}  // namespace stationlayout::processing
