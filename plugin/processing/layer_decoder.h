// Streams the features of a run's layers into `engine::Layer`s.
#pragma once

#include <optional>
#include <string>

#include "export/table.h"
#include "processing/inputs.h"
#include "processing/monitor.h"
#include "engine/input/layer.h"

namespace stationlayout::processing {

/// The most features that a run reads from one layer.
inline constexpr long long kMostFeatures = 10'000'000;

/// Empty for an invalid CRS.
std::string wktOf(const QgsCoordinateReferenceSystem& crs);

/// Buildings come with their SETBACK_EXPRESSION, existing stations with their EXISTING_RANGE, and
/// demand with its DEMAND_WEIGHT. A layer that is not given comes back empty.
class LayerDecoder {
 public:
  LayerDecoder(const Inputs& inputs, Monitor& monitor) : inputs_(inputs), monitor_(monitor) {}

  std::optional<engine::Layer> read(const QString& parameter, engine::Role role,
                                  const std::optional<QgsRectangle>& within = {}) const;
  std::optional<engine::Layer> readWithAttributes(const QString& parameter, engine::Role role,
                                                exports::Attributes& attributes) const;

 private:
  std::optional<engine::Layer> decode(const QString& parameter, engine::Role role,
                                    const std::optional<QgsRectangle>& within,
                                    exports::Attributes* attributes) const;

  const Inputs& inputs_;
  Monitor& monitor_;
};

}  // namespace stationlayout::processing
