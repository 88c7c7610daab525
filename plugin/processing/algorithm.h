// What all of the plugin's algorithms have in common.
//
// A subclass states its metadata, adds its parameters in `initAlgorithm`, and works in `execute`.
// It may throw anything: the user gets a `QgsProcessingException`, and no output is touched.
#pragma once

#include <qgsprocessingalgorithm.h>

#include <exception>
#include <optional>

#include "processing/inputs.h"
#include "processing/monitor.h"
#include "processing/outputs.h"
#include "processing/parameters.h"

namespace stationlayout::processing {

class Algorithm : public QgsProcessingAlgorithm {
 public:
  bool checkParameterValues(const QVariantMap& parameters, QgsProcessingContext& context,
                            QString* message) const final;

 protected:
  /// Returns the values. Whatever it gave to `outputs` is put in place after it has returned.
  virtual QVariantMap execute(const Inputs& inputs, Monitor& monitor, Outputs& outputs) = 0;

  void add(Parameter parameter);

 private:
  bool prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                        QgsProcessingFeedback* feedback) final;
  QVariantMap processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                               QgsProcessingFeedback* feedback) final;

  std::optional<Inputs> inputs_;
  std::exception_ptr failureToPrepare_;
};

}  // namespace stationlayout::processing
