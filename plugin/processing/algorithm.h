// A described algorithm as Processing's. Whatever it throws, the user gets a
// `QgsProcessingException`, and no output is touched.
#pragma once

#include <qgsprocessingalgorithm.h>

#include <exception>

#include "algorithms/arguments.h"
#include "maps/qgis_compat.h"

namespace stationlayout::processing {

class Algorithm : public QgsProcessingAlgorithm {
 public:
  explicit Algorithm(algorithms::Algorithm described) : described_(std::move(described)) {}

  QString name() const override { return QString::fromStdString(described_.id); }
  QString displayName() const override { return QString::fromStdString(described_.title); }
  QString shortDescription() const override { return QString::fromStdString(described_.summary); }
  QString shortHelpString() const override { return QString::fromStdString(described_.help); }
  QStringList tags() const override { return QString::fromStdString(described_.tags).split(','); }
  compat::AlgorithmFlags flags() const override;
  bool checkParameterValues(const QVariantMap& parameters, QgsProcessingContext& context,
                            QString* message) const override;

  void initAlgorithm(const QVariantMap& configuration) override;

 private:
  QgsProcessingAlgorithm* createInstance() const override { return new Algorithm(described_); }
  bool prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                        QgsProcessingFeedback* feedback) override;
  QVariantMap processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                               QgsProcessingFeedback* feedback) override;

  algorithms::Algorithm described_;
  algorithms::Arguments arguments_;
  std::exception_ptr failureToPrepare_;
};

}  // namespace stationlayout::processing
