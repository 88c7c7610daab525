#include <gtest/gtest.h>

#include "stationlayout/site.h"

namespace stationlayout {
namespace {

TEST(Bindings, NameTheMembersOfTheFirstRelease) {
  ExistingStation existing{{1, 2}, 30};
  auto& [position, ownRange] = existing;
  ownRange = 40;
  EXPECT_EQ(position.y + existing.range, 42);

  const auto [range, setback, cost] = StationType{100, 10, 3};
  EXPECT_EQ(range + setback + cost, 113);

  const Footprint footprint{{}, 5};
  const auto& [outline, ownSetback] = footprint;
  EXPECT_EQ(&outline, &footprint.outline);
  EXPECT_EQ(ownSetback, 5);
}

}  // namespace
}  // namespace stationlayout
