#include "search/swept_strips.h"

#include <map>
#include <utility>

namespace stationlayout::search {
namespace {

using Stretch = std::pair<double, double>;

class Sweep {
 public:
  Sweep(const Problem& problem, double Point::* along)
      : area_(problem.model.area),
        positions_(problem.model.positions[problem.types().front()]),
        range_(problem.rangeOf(problem.types().front())),
        along_(along),
        across_(along == &Point::x ? &Point::y : &Point::x) {
    const double breadth = area_.bounds().max.*across_ - area_.bounds().min.*across_;
    pitch_ = breadth / std::max(1, ceilToCell((breadth - kTolerance) / (2 * range_)));
  }

  std::vector<Point> points() const {
    std::vector<Point> points;
    for (auto& [strip, stretches] : stretchesOfStrips()) {
      const double middle = area_.bounds().min.*across_ + (strip + 0.5) * pitch_;
      std::ranges::sort(stretches);
      double covered = -kInfinity;
      for (const auto& [begin, end] : stretches) {
        for (covered = std::max(covered, begin); covered < end - kTolerance;) {
          const std::optional<Point> next = farthestOn(covered, middle);
          if (next) points.push_back(*next);
          covered = (next ? (*next).*along_ : covered) + range_;
        }
      }
    }
    return points;
  }

 private:
  std::map<CellIndex, std::vector<Stretch>> stretchesOfStrips() const {
    std::map<CellIndex, std::vector<Stretch>> stretches;
    const double origin = area_.bounds().min.*across_;
    for (const Piece& tile : area_.tiles()) {
      const Box box = tile.box.grown(-kTolerance);
      for (CellIndex strip = floorToCell((box.min.*across_ - origin) / pitch_);
           strip * pitch_ < box.max.*across_ - origin; ++strip) {
        stretches[strip].emplace_back(tile.box.min.*along_, tile.box.max.*along_);
      }
    }
    return stretches;
  }

  /// A legal position that spans the strip and reaches back to `covered`.
  std::optional<Point> farthestOn(double covered, double middle) const {
    constexpr int kSteps = 256;
    const double play = std::max(0.0, range_ - pitch_ / 2);
    for (int step = 0; step < kSteps; ++step) {
      Point front;
      front.*along_ = covered + range_ * (1 - 2.0 * step / kSteps);
      front.*across_ = middle;
      Point probe = front;
      probe.*along_ -= play;
      if (const auto legal = positions_.nearest(probe, play + kTolerance / 4)) {
        const Point position = legal->nearestTo(front);
        if (position.*along_ + range_ > covered + range_ / kSteps) return position;
      }
    }
    return {};
  }

  const TiledArea& area_;
  const Positions& positions_;
  double range_;
  double Point::* along_;
  double Point::* across_;
  double pitch_;
};

}  // namespace

std::vector<Point> sweptStrips(const Problem& problem, double Point::* axis) {
  return Sweep(problem, axis).points();
}

}  // namespace stationlayout::search
