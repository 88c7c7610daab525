#include "formats/layers.h"

#include <algorithm>
#include <utility>

#include "engine/audit/demand_cover.h"
#include "engine/base/tasks.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::formats {
namespace {

using enum engine::Column::Type;
using engine::valueOrNull;

std::int64_t nextNumber(const Table& table) { return std::ssize(table.rows) + 1; }

/// The refused sites come last, or in a replan at their number.
std::vector<const engine::StationRecord*> rowsOf(const engine::Findings& findings) {
  std::vector<const engine::StationRecord*> rows;
  for (const auto* list : {&findings.stations, &findings.ledger.rejected}) {
    for (const engine::StationRecord& station : *list) rows.push_back(&station);
  }
  if (findings.ledger.isReplanned) std::ranges::sort(rows, {}, &engine::StationRecord::number);
  return rows;
}

Table stationTable(const Run& run) {
  Table table = emptyTable(LayerKind::stations);
  if (run.layout)
    table.columns.insert(table.columns.end(), {{"room_m", real}, {"pinned_by", text}});
  const bool hasLoads = engine::isLimitedByCapacity(run.scene.site, run.findings.stations);
  if (hasLoads) table.columns.insert(table.columns.end(), {{"capacity", real}, {"load", real}});
  const std::vector<engine::Column>& own = run.findings.ledger.columns;
  appendColumns(table.columns, own);
  const std::map<int, std::string> names = namesOf(run.findings);
  for (const engine::StationRecord* station : rowsOf(run.findings)) {
    engine::Values values = {station->number,
                             station->name.empty() ? names.at(station->number) : station->name,
                             textOrNull(statusOf(*station)),
                             textOrNull(station->type),
                             station->place.lon,
                             station->place.lat,
                             valueOrNull(rangeOf(*station, run.scene.site)),
                             station->setback,
                             valueOrNull(station->clearance)};
    if (run.layout)
      appendValues(values, {valueOrNull(station->room), textOrNull(station->pinnedBy)});
    if (hasLoads)
      appendValues(values, {valueOrNull(station->capacity), valueOrNull(station->load)});
    for (const engine::Column& column : own) {
      const auto field = station->fields.find(column.name);
      values.push_back(field == station->fields.end() ? engine::Value() : field->second);
    }
    table.rows.push_back({engine::toWkb(station->position), std::move(values)});
  }
  return table;
}

Table sitingTable(const engine::Findings& findings) {
  Table table = emptyTable(LayerKind::siting);
  for (const auto& station : findings.stations) {
    if (station.room)
      table.rows.push_back({engine::toWkb(station.siting), {station.number, *station.room}});
  }
  return table;
}

Table zoneTable(LayerKind kind, const Run& run, const Control& control) {
  Table table = emptyTable(kind);
  const bool hazard = kind == LayerKind::hazard;
  if (!hazard && engine::hasOwnReaches(run.scene.site))
    table.geometry = Table::Geometry::multiPolygon;
  table.rows.resize(run.findings.stations.size());
  engine::Tasks(control).forEach(table.rows.size(), 8, [&](std::size_t i) {
    const engine::StationRecord& station = run.findings.stations[i];
    const std::vector<Polygon> zone =
        hazard ? std::vector{hazardOf(station, run.scene)} : coverageOf(station, run.scene);
    Row& row = table.rows[i];
    row.values = {station.number,
                  hazard ? station.setback : valueOrNull(rangeOf(station, run.scene.site))};
    if (zone.empty() || zone.front().rings.empty()) return;
    row.wkb = table.geometry == Table::Geometry::polygon ? engine::toWkb(zone.front())
                                                         : engine::toWkb(zone);
  });
  return table;
}

Table unservedTable(const engine::Findings& findings) {
  Table table = emptyTable(LayerKind::unserved);
  table.rows.reserve(findings.unserved.size());
  for (const engine::Unserved& entry : findings.unserved) {
    table.rows.push_back({engine::toWkb(entry.position),
                          {entry.feature, entry.weight, entry.missed,
                           textOrNull(nameOf(entry.reason)), entry.place.lon, entry.place.lat}});
  }
  return table;
}

Table violationTable(const engine::Findings& findings) {
  Table table = emptyTable(LayerKind::violations);
  const std::map<int, std::string> names = namesOf(findings);
  for (const auto& violation : findings.violations) {
    const auto name = names.find(violation.station);
    using Kind = engine::Violation::Kind;
    const auto feature = [&](Kind kind) {
      return violation.kind == kind ? valueOrNull(violation.feature) : engine::Value();
    };
    table.rows.push_back(
        {engine::toWkb(violation.position),
         {violation.station, name == names.end() ? engine::Value() : name->second,
          textOrNull(nameOf(violation.kind)), feature(Kind::setback), feature(Kind::noGo),
          valueOrNull(violation.otherStation), violation.distance, violation.required,
          violation.shortfall, violation.place.lon, violation.place.lat, feature(Kind::road)}});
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
               {"lat", real},
               {"road", longInteger}}};
    case LayerKind::unserved:
      return {point,
              {{"demand", longInteger},
               {"weight", real},
               {"unserved", real},
               {"reason", text},
               {"lon", real},
               {"lat", real}}};
    case LayerKind::siting:
      return {polygon, {{"station", integer}, {"room_m", real}}};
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
    case LayerKind::siting:
      return sitingTable(run.findings);
    case LayerKind::unserved:
      return unservedTable(run.findings);
    case LayerKind::area:
      return areaTable(run.scene.site.area);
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
                          {nextNumber(table), gap.area, textOrNull(nameOf(gap.reason)),
                           gap.place.lon, gap.place.lat}});
  }
  return table;
}

Table areaTable(std::span<const Polygon> area) {
  Table table = emptyTable(LayerKind::area);
  for (const Polygon& part : area) table.rows.push_back({engine::toWkb(part), {nextNumber(table)}});
  return table;
}

Table keepOutTable(const Survey& survey, const Control& control) {
  Table table = emptyTable(LayerKind::keepOut);
  for (const Polygon& polygon : engine::polygonsOf(survey.keepOut, control)) {
    engine::throwIfCancelled(control);
    table.rows.push_back({engine::toWkb(polygon), {survey.resolution}});
  }
  return table;
}

Table lineStationTable(const engine::Scene& scene, const engine::LineFindings& findings,
                       const engine::Attributes& lines) {
  Table table = stationTable({scene, findings.audit});
  table.columns.insert(table.columns.end(), {{"line", longInteger}, {"chainage", real}});
  appendColumns(table.columns, lines.columns);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const engine::FeatureId line = *findings.audit.stations[i].source;
    appendValues(table.rows[i].values, {line, findings.chainages[i]});
    appendValues(table.rows[i].values, lines.values.at(line));
  }
  return table;
}

Table lineGapTable(const engine::LineFindings& findings, const engine::Attributes& lines) {
  Table table{Table::Geometry::line,
              {{"gap", integer},
               {"length_m", real},
               {"reason", text},
               {"lon", real},
               {"lat", real},
               {"line", longInteger},
               {"from_m", real},
               {"to_m", real}}};
  appendColumns(table.columns, lines.columns);
  const std::string reason(nameOf(engine::Gap::Reason::unreachable));
  for (const engine::LineGap& gap : findings.gaps) {
    engine::Values values = {nextNumber(table), gap.length, reason,   gap.middle.lon,
                             gap.middle.lat,    gap.line,   gap.from, gap.to};
    appendValues(values, lines.values.at(gap.line));
    table.rows.push_back({engine::toWkb(gap.vertices), std::move(values)});
  }
  return table;
}

std::map<int, std::string> namesOf(const engine::Findings& findings) {
  const std::vector<const engine::StationRecord*> stations = rowsOf(findings);
  int highest = 0;
  for (const auto* station : stations) highest = std::max(highest, station->number);
  std::map<int, std::string> names;
  for (const auto* station : stations) {
    names.emplace(station->number, station->name.empty()
                                       ? engine::defaultName(station->number, highest)
                                       : station->name);
  }
  return names;
}

}  // namespace stationlayout::formats
