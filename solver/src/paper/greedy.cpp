#include "paper/greedy.h"

#include <cmath>
#include <queue>
#include <unordered_set>

namespace stationlayout::paper {
namespace {

constexpr std::size_t kSquaresPerPoll = 1024;

/// The subdivision's lines across one axis.
class Lines {
 public:
  Lines(const DiscreteProblem& problem, std::span<const Rect> covered, Interval Rect::* axis,
        Watch& watch) {
    std::unordered_set<Length> distinct;
    const auto addSides = [&](const Rect& rect) {
      const Rect inside = rect.within(problem.area());
      if (inside.hasArea()) distinct.insert({(inside.*axis).begin, (inside.*axis).end});
    };
    for (std::size_t i = 0; i < problem.positions().size(); ++i) {
      if (i % kSquaresPerPoll == 0) watch.throwIfCancelled();
      addSides(problem.square(i));
    }
    for (std::size_t i = 0; i < problem.cells().size(); ++i) addSides(problem.cells()[i]);
    for (const Rect& square : covered) addSides(square);
    lines_.assign(distinct.begin(), distinct.end());
    std::ranges::sort(lines_);
  }

  Interval ranksOf(Interval interval) const {
    return {rankOf(interval.begin), rankOf(interval.end)};
  }

 private:
  Length rankOf(Length line) const {
    return std::ranges::lower_bound(lines_, line) - lines_.begin();
  }

  std::vector<Length> lines_;
};

/// The faces that the squares' sides, drawn right across the area, cut it into. There are too many
/// to list. With each coordinate replaced by its rank a face is a unit square, so the faces still
/// uncovered are a few rectangles in each cell, and counting them is measuring an area.
class Subdivision {
 public:
  Subdivision(const DiscreteProblem& problem, std::span<const Rect> covered, Watch& watch)
      : problem_(problem),
        columns_(problem, covered, &Rect::x, watch),
        rows_(problem, covered, &Rect::y, watch) {
    for (std::size_t i = 0; i < problem.cells().size(); ++i) {
      uncovered_.emplace_back(facesOf(problem.cells()[i]));
    }
    for (const Rect& square : covered) {
      watch.throwIfCancelled();
      cover(square);
    }
  }

  Length uncoveredFacesIn(const Rect& square) const {
    const Rect faces = facesOf(square);
    Length count = 0;
    problem_.cells().forEachTileAt(square, [&](std::size_t cell) {
      for (const Rect& piece : uncovered_[cell].pieces()) {
        const Rect both = piece.within(faces);
        if (both.hasArea()) count += sizeOf(both.x) * sizeOf(both.y);
      }
    });
    return count;
  }

  void cover(const Rect& square) {
    const Rect faces = facesOf(square);
    problem_.cells().forEachTileAt(square,
                                   [&](std::size_t cell) { uncovered_[cell].subtract(faces); });
  }

 private:
  Rect facesOf(const Rect& rect) const {
    const Rect inside = rect.within(problem_.area());
    return {columns_.ranksOf(inside.x), rows_.ranksOf(inside.y)};
  }

  const DiscreteProblem& problem_;
  Lines columns_;
  Lines rows_;
  std::vector<Remainder> uncovered_;
};

struct Offer {
  Length faces = 0;
  std::size_t position = 0;

  /// Of equal offers, the earlier position wins.
  bool operator<(const Offer& other) const {
    return faces != other.faces ? faces < other.faces : position > other.position;
  }
};

}  // namespace

GreedyCover coverGreedily(const DiscreteProblem& problem, std::span<const Rect> covered,
                          Watch& watch) {
  Subdivision subdivision(problem, covered, watch);
  std::priority_queue<Offer> offers;
  const std::size_t count = problem.positions().size();
  for (std::size_t i = 0; i < count; ++i) {
    if (i % kSquaresPerPoll == 0) watch.throwIfCancelled();
    const Length faces = subdivision.uncoveredFacesIn(problem.square(i));
    if (faces > 0) offers.push({faces, i});
  }
  if (offers.empty()) return {};

  const auto mostFaces = static_cast<double>(offers.top().faces);
  GreedyCover cover{.ratio = 1 + std::log(mostFaces)};
  // An offer can only fall, so the best one that still holds is the best of all.
  for (std::size_t step = 0; !offers.empty(); ++step) {
    const Offer offer = offers.top();
    offers.pop();
    if (step % kSquaresPerPoll == 0) {
      watch.throwIfCancelled();
      watch.report(0.9 * (1 - static_cast<double>(offer.faces) / mostFaces));
    }
    const Rect square = problem.square(offer.position);
    const Length faces = subdivision.uncoveredFacesIn(square);
    if (faces == offer.faces) {
      subdivision.cover(square);
      cover.chosen.push_back(offer.position);
    } else if (faces > 0) {
      offers.push({faces, offer.position});
    }
  }
  return cover;
}

}  // namespace stationlayout::paper
