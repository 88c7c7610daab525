#include "coverage/coverage.h"

#include "coverage/disc.h"
#include "coverage/square.h"

namespace stationlayout {

Shortfall Coverage::leastShortOfHolding(std::span<const Reach> reaches, const Box& box) const {
  Shortfall least;
  for (std::size_t i = 0; i < reaches.size(); ++i) {
    double metres = 0;
    shortOfHolding(reaches.subspan(i, 1), box, {&metres, 1});
    if (metres < least.metres) least = {metres, i};
  }
  return least;
}

std::unique_ptr<const Coverage> coverageOf(const Site& site) {
  if (site.shape == Shape::square) return std::make_unique<Square>();
  return std::make_unique<Disc>();
}

}  // namespace stationlayout
