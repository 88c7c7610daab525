// A run's link to its caller: cancelling, stopping early, and progress.
#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>

#include "stationlayout/control.h"

namespace stationlayout {

/// Safe to share between threads.
class Watch {
 public:
  explicit Watch(Control control = {}, std::optional<double> timeLimit = {});

  /// For a side job: it ends as this one does, but its progress is not the run's.
  Watch withoutReports() const;

  void throwIfCancelled();
  /// Whether to settle for the best result so far. Throws if the run is cancelled.
  bool shouldStop();
  /// Whether `shouldStop` has ever said yes.
  bool stopped() const { return stopped_; }

  void report(double fraction, std::optional<int> stations = {});

 private:
  Request poll() const;

  Control control_;
  std::optional<double> timeLimit_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopped_ = false;
  std::mutex reporting_;
  Progress progress_;
};

}  // namespace stationlayout
