// Makes an incidence smaller without changing its optimum, where every post costs the same.
#pragma once

#include "incidence/incidence.h"
#include "run/watch.h"

namespace stationlayout {

/// Drops each post that reaches nothing, or only what some other post reaches too.
void dropLesserPosts(Incidence& incidence, Watch& watch);

/// What is left to decide of a cover of every target that can be reached.
struct Kernel {
  /// The ids of posts that some least cover has.
  std::vector<int> forced;
  /// They share no post and no target, so their least covers add up.
  std::vector<Incidence> parts;
};

Kernel kernelOf(Incidence incidence, Watch& watch);

}  // namespace stationlayout
