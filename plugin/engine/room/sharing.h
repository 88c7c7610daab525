// The pen of each station, for stations that are on the move.
#pragma once

#include <vector>

#include "engine/audit/auditor.h"
#include "engine/room/duties.h"
#include "engine/room/pen.h"
#include "engine/room/walls.h"

namespace stationlayout::engine {

/// Keeps references to the auditor and the tasks.
class Sharing {
 public:
  /// The ground to keep covered is what `findings` cover, less the inner half of the fringe.
  Sharing(const Auditor& auditor, const Survey& survey, const Findings& findings,
          const Tasks& tasks);
  /// `nearGround_` points to `required_`.
  Sharing(Sharing&&) = delete;

  /// Shares that ground out anew. A station that claims more room gets less of it.
  void shareAmong(std::span<const StationRecord> stations, std::span<const double> claims);

  /// By how much a corner of the station's share is out of its reach. Negative if none is.
  double overreachOf(std::size_t index, const StationRecord& station) const;

  /// True for walls within `horizon` of the station. Threads may ask for different ones.
  Pen penOf(std::size_t index, std::span<const StationRecord> stations, double horizon);

  /// Whether it must stay within its tolerance of where it is.
  bool isHeld(std::size_t index) const { return isHeld_[index]; }
  void hold(std::size_t index) { isHeld_[index] = true; }
  const std::vector<std::size_t>& neighboursOf(std::size_t index) const {
    return neighbours_[index];
  }

 private:
  double toleranceOf(const StationRecord& station) const;
  double reachOf(const StationRecord& station) const;
  void addSeparation(std::size_t index, std::span<const StationRecord> stations, Pen& pen) const;

  const Auditor& auditor_;
  const Scene& scene_;
  const Tasks& tasks_;
  Region required_;
  std::vector<NearGround> nearGround_;
  std::vector<bool> isPlanned_;
  std::vector<bool> isHeld_;
  std::vector<Duty> duties_;
  std::vector<Walls> walls_;
  std::vector<std::vector<std::size_t>> neighbours_;
  /// Where the stations were when their neighbours were listed.
  std::vector<Point> listedAt_;
};

}  // namespace stationlayout::engine
