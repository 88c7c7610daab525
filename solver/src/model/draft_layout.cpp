#include "model/draft_layout.h"

#include "model/flaw_finder.h"

namespace stationlayout {

DraftLayout::DraftLayout(const SiteModel& model)
    : model_(model), index_(model.area.bounds(), 2 * longestRange(model.site)) {
  for (int tile = 0; tile < std::ssize(model.area.tiles()); ++tile) pending_.insert(tile);
}

std::vector<int> DraftLayout::crowding(Point position) const {
  const double apart = model_.separation();
  std::vector<int> found;
  index_.forEachIn(Box::around(position, apart), [&](int i, Point at) {
    if (length(at - position) < apart) found.push_back(i);
  });
  std::ranges::sort(found, std::greater());
  return found;
}

int DraftLayout::countAt(Point point) const {
  int count = model_.existing.countReaching(model_.coverage, point, kTolerance / 4);
  index_.forEachIn(Box::around(point, longestRange(model_.site) + kTolerance),
                   [&](int i, Point) { count += model_.reaches(stations_[i], point) ? 1 : 0; });
  return count;
}

void DraftLayout::add(const Station& station) {
  for (const int other : crowding(station.position)) remove(other);
  index_.insert(station.position, static_cast<int>(stations_.size()));
  stations_.push_back(station);
}

void DraftLayout::remove(int index) {
  model_.area.forEachTileIn(model_.reachOf(stations_[index]).bounds().grown(kTolerance),
                            [&](int tile) { pending_.insert(tile); });
  const int last = static_cast<int>(stations_.size()) - 1;
  index_.erase(stations_[index].position, index);
  if (index != last) {
    index_.erase(stations_[last].position, last);
    index_.insert(stations_[last].position, index);
    stations_[index] = stations_[last];
  }
  stations_.pop_back();
}

std::optional<Point> DraftLayout::nextGap(const Need& need) {
  FlawFinder finder(model_, need);
  std::vector<Reach> reaches;
  for (; !pending_.empty(); pending_.erase(pending_.begin())) {
    const Piece& tile = model_.area.tiles()[*pending_.begin()];
    // Stations that fall a little short of the tile set the depth of its gaps.
    const Box near = tile.box.grown(shortestRange(model_.site) / 2);
    reaches.clear();
    model_.existing.appendNear(near, reaches);
    index_.forEachIn(near.grown(longestRange(model_.site)),
                     [&](int i, Point) { reaches.push_back(model_.reachOf(stations_[i])); });
    if (const std::optional<Point> gap = finder.deepestGap(tile, reaches)) return gap;
  }
  return {};
}

DraftLayout::Options DraftLayout::optionsFor(Point point) const {
  std::vector<Station> options;
  for (const std::size_t type : model_.typesByCost) {
    const Positions& positions = model_.positions[type];
    const double range = model_.site.types[type].range;
    const auto nearest = positions.nearest(point, range + kTolerance / 3);
    if (!nearest) continue;
    const auto first = std::ssize(options);
    const auto consider = [&](Point position) {
      if (model_.reaches({position, type}, point)) options.push_back({position, type});
      return true;
    };
    const auto isFree = [&](const Station& option) { return crowding(option.position).empty(); };
    consider(nearest->nearestTo(point));
    if (std::ssize(options) > first && isFree(options.back())) return {options.back()};

    positions.offer(point, range, range / 32, consider);
    const auto ofType = std::span(options).subspan(first);
    std::ranges::stable_sort(ofType, {},
                             [&](const Station& s) { return squaredLength(s.position - point); });
    if (const auto free = std::ranges::find_if(ofType, isFree); free != ofType.end())
      return {*free};
  }
  return {.crowded = std::move(options)};
}

}  // namespace stationlayout
