#include "formats/stored_faults.h"

#include "engine/input/numbers.h"
#include "engine/input/wkb_reader.h"

namespace stationlayout::formats {
namespace {

using namespace engine;

struct StoredRow {
  const Source& layer;
  const Source::Record& record;
  Polygon shape;

  Value operator[](const char* name) const {
    const auto column = findColumn(layer.columns, name);
    return column ? record.attributes[*column] : Value();
  }
  double number(const char* name) const { return numberOf((*this)[name]).value_or(0); }

  /// The enumerator up to `last` that the field names, or else the first.
  template <class Enum>
  Enum named(const char* name, Enum last) const {
    int index = static_cast<int>(last);
    while (index > 0 && nameOf(static_cast<Enum>(index)) != textOf((*this)[name])) --index;
    return static_cast<Enum>(index);
  }
};

template <class Make>
auto readAll(const Source& layer, const Make& make) {
  std::vector<std::invoke_result_t<Make, StoredRow>> all;
  layer.read({.wantsAttributes = true}, [&](const Source::Record& record) {
    std::vector<Part> parts;
    if (!record.wkb.empty()) readWkb(record.wkb, false, parts);
    if (!parts.empty()) all.push_back(make(StoredRow{layer, record, parts.front().shape}));
  });
  return all;
}

}  // namespace

std::vector<Gap> readGaps(const Source& layer) {
  return readAll(layer, [](const StoredRow& row) {
    return Gap{row.shape, row.number("area_m2"), row.named("reason", Gap::Reason::outOfSight)};
  });
}

std::vector<Unserved> readUnserved(const Source& layer) {
  return readAll(layer, [](const StoredRow& row) {
    return Unserved{static_cast<FeatureId>(row.number("demand")),
                    row.number("weight"),
                    row.number("unserved"),
                    row.named("reason", Gap::Reason::overCapacity),
                    false,
                    row.shape.rings[0][0]};
  });
}

Findings readViolations(const Source& layer) {
  Findings findings;
  findings.violations = readAll(layer, [&](const StoredRow& row) {
    findings.stations.push_back({static_cast<int>(row.number("station")), textOf(row["name"])});
    // At most one of them is set.
    const double feature = row.number("building") + row.number("no_go") + row.number("road");
    return Violation{.kind = row.named("kind", Violation::Kind::notAllowed),
                     .station = static_cast<int>(row.number("station")),
                     .position = row.shape.rings[0][0],
                     .feature = static_cast<FeatureId>(feature),
                     .otherStation = static_cast<int>(row.number("other")),
                     .distance = row.number("distance_m"),
                     .shortfall = row.number("short_m")};
  });
  return findings;
}

}  // namespace stationlayout::formats
