// What stations see together, of the open ground and of the demand.
//
// The ground is cut into tiles. Each station's region and each tile's gaps are kept from one layout
// to the next, so that judging a layout again costs what has changed.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "engine/audit/findings.h"
#include "engine/audit/town.h"
#include "engine/audit/zone.h"

namespace stationlayout::engine {

/// For one thread at a time. It speaks of the stations that it was last given.
class SightCover {
 public:
  SightCover(const std::shared_ptr<const Scene>& scene, const Tasks& tasks);

  /// Sets each station's `seen`. Those whose `zones` are of one group count as one.
  void take(std::span<StationRecord> stations, std::span<const Zone> zones, const Tasks& tasks);

  /// In map square metres.
  double openArea() const;
  double unseenArea(const Tasks& tasks);
  /// Without their places in degrees.
  std::vector<Gap> gaps(const Tasks& tasks);
  /// In the order of the demand, and without their places in degrees.
  std::vector<Unserved> unserved(const Tasks& tasks) const;

  /// As `Auditor::sharesWhileBuilding`.
  std::vector<ShareAtCount> sharesWhileBuilding(std::span<const StationRecord> stations,
                                                const Tasks& tasks) const;

 private:
  struct Member {
    std::shared_ptr<const VisibleRegion> region;
    /// The viewpoint of the first of its group.
    Viewpoint group;

    friend bool operator==(const Member&, const Member&) = default;
  };
  using Members = std::vector<Member>;

  struct Tile {
    Box box;
    clipping::Paths ground;
    /// Those that `unseen` is of.
    std::optional<Members> members;
    std::vector<Polygon> unseen;
    /// The pieces of `unseen` as gaps, those at the tile's edge apart.
    std::optional<std::pair<std::vector<Gap>, std::vector<Polygon>>> pieces;
  };

  /// Demand without open ground counts as the point in its middle.
  struct Place {
    Box box;
    clipping::Paths ground;
    double weight = 0;
    bool isIndoors = false;
  };

  clipping::Paths openGroundIn(const Box& box) const;
  Members membersMeeting(const Box& box, const std::function<bool(std::size_t)>& counts = {}) const;
  static clipping::Paths coversOf(const Members& members, const Box& box);
  /// The weight of the place's part in `box` that the members leave short.
  double unseenOf(const Place& place, const Box& box, const Members& members) const;
  Gap gapOf(Polygon outline) const;

  std::shared_ptr<const Scene> scene_;
  std::shared_ptr<const Town> town_;
  std::vector<Tile> tiles_;
  /// The demand or, if there is none, the tiles.
  std::vector<Place> places_;
  std::map<Viewpoint, std::shared_ptr<const VisibleRegion>> regions_;
  Members members_;
  std::optional<BoxIndex> memberIndex_;
};

}  // namespace stationlayout::engine
