#include "paper/cell_program.h"

#include <cstdint>
#include <numeric>
#include <unordered_map>

#include "paper/classification.h"

namespace stationlayout::paper {
namespace {

/// About 250 MB.
constexpr std::size_t kMostEntries = 1'000'000;
constexpr std::array kSides = {kLeft, kRight, kDown, kUp};
constexpr std::array kCorners = {kLeftDown, kRightDown, kLeftUp, kRightUp};

/// One way to cover a rectangle: some squares, and the least covers of what they leave.
struct Reply {
  Case kind = Case::oneSquare;
  Choice squares;
  std::vector<Rect> remainders;
};

struct Entry {
  /// No cover is smaller.
  int atLeast = 1;
  /// Set once a cover of exactly that size is known.
  std::optional<Reply> reply;
};

struct RectHash {
  std::size_t operator()(const Rect& rect) const {
    std::uint64_t hash = 0;
    for (const Length side : {rect.x.begin, rect.x.end, rect.y.begin, rect.y.end}) {
      hash = (hash ^ (hash >> 29U) ^ static_cast<std::uint64_t>(side)) * 0x9E3779B97F4A7C15U;
    }
    return hash;
  }
};

Case nth(Case first, std::size_t offset) {
  return static_cast<Case>(static_cast<std::size_t>(first) + offset);
}

/// The part of `rect` with this width and height at one of its corners.
Rect partAt(Corner corner, const Rect& rect, Length width, Length height) {
  const Length x = isRight(corner) ? rect.x.end - width : rect.x.begin;
  const Length y = isUp(corner) ? rect.y.end - height : rect.y.begin;
  return {{x, x + width}, {y, y + height}};
}

Rect beyond(Side side, const Bite& bite, Rect rect) {
  if (side == kLeft) rect.x.begin += bite.width;
  if (side == kRight) rect.x.end -= bite.width;
  if (side == kDown) rect.y.begin += bite.height;
  if (side == kUp) rect.y.end -= bite.height;
  return rect;
}

/// The comparison of replies for one rectangle.
struct Contest {
  Rect rect;
  Classification classes;
  Choice squares;
  /// A cover of the rectangle covers each part of it, so their counts are lower bounds.
  int atLeast = 1;
  int toBeat = 1;
  std::optional<Reply> best;

  bool couldWin(int count) const { return std::max(count, atLeast) < toBeat; }
  void accept(int count, Reply reply) {
    toBeat = count;
    best = std::move(reply);
  }
};

class Program {
 public:
  Program(std::span<const Rect> squares, Watch& watch) : squares_(squares), watch_(watch) {}

  /// The size of the least cover of `rect`, or `limit` if that is less.
  int least(const Rect& rect, const Choice& among, int limit) {
    Entry& entry = table_[rect];
    if (entry.reply || entry.atLeast >= limit) return std::min(entry.atLeast, limit);
    watch_.throwIfCancelled();
    throwIfFull();

    Contest contest{rect, classify(rect, squares_, among), {}, std::max(entry.atLeast, 2), limit};
    if (contest.classes.containing) {
      contest.accept(1, {Case::oneSquare, {*contest.classes.containing}});
    }
    contest.squares = contest.classes.squares();
    // The cases do not exclude each other: a square that covers a side may be in no least cover.
    for (const Side side : kSides) trySide(side, contest);
    for (const Corner corner : {kLeftDown, kRightDown}) tryFourCorners(corner, contest);
    for (const Corner corner : kCorners) tryTwoAtCorner(corner, contest);
    entry = {contest.toBeat, std::move(contest.best)};
    return entry.atLeast;
  }

  void collect(const Rect& rect, CellCover& cover) const {
    const Reply& reply = *table_.at(rect).reply;
    cover.chosen.insert(cover.chosen.end(), reply.squares.begin(), reply.squares.end());
    cover.cases.push_back(reply.kind);
    for (const Rect& remainder : reply.remainders) collect(remainder, cover);
  }

 private:
  void throwIfFull() const {
    if (table_.size() <= kMostEntries) return;
    throw Error({Error::Cause::checkerboardTableTooLarge, Method::checkerboard});
  }

  int leastOfPart(const Rect& part, int limit, Contest& contest) {
    const int count = least(part, contest.squares, limit);
    contest.atLeast = std::max(contest.atLeast, count);
    return count;
  }

  /// Case 2: the deepest square over one side, and the rest.
  void trySide(Side side, Contest& contest) {
    const std::optional<Bite>& bite = contest.classes.sides[side];
    if (!bite || !contest.couldWin(2)) return;
    const Rect rest = beyond(side, *bite, contest.rect);
    const int count = 1 + leastOfPart(rest, contest.toBeat - 1, contest);
    if (count < contest.toBeat) {
      contest.accept(count, {nth(Case::left, side), {bite->square}, {rest}});
    }
  }

  /// Case 3: a tall and a wide square at `corner`, and one from the far corner that fills the notch
  /// between them. They leave a rectangle at each of the other two corners. The far square settles
  /// the other two: the tallest and the widest that meet it leave least.
  void tryTwoAtCorner(Corner corner, Contest& contest) {
    const bool right = isRight(corner);
    const bool up = isUp(corner);
    const Rect& rect = contest.rect;
    const Staircase& near = contest.classes.corners[corner];
    for (const Bite& far : contest.classes.corners[cornerAt(!right, !up)].steps()) {
      if (!contest.couldWin(5)) return;
      const Length width = sizeOf(rect.x) - far.width;
      const Length height = sizeOf(rect.y) - far.height;
      const std::optional<Bite> tall = near.tallestOfWidth(width);
      const std::optional<Bite> wide = near.widestOfHeight(height);
      if (!tall || !wide || tall->width >= wide->width) continue;

      const Rect pastWide =
          partAt(cornerAt(!right, up), rect, sizeOf(rect.x) - wide->width, height);
      const Rect pastTall =
          partAt(cornerAt(right, !up), rect, width, sizeOf(rect.y) - tall->height);
      int count = 3 + leastOfPart(pastWide, contest.toBeat - 4, contest);
      // This remainder only grows from step to step.
      if (!contest.couldWin(count + 1)) return;
      count += leastOfPart(pastTall, contest.toBeat - count, contest);
      if (count < contest.toBeat) {
        contest.accept(count, {nth(Case::twoLeftDown, corner),
                               {tall->square, wide->square, far.square},
                               {pastTall, pastWide}});
      }
    }
  }

  /// Case 4: one square at each corner. They leave no hole if they cover the sides and two opposite
  /// ones meet: here the one at `corner` and the far one.
  static void tryFourCorners(Corner corner, Contest& contest) {
    const bool right = isRight(corner);
    const bool up = isUp(corner);
    const std::array<Staircase, 4>& corners = contest.classes.corners;
    const Length width = sizeOf(contest.rect.x);
    const Length height = sizeOf(contest.rect.y);
    for (const Bite& far : corners[cornerAt(!right, !up)].steps()) {
      if (!contest.couldWin(4)) return;
      const auto above = corners[cornerAt(right, !up)].tallestOfWidth(width - far.width);
      const auto beside = corners[cornerAt(!right, up)].widestOfHeight(height - far.height);
      if (!above || !beside) continue;
      const auto near = corners[corner].tallestOfWidth(width - std::min(far.width, beside->width));
      if (near && near->height >= height - std::min(far.height, above->height)) {
        contest.accept(
            4, {Case::fourCorners, {near->square, above->square, beside->square, far.square}});
      }
    }
  }

  std::span<const Rect> squares_;
  Watch& watch_;
  /// References to its entries stay valid while it grows.
  std::unordered_map<Rect, Entry, RectHash> table_;
};

}  // namespace

std::optional<CellCover> coverCell(const Rect& cell, std::span<const Rect> squares, Watch& watch) {
  Choice all(squares.size());
  std::iota(all.begin(), all.end(), 0);
  const Choice useful = classify(cell, squares, all).squares();
  Remainder uncovered(cell);
  for (const std::size_t square : useful) {
    watch.throwIfCancelled();
    uncovered.subtract(squares[square]);
  }
  if (!uncovered.empty()) return {};

  // Most cells take few squares, and a low limit spares them most of the table.
  Program program(squares, watch);
  int limit = 5;
  while (program.least(cell, useful, limit) == limit) limit *= 2;
  CellCover cover;
  program.collect(cell, cover);
  return cover;
}

}  // namespace stationlayout::paper
