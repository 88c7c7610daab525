// The cells of a user's layer, and of an output layer.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace stationlayout::engine {

/// The caller's own number for a feature. It need not be unique.
using FeatureId = std::int64_t;

/// The first alternative is NULL. A date, with or without a time, is its ISO 8601 text.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string>;
using Values = std::vector<Value>;

inline bool isNull(const Value& value) { return value.index() == 0; }
/// Empty for NULL. A number keeps every digit that it needs to be read back.
std::string textOf(const Value& value);

template <class T>
Value valueOrNull(const std::optional<T>& value) {
  return value ? Value(*value) : Value();
}

struct Column {
  /// Each up to `text` holds the values of those before it.
  enum class Type { integer, longInteger, real, text, boolean, date, dateTime };

  std::string name;
  Type type = Type::text;
};

/// The column of that very name, or else the first that has it in another letter case.
std::optional<std::size_t> findColumn(std::span<const Column> columns, std::string_view name);

/// Appends the column unless one has its name, and returns the index of that one. Where their types
/// differ, it gets a type that holds the values of both.
std::size_t mergeColumn(std::vector<Column>& columns, const Column& column);

/// Attributes of the user's own features, to be carried over to the stations that stand for them.
struct Attributes {
  std::vector<Column> columns;
  std::map<FeatureId, Values> values;
  /// Only for a table: its decimal mark, if it shows, and each feature's row in a spreadsheet.
  std::optional<char> decimalMark;
  std::map<FeatureId, std::uint32_t> rows;
};

}  // namespace stationlayout::engine
