#include "gui/dock.h"

#include <qgsexception.h>
#include <qgsmapcanvas.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QClipboard>
#include <QDesktopServices>
#include <QDir>
#include <QFileInfo>
#include <QGuiApplication>
#include <QScopedValueRollback>
#include <QUrl>
#include <QVBoxLayout>

#include "algorithms/call.h"
#include "engine/jobs/combinations.h"
#include "gui/desktop.h"
#include "gui/export_dialog.h"
#include "gui/layer_box.h"
#include "gui/plan_form.h"
#include "gui/replan_dialog.h"
#include "gui/result_panel.h"
#include "gui/run_bar.h"
#include "gui/station_tool.h"
#include "gui/summary.h"
#include "gui/widgets.h"
#include "gui/wording.h"
#include "maps/features.h"

namespace stationlayout::gui {
namespace {

void openInBrowser(const QString& page) { QDesktopServices::openUrl(QUrl::fromLocalFile(page)); }

Request withSizesOf(const algorithms::Outcome& outcome, Request rules) {
  const auto& type = std::get<engine::PlaceResult>(outcome.result).audit.scene->rules.types.front();
  rules["RANGE"] = type.range;
  rules["SETBACK"] = type.setback;
  return rules;
}

/// The inputs of `place` that a run had, with its layers as their files.
Request rulesOf(const algorithms::Outcome& outcome) {
  Request rules;
  for (const formats::Parameter& parameter : outcome.parameters)
    rules[QString::fromStdString(parameter.name)] = QString::fromStdString(parameter.value);
  rules.remove("STATIONS");
  return narrowed(withSizesOf(outcome, rules), "place");
}

}  // namespace

Dock::Dock(const Desktop& desktop)
    : QDockWidget(tr("Station Layout")),
      desktop_(desktop),
      form_(new PlanForm(desktop.canvas())),
      results_(new ResultPanel) {
  setObjectName("StationLayoutDock");
  auto* rule = new QFrame;
  rule->setFrameShape(QFrame::HLine);
  rule->setFrameShadow(QFrame::Sunken);

  setWidget(new QWidget);
  auto* column = new QVBoxLayout(widget());
  column->addWidget(new FittedScrollArea(form_));
  column->addWidget(newRunButtons());
  column->addWidget(new RunBar(runner_));
  column->addWidget(rule);
  column->addWidget(results_, 1);

  const auto showError = [this](const QString& message) { desktop_.showError(message); };
  connect(&runner_, &Runner::failed, this, showError);
  connect(&layouts_, &Layouts::failed, this, showError);
  connect(form_, &PlanForm::changed, this, &Dock::noteChange);
  connect(form_, &PlanForm::leastRangeWanted, this,
          [this] { attempt([this] { findLeastRange(); }); });
  connectResults();
  connectProject();
  readProject();
}

Dock::~Dock() {
  writeProject();
  delete tool_;
  // Before the members that the widgets report to.
  form_->disconnect(this);
  delete widget();
}

QWidget* Dock::newRunButtons() {
  const auto on = [this](void (Dock::*action)()) {
    return [this, action] { attempt([&] { (this->*action)(); }); };
  };
  QPushButton* planButton =
      newButton("plan", tr("Plan"), tr("Find the fewest stations that cover the area."), this,
                on(&Dock::plan));
  planButton->setIcon(iconNamed("plan"));
  planButton->setDefault(true);

  auto* buttons = new QWidget;
  auto* row = new QHBoxLayout(buttons);
  row->setContentsMargins({});
  row->addWidget(planButton, 1);
  row->addWidget(newButton("preview", tr("Preview"),
                           tr("Show where stations may stand, and what none can reach."), this,
                           on(&Dock::preview)));
  row->addWidget(newButton("copyCommand", tr("Copy as command"),
                           tr("Copy the qgis_process line for this run."), this,
                           on(&Dock::copyCommand)));
  connect(&runner_, &Runner::started, buttons, &QWidget::hide);
  connect(&runner_, &Runner::ended, buttons, &QWidget::show);
  return buttons;
}

void Dock::connectResults() {
  connect(&results_->stations(), &LayerBox::changed, results_, [this] { showLayout(); });
  connect(&layouts_, &Layouts::changed, results_, [this](const LiveLayout* layout) {
    if (layout->stations().isEditable()) results_->stations().setLayer(&layout->stations());
    if (layout == shownLayout()) showLayout();
  });
  connect(results_, &ResultPanel::checkWanted, this, [this] { attempt([this] { check(); }); });
  connect(results_, &ResultPanel::reportWanted, this,
          [this] { attempt([this] { openReport(); }); });
  connect(results_, &ResultPanel::exportWanted, this,
          [this] { exportStations(results_->stations().layer()); });
  connect(results_, &ResultPanel::replanWanted, this, &Dock::openReplan);
  connect(results_, &ResultPanel::editWanted, this, &Dock::moveStations);
  connect(&layouts_, &Layouts::reportWritten, this, openInBrowser);
  connect(results_, &ResultPanel::faultChosen, this,
          [this](const Fault& fault) { desktop_.zoomTo(fault.place); });
}

void Dock::connectProject() {
  const QgsProject* project = QgsProject::instance();
  connect(project, &QgsProject::cleared, this, &Dock::readProject);
  connect(project, &QgsProject::readProject, this, &Dock::readProject);
  // QGIS writes the layers' sources after this signal.
  connect(project, &QgsProject::writeProject, this, [this] {
    if (!QgsProject::instance()->homePath().isEmpty()) layouts_.settleIn(defaultResultsFolder());
    writeProject();
  });
  connect(project, &QgsProject::homePathChanged, form_, &PlanForm::showDefaultFolder);
  // Queued, so that the layer boxes have the new layers. One that the user passed over stays so.
  connect(
      project, &QgsProject::layersAdded, this,
      [this](const QList<QgsMapLayer*>& added) {
        const bool hasNews =
            added.contains(likelyBuildings(nullptr)) || added.contains(likelyRoads(nullptr));
        if (isVisible() && hasNews) guessLayers();
      },
      Qt::QueuedConnection);
}

void Dock::openToPlan() {
  guessLayers();
  show();
  raise();
}

void Dock::openToCheck() {
  openToPlan();
  results_->stations().setLayer(stationsAtHand());
  attempt([this] { check(); });
}

void Dock::openExport() { exportStations(stationsAtHand()); }

void Dock::openReplan() {
  openToPlan();
  if (runner_.isRunning()) return;
  const QgsVectorLayer* stations = shownLayout() ? &shownLayout()->stations() : nullptr;
  auto* dialog =
      new ReplanDialog(this, stations ? stations->name() : QString(), form_->resultsFolder());
  connect(dialog, &QDialog::accepted, this,
          [this, dialog] { attempt([&] { replan(dialog->files(), dialog->values()); }); });
  dialog->open();
}

void Dock::moveStations() {
  QgsVectorLayer& stations = *results_->stations().layer();
  if (!desktop_.startEditing(stations)) return;
  delete tool_;
  tool_ = new StationTool(desktop_.canvas(), stations,
                          layerOf(shownLayout()->record().layers, formats::LayerKind::siting));
  desktop_.canvas().setMapTool(tool_);
  desktop_.canvas().setFocus();
  desktop_.showNote(StationTool::hint());
}

void Dock::exportStations(const QgsVectorLayer* stations) {
  guessLayers();
  const LiveLayout* layout = layouts_.find(stations);
  // The maps show every building, whichever were selected for the plan.
  const QgsVectorLayer* buildings = layout ? layerOf(layout->record().rules["BUILDINGS"]) : nullptr;
  if (!buildings) buildings = form_->buildings().layer();
  const Request rules = layout ? layout->record().rules : form_->choices().parameters;
  Request proposal{{"SETBACK", rules["SETBACK"]}, {"SHAPE", rules.value("SHAPE", "circle")}};
  if (stations) proposal["STATIONS"] = QVariantMap{{kLayerKey, stations->id()}};
  if (buildings) proposal["BUILDINGS"] = QVariantMap{{kLayerKey, buildings->id()}};

  if (const QgsVectorLayer* roads = layerOf(rules["ROADS"]))
    proposal["ROADS"] = QVariantMap{{kLayerKey, roads->id()}};
  if (!exportDialog_) exportDialog_ = std::make_unique<ExportDialog>(desktop_);
  exportDialog_->propose(proposal, form_->resultsFolder());
  exportDialog_->open();
}

void Dock::attempt(const std::function<void()>& action) {
  desktop_.clearErrors();
  try {
    action();
  } catch (const QgsProcessingException& error) {
    desktop_.showError(error.what());
  }
}

void Dock::plan() {
  const Request rules = form_->request();
  startLayout("place", rules, rules);
}

void Dock::findLeastRange() {
  if (runner_.isRunning()) return;
  Request request = form_->request();
  request.remove("RANGE");
  const Request taken = narrowed(request, "leastrange");
  for (const QString& name : request.keys()) {
    if (taken.contains(name)) continue;
    throw QgsProcessingException(
        tr("The least range does not combine with %1. Clear that.").arg(name));
  }
  if (request.value("MAX_STATIONS").toInt() < 1)
    throw QgsProcessingException(tr("Give the number of stations as MAX_STATIONS."));
  // The layout is to cover everything, so that number is no budget that would excuse a gap.
  Request rules = request;
  rules.remove("MAX_STATIONS");
  startLayout("leastrange", request, rules);
}

void Dock::replan(const QStringList& files, Request request) {
  const LiveLayout* layout = shownLayout();
  if (!layout && files.isEmpty()) return;
  request["STATIONS"] =
      layout ? QVariant(QVariantMap{{kLayerKey, layout->stations().id()}}) : files.first();
  request["RETURNED"] = QStringList(files.mid(layout ? 0 : 1));
  if (!layout) return startLayout("replan", request, {});

  Request rules = layout->record().rules;
  for (const char* option : {"CAPACITY", "SERVICE_AREAS"}) {
    if (rules.contains(option)) throw QgsProcessingException(engine::cannotReplan(option).what());
  }
  // They are among the stations by now.
  for (const char* name : {"EXISTING", "EXISTING_RANGE"}) {
    if (layout->record().isPlanned) rules.remove(name);
  }
  rules.remove("METHOD");
  // What is blank is not taken from the package.
  for (const algorithms::Parameter& parameter : algorithms::replan().parameters) {
    const QString name = QString::fromStdString(parameter.name);
    const bool isOfTheRun =
        parameter.isOptional() && !parameter.isOutput() && !request.contains(name);
    if (isOfTheRun) request[name] = name == "BUILDINGS" ? QVariant() : "";
  }
  const Request site = layout->siteRequest();
  for (auto value = site.begin(); value != site.end(); ++value) {
    if (rules.contains(value.key()) || value.key() == "AREA" || value.key() == "METRIC_CRS")
      request[value.key()] = *value;
  }
  startLayout("replan", request, rules);
}

void Dock::startLayout(const QString& algorithm, Request request, const Request& rules) {
  const FreshName name = freshName(form_->resultsFolder(), "layout", highestLayoutNumber());
  request["PACKAGE"] = name.path + ".gpkg";
  request["REPORT"] = name.path + ".html";
  runner_.start(algorithm, request, [=, this](const RunResult& result) {
    attempt([&] {
      removePreview();
      Request own = rules.isEmpty() ? rulesOf(result.outcome) : rules;
      if (rules.isEmpty()) form_->takeNumbers(own);
      if (algorithm == "leastrange") {
        own = withSizesOf(result.outcome, own);
        form_->takeNumbers(withSizesOf(result.outcome, request));
      }
      const LiveLayout& layout = layouts_.addPlanned(result, own, tr("Layout %1").arg(name.number));
      noteChange();
      results_->stations().setLayer(&layout.stations());
      desktop_.bringIntoView(layout.stations());
      if (algorithm == "replan") desktop_.showWarnings(result.warnings);
      if (!isVisible()) desktop_.showNote(summaryOf(*layout.tally()));
    });
  });
}

void Dock::preview() {
  if (form_->request().contains("SERVICE_AREAS")) {
    throw QgsProcessingException(tr(
        "The preview goes by the range, not by SERVICE_AREAS. Press Plan to see what they leave."));
  }
  Request request = narrowed(form_->request(), "feasibility");
  request["UNREACHABLE"] = request["KEEP_OUT"] = "memory:";
  runner_.start("feasibility", request, [this](const RunResult& result) { showPreview(result); });
}

void Dock::copyCommand() {
  Request request = form_->request();
  const QString path = freshName(form_->resultsFolder(), "command").path;
  request["PACKAGE"] = path + ".gpkg";
  request["REPORT"] = path + ".html";
  const QString copies = path + "_inputs.gpkg";
  QGuiApplication::clipboard()->setText(commandFor(algorithms::place(), request, copies));
  desktop_.showNote(QFileInfo::exists(copies)
                        ? tr("The command is copied. Inputs that are not plain files were saved "
                             "for it in %1.")
                              .arg(copies)
                        : tr("The command is copied."));
}

void Dock::check() {
  const QgsVectorLayer* stations = results_->stations().layer();
  if (!stations) {
    throw QgsProcessingException(
        tr("There are no stations to check. Plan a layout, or choose a point layer as Stations."));
  }
  layouts_.check(*stations, form_->request());
  noteChange();
}

void Dock::openReport() {
  LiveLayout& layout = *shownLayout();
  const QFileInfo package(layout.package());
  const QString runsOwn = package.dir().filePath(package.completeBaseName() + ".html");
  const bool isAsPlanned =
      layout.record().isPlanned && !layout.record().isEdited && !layout.stations().isModified();
  if (isAsPlanned && QFileInfo::exists(runsOwn)) return openInBrowser(runsOwn);
  layout.writeReport(freshName(form_->resultsFolder(), "check").path + ".html");
}

void Dock::guessLayers() {
  const QScopedValueRollback filling(isFilling_, true);
  if (!form_->buildings().layer())
    form_->buildings().setLayer(likelyBuildings(desktop_.activeLayer()));
  if (hasOfferedRoads_ || form_->roads().layer()) return;
  form_->roads().setLayer(likelyRoads(desktop_.activeLayer()));
  hasOfferedRoads_ = form_->roads().layer() != nullptr;
}

QgsVectorLayer* Dock::stationsAtHand() const {
  QgsVectorLayer* likely = likelyStations(desktop_.activeLayer());
  QgsVectorLayer* shown = results_->stations().layer();
  return likely == desktop_.activeLayer() || !shown ? likely : shown;
}

LiveLayout* Dock::shownLayout() const { return layouts_.find(results_->stations().layer()); }

void Dock::showLayout() {
  const LiveLayout* layout = shownLayout();
  if (!layout) return results_->setContent({});
  if (layout->isReadingSite()) return results_->setContent({tr("Reading the site…")});
  if (!layout->tally()) {
    return results_->setContent({tr("Not checked: the map may be out of date")});
  }
  const LayoutRecord& record = layout->record();
  QString details = faultsInWords(*layout->tally());
  if (!record.rules.contains("STATION_TYPES")) {
    const auto metres = [&](const char* name) {
      return QString::fromStdString(engine::metres(record.rules[name].toDouble()));
    };
    details =
        record.rules.contains("SERVICE_AREAS")
            ? tr("%1 with the service areas, setback %2").arg(details, metres("SETBACK"))
            : tr("%1 at range %2, setback %3").arg(details, metres("RANGE"), metres("SETBACK"));
  }
  if (record.rules.contains("CAPACITY"))
    details = tr("%1, capacity %2").arg(details, record.rules["CAPACITY"].toString());
  if (const double tolerance = record.rules.value("TOLERANCE").toDouble(); tolerance > 0)
    details =
        tr("%1, tolerance %2").arg(details, QString::fromStdString(engine::metres(tolerance)));
  if (record.rules.value("LINE_OF_SIGHT").toBool())
    details = tr("%1. Buildings block.").arg(details);
  QList<Fault> faults = layout->faults();
  for (Fault& fault : faults) fault.text = withNames(fault.text, record.rules);
  results_->setContent({summaryOf(*layout->tally()), details, record.warnings, faults, true,
                        layout->tally()->violations > 0});
}

void Dock::showPreview(const RunResult& result) {
  results_->stations().setLayer(nullptr);
  loadPreview(result.values, result.context);
  const auto& preview = std::get<engine::FeasibilityResult>(result.outcome.result);
  results_->setContent({verdictOf(preview), tr("Stations may stand outside the grey keep-out."),
                        result.warnings,
                        faultsOf({.gaps = preview.unreachable}, maps::crsOf(preview.scene->crs))});
}

void Dock::noteChange() {
  if (isFilling_) return;
  isUsed_ = true;
  QgsProject::instance()->setDirty(true);
}

void Dock::readProject() {
  const QScopedValueRollback filling(isFilling_, true);
  // A run that began in another project has no place in this one.
  runner_.cancel();
  exportDialog_.reset();
  ProjectSettings settings;
  attempt([&] { settings = readProjectSettings(); });
  removePreview();
  form_->setChoices(settings.choices);
  form_->showDefaultFolder();
  layouts_.setRecords(settings.layouts);
  results_->stations().setLayer(layouts_.latest() ? &layouts_.latest()->stations() : nullptr);
  showLayout();
  isUsed_ = hasOfferedRoads_ = !settings.choices.parameters.isEmpty();
}

void Dock::writeProject() const {
  if (isUsed_) writeProjectSettings({form_->choices(), layouts_.records()});
}

}  // namespace stationlayout::gui
