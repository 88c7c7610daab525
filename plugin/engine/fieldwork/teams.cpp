#include "engine/fieldwork/teams.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "engine/base/tasks.h"

namespace stationlayout::engine {
namespace {

using Members = std::span<std::size_t>;

struct Cloud {
  Point centre;
  /// The sum of the squared distances to the centre.
  double spread = 0;
  double radius = 0;
};

class Splitter {
 public:
  Splitter(std::span<const Point> points, const Control& control)
      : points_(points), control_(control), order_(points.size()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  std::vector<Group> split(int count) {
    bisect(order_, count);
    constexpr int kMostRounds = 30;
    for (int round = 0; round < kMostRounds && redrawBorders(); ++round) {
    }
    std::ranges::sort(groups_, {}, [&](Members group) {
      return std::pair(-cloudOf(group).centre.y, group.front());
    });
    std::vector<Group> groups;
    for (const Members group : groups_) {
      std::ranges::sort(group);
      groups.emplace_back(group.begin(), group.end());
    }
    return groups;
  }

 private:
  Cloud cloudOf(Members members) const {
    Cloud cloud;
    for (const std::size_t i : members) {
      cloud.centre.x += points_[i].x / members.size();
      cloud.centre.y += points_[i].y / members.size();
    }
    for (const std::size_t i : members) {
      const double distance =
          std::hypot(points_[i].x - cloud.centre.x, points_[i].y - cloud.centre.y);
      cloud.spread += distance * distance;
      cloud.radius = std::max(cloud.radius, distance);
    }
    return cloud;
  }

  /// Puts first the `size` members that lie least far along `direction`. Returns the two spreads.
  double cut(Members members, std::size_t size, Point direction) const {
    throwIfCancelled(control_);
    std::ranges::nth_element(members, members.begin() + size, {}, [&](std::size_t i) {
      return std::pair(points_[i].x * direction.x + points_[i].y * direction.y, i);
    });
    return cloudOf(members.first(size)).spread + cloudOf(members.subspan(size)).spread;
  }

  void bisect(Members members, int count) {
    if (count == 1) {
      groups_.push_back(members);
      return;
    }
    constexpr int kDirections = 24;
    const int half = count / 2;
    const std::size_t size = members.size() * half / count;
    Point best;
    double least = std::numeric_limits<double>::infinity();
    for (int turn = 0; turn < kDirections; ++turn) {
      const double angle = 2 * std::numbers::pi * turn / kDirections;
      const Point direction{std::cos(angle), std::sin(angle)};
      if (const double spread = cut(members, size, direction); spread < least) {
        least = spread;
        best = direction;
      }
    }
    cut(members, size, best);
    bisect(members.first(size), half);
    bisect(members.subspan(size), count - half);
  }

  /// For given centres and sizes, the best border between two groups is square to the line that
  /// joins the centres. Returns whether any border moved.
  bool redrawBorders() {
    std::vector<Cloud> clouds(groups_.size());
    std::ranges::transform(groups_, clouds.begin(), [&](Members group) { return cloudOf(group); });
    bool moved = false;
    for (std::size_t a = 0; a < groups_.size(); ++a) {
      for (std::size_t b = a + 1; b < groups_.size(); ++b) {
        const Point apart{clouds[b].centre.x - clouds[a].centre.x,
                          clouds[b].centre.y - clouds[a].centre.y};
        if (std::hypot(apart.x, apart.y) >= clouds[a].radius + clouds[b].radius) continue;
        Group both(groups_[a].begin(), groups_[a].end());
        both.insert(both.end(), groups_[b].begin(), groups_[b].end());
        const std::size_t size = groups_[a].size();
        if (cut(both, size, apart) >= (clouds[a].spread + clouds[b].spread) * (1 - 1e-9)) continue;
        std::ranges::copy(Members(both).first(size), groups_[a].begin());
        std::ranges::copy(Members(both).subspan(size), groups_[b].begin());
        clouds[a] = cloudOf(groups_[a]);
        clouds[b] = cloudOf(groups_[b]);
        moved = true;
      }
    }
    return moved;
  }

  std::span<const Point> points_;
  const Control& control_;
  Group order_;
  /// Parts of `order_`.
  std::vector<Members> groups_;
};

}  // namespace

std::vector<Group> splitIntoGroups(std::span<const Point> points, int count,
                                   const Control& control) {
  return Splitter(points, control).split(count);
}

}  // namespace stationlayout::engine
