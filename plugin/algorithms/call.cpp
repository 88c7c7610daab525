#include "algorithms/call.h"

#include <algorithm>
#include <utility>

#include "formats/layers.h"
#include "formats/package.h"
#include "formats/report.h"

namespace stationlayout::algorithms {
namespace {

using namespace engine;

std::vector<formats::InputFile> inputFilesOf(const Arguments& arguments) {
  std::vector<formats::InputFile> files = {{"EXTENT", arguments.extentFile}};
  for (const auto& [name, source] : arguments.sources) {
    files.push_back({name, source->file, source->table});
  }
  for (const SharedSource& source : arguments.moreSources)
    files.push_back({source->parameter, source->file, source->table});
  return files;
}

}  // namespace

Call::Call(const Algorithm& algorithm, const Arguments& arguments, Monitor& monitor, Host host)
    : algorithm(algorithm),
      arguments(arguments),
      monitor(monitor),
      host(std::move(host)),
      files(arguments.destinations, inputFilesOf(arguments)) {}

Outcome Call::run() {
  for (const std::string& note : arguments.notes) monitor.inform(note);
  if (!arguments.recalled.empty()) {
    monitor.inform(tr("From the run that planned the layout: %1.",
                      join(Words(arguments.recalled.begin(), arguments.recalled.end()))));
  }
  // More often a script's unset variable than a wish for open ground.
  if (arguments.blank.contains("BUILDINGS")) {
    monitor.warn(tr("BUILDINGS is blank, so no setback is kept from any building."));
  }
  algorithm.execute(*this);
  monitor.throwIfCancelled();
  // A provider may still fail, so it goes before the files.
  for (const auto& [name, table] : forProviders_) {
    outcome.values[name] = host.writeSink(name, table, crs_);
  }
  for (const auto& [name, place] : files.commit()) {
    if (algorithm.find(name)) {
      outcome.values[name] = place;
    } else {
      monitor.inform(tr("%1: %2", name, place));
    }
  }
  outcome.parameters = arguments.asText(algorithm);
  for (const std::string& warning : files.warnings()) monitor.warn(warning);
  monitor.setProgress(1);
  return std::move(outcome);
}

bool Call::wants(const std::string& output) const {
  return std::ranges::count(arguments.destinations, output, &formats::Destination::name) > 0;
}

SiteRequest Call::site() const {
  SiteRequest site = arguments.site();
  site.vetCrs = [this](const MetricCrs& crs) { files.vetCrs(crs); };
  return site;
}

void Call::addLayers(
    const MetricCrs& crs,
    const std::function<formats::Table(formats::LayerKind, const Control&)>& tableOf) {
  monitor.beginStep(tr("Writing"), 100);
  crs_ = crs;
  monitor.work([&](const Control& control) {
    for (const Parameter& sink : algorithm.parameters) {
      if (sink.type != Parameter::Type::sink || !wants(sink.name)) continue;
      if (files.wanted(sink.name)) {
        files.addLayer(sink.name, tableOf(sink.layer, control), crs, control);
      } else {
        forProviders_[sink.name] = tableOf(sink.layer, control);
      }
    }
  });
}

void Call::addResults(const AuditResult& audit, const Layout* layout) {
  const formats::Run run{*audit.scene,
                         audit.findings,
                         layout,
                         arguments.asText(algorithm),
                         monitor.warnings(),
                         audit.shares,
                         algorithm.id == "leastrange"};
  addLayers(run.scene.crs, [&](formats::LayerKind kind, const Control& control) {
    return tableOf(kind, run, control);
  });
  monitor.work([&](const Control& control) {
    if (wants("REPORT")) writeReport(files.file("REPORT"), run, control);
    if (wants("PACKAGE"))
      writePackage(files.package("PACKAGE", formats::layoutFormat()), run, control);
  });
  const Figures& figures = audit.findings.figures;
  outcome.values["COVERED_PERCENT"] = figures.coveredPercent;
  outcome.values["UNCOVERED_AREA"] = figures.uncoveredArea;
  outcome.values["DEMAND_PERCENT"] = valueOrNull(figures.demandPercent);
}

const PlaceResult& Call::addLayout(PlaceResult result) {
  const PlaceResult& kept = outcome.result.emplace<PlaceResult>(std::move(result));
  const auto& [audit, layout] = kept;
  addResults(audit, &layout);
  addFigures(layout.survey, *audit.scene);
  outcome.values["STATION_COUNT"] = audit.findings.figures.newStations;
  outcome.values["LOWER_BOUND"] = valueOrNull(layout.lowerBound);
  outcome.values["TOTAL_COST"] = layout.totalCost;
  outcome.values["COST_BOUND"] = valueOrNull(layout.costBound);
  outcome.values["BEST_POSSIBLE_PERCENT"] = valueOrNull(formats::bestPossiblePercentOf(layout));
  return kept;
}

void Call::addFigures(const Survey& survey, const Scene& scene) {
  outcome.values["FEASIBLE"] = scene.site.sight ? Value() : survey.feasible;
  outcome.values["NEEDED_RANGE"] = valueOrNull(neededRangeOf(survey, scene));
}

}  // namespace stationlayout::algorithms
