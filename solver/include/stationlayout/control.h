// Watching and ending a run.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "stationlayout/error.h"

namespace stationlayout {

enum class Request {
  proceed,
  /// Return the best valid layout so far, or the first one if there is none yet.
  keepBest,
  /// Throw `Cancelled`.
  cancel
};

struct Progress {
  /// From 0 to 1, never falling.
  double fraction = 0;
  /// New stations in the best valid layout so far.
  std::optional<int> stations;
};

struct Control {
  /// Asked many times a second, from several threads at once.
  std::function<Request()> poll;
  /// Called from any thread, but from one at a time.
  std::function<void(const Progress&)> report;
  /// 0: every core. The result does not depend on it.
  int threads = 0;
};

/// Larger problems are refused before anything is allocated for them.
struct Limits {
  /// Cells in the area itself, not in its bounding box.
  static constexpr double cells = 4e9;
  /// Cells along one side of the area's bounding box.
  static constexpr double cellsAcross = 1e7;
  static constexpr double stations = 2e5;
  static constexpr int redundancy = 8;
  static constexpr int stationTypes = 16;
  /// With `Site::sight`: the area's bounding box, in squares whose side is the shortest range.
  static constexpr double squaresInSight = 1e4;
};

struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("The run was cancelled.") {}
};

}  // namespace stationlayout
