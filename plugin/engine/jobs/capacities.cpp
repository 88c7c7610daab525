#include "engine/jobs/capacities.h"

#include <algorithm>

#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

/// As people head it: "Capacity", or "capacity (persons)".
std::optional<std::size_t> capacityColumnOf(const Attributes& attributes) {
  if (const auto plain = findColumn(attributes.columns, "capacity")) return plain;
  for (std::size_t i = 0; i < attributes.columns.size(); ++i) {
    if (headingOf(attributes.columns[i].name) == "capacity") return i;
  }
  return {};
}

std::map<FeatureId, double> capacitiesIn(const Attributes& attributes, std::size_t column,
                                         const std::string& name) {
  NumberReader numbers(attributes.decimalMark);
  for (const auto& [id, values] : attributes.values) numbers.note(values.at(column));
  std::map<FeatureId, double> capacities;
  for (const auto& [id, values] : attributes.values) {
    const Value& cell = values.at(column);
    if (isBlank(cell)) continue;
    const auto [number, fault] = numbers.read(cell);
    if (number && std::isfinite(*number) && *number > 0) {
      capacities[id] = *number;
      continue;
    }
    const auto row = attributes.rows.find(id);
    throw Refusal(
        tr("%1: the capacity is “%2” for %3, which %4", name, trimmed(textOf(cell)),
           row == attributes.rows.end() ? tr("feature %1", id) : tr("row %1", row->second),
           number ? tr("is not above 0. Give more, or make it NULL.") : fault));
  }
  return capacities;
}

/// The output has a field of that name of its own.
void dropField(Roster& roster, const std::string& name) {
  std::erase_if(roster.ledger.columns, [&](const Column& column) { return column.name == name; });
  for (StationRecord& station : roster.stations) station.fields.erase(name);
}

}  // namespace

void takeCapacities(Roster& roster, const Attributes& attributes, const std::string& name,
                    const SiteRequest& request, const LoadedSite& loaded, bool overrule,
                    Words& warnings) {
  const Site& site = loaded.scene->site;
  if (site.demand.empty()) return;
  const std::optional<std::size_t> column = capacityColumnOf(attributes);
  const std::optional<std::size_t> load = findColumn(attributes.columns, "load");
  const bool isOfSuchRun = column && load && findColumn(attributes.columns, "clear_m");
  const auto isLimited = [](const StationType& type) { return type.capacity.has_value(); };
  if (!isOfSuchRun && !request.capacity && std::ranges::none_of(site.types, isLimited)) {
    if (column && !roster.stations.empty()) {
      warnings.push_back(
          tr("%1 has a field capacity, which counts only if CAPACITY is given too.", name));
    }
    return;
  }

  const auto own = column ? capacitiesIn(attributes, *column, name) : std::map<FeatureId, double>();
  int differing = 0;
  for (StationRecord& station : roster.stations) {
    const auto named = std::ranges::find(loaded.typeNames, station.type);
    const bool isTyped = named != loaded.typeNames.end();
    station.capacity = isTyped            ? site.types[named - loaded.typeNames.begin()].capacity
                       : request.capacity ? request.capacity
                                          : site.types.front().capacity;
    const auto entry = own.find(*station.source);
    if (entry == own.end() || (!station.wasThere() && isTyped && station.capacity)) continue;
    if (!station.wasThere() && request.capacity && request.capacity != entry->second) ++differing;
    const bool isOverruled = overrule && isOfSuchRun && request.capacity && !station.wasThere();
    if (!isOverruled) station.capacity = entry->second;
  }
  if (differing > 0) {
    warnings.push_back(
        isOfSuchRun
            ? tr("%1: stations whose capacity differs from CAPACITY were judged by CAPACITY: %2. "
                 "Leave CAPACITY empty to judge each by its own.",
                 name, differing)
            : tr("%1: stations were judged by their own field capacity, not by CAPACITY: %2.", name,
                 differing));
  }
  if (column) dropField(roster, attributes.columns[*column].name);
  if (isOfSuchRun) dropField(roster, attributes.columns[*load].name);
}

}  // namespace stationlayout::engine
