#include "formats/table.h"

#include <QObject>
#include <QSet>

namespace stationlayout::formats {

QString nameOf(LayerKind kind) {
  switch (kind) {
    case LayerKind::stations:
      return "stations";
    case LayerKind::violations:
      return "violations";
    case LayerKind::gaps:
      return "gaps";
    case LayerKind::unreachable:
      return "unreachable";
    case LayerKind::hazard:
      return "hazard";
    case LayerKind::coverage:
      return "coverage";
    case LayerKind::area:
      return "planned_area";
    case LayerKind::keepOut:
      return "keep_out";
  }
  return {};
}

QString titleOf(LayerKind kind) {
  switch (kind) {
    case LayerKind::stations:
      return QObject::tr("Stations");
    case LayerKind::violations:
      return QObject::tr("Violations");
    case LayerKind::gaps:
      return QObject::tr("Gaps");
    case LayerKind::unreachable:
      return QObject::tr("Unreachable ground");
    case LayerKind::hazard:
      return QObject::tr("Hazard zones");
    case LayerKind::coverage:
      return QObject::tr("Coverage");
    case LayerKind::area:
      return QObject::tr("Area");
    case LayerKind::keepOut:
      return QObject::tr("Keep-out");
  }
  return {};
}

void appendColumns(std::vector<Column>& columns, const std::vector<Column>& extra) {
  constexpr int kShapefileLength = 10;
  QSet<QString> taken = {"", "id", "fid", "geom"};
  for (const Column& column : columns) taken.insert(column.name.toLower());
  // A renamed column must not take the name of one that comes later.
  QSet<QString> wanted;
  for (const Column& column : extra) wanted.insert(column.name.toLower());

  for (Column column : extra) {
    if (taken.contains(column.name.toLower())) {
      const QString stem = "src_" + column.name;
      column.name = stem.left(kShapefileLength);
      for (int n = 2;
           taken.contains(column.name.toLower()) || wanted.contains(column.name.toLower()); ++n) {
        const QString suffix = QString::number(n);
        column.name = stem.left(kShapefileLength - suffix.size()) + suffix;
      }
    }
    taken.insert(column.name.toLower());
    columns.push_back(column);
  }
}

}  // namespace stationlayout::formats
