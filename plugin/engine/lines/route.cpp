#include "engine/lines/route.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

namespace stationlayout::engine {
namespace {

using Legs = std::vector<Leg>;
/// Twice the index of a part for its start, and one more for its finish.
using End = std::size_t;

End oppositeOf(End end) { return end ^ 1U; }

std::vector<Legs> partsOf(const Line& line) {
  std::vector<Legs> parts;
  double chainage = 0;
  for (const std::vector<Point>& vertices : line.parts) {
    Legs legs;
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      const double length = distance(vertices[i - 1], vertices[i]);
      if (length == 0) continue;
      legs.push_back({{vertices[i - 1], vertices[i]}, length, 0, chainage});
      chainage += length;
    }
    if (!legs.empty()) parts.push_back(std::move(legs));
  }
  return parts;
}

/// For each end, the only other end at its place.
std::vector<std::optional<End>> partnersOf(const std::vector<Legs>& parts) {
  std::map<std::pair<double, double>, std::vector<End>> endsAt;
  End end = 0;
  for (const Legs& part : parts) {
    for (const Point p : {part.front().segment.from, part.back().segment.to}) {
      endsAt[{p.x, p.y}].push_back(end++);
    }
  }
  std::vector<std::optional<End>> partners(end);
  for (const auto& [place, ends] : endsAt) {
    if (ends.size() != 2) continue;
    partners[ends[0]] = ends[1];
    partners[ends[1]] = ends[0];
  }
  return partners;
}

void append(Legs part, bool backwards, Route& route) {
  if (backwards) std::ranges::reverse(part);
  for (Leg leg : part) {
    if (backwards) {
      std::swap(leg.segment.from, leg.segment.to);
      leg.chainage += leg.length;
    }
    leg.backwards = backwards;
    leg.offset = route.legs.empty() ? 0 : route.length();
    route.legs.push_back(leg);
  }
}

struct Location {
  const Leg& leg;
  double along = 0;
};

Location locate(const Route& route, double offset) {
  if (route.closed() && offset > route.length()) offset -= route.length();
  const Leg& leg = *std::prev(std::ranges::upper_bound(route.legs, offset, {}, &Leg::offset));
  return {leg, std::min(offset - leg.offset, leg.length)};
}

}  // namespace

Point Route::pointAt(double offset) const {
  const auto [leg, along] = locate(*this, offset);
  return leg.segment.at(along / leg.length);
}

double Route::chainageAt(double offset) const {
  const auto [leg, along] = locate(*this, offset);
  return leg.chainage + (leg.backwards ? -along : along);
}

std::vector<Point> Route::between(double from, double to) const {
  std::vector<Point> vertices = {pointAt(from)};
  for (int lap = 0; lap < (closed() ? 2 : 1); ++lap) {
    const double start = lap * length();
    auto leg = std::ranges::upper_bound(legs, from - start, {}, &Leg::offset);
    for (; leg != legs.end() && start + leg->offset < to; ++leg) {
      vertices.push_back(leg->segment.from);
    }
  }
  vertices.push_back(pointAt(to));
  return vertices;
}

std::vector<Route> routesOf(const Line& line) {
  const std::vector<Legs> parts = partsOf(line);
  const std::vector<std::optional<End>> partners = partnersOf(parts);
  std::vector<bool> used(parts.size());
  std::vector<Route> routes;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (used[part]) continue;
    // Back to a loose end, or once round a ring.
    End first = 2 * part;
    while (partners[first]) {
      first = oppositeOf(*partners[first]);
      if (first == 2 * part) break;
    }
    Route& route = routes.emplace_back();
    for (std::optional<End> end = first; end && !used[*end / 2]; end = partners[oppositeOf(*end)]) {
      used[*end / 2] = true;
      append(parts[*end / 2], *end % 2 == 1, route);
    }
  }
  return routes;
}

}  // namespace stationlayout::engine
