#include "gui/live_layout.h"

#include <qgspathresolver.h>
#include <qgsprocessingcontext.h>
#include <qgsvectorlayer.h>

#include <QDomElement>
#include <algorithm>
#include <array>

#include "export/run.h"
#include "gui/summary.h"
#include "processing/live_audit.h"
#include "processing/messages.h"

namespace stationlayout::gui {
namespace {

using exports::LayerKind;

/// From the top of the map down.
constexpr std::array kFollowers = {LayerKind::violations, LayerKind::gaps, LayerKind::hazard,
                                   LayerKind::coverage};

QVariantMap figuresOf(const engine::Findings& findings, const QVariant& lowerBound) {
  const engine::Figures& found = findings.figures;
  QVariantMap figures{{"STATION_COUNT", found.newStations},
                      {"EXISTING_COUNT", found.existingStations},
                      {"COVERED_PERCENT", found.coveredPercent},
                      {"GAP_COUNT", static_cast<int>(findings.gaps.size())},
                      {"VIOLATION_COUNT", static_cast<int>(findings.violations.size())}};
  if (found.demandPercent) figures["DEMAND_PERCENT"] = *found.demandPercent;
  // The bound speaks only of safe layouts that cover what they must.
  const auto isOpen = [](const engine::Gap& gap) {
    return !isExcused(QString::fromStdString(std::string(nameOf(gap.reason)))) ||
           gap.reason == engine::Gap::Reason::budget;
  };
  if (!lowerBound.isNull() && found.newStations >= lowerBound.toInt() &&
      std::ranges::all_of(findings.violations, &engine::Violation::tolerated) &&
      std::ranges::none_of(findings.gaps, isOpen)) {
    figures["LOWER_BOUND"] = lowerBound;
  }
  return figures;
}

bool hasOtherValue(const QgsVectorLayer& layer, const QString& field, double usual) {
  const int index = layer.fields().lookupField(field);
  return index >= 0 && std::ranges::any_of(layer.uniqueValues(index), [&](const QVariant& value) {
           return !value.isNull() && value.toDouble() != usual;
         });
}

/// The fields that depend on where a station stands.
bool savePlaces(QgsVectorLayer& stations, const engine::Findings& findings) {
  QgsChangedAttributesMap changes;
  for (const engine::StationRecord& station : findings.stations) {
    const QVariantMap values{{"lon", station.place.lon},
                             {"lat", station.place.lat},
                             {"clear_m", station.clearance ? *station.clearance : QVariant()}};
    for (auto value = values.begin(); value != values.end(); ++value) {
      const int field = stations.dataProvider()->fieldNameIndex(value.key());
      if (field >= 0 && station.source) changes[*station.source][field] = *value;
    }
  }
  return changes.isEmpty() || stations.dataProvider()->changeAttributeValues(changes);
}

}  // namespace

/// One check. While its thread runs, the main thread only cancels it.
struct LiveLayout::Job {
  std::shared_ptr<processing::LiveAudit> audit;
  bool readsSite = false;
  std::optional<processing::InputLayer> stations;
  QgsProcessingFeedback feedback{false};
  /// The stations have changed since they were taken.
  bool isOutdated = false;

  engine::Findings findings;
  QString error;

  void run() {
    try {
      if (readsSite) audit->prepare(feedback);
      readsSite = false;
      findings = audit->check(*stations, feedback);
    } catch (...) {
      error = processing::explainCurrentException();
    }
  }
};

LiveLayout::LiveLayout(LayoutRecord record)
    : record_(std::move(record)), figures_(record_.figures) {
  // One edit, such as moving a selection, sends many signals.
  due_.setSingleShot(true);
  due_.setInterval(0);
  connect(&due_, &QTimer::timeout, this, &LiveLayout::startWork);

  const QgsVectorLayer* layer = &stations();
  // Reading the site takes longest, so it is done before the first edit. At once, as taking the
  // stations also rids QGIS of readers that the start of editing has broken (see `InputLayer`).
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
  return package() + "|layername=" + nameOf(kind);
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

Request LiveLayout::auditRequest() const {
  Request request = narrowed(siteRequest(), "audit");
  request["STATIONS"] = QVariantMap{{kLayerKey, stations().id()}};
  request.remove("EXISTING");
  request.remove("EXISTING_RANGE");
  // With a resolution, `audit` tells unreachable ground from other gaps.
  if (audit_ && !request.contains("RESOLUTION")) {
    request["RESOLUTION"] = defaultResolution(audit_->scene().site);
  }
  // Given to `audit`, a range or a setback would overrule each station's own.
  for (const auto& [name, field] : {std::pair("RANGE", "range_m"), {"SETBACK", "setback_m"}}) {
    if (!hasOtherValue(stations(), field, request[name].toDouble())) continue;
    request.remove(name);
    request.remove("RESOLUTION");
  }
  return request;
}

void LiveLayout::check(const Request& rules) {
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
  try {
    job->stations.emplace("STATIONS", stations());
    QgsProcessingContext context;
    if (job->readsSite) {
      withParameters(siteRequest(), context, [&](const QVariantMap& parameters) {
        job->audit = std::make_shared<processing::LiveAudit>(parameters, context);
      });
    }
  } catch (const QgsProcessingException& error) {
    job->error = error.what();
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
  if (!job.error.isEmpty()) {
    figures_.clear();
    emit changed();
    emit failed(job.error);
    return;
  }
  show(job.findings);
  if (!job.isOutdated && !stations().isModified()) {
    // Under a filter, the findings are not those of the whole layout.
    const bool isWhole = stations().subsetString().isEmpty();
    if (isWhole && std::exchange(needsSaving_, false)) saveInPackage(job.findings);
    // The package may lack faults that a change to the site has brought.
    const bool isAsSaved = faultsInWords(figures_) == faultsInWords(record_.figures);
    if (isWhole && std::exchange(needsReturning_, false) && isAsSaved) returnLayersToPackage(false);
  }
  emit changed();
}

void LiveLayout::show(const engine::Findings& findings) {
  const exports::Run run{audit_->scene(), findings};
  const bool addsLayers = std::exchange(addsMissingLayers_, false);
  for (const LayerKind kind : kFollowers) {
    QgsVectorLayer* layer = layerOf(record_.layers, kind);
    if (!layer && addsLayers) layer = &addCheckLayer(record_.layers, kind);
    if (layer)
      showInMemory(*layer, tableOf(kind, run), QString::fromStdString(run.scene.crs.wkt));
  }
  figures_ = figuresOf(findings, record_.lowerBound);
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

void LiveLayout::saveInPackage(const engine::Findings& findings) {
  record_.figures = figures_;
  if (!savePlaces(stations(), findings) || !returnLayersToPackage(true)) {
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
        .setNodeValue(file + "|layername=" + nameOf(kind));
    element.firstChildElement("provider").firstChild().setNodeValue("ogr");
  }
}

}  // namespace stationlayout::gui
