#include "coverage/skyline.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace stationlayout {
namespace {

/// A wall within a millimetre of edge-on casts no shadow, so a station may stand on it.
constexpr double kEdgeOn = 0.001;
constexpr int kSectorsInQuadrant = 64;
constexpr int kSectors = 4 * kSectorsInQuadrant;

/// Rises with the angle, from 0 to `kSectors`, and is cheaper.
float bearingOf(Point p) {
  const double share = p.y / (std::abs(p.x) + std::abs(p.y));
  return static_cast<float>(kSectorsInQuadrant * (p.x < 0   ? 2 - share
                                                  : p.y < 0 ? 4 + share
                                                            : share));
}

/// The direction in which each sector begins.
const std::array<Point, kSectors + 1>& sectorStarts() {
  static const auto starts = [] {
    std::array<Point, kSectors + 1> all;
    for (int i = 0; i <= kSectors; ++i) {
      const double share = 1.0 * (i % kSectorsInQuadrant) / kSectorsInQuadrant;
      Point direction{1 - share, share};
      for (int turn = 0; turn < i / kSectorsInQuadrant; ++turn)
        direction = {-direction.y, direction.x};
      all[i] = (1 / length(direction)) * direction;
    }
    return all;
  }();
  return starts;
}

double squaredDistanceTo(const Shadow& wall) {
  const Point along = wall.to - wall.from;
  const double share = -(wall.from.x * along.x + wall.from.y * along.y) / squaredLength(along);
  return squaredLength(wall.from + std::clamp(share, 0.0, 1.0) * along);
}

}  // namespace

bool Shadow::holds(Point offset) const {
  const double depth = cross(offset, to - from) / cross(from, to);
  return cross(from, offset) >= 0 && cross(offset, to) >= 0 && depth >= 1 && depth <= stretch;
}

Skyline::Skyline(const Site& site, const Box& bounds, double usualRange)
    : receiverHeight_(site.sight->receiverHeight),
      longestRun_(usualRange / 3),
      index_(bounds, usualRange / 2) {
  for (const Footprint& footprint : site.footprints) {
    const double height = footprint.height.value_or(kInfinity);
    if (height <= receiverHeight_ || boundsOf(footprint.outline).intersection(bounds).empty())
      continue;
    for (std::size_t i = 0; i < footprint.outline.rings.size(); ++i) {
      Ring ring = footprint.outline.rings[i];
      const double area = signedAreaOf(ring);
      if ((area > 0) != (i == 0)) std::ranges::reverse(ring);
      if (area != 0) addRing(ring, height);
    }
  }
  for (std::size_t i = 0; i < runs_.size(); ++i)
    index_.insert(runs_[i].box.centre(), static_cast<int>(i));
}

void Skyline::addRing(const Ring& ring, double height) {
  const auto begin = [&] {
    const auto last = static_cast<std::uint32_t>(vertices_.size() - 1);
    runs_.push_back({{vertices_.back(), vertices_.back()}, last, last, height});
  };
  vertices_.push_back(ring.back());
  begin();
  for (const Point corner : ring) {
    const Point start = vertices_.back();
    const int pieces = static_cast<int>(std::ceil(1.01 * length(corner - start) / longestRun_));
    for (int piece = 1; piece <= pieces; ++piece) {
      const Point next =
          piece == pieces ? corner : start + (1.0 * piece / pieces) * (corner - start);
      Box box = runs_.back().box;
      box.include(next);
      if (std::max(box.width(), box.height()) > longestRun_) begin();
      vertices_.push_back(next);
      runs_.back().box.include(next);
      ++runs_.back().end;
    }
  }
}

void Skyline::cast(const Reach& reach, Shadows& shadows) const {
  shadows.runs.clear();
  index_.forEachAround(Box::around(reach.centre, reach.range + longestRun_ / 2),
                       [&](int run, Point) {
                         const Point nearest = runs_[run].box.nearestTo(reach.centre);
                         if (squaredLength(nearest - reach.centre) < reach.range * reach.range)
                           shadows.runs.push_back(run);
                       });
  std::ranges::sort(shadows.runs);

  shadows.all.clear();
  const double height = reach.mount.height;
  for (const int index : shadows.runs) {
    const Run& run = runs_[index];
    const double stretch =
        run.height < height ? (height - receiverHeight_) / (height - run.height) : kInfinity;
    Point from = vertices_[run.begin] - reach.centre;
    for (std::uint32_t i = run.begin + 1; i <= run.end; ++i) {
      const Point to = vertices_[i] - reach.centre;
      const double turn = cross(from, to);
      if (turn > 0 && turn * turn > kEdgeOn * kEdgeOn * squaredLength(to - from))
        shadows.all.push_back({from, to, stretch});
      from = to;
    }
  }
  dropHidden(reach.range, shadows);
}

/// In each sector, nothing is seen past a chain of endless shadows that spans all of it.
void Skyline::dropHidden(double range, Shadows& shadows) const {
  std::array<double, kSectors> squaredDepths;
  squaredDepths.fill(range * range);
  shadows.bearings.clear();
  Point chainEnd;
  // How far the chain has reached in its last sector. Infinite if it began within that sector.
  double inSector = kInfinity;
  for (const Shadow& wall : shadows.all) {
    const bool continues = wall.from == chainEnd;
    const float from = continues ? shadows.bearings.back().second : bearingOf(wall.from);
    const float to = shadows.bearings.emplace_back(from, bearingOf(wall.to)).second;
    chainEnd = wall.to;
    if (!continues || wall.stretch < kInfinity) inSector = kInfinity;
    if (wall.stretch < kInfinity) continue;
    const double farthest = std::max(squaredLength(wall.from), squaredLength(wall.to));
    inSector = std::max(inSector, farthest);
    // Rounding may turn a thin wall backwards, but no wall spans more than half a turn.
    const int last = static_cast<int>(to) + (to < from - kSectorsInQuadrant ? kSectors : 0);
    for (int sector = static_cast<int>(from); sector < last; ++sector) {
      double& depth = squaredDepths[sector % kSectors];
      depth = std::min(depth, inSector);
      inSector = farthest;
    }
  }

  std::size_t kept = 0;
  for (std::size_t i = 0; i < shadows.all.size(); ++i) {
    const auto [from, to] = shadows.bearings[i];
    const double nearest = squaredDistanceTo(shadows.all[i]);
    const int last =
        std::max(static_cast<int>(from),
                 static_cast<int>(to) + (to < from - kSectorsInQuadrant ? kSectors : 0));
    int sector = static_cast<int>(from);
    while (sector <= last && squaredDepths[sector % kSectors] < nearest) ++sector;
    if (sector <= last) shadows.all[kept++] = shadows.all[i];
  }
  shadows.all.resize(kept);

  const auto& starts = sectorStarts();
  shadows.lit = {};
  for (int sector = 0; sector < kSectors; ++sector) {
    const double depth = std::sqrt(squaredDepths[sector]);
    shadows.lit.include(depth * starts[sector]);
    shadows.lit.include(depth * starts[sector + 1]);
  }
}

}  // namespace stationlayout
