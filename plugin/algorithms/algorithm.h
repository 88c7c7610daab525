// The algorithms and their parameters, as data. The toolbox, the dock, the program's help and the
// loader's fallback are all made from it.
#pragma once

#include <array>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/attributes.h"
#include "engine/input/files/layer_choice.h"
#include "formats/table.h"

namespace stationlayout::algorithms {

class Call;
struct Arguments;

struct Parameter {
  enum class Type {
    source,
    extent,
    crs,
    metres,
    real,
    integer,
    choice,
    flag,
    field,
    expression,
    text,
    sink,
    file,
    /// Any number of sources.
    sources
  };

  std::string name;
  Type type = Type::real;
  std::string title;
  std::string help;
  /// The default. A parameter that has none may be left out, unless it is `required`.
  engine::Value standard;
  bool required = false;
  bool advanced = false;
  /// For numbers.
  double least = 0;
  std::optional<double> most;
  engine::Words choices;
  /// What a source takes, or a sink holds.
  std::vector<engine::GeometryKind> geometries;
  /// The source whose field or expression it is.
  std::string parent;
  /// For a sink: what it holds, and whether a dialog proposes to write it.
  formats::LayerKind layer = formats::LayerKind::stations;
  bool proposed = false;
  /// For a file, as a file dialog takes it.
  std::string filter;
  bool needsQgis = false;

  bool isOptional() const { return !required && engine::isNull(standard); }
  bool isNumber() const {
    return type == Type::metres || type == Type::real || type == Type::integer;
  }
  bool isOutput() const { return type == Type::sink || type == Type::file; }
  double largest() const {
    return most.value_or(type == Type::integer ? std::numeric_limits<int>::max()
                                               : std::numeric_limits<double>::max());
  }
};

/// A number or a flag that an algorithm returns.
struct Figure {
  std::string name;
  std::string title;
  bool isFlag = false;
};

struct Algorithm {
  std::string id;
  std::string title;
  std::string summary;
  std::string help;
  /// Parted by commas.
  std::string tags;
  /// Makes the request, runs the job, and hands the result to the outputs.
  void (*execute)(Call& call) = nullptr;
  std::vector<Parameter> parameters;
  std::vector<Figure> figures;

  /// If set: the values that the inputs themselves know, for parameters that have none.
  std::map<std::string, std::string> (*recall)(const Arguments& given) = nullptr;

  /// Adds parameters and figures from parameters.cpp. Their names are parted by spaces.
  Algorithm with(const char* names) &&;
  /// Null if it has none of that name.
  const Parameter* find(std::string_view name) const;
};

/// The values of METHOD and EFFORT, in the order of their enums.
inline constexpr std::array kMethods = {"search", "greedy", "checkerboard", "strips"};
inline constexpr std::array kEfforts = {"fast", "balanced", "thorough"};

/// Texts are translated when they are made.
Algorithm place();
Algorithm placeWithLeastRange();
Algorithm replan();
Algorithm audit();
Algorithm feasibility();
Algorithm placeAlongLine();
Algorithm exportForTeams();

inline std::vector<Algorithm> all() {
  return {place(),          audit(),  feasibility(),        placeAlongLine(),
          exportForTeams(), replan(), placeWithLeastRange()};
}

}  // namespace stationlayout::algorithms
