// The engine's live check, on Processing's parameters.
//
//   LiveAudit audit(placeParameters, context, {});            // main thread
//   LayerSource snapshot("STATIONS", *layer);                 // main thread
//   audit.prepare(feedback);                                  // any thread, once
//   engine::AuditResult result = audit.check(snapshot, {}, feedback);
//
// What the members throw, `explainCurrentException` puts into words.
#pragma once

#include <QVariantMap>
#include <optional>

#include "algorithms/call.h"

class QgsProcessingContext;
class QgsProcessingFeedback;

namespace stationlayout::processing {

class LiveAudit {
 public:
  /// Takes the parameters of `place`, and passes over any other. Opens the layers, and needs
  /// neither them nor the context afterwards.
  LiveAudit(QVariantMap parameters, QgsProcessingContext& context, engine::Overruled overruled);

  void prepare(QgsProcessingFeedback& feedback);
  /// Also writes the report of what it finds, if `report` names a file.
  engine::AuditResult check(const engine::Source& stations, const QString& report,
                            QgsProcessingFeedback& feedback);

 private:
  engine::PlaceRequest request_;
  engine::Overruled overruled_;
  std::vector<formats::Parameter> parameters_;
  engine::Words warnings_;
  std::optional<engine::LiveCheck> check_;
};

}  // namespace stationlayout::processing
