#include "processing/live_audit.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>
#include <qgsgeometry.h>
#include <qgsprocessingalgorithm.h>

#include <optional>
#include <utility>

#include "export/qgis_features.h"
#include "processing/messages.h"
#include "processing/provider.h"
#include "processing/site_loader.h"
#include "processing/staged_layers.h"
#include "processing/station_records.h"
#include "engine/audit/auditor.h"

namespace stationlayout::processing {
namespace {

template <typename Work>
auto guarded(const Work& work) {
  try {
    return work();
  } catch (...) {
    throw QgsProcessingException(explainCurrentException());
  }
}

Inputs inputsOfPlace(const QVariantMap& parameters, QgsProcessingContext& context) {
  const std::unique_ptr<QgsProcessingAlgorithm> prototype(newPlaceAlgorithm());
  const std::unique_ptr<QgsProcessingAlgorithm> place(prototype->create());
  QVariantMap known;
  for (const auto* definition : place->parameterDefinitions()) {
    known.insert(definition->name(), parameters.value(definition->name()));
  }
  return {*place, known, context};
}

}  // namespace

struct LiveAudit::State {
  Inputs inputs;
  LoadedSite loaded;
  std::optional<engine::Auditor> auditor;
  Survey survey;
  QgsCoordinateReferenceSystem crs;
};

LiveAudit::LiveAudit(const QVariantMap& parameters, QgsProcessingContext& context)
    : state_(guarded([&] { return new State{inputsOfPlace(parameters, context)}; })) {}

LiveAudit::~LiveAudit() = default;

void LiveAudit::prepare(QgsProcessingFeedback& feedback) {
  guarded([&] {
    Monitor monitor(feedback);
    requireArea(state_->inputs);
    state_->loaded = loadSite(state_->inputs, monitor, 60);
    state_->crs = crsOf(scene().crs);
    monitor.beginStep(QObject::tr("Indexing the site"), 100);
    workOn(scene(), monitor, [&](const Control& control) {
      state_->survey = survey(scene().site, control);
      state_->auditor.emplace(state_->loaded.scene, control);
    });
  });
}

const engine::Scene& LiveAudit::scene() const { return *state_->loaded.scene; }

engine::Findings LiveAudit::check(const InputLayer& stations, QgsProcessingFeedback& feedback) const {
  return guarded([&] {
    const Inputs& inputs = state_->inputs;
    if (!stations.crs().isValid()) {
      throw engine::BadInput(engine::BadInput::Kind::missingCrs, {.layer = engine::Role::stations});
    }
    Monitor monitor(feedback);
    const QgsCoordinateTransform toFrame(stations.crs(), state_->crs, inputs.transformContext());
    exports::Attributes attributes{exports::columnsOf(stations.fields())};
    std::vector<engine::Spot> spots;
    const auto take = [&](const QgsFeature& feature) {
      attributes.values.emplace(feature.id(), exports::valuesOf(feature, attributes.columns));
      const QgsGeometry geometry = feature.geometry();
      for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex) {
        const QgsPointXY position = toFrame.transform(QgsPointXY(*vertex));
        spots.push_back({feature.id(), {position.x(), position.y()}});
      }
    };
    stations.read({.attributes = stations.fields().allAttributesList()}, monitor, take);

    QStringList unheard;
    auto records = recordsOf(spots, attributes,
                             {.typeNames = state_->loaded.typeNames,
                              .types = scene().rules.types,
                              .range = inputs.number("RANGE"),
                              .setback = inputs.number("SETBACK")},
                             unheard);
    const engine::AuditOptions options{
        .maxOverlap = inputs.integer("MAX_OVERLAP"),
        .survey = &state_->survey,
        .partialCover = inputs.has("MAX_STATIONS") || inputs.has("TARGET_PERCENT")};
    engine::Findings findings;
    monitor.work([&](const Control& control) {
      findings = state_->auditor->judge(std::move(records), options, control);
    });
    forgetClearances(findings.stations, state_->loaded.buildingsKnownWithin);
    return findings;
  });
}

}  // namespace stationlayout::processing
