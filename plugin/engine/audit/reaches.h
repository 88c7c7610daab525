// Which of some stations reach a point: by their discs or squares, or by their service areas.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/audit/region.h"
#include "engine/audit/zone.h"

namespace stationlayout::engine {

/// Several threads may ask at a time.
class Reaches {
 public:
  /// Each is wider by `slack`. For zones that may be negative.
  Reaches(std::span<const Zone> zones, double slack, const Tasks& tasks);
  Reaches(std::span<const std::span<const Polygon>> areas, double slack, const Tasks& tasks);

  /// Their indexes, rising.
  std::vector<std::uint32_t> at(Point point) const;

 private:
  std::vector<Zone> zones_;
  std::vector<std::optional<Region>> areas_;
  double slack_;
  std::optional<BoxIndex> index_;
};

}  // namespace stationlayout::engine
