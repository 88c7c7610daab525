// Small sites in whole numbers, and their exact answers by brute force.
#pragma once

#include <functional>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "paper/discrete_problem.h"
#include "paper/legal_rows.h"

namespace stationlayout::paper {

/// The same numbers with any standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  Length roll(Length least, Length most) {
    return least + static_cast<Length>(engine_() % (most - least + 1));
  }

 private:
  std::mt19937_64 engine_;
};

/// On cells of side 1.
LegalRows groundOf(Length width, Length height,
                   const std::function<bool(Length column, Length row)>& isBlocked);
/// From half of `longestSide` to all of it each way, with a few blocks that may jut out.
LegalRows randomGround(Dice& dice, Length longestSide, Length longestBlock);
/// The paper's Figure 2: three ranges each way, and a diagonal band whose sides have `range` steps
/// each. The cells at its two ends are legal.
LegalRows steppedBand(Length range);

bool isLegal(const LegalRows& ground, Spot spot);
/// With whole sides and a whole range, some optimal layout stands on these.
std::vector<Spot> legalSpots(const LegalRows& ground);
std::vector<Rect> squaresAt(std::span<const Spot> spots, Length range);
std::vector<Rect> squaresOf(const DiscreteProblem& problem, const Choice& chosen);

/// Looks at each unit square of `area`.
bool coversAll(const Rect& area, std::span<const Rect> squares);
/// The size of the least cover, if there is a cover. The squares' sides may cut `area` into at most
/// 1024 faces.
std::optional<int> leastCover(const Rect& area, std::span<const Rect> squares);

}  // namespace stationlayout::paper
