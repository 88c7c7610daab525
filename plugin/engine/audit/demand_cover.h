// What a layout leaves of the demand, and whether anything excuses that.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/audit/fringe.h"
#include "engine/audit/network.h"
#include "engine/audit/reaches.h"
#include "engine/audit/service_cover.h"

namespace stationlayout::engine {

/// Keeps references to all that it is given. It leaves longitudes and latitudes unset.
class DemandCover {
 public:
  /// `service` is null unless the site has service areas.
  DemandCover(const Scene& scene, const Network& network, const ServiceCover* service,
              const AuditOptions& options, const Tasks& tasks);

  /// In the order of the demand.
  std::vector<Unserved> unserved() const;

  /// The same by a maximum flow, whose loads it gives to the stations. The demand is all points.
  std::vector<Unserved> unservedByFlow(std::span<StationRecord> stations) const;

 private:
  Unserved entryFor(std::size_t demand, double missed, Point position,
                    std::optional<Gap::Reason> excuse) const;
  std::optional<Gap::Reason> excuseFor(Point point) const;
  std::optional<Gap::Reason> excuseFor(const Polygon& ground) const;
  std::vector<Polygon> missedPiecesOf(const Polygon& place) const;
  std::optional<Unserved> judgePolygon(std::size_t demand) const;
  std::optional<Reaches> spareCandidates(std::span<const StationRecord> stations) const;

  const Scene& scene_;
  const Network& network_;
  const ServiceCover* service_;
  const AuditOptions& options_;
  const Tasks& tasks_;
  bool hasFringe_;
  /// From the survey, if there is one.
  std::optional<Fringe> unreachable_;
  Box window_ = Box::around({}, kInfinity);
};

/// Whether the demand is served by a flow: some station has a capacity, or a further one would.
bool isLimitedByCapacity(const Site& site, std::span<const StationRecord> stations);

/// The stations as points of demand see them.
Reaches reachesOf(const Site& site, std::span<const StationRecord> stations,
                  std::span<const Zone> zones, const Tasks& tasks);

}  // namespace stationlayout::engine
