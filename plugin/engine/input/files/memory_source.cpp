#include "engine/input/files/memory_source.h"

namespace stationlayout::engine {

MemorySource::MemorySource(const std::string& name) {
  parameter = name;
  featureCount = 0;
}

void MemorySource::add(std::vector<unsigned char> wkb, const Cells& cells) {
  Values values;
  for (const auto& [column, value] : cells) {
    const auto [entry, isNew] = indexes_.try_emplace(column.name, columns.size());
    const std::size_t index = entry->second;
    if (isNew) columns.push_back(column);
    if (columns[index].type != column.type) columns[index].type = Column::Type::text;
    values.resize(std::max(values.size(), index + 1));
    values[index] = value;
  }
  features_.emplace_back(std::move(wkb), std::move(values));
  ++featureCount;
}

void MemorySource::forEach(const Query& query, const std::function<void(Record&)>& visit) const {
  const auto formula = resolve(query.formula);
  const auto* computed = std::get_if<std::size_t>(&formula);
  FeatureId id = 0;
  for (const auto& [wkb, values] : features_) {
    Record record{++id, wkb, values};
    record.attributes.resize(columns.size());
    record.computed = computed ? record.attributes[*computed] : std::get<Value>(formula);
    visit(record);
  }
}

}  // namespace stationlayout::engine
