#include "solver/paper/oracles.h"

#include <bitset>
#include <cstdlib>
#include <set>
#include <unordered_map>

namespace stationlayout::paper {
namespace {

using Faces = std::bitset<1024>;

bool holdsUnitSquare(const Rect& rect, Length x, Length y) {
  return rect.contains({x, y}) && rect.contains({x + 1, y + 1});
}

/// Where the faces begin along one axis.
std::set<Length> cuts(const Rect& area, std::span<const Rect> squares, Interval Rect::* axis) {
  std::set<Length> found = {(area.*axis).begin};
  for (const Rect& square : squares) {
    for (const Length side : {(square.*axis).begin, (square.*axis).end}) {
      if (side > (area.*axis).begin && side < (area.*axis).end) found.insert(side);
    }
  }
  return found;
}

/// Tries each set that holds the first face left.
int fewestSets(const Faces& left, std::size_t first, std::span<const Faces> sets,
               std::unordered_map<Faces, int>& known) {
  if (left.none()) return 0;
  if (const auto found = known.find(left); found != known.end()) return found->second;
  while (!left[first]) ++first;
  int fewest = static_cast<int>(sets.size());
  for (const Faces& set : sets) {
    if (set[first]) fewest = std::min(fewest, 1 + fewestSets(left & ~set, first, sets, known));
  }
  return known[left] = fewest;
}

}  // namespace

LegalRows groundOf(Length width, Length height,
                   const std::function<bool(Length, Length)>& isBlocked) {
  LegalRows ground{{{0, width}, {0, height}}};
  for (Length y = 0; y < height; ++y) {
    std::vector<Interval>& row = ground.rows.emplace_back();
    for (Length x = 0; x < width; ++x) {
      if (isBlocked(x, y)) continue;
      if (row.empty() || row.back().end < x) row.push_back({x, x});
      ++row.back().end;
    }
  }
  return ground;
}

LegalRows randomGround(Dice& dice, Length longestSide, Length longestBlock) {
  const Length width = dice.roll(longestSide / 2, longestSide);
  const Length height = dice.roll(longestSide / 2, longestSide);
  std::vector<Rect> blocks(dice.roll(0, 8));
  for (Rect& block : blocks) {
    const Spot corner{dice.roll(-1, width), dice.roll(-1, height)};
    block = {{corner.x, corner.x + dice.roll(1, longestBlock)},
             {corner.y, corner.y + dice.roll(1, longestBlock)}};
  }
  return groundOf(width, height, [&](Length x, Length y) {
    return std::ranges::any_of(blocks,
                               [&](const Rect& block) { return holdsUnitSquare(block, x, y); });
  });
}

LegalRows steppedBand(Length range) {
  const Length side = 3 * range;
  return groundOf(side, side, [&](Length x, Length y) {
    return std::abs(x - y) < 2 * range && x + y > 0 && x + y < 2 * side - 2;
  });
}

bool isLegal(const LegalRows& ground, Spot spot) {
  for (std::size_t row = 0; row < ground.rows.size(); ++row) {
    for (const Interval stretch : ground.rows[row]) {
      if (Rect{stretch, ground.heightOf(row)}.contains(spot)) return true;
    }
  }
  return false;
}

std::vector<Spot> legalSpots(const LegalRows& ground) {
  std::vector<Spot> spots;
  for (Length y = 0; y <= ground.area.y.end; ++y) {
    for (Length x = 0; x <= ground.area.x.end; ++x) {
      if (isLegal(ground, {x, y})) spots.push_back({x, y});
    }
  }
  return spots;
}

std::vector<Rect> squaresAt(std::span<const Spot> spots, Length range) {
  std::vector<Rect> squares;
  for (const Spot spot : spots) squares.push_back(Rect::around(spot, range));
  return squares;
}

std::vector<Rect> squaresOf(const DiscreteProblem& problem, const Choice& chosen) {
  std::vector<Rect> squares;
  for (const std::size_t position : chosen) squares.push_back(problem.square(position));
  return squares;
}

bool coversAll(const Rect& area, std::span<const Rect> squares) {
  for (Length y = area.y.begin; y < area.y.end; ++y) {
    for (Length x = area.x.begin; x < area.x.end; ++x) {
      const auto holds = [&](const Rect& square) { return holdsUnitSquare(square, x, y); };
      if (std::ranges::none_of(squares, holds)) return false;
    }
  }
  return true;
}

std::optional<int> leastCover(const Rect& area, std::span<const Rect> squares) {
  std::vector<Faces> sets(squares.size());
  Faces all;
  std::size_t face = 0;
  const std::set<Length> columns = cuts(area, squares, &Rect::x);
  for (const Length y : cuts(area, squares, &Rect::y)) {
    for (const Length x : columns) {
      all.set(face);
      for (std::size_t i = 0; i < sets.size(); ++i) {
        sets[i][face] = holdsUnitSquare(squares[i], x, y);
      }
      if (std::ranges::none_of(sets, [&](const Faces& set) { return set[face]; })) return {};
      ++face;
    }
  }
  std::unordered_map<Faces, int> known;
  return fewestSets(all, 0, sets, known);
}

}  // namespace stationlayout::paper
