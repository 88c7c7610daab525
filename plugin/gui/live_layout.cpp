#include "gui/live_layout.h"

#include <qgspathresolver.h>
#include <qgsprocessingcontext.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QDomElement>
#include <array>

#include "formats/layers.h"
#include "gui/project_settings.h"
#include "gui/wording.h"
#include "maps/features.h"
#include "processing/feedback.h"
#include "processing/layer_source.h"
#include "processing/live_audit.h"
#include "processing/stored_layers.h"

namespace stationlayout::gui {
namespace {

using formats::LayerKind;

/// From the top of the map down.
constexpr std::array kFollowers = {LayerKind::violations, LayerKind::unserved, LayerKind::gaps,
                                   LayerKind::hazard, LayerKind::coverage};

}  // namespace

/// One check. While its thread runs, the main thread only cancels it.
struct LiveLayout::Job {
  std::shared_ptr<processing::LiveAudit> audit;
  bool readsSite = false;
  std::optional<processing::LayerSource> stations;
  QString report;
  QgsProcessingFeedback feedback{false};
  /// The stations have changed since they were taken.
  bool isOutdated = false;

  engine::AuditResult result;
  QString error;

  void run() {
    try {
      if (readsSite) audit->prepare(feedback);
      readsSite = false;
      result = audit->check(*stations, report, feedback);
    } catch (...) {
      error = processing::explainCurrentException();
    }
  }
};

LiveLayout::LiveLayout(LayoutRecord record) : record_(std::move(record)), tally_(record_.tally) {
  // One edit, such as moving a selection, sends many signals.
  due_.setSingleShot(true);
  due_.setInterval(0);
  connect(&due_, &QTimer::timeout, this, &LiveLayout::startWork);

  const QgsVectorLayer* layer = &stations();
  // Reading the site takes longest, so it is done before the first edit. At once, as taking the
  // stations also rids QGIS of readers that the start of editing has broken (see `LayerSource`).
  connect(layer, &QgsVectorLayer::editingStarted, this, &LiveLayout::restartWork);
  connect(layer, &QgsVectorLayer::geometryChanged, this, &LiveLayout::refresh);
  connect(layer, &QgsVectorLayer::featureAdded, this, &LiveLayout::refresh);
  connect(layer, &QgsVectorLayer::featureDeleted, this, &LiveLayout::refresh);
  connect(layer, &QgsVectorLayer::attributeValueChanged, this, &LiveLayout::refresh);
  connect(layer, &QgsVectorLayer::subsetStringChanged, this, &LiveLayout::refresh);
  connect(layer, &QgsVectorLayer::afterCommitChanges, this, &LiveLayout::followCommit);
  connect(layer, &QgsVectorLayer::editingStopped, this, [this] {
    needsReturning_ = true;
    refresh();
  });
  connect(
      QgsProject::instance(), &QgsProject::writeMapLayer, this,
      [this](QgsMapLayer* written, QDomElement& element) { keepStoredSource(written, element); });
  watchSite();
}

LiveLayout::~LiveLayout() { stopWork(); }

QgsVectorLayer& LiveLayout::stations() const {
  return *layerOf(record_.layers, LayerKind::stations);
}

QString LiveLayout::package() const {
  return record_.isPlanned ? stations().source().section('|', 0, 0) : QString();
}

QString LiveLayout::storedSource(LayerKind kind) const {
  return package() + "|layername=" + keyOf(kind);
}

Request LiveLayout::siteRequest() const {
  Request request = record_.rules;
  if (record_.isPlanned) {
    // The package's own area and CRS hold, whatever became of the layer or the view.
    request.remove("EXTENT");
    request["AREA"] = storedSource(LayerKind::area);
    request["METRIC_CRS"] = textOf(stations().crs());
  }
  return request;
}

void LiveLayout::writeReport(const QString& path) {
  report_ = path;
  restartWork();
}

void LiveLayout::listFaults(const engine::AuditResult& result) {
  faults_ = faultsOf(result.findings, maps::crsOf(result.scene->crs));
}

void LiveLayout::listStoredFaults() try {
  faults_ = storedFaults(record_.layers, tally_ ? tally_->demandPercent : std::nullopt);
} catch (...) {
  emit failed(processing::explainCurrentException());
}

void LiveLayout::check(const Request& rules) {
  for (const char* size : {"RANGE", "SETBACK", "STATION_HEIGHT", "BLOCKED_RANGE", "CAPACITY"}) {
    if (rules.value(size) != record_.rules.value(size) && !record_.typed.contains(size))
      record_.typed << size;
  }
  if (narrowed(rules, "audit") != narrowed(record_.rules, "audit")) {
    record_.lowerBound.reset();
    record_.isEdited = record_.isPlanned;
    record_.warnings.clear();
  }
  record_.rules = rules;
  if (!record_.isPlanned) {
    record_.warnings.clear();
    if (rules.contains("EXISTING") && layerOf(rules["EXISTING"]) != &stations()) {
      record_.warnings << tr(
          "Only this layer's stations are counted, not those of EXISTING. To count both, use "
          "“Audit a layout” in the Processing toolbox.");
    }
  }
  addsMissingLayers_ = true;
  watchSite();
  forgetSite();
  refresh();
  emit changed();
}

bool LiveLayout::moveInto(const QString& folder) try {
  if (stations().isEditable()) return false;
  const QFileInfo from(package());
  QString to = QDir(folder).filePath(from.completeBaseName());
  if (!QDir().mkpath(folder) || QFileInfo::exists(to + ".gpkg") || QFileInfo::exists(to + ".html"))
    to = freshName(folder, "layout").path;
  const bool isInUse = audit_ || isReadingSite();
  forgetSite();
  movePackage(record_.layers, package(), to + ".gpkg");
  QFile::rename(from.dir().filePath(from.completeBaseName() + ".html"), to + ".html");
  if (isInUse) refresh();
  return true;
} catch (...) {
  emit failed(processing::explainCurrentException());
  return false;
}

void LiveLayout::refresh() {
  if (job_) {
    job_->isOutdated = true;
  } else {
    due_.start();
  }
}

void LiveLayout::release() {
  stopWork();
  returnLayersToPackage(false);
}

void LiveLayout::watchSite() {
  siteWatch_ = std::make_unique<QObject>();
  const auto follow = [this] {
    const bool isInUse = audit_ || isReadingSite();
    forgetSite();
    if (isInUse) refresh();
  };
  for (const QVariant& value : siteRequest()) {
    const QgsVectorLayer* layer = layerOf(value);
    if (!layer || layer == &stations()) continue;
    connect(layer, &QgsVectorLayer::editingStarted, siteWatch_.get(), follow);
    connect(layer, &QgsVectorLayer::layerModified, siteWatch_.get(), follow);
    connect(layer, &QgsVectorLayer::afterRollBack, siteWatch_.get(), follow);
    connect(layer, &QgsVectorLayer::subsetStringChanged, siteWatch_.get(), follow);
    connect(layer, &QgsVectorLayer::crsChanged, siteWatch_.get(), follow);
  }
}

void LiveLayout::forgetSite() {
  stopWork();
  audit_.reset();
}

void LiveLayout::stopWork() {
  due_.stop();
  if (job_) job_->feedback.cancel();
  if (worker_.joinable()) worker_.join();
  job_.reset();
}

void LiveLayout::restartWork() {
  stopWork();
  startWork();
}

void LiveLayout::startWork() {
  const auto job = std::make_shared<Job>();
  job->audit = audit_;
  job->readsSite = !audit_;
  job->report = report_;
  try {
    job->stations.emplace("STATIONS", stations());
    QgsProcessingContext context;
    if (job->readsSite) {
      withParameters(siteRequest(), context, [&](const QVariantMap& parameters) {
        job->audit = std::make_shared<processing::LiveAudit>(
            parameters, context,
            engine::Overruled{record_.typed.contains("RANGE"), record_.typed.contains("SETBACK"),
                              record_.typed.contains("STATION_HEIGHT"),
                              record_.typed.contains("BLOCKED_RANGE"),
                              record_.typed.contains("CAPACITY")});
      });
    }
  } catch (...) {
    job->error = processing::explainCurrentException();
    return finishWork(*job);
  }
  job_ = job;
  // Not the shared pool: the map's rendering, which every edit starts, would go first.
  worker_ = std::thread([this, work = job.get(), ticket = std::weak_ptr(job)] {
    work->run();
    QMetaObject::invokeMethod(this, [this, ticket] {
      if (const auto done = ticket.lock()) finishWork(*done);
    });
  });
  if (!audit_) emit changed();
}

void LiveLayout::finishWork(Job& job) {
  stopWork();
  if (!job.readsSite) audit_ = job.audit;
  if (job.isOutdated) refresh();
  report_.clear();
  if (!job.error.isEmpty()) {
    tally_.reset();
    emit changed();
    emit failed(withNames(job.error, record_.rules));
    return;
  }
  show(job.result);
  if (!job.isOutdated && !stations().isModified()) {
    // Under a filter, the findings are not those of the whole layout.
    const bool isWhole = stations().subsetString().isEmpty();
    if (isWhole && std::exchange(needsSaving_, false)) saveInPackage(job.result);
    // The package may lack faults that a change to the site has brought.
    const bool isAsSaved = record_.tally && tally_->gaps == record_.tally->gaps &&
                           tally_->violations == record_.tally->violations &&
                           tally_->unserved == record_.tally->unserved;
    if (isWhole && std::exchange(needsReturning_, false) && isAsSaved) returnLayersToPackage(false);
  }
  emit changed();
  if (!job.report.isEmpty()) emit reportWritten(job.report);
}

bool LiveLayout::mayShow(LayerKind kind, const Site& site) const {
  if (kind != LayerKind::unserved) return true;
  // Older packages have no such layer to save it in.
  return !site.demand.empty() &&
         (!record_.isPlanned || QgsVectorLayer(storedSource(kind)).isValid());
}

void LiveLayout::show(const engine::AuditResult& result) {
  const formats::Run run{*result.scene, result.findings};
  const bool addsLayers = std::exchange(addsMissingLayers_, false);
  for (const LayerKind kind : kFollowers) {
    QgsVectorLayer* layer = layerOf(record_.layers, kind);
    if (!layer && addsLayers && mayShow(kind, run.scene.site))
      layer = &addCheckLayer(record_.layers, kind);
    if (layer) showInMemory(*layer, tableOf(kind, run), maps::crsOf(run.scene.crs));
  }
  listFaults(result);
  tally_ = tallyOf(result.findings);
  if (isSafeAndComplete(result.findings) && record_.lowerBound <= tally_->newStations)
    tally_->lowerBound = record_.lowerBound;
}

void LiveLayout::followCommit() {
  if (!record_.isPlanned) return refresh();
  record_.isEdited = needsSaving_ = addsMissingLayers_ = true;
  // At once, as the project may be closing.
  restartWork();
  if (const auto job = job_) {
    worker_.join();
    finishWork(*job);
  }
}

void LiveLayout::saveInPackage(const engine::AuditResult& result) {
  record_.tally = tally_;
  if (!processing::savePlaces(stations(), result.findings, result.scene->site) ||
      !returnLayersToPackage(true)) {
    emit failed(
        tr("The stations are saved, but their coverage and gaps could not be written to %1. "
           "Close any other program that has it open, then save an edit again.")
            .arg(package()));
  }
}

bool LiveLayout::returnLayersToPackage(bool save) {
  if (!record_.isPlanned) return true;
  bool isComplete = true;
  for (const LayerKind kind : kFollowers) {
    QgsVectorLayer* layer = layerOf(record_.layers, kind);
    if (layer && !returnToPackage(*layer, storedSource(kind), save)) isComplete = false;
  }
  return isComplete;
}

/// A project that is saved during an edit names the package, and not the memory shown meanwhile.
void LiveLayout::keepStoredSource(const QgsMapLayer* layer, QDomElement& element) const {
  for (const LayerKind kind : kFollowers) {
    if (!record_.isPlanned || layer != layerOf(record_.layers, kind) ||
        layer->providerType() != "memory") {
      continue;
    }
    const QString file = QgsProject::instance()->pathResolver().writePath(package());
    element.firstChildElement("datasource")
        .firstChild()
        .setNodeValue(file + "|layername=" + keyOf(kind));
    element.firstChildElement("provider").firstChild().setNodeValue("ogr");
  }
}

}  // namespace stationlayout::gui
