#include "gui/layouts.h"

#include <qgsprocessingalgorithm.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include "algorithms/call.h"
#include "gui/project_settings.h"

namespace stationlayout::gui {
namespace {

using formats::LayerKind;

Request withFixturesOf(const Request& own, Request typed) {
  for (auto value = own.begin(); value != own.end(); ++value) {
    const QString& name = value.key();
    const QVariantMap choice = value->toMap();
    const QVariantMap typedChoice = typed.value(name).toMap();
    const bool isSameChoice = choice.contains(kLayerKey) &&
                              choice[kLayerKey] == typedChoice[kLayerKey] &&
                              choice[kSelectedKey] == typedChoice[kSelectedKey];
    const auto* definition = algorithmNamed("place").parameterDefinition(name);
    const QString layer = definition ? definition->dependsOnOtherParameters().value(0, name) : name;
    const bool isOfFile = definition &&
                          algorithmNamed("place").parameterDefinition(layer)->type() == "source" &&
                          own[layer].userType() == QMetaType::QString;
    const bool isLost = choice.contains(kLayerKey) && !layerOf(*value);
    if (isSameChoice || ((isOfFile || isLost) && !layerOf(typed.value(layer))))
      typed[name] = *value;
  }
  for (const char* name : {"AREA", "EXTENT"}) {
    typed.remove(name);
    if (own.contains(name)) typed[name] = own[name];
  }
  return typed;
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
  const ResultLayers layers =
      loadPackage(run.values["PACKAGE"].toString(), title, rules.contains("DEMAND"));
  const auto& [audit, layout] = std::get<engine::PlaceResult>(run.outcome.result);
  Tally tally = tallyOf(audit.findings);
  tally.lowerBound = layout.lowerBound;
  if (rules.contains("STATION_TYPES")) tally.totalCost = layout.totalCost;
  tally.costBound = layout.costBound;
  tally.bestPossiblePercent = formats::bestPossiblePercentOf(layout);
  LiveLayout& added = add({layers, rules, tally, layout.lowerBound, run.warnings, true});
  added.listFaults(audit);
  if (QgsProject::instance()->homePath().isEmpty() &&
      added.package().startsWith(defaultResultsFolder()))
    unsettled_ << added.stations().id();
  return added;
}

void Layouts::check(const QgsVectorLayer& stations, const Request& rules) {
  LiveLayout* layout = find(&stations);
  if (!layout) layout = &add({{{keyOf(LayerKind::stations), stations.id()}}, rules});
  const LayoutRecord& record = layout->record();
  layout->check(record.isPlanned ? withFixturesOf(record.rules, rules) : rules);
}

void Layouts::settleIn(const QString& folder) {
  for (const QString& id : std::exchange(unsettled_, {})) {
    LiveLayout* layout = find(projectLayer(id));
    if (layout && !layout->moveInto(folder)) unsettled_ << id;
  }
}

QList<LayoutRecord> Layouts::records() const {
  QList<LayoutRecord> records;
  for (const auto& layout : layouts_) records << layout->record();
  return records;
}

void Layouts::setRecords(const QList<LayoutRecord>& records) {
  layouts_.clear();
  unsettled_.clear();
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
