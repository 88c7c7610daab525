// Whether a station may stand where it does.
#pragma once

#include <optional>
#include <vector>

#include "engine/audit/findings.h"
#include "engine/audit/region.h"
#include "engine/base/tasks.h"
#include "engine/geometry/box_index.h"
#include "engine/input/scene.h"

namespace stationlayout::engine {

/// Keeps references to the scene and the area.
class Siting {
 public:
  Siting(const Scene& scene, const Region& area, const Tasks& tasks);

  std::optional<double> clearanceOf(Point position) const;

  /// Of an existing station, only the setback is judged.
  void addViolations(const StationRecord& station, std::vector<Violation>& violations) const;

 private:
  double setbackFrom(const Footprint& footprint, const StationRecord& station) const;
  std::vector<Violation> setbackViolations(const StationRecord& station) const;
  std::vector<Violation> groundViolations(Point position) const;

  const Scene& scene_;
  const Region& area_;
  /// Each box is grown by its building's own setback.
  BoxIndex footprints_;
  BoxIndex noGo_;
};

}  // namespace stationlayout::engine
