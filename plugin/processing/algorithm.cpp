#include "processing/algorithm.h"

#include <qgsexception.h>
#include <qgsprocessingfeedback.h>
#include <qgsstyle.h>

#include "processing/messages.h"

namespace stationlayout::processing {

bool Algorithm::checkParameterValues(const QVariantMap& parameters, QgsProcessingContext& context,
                                     QString* message) const {
  try {
    Inputs::check(*this, parameters, context);
    return true;
  } catch (...) {
    if (message) *message = explainCurrentException();
    return false;
  }
}

void Algorithm::add(Parameter parameter) { addParameter(parameter.release()); }

bool Algorithm::prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                 QgsProcessingFeedback* /*feedback*/) {
  try {
    // A package's styles are made on a worker thread. QGIS 3.40 loads its style library on first
    // use, and crashes now and then if that happens off the main thread.
    if (parameters.value("PACKAGE").isValid()) QgsStyle::defaultStyle();
    inputs_.emplace(*this, parameters, context);
  } catch (...) {
    // Thrown from here, the message would reach only the log, and not the caller.
    failureToPrepare_ = std::current_exception();
  }
  return true;
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap& parameters,
                                        QgsProcessingContext& context,
                                        QgsProcessingFeedback* feedback) {
  // Any other exception would hang qgis_process and abort the desktop.
  try {
    if (failureToPrepare_) std::rethrow_exception(failureToPrepare_);
    QgsProcessingFeedback unheard(false);
    Monitor monitor(feedback ? *feedback : unheard);
    for (const QString& note : inputs_->notes()) monitor.inform(note);
    Outputs outputs(*this, parameters, context, *inputs_, monitor);
    QVariantMap results = execute(*inputs_, monitor, outputs);
    results.insert(outputs.commit());
    monitor.feedback().setProgress(100);
    return results;
  } catch (...) {
    throw QgsProcessingException(explainCurrentException());
  }
}

}  // namespace stationlayout::processing
