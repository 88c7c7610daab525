#include "stationlayout/line.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>

#include "solver/paper/oracles.h"

namespace stationlayout::paper {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A line of whole unit steps from 0, open or closed.
struct SmallLine {
  Length length = 0;
  bool closed = false;
  Length range = 1;
  std::vector<Interval> keepOut;

  bool isLegal(Length position) const {
    return std::ranges::none_of(keepOut, [&](Interval blocked) {
      for (Length lap = closed ? -20 : 0; lap <= (closed ? 20 : 0); ++lap) {
        const Length at = position + lap * length;
        if (blocked.begin < at && at < blocked.end) return true;
      }
      return false;
    });
  }

  /// One bit for each step.
  std::uint64_t stepsIn(Interval stretch) const {
    std::uint64_t steps = 0;
    for (Length step = stretch.begin; step < stretch.end; ++step) {
      if (closed || (step >= 0 && step < length)) steps |= 1ULL << ((step + 20 * length) % length);
    }
    return steps;
  }
  std::uint64_t reachOf(Length position) const {
    return stepsIn({position - range, position + range});
  }
};

SmallLine randomLine(Dice& dice, bool closed) {
  SmallLine line{dice.roll(1, 40), closed, dice.roll(1, 5)};
  line.keepOut.resize(dice.roll(0, 9));
  const Length longest = dice.roll(1, 12);
  for (Interval& blocked : line.keepOut) {
    blocked.begin = dice.roll(-4, line.length + 1);
    blocked.end = blocked.begin + dice.roll(0, longest);
  }
  return line;
}

bool canCover(std::uint64_t left, std::span<const std::uint64_t> reaches, std::size_t stations) {
  if (left == 0 || stations == 0) return left == 0;
  const std::uint64_t first = left & ~(left - 1);
  // Choices that leave the same steps to fewer stations need no second try.
  std::vector<std::uint64_t> rests;
  for (const std::uint64_t reach : reaches) {
    if ((reach & first) != 0) rests.push_back(left & ~reach);
  }
  std::ranges::sort(rests);
  for (auto rest = rests.begin(); rest != rests.end(); ++rest) {
    const auto isPart = [&](std::uint64_t other) { return (other & ~*rest) == 0; };
    if (std::none_of(rests.begin(), rest, isPart) && canCover(*rest, reaches, stations - 1)) {
      return true;
    }
  }
  return false;
}

void expectOptimal(const SmallLine& line, const LineLayout& layout) {
  std::vector<std::uint64_t> reaches;
  std::uint64_t reachable = 0;
  for (Length position = 0; position <= line.length; ++position) {
    if (line.isLegal(position)) reachable |= reaches.emplace_back(line.reachOf(position));
  }
  std::uint64_t covered = 0;
  for (const Length station : layout.stations) {
    ASSERT_TRUE(station >= 0 && station <= line.length - (line.closed ? 1 : 0));
    ASSERT_TRUE(line.isLegal(station));
    covered |= line.reachOf(station);
  }
  std::uint64_t gaps = 0;
  for (const Interval gap : layout.gaps) gaps |= line.stepsIn(gap);
  ASSERT_TRUE(std::ranges::is_sorted(layout.stations));
  ASSERT_EQ(covered, reachable);
  ASSERT_EQ(gaps, line.stepsIn({0, line.length}) & ~reachable);
  ASSERT_TRUE(layout.stations.empty() || !canCover(reachable, reaches, layout.stations.size() - 1));
}

TEST(Line, EqualsBruteForce) {
  Dice dice(1);
  int withGaps = 0;
  for (int i = 0; i < 5000; ++i) {
    const SmallLine line = randomLine(dice, false);
    const LineLayout layout = coverLine({0, line.length}, line.keepOut, line.range);
    ASSERT_NO_FATAL_FAILURE(expectOptimal(line, layout)) << "instance " << i;
    withGaps += layout.gaps.empty() ? 0 : 1;
  }
  EXPECT_GT(withGaps, 1000);
  EXPECT_LT(withGaps, 4000);
}

TEST(Loop, EqualsBruteForce) {
  Dice dice(2);
  int fewerThanOpen = 0;
  for (int i = 0; i < 5000; ++i) {
    const SmallLine line = randomLine(dice, true);
    const LineLayout layout = coverLoop(line.length, line.keepOut, line.range);
    ASSERT_NO_FATAL_FAILURE(expectOptimal(line, layout)) << "instance " << i;
    const LineLayout open = coverLine({0, line.length}, line.keepOut, line.range);
    fewerThanOpen += layout.gaps.empty() && layout.stations.size() < open.stations.size() ? 1 : 0;
  }
  EXPECT_GT(fewerThanOpen, 20);
}

TEST(Line, KeepOutShorterThanTwoRangesCanLeaveAGapAtTheBorder) {
  const std::vector<Interval> keepOut = {{-2, 7}};
  const LineLayout layout = coverLine({0, 30}, keepOut, 5);
  EXPECT_THAT(layout.gaps, ElementsAre(Interval{0, 2}));
  EXPECT_EQ(layout.stations.size(), 3U);
}

TEST(Line, OverlappingKeepOutMergesButTouchingKeepOutLeavesAPosition) {
  const std::vector<Interval> overlapping = {{10, 18}, {17, 26}};
  EXPECT_THAT(coverLine({0, 40}, overlapping, 5).gaps, ElementsAre(Interval{15, 21}));
  const std::vector<Interval> touching = {{10, 18}, {18, 26}};
  EXPECT_THAT(coverLine({0, 40}, touching, 5).gaps, IsEmpty());
}

TEST(Line, CentresTheLastStationOnWhatIsLeft) {
  EXPECT_THAT(coverLine({0, 100}, {}, 200).stations, ElementsAre(50));
  EXPECT_THAT(coverLine({-500, 0}, {}, 200).stations, ElementsAre(-300, -50));
}

TEST(Line, OfNoLengthIsAPoint) {
  const std::vector<Interval> keepOut = {{0, 9}};
  EXPECT_THAT(coverLine({9, 9}, keepOut, 1).stations, ElementsAre(9));
  EXPECT_THAT(coverLine({5, 5}, keepOut, 1).gaps, ElementsAre(Interval{5, 5}));
}

TEST(Loop, HasOneGapAcrossItsSeam) {
  const std::vector<Interval> keepOut = {{85, 101}, {-1, 15}};
  EXPECT_THAT(coverLoop(100, keepOut, 10).gaps, ElementsAre(Interval{95, 105}));
}

TEST(Line, TakesTheLargestNumbers) {
  constexpr Length kMost = 1'000'000'000'000'000'000;
  const std::vector<Interval> keepOut = {{-kMost, kMost}};
  EXPECT_THAT(coverLine({-kMost, kMost}, keepOut, kMost).stations, ElementsAre(-kMost, kMost));
  EXPECT_EQ(coverLoop(kMost, {}, kMost).stations.size(), 1U);
  EXPECT_THAT(coverLoop(kMost, keepOut, kMost).stations, IsEmpty());
}

TEST(Line, RefusesBadNumbers) {
  const std::vector<Interval> backwards = {{5, 2}};
  EXPECT_THROW(coverLine({0, 9}, {}, 0), Error);
  EXPECT_THROW(coverLine({9, 0}, {}, 1), Error);
  EXPECT_THROW(coverLine({0, 9}, backwards, 1), Error);
  EXPECT_THROW(coverLine({0, 1'000'000'000'000}, {}, 1), Error);
  EXPECT_THROW(coverLoop(-1, {}, 1), Error);
}

TEST(Line, CanBeCancelled) {
  const Control cancelling{.poll = [] { return Request::cancel; }};
  EXPECT_THROW(coverLine({0, 9}, {}, 1, cancelling), Cancelled);
  EXPECT_THROW(coverLoop(9, {}, 1, cancelling), Cancelled);
}

}  // namespace
}  // namespace stationlayout::paper
