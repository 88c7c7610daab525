#include "formats/run.h"

#include <algorithm>
#include <map>
#include <utility>

#include "formats/error.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::formats {
namespace {

using enum Column::Type;

QVariant textOrNull(std::string_view text) {
  if (text.empty()) return {};
  return QString::fromUtf8(text.data(), static_cast<int>(text.size()));
}

int highestNumber(const engine::Findings& findings) {
  int highest = 0;
  for (const auto& station : findings.stations) highest = std::max(highest, station.number);
  return highest;
}

Table stationTable(const Run& run) {
  Table table = emptyTable(LayerKind::stations);
  appendColumns(table.columns, run.carried.columns);
  const std::map<int, QString> names = namesOf(run.findings);
  for (const auto& station : run.findings.stations) {
    QVariantList values = {
        station.number,
        station.name.empty() ? names.at(station.number) : textOrNull(station.name),
        textOrNull(statusOf(station)),
        textOrNull(station.type),
        station.place.lon,
        station.place.lat,
        station.range,
        station.setback,
        valueOrNull(station.clearance)};
    if (!station.existing && station.source) {
      const auto carried = run.carried.values.find(*station.source);
      if (carried != run.carried.values.end()) values += carried->second;
    }
    while (std::cmp_less(values.size(), table.columns.size())) values.append(QVariant());
    table.rows.push_back({engine::toWkb(station.position), values});
  }
  return table;
}

Table zoneTable(LayerKind kind, const Run& run, const Control& control) {
  Table table = emptyTable(kind);
  const bool hazard = kind == LayerKind::hazard;
  for (const auto& station : run.findings.stations) {
    throwIfCancelled(control);
    const Polygon zone =
        hazard ? engine::hazardOf(station, run.scene) : engine::coverageOf(station, run.scene);
    Row row{.values = {station.number, hazard ? station.setback : station.range}};
    if (!zone.rings.empty()) row.wkb = engine::toWkb(zone);
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table violationTable(const engine::Findings& findings) {
  Table table = emptyTable(LayerKind::violations);
  const std::map<int, QString> names = namesOf(findings);
  for (const auto& violation : findings.violations) {
    const auto name = names.find(violation.station);
    const QVariant feature =
        violation.feature ? QVariant(qlonglong{*violation.feature}) : QVariant();
    const bool setback = violation.kind == engine::Violation::Kind::setback;
    table.rows.push_back(
        {engine::toWkb(violation.position),
         {violation.station, name == names.end() ? QVariant() : name->second,
          textOrNull(nameOf(violation.kind)), setback ? feature : QVariant(),
          setback ? QVariant() : feature, valueOrNull(violation.otherStation), violation.distance,
          violation.required, violation.shortfall, violation.place.lon, violation.place.lat}});
  }
  return table;
}

Table areaTable(const engine::Scene& scene) {
  Table table = emptyTable(LayerKind::area);
  for (const Polygon& part : scene.site.area) {
    table.rows.push_back({engine::toWkb(part), {static_cast<int>(table.rows.size() + 1)}});
  }
  return table;
}

}  // namespace

Table emptyTable(LayerKind kind) {
  using enum Table::Geometry;
  switch (kind) {
    case LayerKind::stations:
      return {point,
              {{"station", integer},
               {"name", text},
               {"status", text},
               {"type", text},
               {"lon", real},
               {"lat", real},
               {"range_m", real},
               {"setback_m", real},
               {"clear_m", real}}};
    case LayerKind::violations:
      return {point,
              {{"station", integer},
               {"name", text},
               {"kind", text},
               {"building", longInteger},
               {"no_go", longInteger},
               {"other", integer},
               {"distance_m", real},
               {"required_m", real},
               {"short_m", real},
               {"lon", real},
               {"lat", real}}};
    case LayerKind::gaps:
    case LayerKind::unreachable:
      return {
          polygon,
          {{"gap", integer}, {"area_m2", real}, {"reason", text}, {"lon", real}, {"lat", real}}};
    case LayerKind::hazard:
      return {polygon, {{"station", integer}, {"setback_m", real}}};
    case LayerKind::coverage:
      return {polygon, {{"station", integer}, {"range_m", real}}};
    case LayerKind::area:
      return {polygon, {{"part", integer}}};
    case LayerKind::keepOut:
      return {polygon, {{"cell_m", real}}};
  }
  return {};
}

Table tableOf(LayerKind kind, const Run& run, const Control& control) {
  switch (kind) {
    case LayerKind::stations:
      return stationTable(run);
    case LayerKind::violations:
      return violationTable(run.findings);
    case LayerKind::gaps:
      return gapTable(run.findings.gaps);
    case LayerKind::hazard:
    case LayerKind::coverage:
      return zoneTable(kind, run, control);
    case LayerKind::area:
      return areaTable(run.scene);
    case LayerKind::keepOut:
      if (run.layout != nullptr) return keepOutTable(run.layout->survey, control);
      break;
    case LayerKind::unreachable:
      break;
  }
  return emptyTable(kind);
}

Table gapTable(std::span<const engine::Gap> gaps) {
  Table table = emptyTable(LayerKind::gaps);
  for (const auto& gap : gaps) {
    table.rows.push_back({engine::toWkb(gap.outline),
                          {static_cast<int>(table.rows.size() + 1), gap.area,
                           textOrNull(nameOf(gap.reason)), gap.place.lon, gap.place.lat}});
  }
  return table;
}

Table keepOutTable(const Survey& survey, const Control& control) {
  Table table = emptyTable(LayerKind::keepOut);
  for (const Polygon& polygon : engine::polygonsOf(survey.keepOut, control)) {
    throwIfCancelled(control);
    table.rows.push_back({engine::toWkb(polygon), {survey.resolution}});
  }
  return table;
}

QString defaultName(int number, int highestNumber) {
  const int digits = std::max(3, static_cast<int>(QString::number(highestNumber).size()));
  return QStringLiteral("S%1").arg(number, digits, 10, QChar('0'));
}

std::map<int, QString> namesOf(const engine::Findings& findings) {
  const int highest = highestNumber(findings);
  std::map<int, QString> names;
  for (const auto& station : findings.stations) {
    names.emplace(station.number, station.name.empty() ? defaultName(station.number, highest)
                                                       : QString::fromStdString(station.name));
  }
  return names;
}

}  // namespace stationlayout::formats
