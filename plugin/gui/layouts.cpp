#include "gui/layouts.h"

#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include "algorithms/call.h"

namespace stationlayout::gui {
namespace {

using formats::LayerKind;

Request withLostLayersFrom(const Request& current, Request own) {
  for (auto value = own.begin(); value != own.end(); ++value) {
    const bool isLost = value->toMap().contains(kLayerKey) && !layerOf(*value);
    if (isLost && current.contains(value.key())) *value = current[value.key()];
  }
  return own;
}

}  // namespace

Layouts::Layouts() {
  connect(QgsProject::instance(), qOverload<const QStringList&>(&QgsProject::layersWillBeRemoved),
          this, [this](const QStringList& ids) {
            std::erase_if(layouts_, [&](const std::unique_ptr<LiveLayout>& layout) {
              if (!ids.contains(layout->stations().id())) return false;
              layout->release();
              return true;
            });
          });
}

Layouts::~Layouts() {
  for (const auto& layout : layouts_) layout->release();
}

LiveLayout* Layouts::find(const QgsVectorLayer* stations) const {
  for (const auto& layout : layouts_) {
    if (&layout->stations() == stations) return layout.get();
  }
  return nullptr;
}

LiveLayout* Layouts::latest() const { return layouts_.empty() ? nullptr : layouts_.back().get(); }

LiveLayout& Layouts::addPlanned(const RunResult& run, const Request& rules, const QString& title) {
  const ResultLayers layers = loadPackage(run.values["PACKAGE"].toString(), title);
  const auto& [audit, layout, candidates] = std::get<engine::PlaceResult>(run.outcome.result);
  Tally tally = tallyOf(audit.findings);
  tally.lowerBound = layout.lowerBound;
  if (rules.contains("STATION_TYPES")) tally.totalCost = layout.totalCost;
  LiveLayout& added = add({layers, rules, tally, layout.lowerBound, run.warnings, true});
  added.listFaults(audit);
  return added;
}

void Layouts::check(const QgsVectorLayer& stations, const Request& rules) {
  LiveLayout* layout = find(&stations);
  if (!layout) layout = &add({{{keyOf(LayerKind::stations), stations.id()}}, rules});
  const LayoutRecord& record = layout->record();
  layout->check(record.isPlanned ? withLostLayersFrom(rules, record.rules) : rules);
}

QList<LayoutRecord> Layouts::records() const {
  QList<LayoutRecord> records;
  for (const auto& layout : layouts_) records << layout->record();
  return records;
}

void Layouts::setRecords(const QList<LayoutRecord>& records) {
  layouts_.clear();
  for (const LayoutRecord& record : records) {
    const QgsVectorLayer* stations = layerOf(record.layers, LayerKind::stations);
    if (!stations) continue;
    LiveLayout& layout = add(record);
    // A check's layers are not saved.
    if (!record.isPlanned && stations->isValid()) layout.refresh();
    if (record.isPlanned) layout.listStoredFaults();
  }
}

LiveLayout& Layouts::add(const LayoutRecord& record) {
  LiveLayout* layout = layouts_.emplace_back(std::make_unique<LiveLayout>(record)).get();
  connect(layout, &LiveLayout::changed, this, [this, layout] { emit changed(layout); });
  connect(layout, &LiveLayout::failed, this, &Layouts::failed);
  connect(layout, &LiveLayout::reportWritten, this, &Layouts::reportWritten);
  return *layout;
}

}  // namespace stationlayout::gui
