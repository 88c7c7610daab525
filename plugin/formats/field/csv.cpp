#include <QStringList>
#include <optional>
#include <span>

#include "formats/error.h"
#include "formats/field/formats.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

/// Quotes alone do not keep a spreadsheet from running a formula; an apostrophe in front does.
QString textCell(const QString& text) {
  QString cell = printable(text);
  if (cell.isEmpty()) return {};
  const QString start = cell.trimmed().left(1);
  if (!start.isEmpty() && QStringLiteral("=+-@＝＋－＠").contains(start)) cell.prepend('\'');
  return '"' + cell.replace('"', "\"\"") + '"';
}

QString lengthCell(std::optional<double> length) {
  return length ? QString::number(*length, 'f', 3) : QString();
}

QString otherCell(const QVariant& value, Column::Type type) {
  if (value.isNull()) return {};
  return type == Column::Type::text ? textCell(value.toString()) : value.toString();
}

QByteArray line(const QStringList& cells) { return cells.join(',').toUtf8() + "\r\n"; }

}  // namespace

void writeCsv(StagedFile& file, const FieldPlan& plan, const Control& control) {
  std::vector<Column> columns = {{"station"},  {"name"},      {"team"},     {"order"},
                                 {"latitude"}, {"longitude"}, {"easting"},  {"northing"},
                                 {"crs"},      {"clearance"}, {"range_m"},  {"setback_m"},
                                 {"type"},     {"status"},    {"surveyed"}, {"notes"}};
  QStringList header;
  for (const Column& column : columns) header.append(column.name);
  appendColumns(columns, plan.otherColumns);
  for (const Column& column : std::span(columns).subspan(header.size()))
    header.append(textCell(column.name));

  const engine::MetricCrs& crs = plan.scene->crs;
  const QString crs =
      textCell(QString::fromStdString(crs.code.empty() ? crs.name : crs.code));
  // Without the byte order mark, Excel reads the file in a legacy code page.
  QByteArray content = "\xEF\xBB\xBF" + line(header);
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      throwIfCancelled(control);
      QStringList cells = {QString::number(stop.number),
                           textCell(stop.name),
                           QString::number(stop.team),
                           QString::number(stop.order),
                           degrees(stop.place.lat),
                           degrees(stop.place.lon),
                           lengthCell(stop.position.x),
                           lengthCell(stop.position.y),
                           crs,
                           lengthCell(stop.clearance),
                           lengthCell(stop.range),
                           lengthCell(stop.setback),
                           textCell(stop.type),
                           textCell(stop.status),
                           stop.surveyed.toString(Qt::ISODate),
                           textCell(stop.notes)};
      for (int i = 0; i < stop.otherValues.size(); ++i) {
        cells.append(otherCell(stop.otherValues[i], plan.otherColumns[i].type));
      }
      content += line(cells);
    }
  }
  file.write(content);
}

}  // namespace stationlayout::formats
