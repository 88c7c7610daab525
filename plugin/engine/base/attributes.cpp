#include "engine/base/attributes.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/base/text.h"

namespace stationlayout::engine {

std::string textOf(const Value& value) {
  return std::visit(
      []<class T>(const T& held) -> std::string {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return {};
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

std::optional<std::size_t> findColumn(std::span<const Column> columns, std::string_view name) {
  auto found = std::ranges::find(columns, name, &Column::name);
  if (found == columns.end()) {
    found = std::ranges::find(columns, lowerCase(name),
                              [](const Column& column) { return lowerCase(column.name); });
  }
  if (found == columns.end()) return {};
  return found - columns.begin();
}

std::size_t mergeColumn(std::vector<Column>& columns, const Column& column) {
  using enum Column::Type;
  const auto found = std::ranges::find(columns, column.name, &Column::name);
  if (found == columns.end()) {
    columns.push_back(column);
    return columns.size() - 1;
  }
  if (found->type != column.type) found->type = std::min(std::max(found->type, column.type), text);
  return found - columns.begin();
}

}  // namespace stationlayout::engine
