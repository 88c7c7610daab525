// Which posts reach which targets. A post is one type of station at one position, and a target is
// a point, or ground that the same posts reach all of.
#pragma once

#include <span>
#include <vector>

namespace stationlayout {

using Lists = std::vector<std::vector<int>>;

struct Incidence {
  /// For each post, its targets, ascending.
  Lists reached;
  /// For each post, its index before any were dropped.
  std::vector<int> ids;
  /// For each target.
  std::vector<double> weights;

  /// For each target, its posts, ascending.
  Lists reachers() const;
  double entries() const;
  double totalWeight() const;
};

/// Numbers the posts.
Incidence incidenceOf(Lists reached, std::vector<double> weights);

/// `posts` are indices into `whole.reached`.
Incidence withPosts(const Incidence& whole, std::span<const int> posts);
void dropTargets(Incidence& incidence, std::span<const int> targets);

/// Drops the targets that no post reaches, and joins those that have the same posts.
void mergeTwins(Incidence& incidence);

}  // namespace stationlayout
