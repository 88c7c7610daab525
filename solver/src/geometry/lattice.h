// Evenly spaced points in rows.
#pragma once

#include "geometry/plane.h"

namespace stationlayout {

/// The rows run along the x axis, without end.
struct Lattice {
  /// Takes the fewest rows that span `bounds` if they are `pitch` apart and the outer ones are
  /// `inset` from its borders, and then shrinks both lengths alike to fit.
  static Lattice spanning(const Box& bounds, double spacing, double stagger, double inset,
                          double pitch) {
    const double height = bounds.height();
    const CellIndex rows = 1 + std::max(0, ceilToCell((height - 2 * inset - kTolerance) / pitch));
    const double shrink = height / (2 * inset + (rows - 1) * pitch);
    const Point halfCell{spacing / 2, shrink * inset};
    return {bounds.min + halfCell, {spacing, shrink * pitch}, stagger, rows, halfCell};
  }

  Point first;
  /// From one point to the next in a row, and from one row to the next.
  Point pitch;
  /// How far odd rows are shifted.
  double stagger;
  CellIndex rows;
  /// Half the size of the box about a point that only its station covers.
  Point halfCell;
};

}  // namespace stationlayout
