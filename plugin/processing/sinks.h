// A run's outputs as Processing gives them: where they go, and what only QGIS can do with them.
#pragma once

#include <QVariantMap>
#include <vector>

#include "algorithms/call.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;

namespace stationlayout::processing {

/// Keeps references to all that it is given.
struct Sinks {
  const algorithms::Algorithm& described;
  const QgsProcessingAlgorithm& offered;
  const QVariantMap& parameters;
  QgsProcessingContext& context;

  std::vector<formats::Destination> destinations() const;
  /// To memory, to a server, or to the end of a layer. Returns where it is. Throws `Refusal`.
  std::string write(const std::string& name, const formats::Table& table,
                    const engine::MetricCrs& crs) const;
  /// Has each layer that is to be loaded into a project get its style.
  void styleWhenLoaded(const QVariantMap& results) const;
};

}  // namespace stationlayout::processing
