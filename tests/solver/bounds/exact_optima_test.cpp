// Random small towns in whole metres, against the optimum that brute force or Cbc finds.
//
// With squares, rounding every station of a layout down to whole metres keeps it safe and complete,
// so the optimum over whole positions is the true one. With circles it is the size of a valid
// layout.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <string>

#include "solver/bounds/trial.h"

namespace stationlayout::bounds {
namespace {

constexpr int kSide = 18;
constexpr double kRange = 4;
constexpr double kSetback = 1;

/// For each required square metre, the positions that reach all of it.
using Rows = std::set<std::vector<int>>;

Point wholePoint(Dice& dice) { return {1.0 * dice.below(kSide + 1), 1.0 * dice.below(kSide + 1)}; }

Site randomTown(Dice& dice, Shape shape) {
  Site site{.area = {rectangle({}, kSide, kSide)},
            .shape = shape,
            .types = {{kRange, kSetback}},
            .resolution = 0.25};
  for (int i = 3 + dice.below(5); i > 0; --i) {
    const Point corner = wholePoint(dice);
    const double width = 1 + dice.below(6);
    site.footprints.push_back({rectangle(corner, width, 1 + dice.below(6))});
  }
  return site;
}

bool isSafe(const Site& site, Point p) {
  return std::ranges::all_of(site.footprints, [&](const Footprint& footprint) {
    return Metric(site.shape).length(boundsOf(footprint.outline).nearestTo(p) - p) >= kSetback;
  });
}

/// Waives the square metres that no position reaches.
Rows requireWhatIsReached(Trial& trial, const std::vector<Point>& positions) {
  const int cells = static_cast<int>(std::lround(1 / trial.problem.waivedGrid.cellSize));
  Rows rows;
  std::vector<CellRun> waived;
  for (int metre = 0; metre < kSide * kSide; ++metre) {
    const CellRun square{metre / kSide, metre % kSide, metre % kSide + 1};
    std::vector<int> row;
    for (int i = 0; i < std::ssize(positions); ++i) {
      const Point farthest = Grid{}.boxOf(square).farthestOffset(positions[i]);
      if (Metric(trial.site.shape).length(farthest) <= kRange) row.push_back(i);
    }
    for (int line = 0; row.empty() && line < cells; ++line) {
      waived.push_back({square.row * cells + line, square.begin * cells, square.end * cells});
    }
    if (!row.empty()) rows.insert(row);
  }
  trial.problem.waived = trial.problem.partlyWaived = CellSet(waived);
  return rows;
}

int optimumByBruteForce(const Rows& rows, int positions) {
  std::vector<unsigned> masks;
  for (const std::vector<int>& row : rows) {
    masks.push_back(0);
    for (const int position : row) masks.back() |= 1U << position;
  }
  int best = positions;
  for (unsigned chosen = 0; chosen < 1U << positions; ++chosen) {
    if (std::ranges::all_of(masks, [&](unsigned mask) { return (mask & chosen) != 0; })) {
      best = std::min(best, std::popcount(chosen));
    }
  }
  return best;
}

void writeProgram(const Rows& rows, int positions, const std::filesystem::path& path) {
  std::ofstream program(path);
  program << "Minimize\n";
  for (int i = 0; i < positions; ++i) program << " + x" << i << '\n';
  program << "Subject To\n";
  for (const std::vector<int>& row : rows) {
    for (const int i : row) program << " + x" << i;
    program << " >= 1\n";
  }
  program << "Binary\n";
  for (int i = 0; i < positions; ++i) program << " x" << i << '\n';
  program << "End\n";
}

/// Cbc runs as a separate program, since its licence does not mix with the GPL.
int optimumByCbc(const Rows& rows, int positions) {
  const auto folder = std::filesystem::temp_directory_path() / ("cbc" + std::to_string(getpid()));
  std::filesystem::create_directory(folder);
  writeProgram(rows, positions, folder / "cover.lp");
  setenv("CBC_FOLDER", folder.c_str(), 1);
  // NOLINTNEXTLINE(bugprone-command-processor): a fixed command.
  EXPECT_EQ(std::system("cd \"$CBC_FOLDER\" && cbc cover.lp solve solution answer >log"), 0);
  std::string verdict;
  std::getline(std::ifstream(folder / "answer"), verdict);
  std::filesystem::remove_all(folder);
  EXPECT_TRUE(verdict.starts_with("Optimal")) << verdict;
  return static_cast<int>(std::lround(std::stod(verdict.substr(verdict.rfind(' ')))));
}

struct Totals {
  void add(int bound, int optimum, int seed) {
    EXPECT_LE(bound, optimum) << "seed " << seed;
    bounds += bound;
    optima += optimum;
  }
  double ratio() const { return 1.0 * bounds / optima; }

  int bounds = 0;
  int optima = 0;
};

Totals againstCbc(Shape shape, int sites) {
  Totals totals;
  for (int seed = 0; seed < sites; ++seed) {
    Dice dice(seed);
    Trial trial(randomTown(dice, shape));
    std::vector<Point> positions;
    for (int y = 0; y <= kSide; ++y) {
      for (int x = 0; x <= kSide; ++x) positions.push_back({1.0 * x, 1.0 * y});
    }
    std::erase_if(positions, [&](Point p) { return !isSafe(trial.site, p); });
    const Rows rows = requireWhatIsReached(trial, positions);
    totals.add(trial.bound(), optimumByCbc(rows, static_cast<int>(positions.size())), seed);
  }
  return totals;
}

class ExactOptima : public testing::Test {
  void SetUp() override {
    if (kFewSites) GTEST_SKIP() << "too many sites for ThreadSanitizer";
  }
};

TEST_F(ExactOptima, SquaresAnywhere) { EXPECT_GE(againstCbc(Shape::square, 16).ratio(), 0.95); }

TEST_F(ExactOptima, CirclesAtWholeMetres) { EXPECT_GE(againstCbc(Shape::circle, 4).ratio(), 0.65); }

TEST_F(ExactOptima, SquaresOnCandidates) {
  Totals totals;
  for (int seed = 0; seed < 16; ++seed) {
    Dice dice(seed);
    Site site = randomTown(dice, Shape::square);
    site.candidates.emplace();
    std::vector<Point> safe;
    while (safe.size() < 14) {
      site.candidates->push_back(wholePoint(dice));
      if (isSafe(site, site.candidates->back())) safe.push_back(site.candidates->back());
    }
    Trial trial(site);
    const Rows rows = requireWhatIsReached(trial, safe);
    totals.add(trial.bound(), optimumByBruteForce(rows, 14), seed);
  }
  EXPECT_GE(totals.ratio(), 0.9);
}

}  // namespace
}  // namespace stationlayout::bounds
