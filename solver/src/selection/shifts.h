// For a post, the others that reach nearly the same targets.
#pragma once

#include <span>

#include "incidence/incidence.h"

namespace stationlayout::selection {

/// What changes when a station goes over to `post`.
struct Shift {
  int post = 0;
  std::span<const int> won;
  std::span<const int> lost;
};

/// Finds a post's shifts when they are first asked for.
class Shifts {
 public:
  /// Keeps references to both.
  Shifts(const Lists& reached, const Lists& reachers);

  /// Valid until the next call.
  std::span<const Shift> of(int post) {
    if (!known_[post].isFound) find(post);
    return known_[post].shifts;
  }
  /// Entries visited so far.
  double work() const { return work_; }

 private:
  struct Known {
    bool isFound = false;
    std::vector<Shift> shifts;
    /// What `shifts` refer to.
    std::vector<int> targets;
  };

  void find(int post);
  std::vector<int> likelyNeighbours(int post);

  const Lists* reached_;
  const Lists* reachers_;
  std::vector<Known> known_;
  /// Zero between calls.
  std::vector<int> shared_;
  std::size_t stored_ = 0;
  double work_ = 0;
};

}  // namespace stationlayout::selection
