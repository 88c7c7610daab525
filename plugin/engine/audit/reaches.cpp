#include "engine/audit/reaches.h"

namespace stationlayout::engine {

Reaches::Reaches(std::span<const Zone> zones, double slack, const Tasks& tasks)
    : zones_(zones.begin(), zones.end()), slack_(slack) {
  for (Zone& zone : zones_) zone.radius = std::max(0.0, zone.radius + slack);
  index_.emplace(zones_.size(), [&](std::size_t i) { return zones_[i].box(); }, tasks);
}

Reaches::Reaches(std::span<const std::span<const Polygon>> areas, double slack, const Tasks& tasks)
    : areas_(areas.size()), slack_(slack) {
  tasks.forEach(areas.size(), 1, [&](std::size_t i) { areas_[i].emplace(areas[i], Tasks()); });
  const auto boxAt = [&](std::size_t i) {
    return areas_[i]->box().empty() ? Box::around({}, 0) : areas_[i]->box().grown(slack);
  };
  index_.emplace(areas_.size(), boxAt, tasks);
}

std::vector<std::uint32_t> Reaches::at(Point point) const {
  std::vector<std::uint32_t> reaching;
  for (const std::size_t i : index_->meeting({point, point})) {
    if (areas_.empty() ? zones_[i].holds(point) : areas_[i]->reaches(point, slack_))
      reaching.push_back(i);
  }
  return reaching;
}

}  // namespace stationlayout::engine
