// The audit of a layout that is being edited: the site is read once, and judged many times.
//
//   LiveAudit audit(placeParameters, context);                            // main thread
//   audit.prepare(feedback);                                              // any thread
//   InputLayer snapshot("STATIONS", *layer);                              // main thread
//   engine::Findings findings = audit.check(snapshot, feedback);            // any thread
//   exports::tableOf(LayerKind::gaps, {audit.scene(), findings});
#pragma once

#include <QVariantMap>
#include <memory>

#include "processing/input_layer.h"
#include "engine/audit/findings.h"
#include "engine/input/scene.h"

class QgsProcessingContext;
class QgsProcessingFeedback;

namespace stationlayout::processing {

/// Every member throws `QgsProcessingException` and nothing else, also when cancelled.
class LiveAudit {
 public:
  /// Takes the parameters of `place`, and passes over any other. Opens the layers, and needs
  /// neither them nor the context afterwards.
  LiveAudit(const QVariantMap& parameters, QgsProcessingContext& context);
  ~LiveAudit();

  /// Reads, projects and indexes the site, and finds its unreachable ground. Call it once, first.
  void prepare(QgsProcessingFeedback& feedback);
  const engine::Scene& scene() const;

  /// Judges exactly these stations, in any CRS: EXISTING is not added to them. One without
  /// `range_m` or `setback_m` takes RANGE or SETBACK. `StationRecord::source` is the feature's id.
  engine::Findings check(const InputLayer& stations, QgsProcessingFeedback& feedback) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace stationlayout::processing
