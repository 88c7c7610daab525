// Half-planes that part a station from all the closed ground near it.
#pragma once

#include <vector>

#include "engine/audit/legality.h"
#include "engine/room/pen.h"

namespace stationlayout::engine {

/// The ground within `growth` of a segment is closed.
struct Wall {
  Segment segment;
  double growth = 0;
  Shape shape = Shape::circle;
  Pin pin;
  /// The closed polygon that it bounds. Null if open ground is on its left, or on both sides.
  const Polygon* polygon = nullptr;
};

/// The walls near one station. They are listed again only when it has moved some way.
class Walls {
 public:
  /// Every point within `horizon` of the station that lies in all of them is legal for it. Each
  /// touches its closed ground where that is nearest, so they take nothing from the station's room.
  std::vector<HalfPlane> sidesAround(const StationRecord& station, double horizon,
                                     const Legality& legality, const Scene& scene);

 private:
  /// All that meet `listedFor_`.
  std::vector<Wall> listed_;
  Box listedFor_;
};

}  // namespace stationlayout::engine
