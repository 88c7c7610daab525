// From a site in metres to the paper's problem in whole numbers, and back.
#pragma once

#include <optional>

#include "model/site_raster.h"
#include "paper/legal_rows.h"
#include "stationlayout/site.h"

namespace stationlayout::paper {

/// A point of the area's outline that is not on its bounding box, unless the area is that box.
std::optional<Point> findCornerCut(const Site& site);

/// Coordinates from the rectangle's lower left corner, in a unit of about a micrometre that divides
/// the cell size. So the keep-out is exact; the rectangle is rounded up and the range down. A
/// length within `kTolerance` of a whole number is taken as that number, lest the noise of map
/// coordinates cost a row of stations.
class IntegerPlane {
 public:
  IntegerPlane(const Site& site, const Grid& grid);

  const Rect& area() const { return area_; }
  /// Half the side of a station's square: for a circle, of the inscribed one.
  Length range() const { return range_; }
  LegalRows legalRows(const SiteRaster& raster, Watch& watch) const;
  /// The nearest point of the area.
  Spot spotOf(Point point) const;
  /// The station's square, rounded inwards.
  Rect squareOf(const ExistingStation& station) const;

  double toMetres(Length length) const { return static_cast<double>(length) * unit_; }
  /// Always inside the true rectangle.
  Point toMetres(Spot spot) const;

 private:
  Length roundDown(double metres) const;
  Length roundUp(double metres) const { return -roundDown(-metres); }
  double halfSide(double range) const;
  bool isExact(Point point) const;

  Shape shape_;
  Box box_;
  Length cellSize_;
  double unit_;
  Rect area_;
  Length range_;
};

}  // namespace stationlayout::paper
