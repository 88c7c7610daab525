// What the stations of a layout do together: their gaps, overlaps and spacing.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/audit/auditor.h"
#include "engine/audit/region.h"
#include "engine/audit/zone.h"
#include "engine/base/tasks.h"
#include "engine/geometry/box_index.h"

namespace stationlayout::engine {

/// Keeps references to all that it is given. It leaves longitudes and latitudes unset.
class Network {
 public:
  Network(const Scene& scene, const Region& area, std::span<const StationRecord> stations,
          const Tasks& tasks);

  /// One for each station.
  std::span<const Zone> zones() const { return zones_; }
  /// Those whose boxes do.
  std::vector<Zone> zonesMeeting(const Box& box) const;

  std::vector<Gap> gaps(const AuditOptions& options) const;

  /// Those between a new station and an earlier or existing one.
  void addSeparationViolations(std::size_t station, std::vector<Violation>& violations) const;
  std::vector<Violation> overlapViolations(int cap) const;

 private:
  double separationOf(std::size_t a, std::size_t b) const;
  std::vector<std::size_t> tooCloseTo(std::size_t station) const;

  const Scene& scene_;
  const Region& area_;
  std::span<const StationRecord> stations_;
  const Tasks& tasks_;
  std::vector<Zone> zones_;
  BoxIndex index_;
};

}  // namespace stationlayout::engine
