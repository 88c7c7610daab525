#include "coverage/coverage.h"

#include "coverage/disc.h"
#include "coverage/in_sight.h"
#include "coverage/square.h"

namespace stationlayout {

double shortestRange(const Site& site) {
  return std::ranges::min(site.types, {}, &StationType::range).range;
}

double longestRange(const Site& site) {
  return std::ranges::max(site.types, {}, &StationType::range).range;
}

Shortfall Coverage::leastShortOfHolding(std::span<const Reach> reaches, const Box& box) const {
  Shortfall least;
  for (std::size_t i = 0; i < reaches.size(); ++i) {
    double metres = 0;
    shortOfHolding(reaches.subspan(i, 1), box, {&metres, 1});
    if (metres < least.metres) least = {metres, i};
  }
  return least;
}

void Coverage::castShadows(const Reach& reach, Shadows& shadows) const {
  shadows.all.clear();
  shadows.lit = Box::around({}, reach.range);
}

std::unique_ptr<const Coverage> coverageOf(Shape shape) {
  if (shape == Shape::square) return std::make_unique<Square>();
  return std::make_unique<Disc>();
}

std::unique_ptr<const Coverage> coverageOf(const Site& site) {
  return site.sight ? std::make_unique<InSight>(site) : coverageOf(site.shape);
}

}  // namespace stationlayout
