#include "formats/table.h"

#include <set>
#include <utility>

#include "formats/text.h"

namespace stationlayout::formats {
namespace {

std::pair<std::string, std::string> nameAndTitleOf(LayerKind kind) {
  switch (kind) {
    case LayerKind::stations:
      return {"stations", tr("Stations")};
    case LayerKind::violations:
      return {"violations", tr("Violations")};
    case LayerKind::gaps:
      return {"gaps", tr("Gaps")};
    case LayerKind::unreachable:
      return {"unreachable", tr("Unreachable ground")};
    case LayerKind::hazard:
      return {"hazard", tr("Hazard zones")};
    case LayerKind::coverage:
      return {"coverage", tr("Coverage")};
    case LayerKind::area:
      return {"planned_area", tr("Area")};
    case LayerKind::siting:
      return {"siting", tr("Siting")};
    case LayerKind::unserved:
      return {"unserved", tr("Unserved demand")};
    case LayerKind::keepOut:
      return {"keep_out", tr("Keep-out")};
  }
  return {};
}

}  // namespace

std::string nameOf(LayerKind kind) { return nameAndTitleOf(kind).first; }
std::string titleOf(LayerKind kind) { return nameAndTitleOf(kind).second; }

void appendColumns(std::vector<engine::Column>& columns, std::span<const engine::Column> extra) {
  constexpr std::size_t kShapefileLength = 10;
  std::set<std::string> taken = {"", "id", "fid", "geom"};
  for (const engine::Column& column : columns) taken.insert(engine::lowerCase(column.name));
  const auto isTaken = [&](const std::string& name) {
    return taken.contains(engine::lowerCase(name));
  };
  for (engine::Column column : extra) {
    if (isTaken(column.name)) {
      const std::string stem = "src_" + column.name;
      column.name = engine::leftOf(stem, kShapefileLength);
      // A renamed column must not take the name of one that comes later, either.
      for (int n = 2; isTaken(column.name) || findColumn(extra, column.name); ++n) {
        const std::string suffix = std::to_string(n);
        column.name = engine::leftOf(stem, kShapefileLength - suffix.size()) + suffix;
      }
    }
    taken.insert(engine::lowerCase(column.name));
    columns.push_back(column);
  }
}

}  // namespace stationlayout::formats
