#pragma once

#include <qgsprocessingfeedback.h>

#include <atomic>
#include <optional>

namespace stationlayout::processing {

/// Hand this to `place` to follow the falling count, and to end the search without losing it.
/// Both calls are safe from any thread.
class SearchFeedback : public QgsProcessingFeedback {
 public:
  /// New stations in the best valid layout so far.
  std::optional<int> bestCount() const {
    const int count = bestCount_;
    return count < 0 ? std::nullopt : std::optional(count);
  }
  /// The run goes on to audit and write the best layout so far, or the first that it finds.
  void stopAndKeepBest() { keepBest_ = true; }

 private:
  friend class Monitor;

  std::atomic<int> bestCount_ = -1;
  std::atomic<bool> keepBest_ = false;
};

}  // namespace stationlayout::processing
