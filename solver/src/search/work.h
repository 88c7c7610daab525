// How much a phase of the search may do, and how it tells of its progress.
#pragma once

#include <cstddef>
#include <cstdint>

#include "run/watch.h"

namespace stationlayout::search {

struct Work {
  /// Steps of the search for each station of the layout.
  double stepsPerStation = 0;
  std::uint64_t seed = 1;
  /// The stretch of the run's progress that this work takes up.
  double from = 0;
  double to = 1;
  Watch* watch = nullptr;
  /// How many first layouts are raced.
  std::size_t starts = 2;
  /// See `Inspector`. A thinner one takes more steps to settle, and admits tighter layouts. Against
  /// 249.75 stations ("Tuning" in docs/search.md), 0.0003 gave 250 and 0.006 gave 250.25.
  double margin = 0.0015;
  /// Whether work ends where it has ceased to gain, and not only when the steps are spent.
  bool isThrifty = false;

  /// The stretch of it from share `begin` to share `end`, with a seed of its own.
  Work part(double begin, double end) const {
    Work part = *this;
    part.stepsPerStation *= end - begin;
    part.seed = seed * 31 + static_cast<std::uint64_t>(1000 * end);
    part.from = from + begin * (to - from);
    part.to = from + end * (to - from);
    return part;
  }
  void report(double done, std::size_t stations) const {
    watch->report(from + done * (to - from), static_cast<int>(stations));
  }
};

}  // namespace stationlayout::search
