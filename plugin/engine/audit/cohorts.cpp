#include "engine/audit/cohorts.h"

#include <string_view>
#include <unordered_map>

namespace stationlayout::engine {

Cohorts::Cohorts(std::span<const Demand> demand, const Reaches& stations, const Tasks& tasks) {
  using Stations = std::vector<std::uint32_t>;
  // Only one block's lists are held at a time.
  constexpr std::size_t kBlock = 1 << 14;
  const auto hash = [](const Stations& list) {
    const auto bytes = std::as_bytes(std::span(list));
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  };
  std::unordered_map<Stations, std::uint32_t, decltype(hash)> indexes;
  ofPoint.reserve(demand.size());
  for (std::size_t first = 0; first < demand.size(); first += kBlock) {
    const auto block = demand.subspan(first, std::min(kBlock, demand.size() - first));
    std::vector<Stations> reaching(block.size());
    tasks.forEach(block.size(), 256,
                  [&](std::size_t i) { reaching[i] = stations.at(block[i].place.rings[0][0]); });
    for (std::size_t i = 0; i < block.size(); ++i) {
      const auto [entry, isNew] = indexes.try_emplace(reaching[i], all.size());
      if (isNew) all.push_back({reaching[i], 0, block[i].place.rings[0][0]});
      all[entry->second].weight += block[i].weight;
      totalWeight += block[i].weight;
      ofPoint.push_back(entry->second);
    }
  }
}

}  // namespace stationlayout::engine
