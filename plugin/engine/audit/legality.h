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

/// In map metres, without the tolerance.
double setbackFrom(const Footprint& footprint, const StationRecord& station, const Scene& scene);

/// Keeps references to the scene and the area.
class Legality {
 public:
  Legality(const Scene& scene, const Region& area, const Tasks& tasks);

  std::optional<double> clearanceOf(Point position) const;

  /// Of a station that was there before the plan, only the setback is judged.
  void addViolations(const StationRecord& station, std::vector<Violation>& violations) const;

  // For those who need to know how near the next violation is.
  const Region& standingGround() const { return standing_; }
  std::vector<std::size_t> footprintsMeeting(const Box& box) const {
    return footprints_.meeting(box);
  }
  std::vector<std::size_t> noGoMeeting(const Box& box) const { return noGo_.meeting(box); }
  std::vector<std::size_t> closuresMeeting(const Box& box) const { return closures_.meeting(box); }

 private:
  std::vector<Violation> setbackViolations(const StationRecord& station) const;
  std::vector<Violation> groundViolations(const StationRecord& station) const;

  const Scene& scene_;
  std::optional<Region> allowed_;
  /// The allowed ground, or else the area.
  const Region& standing_;
  /// Each box is grown by its building's own setback.
  BoxIndex footprints_;
  BoxIndex noGo_;
  /// Each box is grown by its radius.
  BoxIndex closures_;
};

}  // namespace stationlayout::engine
