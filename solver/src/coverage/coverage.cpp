#include "coverage/coverage.h"

#include "coverage/disc.h"
#include "coverage/square.h"

namespace stationlayout {

std::unique_ptr<const Coverage> coverageOf(const Site& site) {
  if (site.shape == Shape::square) return std::make_unique<Square>();
  return std::make_unique<Disc>();
}

}  // namespace stationlayout
