// A station reaches the disc of its range.
#pragma once

#include "coverage/within_range.h"

namespace stationlayout {

class Disc final : public WithinRange<Shape::circle> {
 public:
  Disc();

  void aimAt(Point target, double range, std::span<Point> positions) const override;
  /// Hexagonal ones, with a few more and fewer points to a row than the regular one has.
  std::vector<Lattice> lattices(const Box& bounds, Point along, double range) const override;
  void findCrossings(std::span<const Reach> reaches, const Reach& within,
                     std::vector<Crossing>& crossings) const override;
  bool mayLose(Point from, Point to, const Box& box) const override;
};

}  // namespace stationlayout
