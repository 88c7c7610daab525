#include "range/peaks.h"

#include <utility>

namespace stationlayout::range {

PeakFinder::PeakFinder(const Outline& outline, std::vector<Point> points)
    : outline_(&outline), points_(std::move(points)) {}

const std::vector<Peak>& PeakFinder::find(std::span<const Point> stations) {
  stations_ = stations;
  peaks_.clear();
  neighbours_.resize(stations.size());
  for (int station = 0; station < std::ssize(stations) && !outline_->edges().empty(); ++station) {
    findCell(station);
    addCellCorners(station);
  }
  walkOutline();
  for (const Point point : points_) addSingle(point, nearestTo(point));
  return peaks_;
}

int PeakFinder::nearestTo(Point point) {
  work_ += stations_.size();
  const auto away = [&](Point station) { return squaredLength(station - point); };
  return static_cast<int>(std::ranges::min_element(stations_, {}, away) - stations_.begin());
}

void PeakFinder::addSingle(Point point, int station) {
  const Point offset = stations_[station] - point;
  const double distance = length(offset);
  if (distance > 0) peaks_.push_back({point, distance, {{{station, 1 / distance * offset}}}});
}

void PeakFinder::findCell(int station) {
  const auto [min, max] = outline_->bounds().grown(1);
  cell_ = {{min, -1}, {{max.x, min.y}, -1}, {max, -1}, {{min.x, max.y}, -1}};
  const Point centre = stations_[station];
  const auto squaredRadius = [&] {
    double most = 0;
    for (const Corner& corner : cell_) most = std::max(most, squaredLength(corner.point - centre));
    return most;
  };
  // The former neighbours most likely still are, and leave little for the others to cut.
  std::vector<int>& neighbours = neighbours_[station];
  std::erase_if(neighbours, [&](int other) { return other >= std::ssize(stations_); });
  for (const int other : neighbours) cutCell(station, other);
  double reach = 4 * squaredRadius();
  for (int other = 0; other < std::ssize(stations_); ++other) {
    if (other == station || squaredLength(stations_[other] - centre) >= reach) continue;
    if (std::ranges::find(neighbours, other) != neighbours.end()) continue;
    cutCell(station, other);
    reach = 4 * squaredRadius();
  }
  work_ += stations_.size();
  neighbours.clear();
  for (const Corner& corner : cell_) {
    if (corner.beyond >= 0) neighbours.push_back(corner.beyond);
  }
}

void PeakFinder::cutCell(int station, int other) {
  const Point across = stations_[other] - stations_[station];
  const Point middle = stations_[station] + 0.5 * across;
  cut_.clear();
  for (std::size_t i = 0; i < cell_.size(); ++i) {
    const Corner& corner = cell_[i];
    const Point next = cell_[i + 1 == cell_.size() ? 0 : i + 1].point;
    const double from = dot(corner.point - middle, across);
    const double to = dot(next - middle, across);
    if (from <= 0) cut_.push_back(corner);
    if ((from <= 0) == (to <= 0)) continue;
    cut_.push_back({corner.point + from / (from - to) * (next - corner.point),
                    from <= 0 ? other : corner.beyond});
  }
  work_ += 4 * cell_.size();
  std::swap(cell_, cut_);
}

/// The slopes of a corner are weighted by its barycentric coordinates among its three stations.
void PeakFinder::addCellCorners(int station) {
  for (std::size_t i = 0; i < cell_.size(); ++i) {
    const auto [point, second] = cell_[i];
    const int third = cell_[i == 0 ? cell_.size() - 1 : i - 1].beyond;
    if (second <= station || third <= station) continue;
    const Point a = stations_[station] - point;
    const Point b = stations_[second] - point;
    const Point c = stations_[third] - point;
    const double distance = length(a);
    const double whole = distance * (cross(b, c) + cross(c, a) + cross(a, b));
    work_ += 30;
    if (whole == 0 || !outline_->encloses(point)) continue;
    peaks_.push_back({point,
                      distance,
                      {{{station, cross(b, c) / whole * a},
                        {second, cross(c, a) / whole * b},
                        {third, cross(a, b) / whole * c}}}});
  }
}

void PeakFinder::walkOutline() {
  const std::vector<Segment>& edges = outline_->edges();
  int owner = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [from, to] = edges[i];
    const bool goesOn = i > 0 && edges[i - 1].to == from;
    if (!goesOn) owner = nearestTo(from);
    const Point outwards = from - stations_[owner];
    // Other corners lie on a slope, as nearly all of a curved outline do.
    if (dot(to - from, outwards) <= 0 && (!goesOn || dot(edges[i - 1].from - from, outwards) <= 0))
      addSingle(from, owner);
    owner = walkEdge(edges[i], owner);
  }
}

/// Returns the station that is nearest to the edge's end.
int PeakFinder::walkEdge(const Segment& edge, int owner) {
  const Point along = edge.to - edge.from;
  while (true) {
    double first = 1;
    int next = -1;
    for (const int other : neighbours_[owner]) {
      const Point across = stations_[other] - stations_[owner];
      const double speed = dot(along, across);
      const double way = dot(stations_[owner] - edge.from + 0.5 * across, across);
      // Each next station lies farther along the edge, so the walk ends.
      if (speed <= 0 || way >= first * speed) continue;
      first = way / speed;
      next = other;
    }
    work_ += 2 * neighbours_[owner].size();
    if (next < 0) return owner;
    const Point point = edge.from + std::max(first, 0.0) * along;
    const Point a = stations_[owner] - point;
    const Point b = stations_[next] - point;
    const double distance = length(a);
    const double whole = distance * dot(b - a, along);
    if (whole > 0) {
      peaks_.push_back(
          {point,
           distance,
           {{{owner, dot(b, along) / whole * a}, {next, -dot(a, along) / whole * b}}}});
    }
    owner = next;
  }
}

}  // namespace stationlayout::range
