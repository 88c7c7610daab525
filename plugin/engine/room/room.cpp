#include "engine/room/room.h"

#include <algorithm>

#include "engine/room/sharing.h"

namespace stationlayout::engine {
namespace {

constexpr int kRoundsToCentre = 12;
/// An overreach of less than this is rounding.
constexpr double kRounding = 1e-6;

bool isInCellOf(const Raster& raster, Point point) {
  const auto indexOf = [&](double offset) {
    return static_cast<std::int32_t>(std::floor(offset / raster.cellSize));
  };
  const std::int32_t row = indexOf(point.y - raster.origin.y);
  const std::int32_t column = indexOf(point.x - raster.origin.x);
  const auto run =
      std::ranges::upper_bound(raster.runs, std::pair(row, column), {},
                               [](const CellRun& r) { return std::pair(r.row, r.end); });
  return run != raster.runs.end() && run->row == row && run->begin <= column;
}

class RoomMaker {
 public:
  RoomMaker(const Auditor& auditor, const Survey& survey, const Findings& findings,
            const Tasks& tasks)
      : scene_(auditor.scene()),
        keepOut_(survey.keepOut),
        tasks_(tasks),
        sharing_(auditor, survey, findings, tasks),
        stations_(findings.stations),
        claims_(stations_.size()) {
    // Only rounding, or stations that count as one, can leave a corner out of reach from the start.
    for (const std::size_t i : overreaching(1e-3)) sharing_.hold(i);
  }

  /// Each station claims room, and is pushed by all that overlaps its claim, as if by springs. The
  /// springs stiffen, so that the overlaps fade. A station whose room costs its neighbours much
  /// ends with less, where equal shares would leave a whole chain of them with next to none.
  void relax(const std::vector<bool>& mayMove) {
    // On Koenji's fast layout, equal shares gave a median of 0.7 m, 200 rounds 0.9 m, and 500 1.0
    // m.
    const int rounds = std::clamp<int>(100'000 / (stations_.size() + 1), 100, 400);
    constexpr double kMomentum = 0.9;
    constexpr double kRate = 0.7;
    // In metres, or less for a short range. Past the most, room is left to the neighbours.
    const double unit =
        std::min(1.0, std::ranges::min(scene_.site.types, {}, &StationType::range).range / 100);
    const double leastClaim = 0.1 * unit;
    const double mostClaim = 1.2 * unit;
    std::vector<Point> speeds(stations_.size());
    std::vector<double> growths(stations_.size());
    for (int round = 0; round < rounds; ++round) {
      const double softness = 2 * unit * std::pow(0.01, 1.0 * round / rounds);
      moveAll([&](std::size_t i, const Pen& pen) {
        const Point here = stations_[i].position;
        const Strain strain = pen.strainAt(here, claims_[i]);
        const double rate = kRate / (1 + strain.contacts);
        const double urge = softness * 3 / (2 + claims_[i] / unit);
        growths[i] = kMomentum * growths[i] + rate * (urge - strain.load);
        const double wanted = claims_[i] + growths[i];
        claims_[i] = std::clamp(wanted, leastClaim, mostClaim);
        if (claims_[i] != wanted) growths[i] = 0;
        Point& speed = speeds[i];
        speed = {kMomentum * speed.x + rate * strain.push.x,
                 kMomentum * speed.y + rate * strain.push.y};
        // Closed cells have straight sides, along which it may still slide.
        for (const Point step : {speed, Point{speed.x, 0}, Point{0, speed.y}}) {
          const Point next = plus(here, step);
          const auto keeps = [&](const HalfPlane& side) {
            return side.depthOf(next) >= side.margin;
          };
          if (!mayMove[i] || norm(step) > 1 || !std::ranges::all_of(pen.sides, keeps) ||
              isInCellOf(keepOut_, next))
            continue;
          speed = step;
          return next;
        }
        speed = {};
        return here;
      });
      tasks_.report(0.9 * round / rounds);
    }
  }

  /// Each goes to the most room in its own pen.
  void centre(const std::vector<bool>& mayMove) {
    for (int round = 0; round < kRoundsToCentre; ++round) {
      moveAll([&](std::size_t i, const Pen& pen) {
        const Point here = stations_[i].position;
        return mayMove[i]
                   ? pen.roomiestFrom(here, [&](Point p) { return !isInCellOf(keepOut_, p); })
                   : here;
      });
    }
  }

  /// Evens the claims out until each station reaches its share. Returns those that still do not.
  std::vector<std::size_t> settleClaims() {
    constexpr int kAttempts = 6;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const std::vector<std::size_t> strained = overreaching(kRounding);
      if (strained.empty()) return {};
      for (const std::size_t i : strained) {
        const double own = claims_[i];
        for (const std::size_t other : sharing_.neighboursOf(i))
          claims_[other] = std::min(claims_[other], std::max(own, claims_[other] / 2));
      }
    }
    std::ranges::fill(claims_, 0);
    return overreaching(kRounding);
  }

  void restart(const std::vector<StationRecord>& stations) {
    stations_ = stations;
    std::ranges::fill(claims_, 0);
  }

  const Sharing& sharing() const { return sharing_; }

  std::vector<StationRecord> withSiting() {
    for (const std::size_t i : overreaching(1e-3)) sharing_.hold(i);
    std::vector<StationRecord> result = stations_;
    tasks_.forEach(stations_.size(), 8, [&](std::size_t i) {
      StationRecord& station = result[i];
      if (station.existing) return;
      const Pen pen = sharing_.penOf(i, stations_, kInfinity);
      station.siting = {{pen.outlineAbout(station.position)}};
      const double room = std::max(0.0, -signedDistance(station.position, station.siting));
      station.room = scene_.crs.groundClearance(room);
      if (*station.room < station.tolerance + kNoRoom)
        station.pinnedBy = pen.pinsAt(station.position);
    });
    return result;
  }

 private:
  /// Shares the ground out, and returns those whose share is out of their reach by more than
  /// `limit`.
  std::vector<std::size_t> overreaching(double limit) {
    sharing_.shareAmong(stations_, claims_);
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < stations_.size(); ++i) {
      if (!sharing_.isHeld(i) && sharing_.overreachOf(i, stations_[i]) > limit) found.push_back(i);
    }
    return found;
  }

  /// All at once, so that the threads do not matter.
  void moveAll(const std::function<Point(std::size_t, const Pen&)>& placeOf) {
    constexpr double kHorizon = 4;
    sharing_.shareAmong(stations_, claims_);
    std::vector<Point> places(stations_.size());
    tasks_.forEach(stations_.size(), 16, [&](std::size_t i) {
      const StationRecord& station = stations_[i];
      places[i] = station.existing || sharing_.isHeld(i)
                      ? station.position
                      : placeOf(i, sharing_.penOf(i, stations_, station.tolerance + kHorizon));
    });
    for (std::size_t i = 0; i < stations_.size(); ++i) stations_[i].position = places[i];
  }

  const Scene& scene_;
  const Raster& keepOut_;
  const Tasks& tasks_;
  Sharing sharing_;
  std::vector<StationRecord> stations_;
  /// The room beyond its tolerance that each station asks for.
  std::vector<double> claims_;
};

}  // namespace

std::vector<StationRecord> makeRoom(const Auditor& auditor, const Survey& survey,
                                    const Findings& findings,
                                    const std::function<bool(const StationRecord&)>& mayMove,
                                    const Control& control) {
  const Tasks tasks(control);
  RoomMaker maker(auditor, survey, findings, tasks);
  std::vector<bool> movable;
  movable.reserve(findings.stations.size());
  for (const StationRecord& station : findings.stations) movable.push_back(mayMove(station));

  // Springs may leave a hole. Then they are tried once more without the stations around it.
  const Site& site = auditor.scene().site;
  std::vector<bool> loose = movable;
  for (int attempt = 0; attempt < 2 && site.shape == Shape::circle && site.redundancy == 1;
       ++attempt) {
    maker.relax(loose);
    maker.centre(movable);
    const std::vector<std::size_t> strained = maker.settleClaims();
    if (strained.empty()) return maker.withSiting();
    for (const std::size_t i : strained) {
      loose[i] = false;
      for (const std::size_t other : maker.sharing().neighboursOf(i)) loose[other] = false;
    }
    maker.restart(findings.stations);
  }
  maker.centre(movable);
  return maker.withSiting();
}

}  // namespace stationlayout::engine
