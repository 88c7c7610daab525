// Section 3.7: squares, classed by the way they meet a rectangle no larger than they are.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "paper/discrete_problem.h"

namespace stationlayout::paper {

enum Side : std::size_t { kLeft, kRight, kDown, kUp };
enum Corner : std::size_t { kLeftDown, kRightDown, kLeftUp, kRightUp };

inline bool isRight(Corner corner) { return corner == kRightDown || corner == kRightUp; }
inline bool isUp(Corner corner) { return corner == kLeftUp || corner == kRightUp; }
inline Corner cornerAt(bool right, bool up) {
  return up ? (right ? kRightUp : kLeftUp) : (right ? kRightDown : kLeftDown);
}

/// The part of the rectangle that one square covers.
struct Bite {
  std::size_t square = 0;
  Length width = 0;
  Length height = 0;
};

/// The bites from one corner that no other contains: by rising width, and so by falling height.
class Staircase {
 public:
  Staircase() = default;
  explicit Staircase(std::vector<Bite> bites);

  std::span<const Bite> steps() const { return steps_; }
  std::optional<Bite> tallestOfWidth(Length atLeast) const;
  std::optional<Bite> widestOfHeight(Length atLeast) const;

 private:
  std::vector<Bite> steps_;
};

/// Only the squares that no other of their class dominates. Some least cover uses no others.
struct Classification {
  /// The class C. If there is such a square, the other classes are left empty.
  std::optional<std::size_t> containing;
  /// The classes L, R, D and U: squares that cover a whole side.
  std::array<std::optional<Bite>, 4> sides;
  /// The classes LD, RD, LU and RU: squares that cover one corner only.
  std::array<Staircase, 4> corners;

  /// All that were kept. They are enough for any part of the rectangle too.
  Choice squares() const;
};

/// Classifies the squares with the indices `among`. None may be smaller than `rect` either way.
Classification classify(const Rect& rect, std::span<const Rect> squares, const Choice& among);

}  // namespace stationlayout::paper
