#include "engine/audit/sight_cover.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "engine/geometry/geos.h"
#include "engine/input/merging.h"

namespace stationlayout::engine {

using clipping::Paths;

SightCover::SightCover(const std::shared_ptr<const Scene>& scene, const Tasks& tasks)
    : scene_(scene), town_(std::make_shared<Town>(scene, tasks)) {
  const Site& site = scene->site;
  const clipping::Plane& plane = town_->plane();
  Box bounds;
  for (const Polygon& part : site.area) bounds.add(boxOf(part));
  const double side = std::max(3 * std::ranges::max(site.types, {}, &StationType::range).range,
                               norm(bounds.size()) / 200);
  for (int row = 0; bounds.low.y + row * side < bounds.high.y; ++row) {
    for (int column = 0; bounds.low.x + column * side < bounds.high.x; ++column) {
      const auto corner = [&](int by) {
        return plus(bounds.low, {(column + by) * side, (row + by) * side});
      };
      tiles_.push_back({{corner(0), corner(1)}});
    }
  }
  tasks.forEach(tiles_.size(), 1,
                [&](std::size_t i) { tiles_[i].ground = openGroundIn(tiles_[i].box); });
  std::erase_if(tiles_, [](const Tile& tile) { return tile.ground.empty(); });

  for (const Tile& tile : site.demand.empty() ? std::span(tiles_) : std::span<Tile>())
    places_.push_back({tile.box, tile.ground, plane.areaOf(tile.ground)});
  places_.resize(places_.size() + site.demand.size());
  tasks.forEach(site.demand.size(), 64, [&](std::size_t i) {
    const auto& [polygon, weight] = site.demand[i];
    Place place{boxOf(polygon), {}, weight};
    plane.append(polygon, place.ground);
    place.ground = clipping::without(place.ground, town_->footprintsMeeting(place.box));
    if (plane.areaOf(place.ground) <= 1e-3 * areaOf(polygon)) {
      const Point middle = place.box.centre();
      place = {{middle, middle}, {}, weight, town_->isIndoors(middle)};
    }
    places_[i] = std::move(place);
  });
}

Paths SightCover::openGroundIn(const Box& box) const {
  Paths area;
  for (const Polygon& part : scene_->site.area) {
    if (boxOf(part).meets(box)) town_->plane().append(part, area);
  }
  return clipping::without(clipping::intersection(area, {town_->plane().pathOf(box.ring())}),
                           town_->footprintsMeeting(box));
}

void SightCover::take(std::span<StationRecord> stations, std::span<const Zone> zones,
                      const Tasks& tasks) {
  const auto viewpointOf = [&](std::size_t i) {
    const StationRecord& station = stations[i];
    return Viewpoint{station.position.x, station.position.y, scene_->crs.mapRange(station.range),
                     scene_->crs.mapRange(station.mount.blockedRange), station.mount.height};
  };
  tasks.forEach(stations.size(), 2, [&](std::size_t i) {
    const auto known = regions_.find(viewpointOf(i));
    stations[i].seen = known != regions_.end()
                           ? known->second
                           : std::make_shared<VisibleRegion>(town_, viewpointOf(i));
  });
  regions_.clear();
  members_.clear();
  for (std::size_t i = 0; i < stations.size(); ++i) {
    regions_[viewpointOf(i)] = stations[i].seen;
    members_.push_back({stations[i].seen, viewpointOf(zones[i].group)});
  }
  memberIndex_.emplace(
      members_.size(), [this](std::size_t i) { return members_[i].region->box(); }, Tasks());
}

/// In an order that does not depend on that of the stations.
SightCover::Members SightCover::membersMeeting(
    const Box& box, const std::function<bool(std::size_t)>& counts) const {
  Members members;
  for (const std::size_t i : memberIndex_->meeting(box)) {
    if (!counts || counts(i)) members.push_back(members_[i]);
  }
  std::ranges::sort(members, {}, [](const Member& member) {
    return std::pair(member.group, member.region->viewpoint());
  });
  return members;
}

Paths SightCover::coversOf(const Members& members, const Box& box) {
  Paths covers;
  for (auto first = members.begin(), end = first; first != members.end(); first = end) {
    Paths own;
    for (; end != members.end() && end->group == first->group; ++end)
      end->region->appendMeeting(box, own);
    std::ranges::move(end - first > 1 ? clipping::unionOf(own) : std::move(own),
                      std::back_inserter(covers));
  }
  return covers;
}

double SightCover::openArea() const {
  double area = 0;
  for (const Tile& tile : tiles_) area += town_->plane().areaOf(tile.ground);
  return area;
}

double SightCover::unseenArea(const Tasks& tasks) {
  tasks.forEach(tiles_.size(), 1, [&](std::size_t i) {
    Tile& tile = tiles_[i];
    Members members = membersMeeting(tile.box);
    if (members == tile.members) return;
    tile.unseen = town_->plane().polygonsWithout(tile.ground, coversOf(members, tile.box),
                                                 scene_->site.redundancy);
    tile.members = std::move(members);
    tile.pieces.reset();
  });
  double area = 0;
  for (const Tile& tile : tiles_) {
    for (const Polygon& piece : tile.unseen) area += areaOf(piece);
  }
  return area;
}

Gap SightCover::gapOf(Polygon outline) const {
  const double area = scene_->crs.groundArea(areaOf(outline));
  const Point inside = geos::pointInside(geos::from(outline));
  return {std::move(outline), area, Gap::Reason::outOfSight, inside};
}

std::vector<Gap> SightCover::gaps(const Tasks& tasks) {
  unseenArea(tasks);
  tasks.forEach(tiles_.size(), 1, [&](std::size_t i) {
    Tile& tile = tiles_[i];
    if (tile.pieces) return;
    std::vector<Gap> whole;
    std::vector<Polygon> cut;
    const Box within = tile.box.grown(-2 * town_->plane().unit());
    for (const Polygon& piece : tile.unseen) {
      for (Polygon& part : geos::validPartsOf(piece)) {
        within.holds(boxOf(part)) ? whole.push_back(gapOf(std::move(part)))
                                  : cut.push_back(std::move(part));
      }
    }
    tile.pieces.emplace(std::move(whole), std::move(cut));
  });
  std::vector<Gap> gaps;
  std::vector<Polygon> cut;
  for (const Tile& tile : tiles_) {
    gaps.insert(gaps.end(), tile.pieces->first.begin(), tile.pieces->first.end());
    cut.insert(cut.end(), tile.pieces->second.begin(), tile.pieces->second.end());
  }
  for (Polygon& joined : dissolve(std::move(cut), tasks)) gaps.push_back(gapOf(std::move(joined)));
  return gaps;
}

double SightCover::unseenOf(const Place& place, const Box& box, const Members& members) const {
  const int need = scene_->site.redundancy;
  const clipping::Plane& plane = town_->plane();
  if (!place.ground.empty()) {
    const Paths ground = box.holds(place.box)
                             ? place.ground
                             : clipping::intersection(place.ground, {plane.pathOf(box.ring())});
    return place.weight *
           plane.areaOf(clipping::without(ground, coversOf(members, place.box), need)) /
           plane.areaOf(place.ground);
  }
  std::set<Viewpoint> groups;
  for (const auto& [region, group] : members) {
    const Viewpoint& from = region->viewpoint();
    const double away = distance(from.position(), place.box.low);
    if (away <= from.blockedRange ||
        (away <= from.range && !place.isIndoors && region->holds(place.box.low)))
      groups.insert(group);
  }
  return std::ssize(groups) >= need ? 0 : place.weight;
}

std::vector<Unserved> SightCover::unserved(const Tasks& tasks) const {
  // Less than this share of a polygon is the rounding of its corners.
  constexpr double kRounding = 1e-9;
  const std::vector<Demand>& demand = scene_->site.demand;
  return tasks.collect<Unserved>(demand.size(), 8, [&](std::size_t i, auto& found) {
    const Place& place = places_[i];
    const double unseen = unseenOf(place, place.box, membersMeeting(place.box));
    if (unseen <= kRounding * place.weight) return;
    found.push_back({scene_->demandIds[i], place.weight, std::min(unseen, place.weight),
                     Gap::Reason::outOfSight, false,
                     geos::pointInside(geos::from(demand[i].place))});
  });
}

/// The exact order would take each station's gain many times. So they are ranked by all that they
/// see, and again by what they added in that order.
std::vector<ShareAtCount> SightCover::sharesWhileBuilding(std::span<const StationRecord> stations,
                                                          const Tasks& tasks) const {
  constexpr std::size_t kMostToRankTwice = 1000;
  const BoxIndex placeIndex(
      places_.size(), [this](std::size_t i) { return places_[i].box; }, tasks);
  std::vector<double> gains(stations.size());
  std::ranges::transform(stations, gains.begin(),
                         [](const StationRecord& station) { return station.seen->area(); });
  std::vector<std::size_t> order(stations.size());
  std::vector<std::size_t> turns(stations.size());
  std::iota(order.begin(), order.end(), 0);
  for (int round = stations.size() > kMostToRankTwice ? 1 : 0; round < 2; ++round) {
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
      return std::pair(stations[i].existing, gains[i]);
    });
    for (std::size_t turn = 0; turn < order.size(); ++turn) turns[order[turn]] = turn;
    tasks.forEach(stations.size(), 2, [&](std::size_t i) {
      const Box box = stations[i].seen->box();
      const Members before =
          membersMeeting(box, [&](std::size_t other) { return turns[other] < turns[i]; });
      const Members after =
          membersMeeting(box, [&](std::size_t other) { return turns[other] <= turns[i]; });
      gains[i] = 0;
      for (const std::size_t place : placeIndex.meeting(box))
        gains[i] += unseenOf(places_[place], box, before) - unseenOf(places_[place], box, after);
    });
  }
  double total = 0;
  for (const Place& place : places_) total += place.weight;
  std::vector<ShareAtCount> shares(1);
  for (const std::size_t i : order) {
    if (!stations[i].existing) shares.push_back({shares.back().stations + 1, shares.back().share});
    shares.back().share = std::clamp(shares.back().share + gains[i] / total, 0.0, 1.0);
  }
  return shares;
}

}  // namespace stationlayout::engine
