#include "formats/field/stop_fields.h"

#include "formats/table.h"
#include "formats/text.h"

namespace stationlayout::formats {

Xml::Attributes fieldsOf(const engine::Stop& stop, const engine::FieldPlan& plan) {
  const auto length = [](std::optional<double> value) { return value ? exactLength(*value) : ""; };
  Xml::Attributes fields = {{"station", std::to_string(stop.number)},
                            {"team", std::to_string(stop.team)},
                            {"order", std::to_string(stop.order)},
                            {"status", stop.status},
                            {"type", stop.type},
                            {"range_m", length(stop.range)},
                            {"setback_m", length(stop.setback)},
                            {"surveyed", stop.surveyed},
                            {"notes", stop.notes}};
  std::vector<engine::Column> columns = {{"name"}, {"description"}};
  for (const auto& [name, text] : fields) columns.push_back({name});
  const std::size_t firstOther = columns.size();
  appendColumns(columns, plan.otherColumns);
  for (std::size_t i = 0; i < stop.otherValues.size(); ++i)
    fields.emplace_back(columns[firstOther + i].name, engine::textOf(stop.otherValues[i]));
  std::erase_if(fields, [](const auto& field) { return field.second.empty(); });
  return fields;
}

}  // namespace stationlayout::formats
