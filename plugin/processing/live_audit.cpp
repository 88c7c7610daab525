#include "processing/live_audit.h"

#include "formats/report.h"
#include "processing/algorithm.h"
#include "processing/arguments.h"
#include "processing/feedback.h"

namespace stationlayout::processing {

LiveAudit::LiveAudit(QVariantMap parameters, QgsProcessingContext& context,
                     engine::Overruled overruled)
    : overruled_(overruled) {
  const algorithms::Algorithm described = algorithms::place();
  Algorithm offered(described);
  offered.initAlgorithm({});
  for (const QString& name : parameters.keys()) {
    if (!described.find(name.toStdString())) parameters.remove(name);
  }
  const algorithms::Arguments arguments = argumentsOf(described, offered, parameters, context);
  request_ = placeRequestOf(arguments);
  parameters_ = arguments.asText(described);
}

void LiveAudit::prepare(QgsProcessingFeedback& feedback) {
  FeedbackMonitor monitor(feedback);
  check_.emplace(request_, monitor, overruled_);
  warnings_ = monitor.warnings();
}

engine::AuditResult LiveAudit::check(const engine::Source& stations, const QString& report,
                                     QgsProcessingFeedback& feedback) {
  FeedbackMonitor monitor(feedback);
  engine::AuditResult result = check_->check(stations, !report.isEmpty(), monitor);
  if (report.isEmpty()) return result;
  formats::Run run{*result.scene, result.findings, nullptr, parameters_, warnings_, result.shares};
  run.parameters.insert(run.parameters.begin(),
                        {stations.parameter, engine::tr("Stations"), stations.label});
  formats::StagedFile file(report.toStdString());
  writeReport(file, run, monitor.controlOnThisThread());
  file.commit();
  return result;
}

}  // namespace stationlayout::processing
