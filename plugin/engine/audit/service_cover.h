// What stations cover where each reaches the service area of its candidate.
#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "engine/audit/auditor.h"
#include "engine/audit/expanse.h"

namespace stationlayout::engine {

std::vector<std::span<const Polygon>> serviceAreasOf(std::span<const StationRecord> stations,
                                                     const Site& site);

/// The ground that usable candidates reach. It is made when first asked for, and then kept.
class ReachableGround {
 public:
  std::shared_ptr<const Expanse> of(const Site& site, const Survey& survey,
                                    const Tasks& tasks) const;

 private:
  mutable std::mutex mutex_;
  mutable std::vector<std::size_t> unusable_;
  mutable std::shared_ptr<const Expanse> ground_;
};

/// Keeps references to the scene and the tasks.
class ServiceCover {
 public:
  /// Without `reachable`, no ground is known to be unreachable.
  ServiceCover(const Scene& scene, std::span<const StationRecord> stations,
               std::shared_ptr<const Expanse> reachable, const Tasks& tasks);

  const Expanse& covered() const { return covered_; }
  bool isUnreachable(Point point) const;
  /// Whether all of it is.
  bool isUnreachable(const Polygon& ground) const;

  /// Without their places in degrees. One that is not unreachable gets `otherwise`.
  std::vector<Gap> gaps(Gap::Reason otherwise) const;
  /// Whether usable candidates reach all of the area, if that is known.
  std::optional<bool> isFeasible() const;

 private:
  const Scene& scene_;
  const Tasks& tasks_;
  Expanse covered_;
  std::shared_ptr<const Expanse> reachable_;
};

}  // namespace stationlayout::engine
