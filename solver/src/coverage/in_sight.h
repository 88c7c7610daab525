// Buildings block: a station reaches its disc less the shadows of walls, and all of the smaller
// disc of its blocked range. The answers hold for open ground, not inside a footprint.
//
// Each question casts the shadows anew. A search that asks much of one reach paints it instead.
#pragma once

#include "coverage/disc.h"
#include "coverage/skyline.h"

namespace stationlayout {

class InSight final : public Coverage {
 public:
  /// Requires `site.sight`.
  explicit InSight(const Site& site);

  bool holds(const Reach& reach, Point point) const override;
  void shortOfHolding(std::span<const Reach> reaches, const Box& box,
                      std::span<double> metres) const override;
  void shortOfMeeting(std::span<const Reach> reaches, const Box& box,
                      std::span<double> metres) const override;
  void appendStretches(const Reach& reach, double y,
                       std::vector<std::pair<double, double>>& stretches) const override;
  void castShadows(const Reach& reach, Shadows& shadows) const override;

  /// A trial has the default mount.
  void score(std::span<const WeightedPoint> targets, Trials& trials) const override;
  void appendChanged(const Buckets& points, Point from, Point to, double least, double most,
                     std::vector<int>& changed) const override;
  void aimAt(Point target, double range, std::span<Point> positions) const override;
  std::vector<Lattice> lattices(const Box& bounds, Point along, double range) const override;

 private:
  std::vector<Shadow> shadowsOf(const Reach& reach) const;

  Disc disc_;
  Skyline skyline_;
};

}  // namespace stationlayout
