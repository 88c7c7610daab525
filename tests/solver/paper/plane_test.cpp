// The results for the plane, each against brute force on small sites.
#include <gtest/gtest.h>

#include <set>

#include "paper/candidate_set.h"
#include "paper/checkerboard.h"
#include "paper/existence.h"
#include "paper/greedy.h"
#include "paper/spare_stations.h"
#include "paper/strips.h"
#include "solver/paper/oracles.h"

namespace stationlayout::paper {
namespace {

struct SmallSite {
  LegalRows ground;
  Length range = 1;
  DiscreteProblem problem;
  int optimum = 0;
  int discreteOptimum = 0;
};

template <typename Check>
void forCoverableSites(unsigned seed, int count, const Check& check) {
  Dice dice(seed);
  Watch watch;
  while (count > 0 && !testing::Test::HasFailure()) {
    const Length range = dice.roll(1, 3);
    const LegalRows ground = randomGround(dice, dice.roll(4, 7) + range, 2 * range);
    const std::optional<int> optimum =
        leastCover(ground.area, squaresAt(legalSpots(ground), range));
    if (!optimum) continue;
    SCOPED_TRACE(count--);
    const DiscreteProblem problem(ground.area, range, candidateSet(ground, range, watch));
    const std::optional<int> discrete =
        leastCover(ground.area, squaresAt(problem.positions(), range));
    ASSERT_TRUE(discrete) << "Lemma 2: the candidates cover what legal positions cover";
    check(SmallSite{ground, range, problem, *optimum, *discrete}, watch);
  }
}

TEST(Existence, EqualsBruteForceAndNamesAnUnreachablePoint) {
  Dice dice(4);
  Watch watch;
  int impossible = 0;
  for (int i = 0; i < 2000; ++i) {
    const Length range = dice.roll(1, 3);
    const LegalRows ground = randomGround(dice, 14, 8);
    const std::vector<Rect> squares = squaresAt(legalSpots(ground), range);
    const std::optional<Spot> spot = findUnreachable(ground, range, {}, watch);
    const DiscreteProblem problem(ground.area, range, candidateSet(ground, range, watch));
    ASSERT_EQ(!spot, coversAll(ground.area, squares)) << "instance " << i;
    ASSERT_EQ(!spot, !findUnreachable(problem, {}, watch)) << "instance " << i;
    if (!spot) continue;
    ++impossible;
    ASSERT_FALSE(coversAll({{spot->x, spot->x + 1}, {spot->y, spot->y + 1}}, squares));
  }
  EXPECT_GT(impossible, 400);
  EXPECT_LT(impossible, 1600);
}

TEST(CandidateSet, HasOneLegalPositionInEachQuarterOfALegalSquare) {
  Dice dice(5);
  Watch watch;
  for (int i = 0; i < 300; ++i) {
    const Length range = dice.roll(1, 5);
    const LegalRows ground = randomGround(dice, 16, 8);
    const std::vector<Spot> candidates = candidateSet(ground, range, watch);
    ASSERT_EQ(std::set(candidates.begin(), candidates.end()).size(), candidates.size());
    for (const Spot candidate : candidates) ASSERT_TRUE(isLegal(ground, candidate));
    for (const Spot at : legalSpots(ground)) {
      for (const Spot corner :
           {at, {at.x - range, at.y}, {at.x, at.y - range}, Spot{at.x - range, at.y - range}}) {
        const Rect quarter{{corner.x, corner.x + range}, {corner.y, corner.y + range}};
        ASSERT_TRUE(std::ranges::any_of(candidates, [&](Spot s) { return quarter.contains(s); }))
            << "instance " << i;
      }
    }
  }
}

TEST(Checkerboard, IsWithin4OfTheDiscreteOptimumAnd16OfTheOptimum) {
  std::set<int> ratios;
  forCoverableSites(6, 400, [&](const SmallSite& site, Watch& watch) {
    const CheckerboardCover cover = coverByCheckerboard(site.problem, watch);
    ratios.insert(cover.ratio);
    EXPECT_TRUE(coversAll(site.ground.area, squaresOf(site.problem, cover.chosen)));
    EXPECT_EQ(std::set(cover.chosen.begin(), cover.chosen.end()).size(), cover.chosen.size());
    EXPECT_LE(site.discreteOptimum, kCandidateRatio * site.optimum);
    EXPECT_LE(std::ssize(cover.chosen), cover.ratio * site.discreteOptimum);
    EXPECT_LE(std::ssize(cover.chosen), 16 * site.optimum);
  });
  EXPECT_EQ(ratios, (std::set{1, 2, 4}));
}

TEST(Checkerboard, CountsAStationThatTwoCellsChooseOnce) {
  const DiscreteProblem problem({{0, 8}, {0, 4}}, 2, {{0, 2}, {4, 2}, {8, 2}});
  Watch watch;
  EXPECT_EQ(coverByCheckerboard(problem, watch).chosen, (Choice{0, 1, 2}));
}

TEST(Greedy, IsWithinItsRatioOfTheDiscreteOptimum) {
  forCoverableSites(7, 400, [](const SmallSite& site, Watch& watch) {
    const GreedyCover cover = coverGreedily(site.problem, {}, watch);
    EXPECT_TRUE(coversAll(site.ground.area, squaresOf(site.problem, cover.chosen)));
    EXPECT_LE(std::ssize(cover.chosen), cover.ratio * site.discreteOptimum);
  });
}

/// Section 3.3 to the letter, with every face listed by its lower left corner.
Choice plainGreedy(const DiscreteProblem& problem) {
  std::set<Length> columns;
  std::set<Length> rows;
  std::vector<Rect> rects = squaresAt(problem.positions(), problem.range());
  for (std::size_t i = 0; i < problem.cells().size(); ++i) rects.push_back(problem.cells()[i]);
  for (const Rect& rect : rects) {
    const Rect inside = rect.within(problem.area());
    columns.insert({inside.x.begin, inside.x.end});
    rows.insert({inside.y.begin, inside.y.end});
  }
  std::vector<Spot> faces;
  for (const Length x : columns) {
    for (const Length y : rows) {
      if (x < problem.area().x.end && y < problem.area().y.end) faces.push_back({x, y});
    }
  }
  const auto holds = [&](std::size_t position) {
    return [square = problem.square(position)](Spot face) {
      return square.contains(face) && square.contains({face.x + 1, face.y + 1});
    };
  };
  Choice chosen;
  while (!faces.empty()) {
    std::vector<std::ptrdiff_t> gains;
    gains.reserve(problem.positions().size());
    for (std::size_t i = 0; i < problem.positions().size(); ++i) {
      gains.push_back(std::ranges::count_if(faces, holds(i)));
    }
    chosen.push_back(std::ranges::max_element(gains) - gains.begin());
    std::erase_if(faces, holds(chosen.back()));
  }
  return chosen;
}

TEST(Greedy, ChoosesAsIfEveryFaceWereListed) {
  Dice dice(8);
  Watch watch;
  for (int i = 0; i < 200; ++i) {
    const Length range = dice.roll(3, 7);
    const LegalRows ground = randomGround(dice, 30, range);
    if (findUnreachable(ground, range, {}, watch)) continue;
    const DiscreteProblem problem(ground.area, range, candidateSet(ground, range, watch));
    ASSERT_EQ(coverGreedily(problem, {}, watch).chosen, plainGreedy(problem)) << "instance " << i;
  }
}

TEST(SpareStations, AreAllDroppedAndTheCoverHolds) {
  int dropped = 0;
  forCoverableSites(9, 600, [&](const SmallSite& site, Watch& watch) {
    const Choice chosen = coverByCheckerboard(site.problem, watch).chosen;
    const Choice kept = withoutSpareStations(site.problem, chosen, {}, watch);
    dropped += static_cast<int>(chosen.size() - kept.size());
    EXPECT_TRUE(coversAll(site.ground.area, squaresOf(site.problem, kept)));
    for (const std::size_t station : kept) {
      Choice others = kept;
      std::erase(others, station);
      EXPECT_FALSE(coversAll(site.ground.area, squaresOf(site.problem, others)));
    }
  });
  EXPECT_GT(dropped, 10);
}

/// Whether each row of cells could be covered on its own.
bool rowsAreThin(const LegalRows& ground, Length range) {
  return std::ranges::all_of(ground.rows, [&](const std::vector<Interval>& row) {
    std::vector<Rect> reach;
    reach.reserve(row.size());
    for (const Interval stretch : row) reach.push_back(Rect{stretch, {0, 1}}.grown(range));
    return coversAll({ground.area.x, {0, 1}}, reach);
  });
}

TEST(Strips, AreWithin2OfTheOptimumInEitherDirection) {
  std::set<std::pair<bool, bool>> directions;
  forCoverableSites(10, 600, [&](const SmallSite& site, Watch& watch) {
    const StripCover cover = coverByStrips(site.ground, site.range, watch);
    directions.emplace(!cover.westToEast, !cover.southToNorth);
    EXPECT_EQ(!cover.westToEast, rowsAreThin(site.ground, site.range));
    EXPECT_EQ(!cover.southToNorth, rowsAreThin(site.ground.transposed(watch), site.range));
    EXPECT_EQ(cover.stations.empty(), cover.westToEast && cover.southToNorth);
    if (cover.stations.empty()) return;
    for (const Spot station : cover.stations) EXPECT_TRUE(isLegal(site.ground, station));
    EXPECT_TRUE(coversAll(site.ground.area, squaresAt(cover.stations, site.range)));
    EXPECT_LE(std::ssize(cover.stations), kStripsRatio * site.optimum);
  });
  EXPECT_EQ(directions.size(), 4U);
}

TEST(Figure2, NeedsMoreStationsWithEachStepThoughTheAreaStaysThreeRangesWide) {
  Watch watch;
  for (Length steps = 3; steps <= 8; ++steps) {
    const LegalRows band = steppedBand(steps);
    const DiscreteProblem problem(band.area, steps, candidateSet(band, steps, watch));
    const int optimum = leastCover(band.area, squaresAt(legalSpots(band), steps)).value();
    EXPECT_GE(optimum, steps);
    EXPECT_LE(optimum, steps + 2);
    for (const Choice& chosen :
         {coverByCheckerboard(problem, watch).chosen, coverGreedily(problem, {}, watch).chosen}) {
      EXPECT_TRUE(coversAll(band.area, squaresOf(problem, chosen)));
      EXPECT_LE(std::ssize(chosen), 4 * optimum);
    }
  }
}

}  // namespace
}  // namespace stationlayout::paper
