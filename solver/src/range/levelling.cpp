#include "range/levelling.h"

#include <utility>

#include "range/peaks.h"
#include "run/parallel.h"
#include "run/random.h"

namespace stationlayout::range {
namespace {

/// Past these, one look at the peaks takes several milliseconds.
constexpr std::size_t kMostPoints = 20'000;
constexpr std::size_t kMostStations = 1000;
/// At `balanced`, for each lane: the hops for each station, and the most work. Against ranges of
/// 367.52 m ("Tuning" in docs/search.md), no hops gave 368.92, and 60 gave 367.52 too.
constexpr double kHopsPerStation = 15;
constexpr double kMostWork = 1e9;
constexpr std::size_t kLanes = 2;
/// A hop is kept if it needs at most this much more range, so that a lane can leave a basin. 1
/// gave 367.60, and 1.02 gave 367.80.
constexpr double kLeeway = 1.003;
/// Passes over the peaks for one step. 5 gave 367.53, and 60 gave 367.64.
constexpr int kSweeps = 20;

struct Levelled {
  std::vector<Point> positions;
  double radius = kInfinity;
};

std::vector<Point> openPoints(const SiteModel& model) {
  std::vector<Point> points;
  for (const Piece& tile : model.area.tiles()) {
    for (const Point point : tile.points) {
      if (model.existing.countReaching(model.coverage, point, kTolerance / 4) == 0)
        points.push_back(point);
    }
  }
  return points;
}

class Leveller {
 public:
  Leveller(const SiteModel& model, std::uint64_t seed)
      : legal_(model.positions.front()),
        finder_(model.area.outline(), openPoints(model)),
        random_(seed) {}

  double work() const { return work_ + finder_.work(); }

  /// Adds stations at the highest peaks.
  void fillUp(std::vector<Point>& positions, std::size_t count) {
    while (positions.size() < count) {
      const std::vector<Peak>& peaks = finder_.find(positions);
      if (peaks.empty()) return;
      positions.push_back(snap(std::ranges::max(peaks, {}, &Peak::distance).point));
    }
  }

  /// Ends once a step aims for less than `precision` of the radius. It gives up early where it is
  /// unlikely to get below `toBeat`.
  Levelled descend(std::vector<Point> positions, double precision, double toBeat = kInfinity) {
    constexpr int kMostSteps = 400;
    std::vector<Peak> peaks = finder_.find(positions);
    double radius = highest(peaks);
    double aim = 0.1 * radius;
    freedom_.assign(positions.size(), 1);
    for (int step = 0; step < kMostSteps && aim > precision * radius && radius - 20 * aim < toBeat;
         ++step) {
      std::vector<Point> moved = stepFrom(positions, peaks, radius, aim);
      const std::vector<Peak>& next = finder_.find(moved);
      const double gain = radius - highest(next);
      aim *= gain <= 0 ? 0.4 : gain > 0.2 * aim ? 1.5 : 0.95;
      if (gain <= 0) continue;
      radius -= gain;
      peaks = next;
      positions = std::move(moved);
    }
    return {std::move(positions), radius};
  }

  /// Moves one station to a peak, or shakes those near one, or all.
  std::vector<Point> shaken(const Levelled& layout) {
    std::vector<Point> positions = layout.positions;
    const std::vector<Peak>& peaks = finder_.find(positions);
    if (peaks.empty()) return positions;
    const auto anyPeak = [&] { return peaks[random_.below(peaks.size())]; };
    Peak peak = anyPeak();
    // Most single points lie well within the range.
    for (int draw = 0; draw < 50 && peak.distance < 0.9 * layout.radius; ++draw) peak = anyPeak();
    const std::size_t kind = random_.below(3);
    if (kind == 0) {
      positions[random_.below(positions.size())] = snap(peak.point);
      return positions;
    }
    const double strength = layout.radius * (0.3 + 1.5 * random_.share());
    for (Point& position : positions) {
      if (length(position - peak.point) > (kind == 1 ? 2.5 : 8) * layout.radius) continue;
      const double across = random_.share() - 0.5;
      position = snap(position + strength * Point{across, random_.share() - 0.5});
    }
    return positions;
  }

 private:
  static double highest(std::span<const Peak> peaks) {
    return peaks.empty() ? 0 : std::ranges::max(peaks, {}, &Peak::distance).distance;
  }

  Point snap(Point point) {
    work_ += 20;
    return legal_.nearest(point)->nearestTo(point);
  }

  /// The shortest move that brings all peaks down to one level, as far as their slopes tell. The
  /// level starts `aim` below the radius, and yields to peaks that resist (Hildreth, 1957).
  std::vector<Point> stepFrom(std::vector<Point> positions, std::span<const Peak> peaks,
                              double radius, double aim) {
    high_.clear();
    for (const Peak& peak : peaks) {
      if (peak.distance > radius - 10 * aim) high_.push_back(peak);
    }
    const double yield = 1.0 / positions.size();
    double level = radius - aim;
    moves_.assign(positions.size(), {});
    pulls_.assign(high_.size(), 0);
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      for (std::size_t i = 0; i < high_.size(); ++i) {
        double excess = high_[i].distance - level;
        double ease = yield;
        for (const auto [station, direction] : high_[i].slopes) {
          excess += dot(direction, moves_[station]);
          ease += freedom_[station] * squaredLength(direction);
        }
        const double pull = std::max(-pulls_[i], excess / ease);
        if (pull == 0) continue;
        pulls_[i] += pull;
        level += yield * pull;
        for (const auto [station, direction] : high_[i].slopes)
          moves_[station] = moves_[station] - pull * freedom_[station] * direction;
      }
    }
    work_ += 8.0 * kSweeps * high_.size();
    for (std::size_t i = 0; i < positions.size(); ++i) {
      const Point wanted = positions[i] + moves_[i];
      positions[i] = snap(wanted);
      // A station that the keep-out holds back leaves more of the next step to the others.
      freedom_[i] = positions[i] == wanted ? std::min(1.0, 2 * freedom_[i]) : freedom_[i] / 4;
    }
    return positions;
  }

  const Positions& legal_;
  PeakFinder finder_;
  Random random_;
  std::vector<double> freedom_;
  std::vector<Peak> high_;
  std::vector<Point> moves_;
  std::vector<double> pulls_;
  double work_ = 0;
};

Levelled hopFrom(Levelled best, Leveller& leveller, Effort effort, Watch& watch) {
  const double scale = effort == Effort::fast ? 0.1 : effort == Effort::balanced ? 1 : 10;
  const double hops = scale * kHopsPerStation * best.positions.size();
  Levelled now = best;
  for (int hop = 0; hop < hops && leveller.work() < scale * kMostWork && !watch.shouldStop();
       ++hop) {
    const double toBeat = kLeeway * now.radius;
    Levelled next = leveller.descend(leveller.shaken(now), 2e-5, toBeat);
    if (next.radius < toBeat) now = std::move(next);
    if (now.radius < best.radius) best = now;
  }
  return best;
}

}  // namespace

bool canLevel(const SiteModel& model) {
  const Site& site = model.site;
  const bool hasGround = !model.area.outline().edges().empty();
  return site.shape == Shape::circle && !site.candidates && site.redundancy == 1 &&
         (!hasGround || site.existing.empty()) && site.demand.size() <= kMostPoints;
}

std::vector<Station> level(const SiteModel& model, std::span<const Station> start,
                           const Options& options, bool hops, Watch& watch) {
  if (std::cmp_greater(*options.maxStations, kMostStations)) return {start.begin(), start.end()};
  std::vector<Point> positions(start.size());
  std::ranges::transform(start, positions.begin(), &Station::position);
  std::vector<Levelled> results(hops ? kLanes : 1);
  parallelFor(results.size(), [&](std::size_t lane) {
    Leveller leveller(model, options.seed * kLanes + lane);
    std::vector<Point> own = positions;
    leveller.fillUp(own, *options.maxStations);
    Levelled levelled = leveller.descend(std::move(own), 2e-5);
    if (hops) levelled = hopFrom(std::move(levelled), leveller, options.effort, watch);
    results[lane] = leveller.descend(std::move(levelled.positions), 1e-8);
  });
  std::vector<Station> stations;
  for (const Point position : std::ranges::min_element(results, {}, &Levelled::radius)->positions) {
    if (std::ranges::find(stations, position, &Station::position) == stations.end())
      stations.push_back({position});
  }
  return stations;
}

}  // namespace stationlayout::range
