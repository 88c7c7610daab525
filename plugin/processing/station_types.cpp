#include "processing/station_types.h"

#include <qgsexception.h>

#include <QFile>
#include <QObject>
#include <QRegularExpression>
#include <QSet>
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "processing/text_table.h"
#include "stationlayout/control.h"

namespace stationlayout::processing {
namespace {

enum Column { kName, kRange, kSetback, kCost };
constexpr std::array kColumnNames = {"name", "range", "setback", "cost"};
constexpr std::array kNumberColumns = {kRange, kSetback, kCost};

QString textOf(const QVariant& cell) { return cell.isNull() ? "" : cell.toString().simplified(); }
bool isText(const QVariant& cell) { return cell.userType() == QMetaType::QString; }
bool isBlank(const QVariant& cell) { return textOf(cell).isEmpty(); }

[[noreturn]] void refuse(int row, const QString& reason) {
  throw QgsProcessingException(QObject::tr("STATION_TYPES, row %1: %2").arg(row + 1).arg(reason));
}

/// "Range (m)" and "range_m" are the range, but "Range (km)" is not.
QString headingOf(const QVariant& cell) {
  static const QRegularExpression inMetres(R"(\s*(\(m\)|\[m\]|[_ ]m)$)");
  static const QRegularExpression costInCurrency(R"(^cost\s*[(\[].*[)\]]$)");
  return textOf(cell).toLower().remove(inMetres).replace(costInCurrency, "cost");
}

struct Heading {
  int row = 0;
  QStringList titles;

  QStringList missing() const {
    QStringList names;
    for (const char* name : kColumnNames) {
      if (!titles.contains(name)) names << name;
    }
    return names;
  }
};

Heading headingAt(const QList<QVariantList>& rows, int row) {
  Heading heading{row};
  for (const QVariant& cell : rows.value(row)) heading.titles << headingOf(cell);
  return heading;
}

/// The first row that names the most columns.
Heading bestHeading(const QList<QVariantList>& rows) {
  Heading best = headingAt(rows, 0);
  for (int row = 1; row < rows.size() && !best.missing().isEmpty(); ++row) {
    const Heading heading = headingAt(rows, row);
    if (heading.missing().size() < best.missing().size()) best = heading;
  }
  return best;
}

class Sheet {
 public:
  /// `usualMark` settles numbers such as 1.200 that nothing else in the sheet does.
  Sheet(QList<QVariantList> rows, std::optional<QChar> usualMark)
      : rows_(std::move(rows)), heading_(bestHeading(rows_)), usualMark_(usualMark) {
    checkHeading();
    for (int row = heading_.row + 1; row < rows_.size(); ++row) {
      const bool repeatsHeading = headingAt(rows_, row).titles == heading_.titles;
      const auto isFilled = [&](Column column) { return !isBlank(cell(row, column)); };
      const bool isType = isFilled(kName) || std::ranges::any_of(kNumberColumns, isFilled);
      if (isType && !repeatsHeading) typeRows_ << row;
    }
    for (const int row : std::as_const(typeRows_)) noteDecimalMarks(row);
  }

  StationTypes read() const {
    if (typeRows_.isEmpty() || typeRows_.size() > Limits::stationTypes) {
      throw QgsProcessingException(
          QObject::tr("STATION_TYPES has %1 rows of types. Give from 1 to %2.")
              .arg(typeRows_.size())
              .arg(Limits::stationTypes));
    }
    StationTypes table;
    for (const int row : typeRows_) {
      table.types.push_back(typeAt(row));
      const QString name = textOf(cell(row, kName));
      if (name.isEmpty()) refuse(row, QObject::tr("the name is empty. Give each type a name."));
      if (std::ranges::count(table.names, name.toStdString()) > 0) {
        refuse(row,
               QObject::tr("“%1” is there twice. Give each type a name of its own.").arg(name));
      }
      table.names.push_back(name.toStdString());
    }
    return table;
  }

  const QList<int>& typeRows() const { return typeRows_; }

 private:
  void checkHeading() const {
    if (!heading_.missing().isEmpty()) {
      refuse(heading_.row, QObject::tr("the heading lacks %1. The table needs the columns name, "
                                       "range, setback and cost, with distances in metres.")
                               .arg(heading_.missing().join(", ")));
    }
    for (const char* name : kColumnNames) {
      if (heading_.titles.count(name) == 1) continue;
      refuse(heading_.row, QObject::tr("two columns are called %1. Rename one.").arg(name));
    }
  }

  QVariant cell(int row, Column column) const {
    return rows_[row].value(heading_.titles.indexOf(kColumnNames[column]));
  }

  void noteDecimalMarks(int row) {
    for (const Column column : kNumberColumns) {
      if (!isText(cell(row, column))) continue;
      const auto mark = WrittenNumber(textOf(cell(row, column))).impliedMark();
      if (mark) marks_.insert(*mark);
    }
  }

  double numberAt(int row, Column column) const {
    const QString text = textOf(cell(row, column));
    const WrittenNumber number(text);
    const std::optional<double> withPoint = number.with('.');
    const std::optional<double> withComma = number.with(',');
    if (text.isEmpty()) {
      refuse(row, QObject::tr("the %1 is empty. Give a number, or delete the row.")
                      .arg(kColumnNames[column]));
    }
    if (!withPoint && !withComma) {
      refuse(row, QObject::tr("the %1 “%2” is not a number. Write it like 12 or 12.5.")
                      .arg(kColumnNames[column], text));
    }
    if (!withPoint || !withComma) return withPoint ? *withPoint : *withComma;
    if (!isText(cell(row, column)) || withPoint == withComma) return *withPoint;
    if (marks_.size() == 1) return *number.with(*marks_.begin());
    if (marks_.isEmpty() && usualMark_ && text.contains(*usualMark_))
      return *number.with(*usualMark_);
    refuse(row, QObject::tr("the %1 “%2” could be %3 or %4. Write it without a separator of "
                            "thousands, or with one more decimal.")
                    .arg(kColumnNames[column], text, QString::number(*withPoint),
                         QString::number(*withComma)));
  }

  StationType typeAt(int row) const {
    int titled = heading_.titles.size();
    while (heading_.titles[titled - 1].isEmpty()) --titled;
    if (!std::ranges::all_of(rows_[row].mid(titled), isBlank)) {
      refuse(row, QObject::tr("it has more cells than the heading. If a cell holds a comma, put it "
                              "in quotes, or save the file with semicolons."));
    }
    const StationType type{numberAt(row, kRange), numberAt(row, kSetback), numberAt(row, kCost)};
    if (type.setback < 0 || type.setback >= type.range) {
      refuse(row, QObject::tr("the setback is %1 and the range %2. The setback must be 0 or more, "
                              "and below the range.")
                      .arg(type.setback)
                      .arg(type.range));
    }
    if (type.cost <= 0)
      refuse(row, QObject::tr("the cost is %1. It must be above 0.").arg(type.cost));
    return type;
  }

  QList<QVariantList> rows_;
  Heading heading_;
  std::optional<QChar> usualMark_;
  QList<int> typeRows_;
  QSet<QChar> marks_;
};

QByteArray contentOf(const QString& path) {
  constexpr qint64 kMostBytes = 4 << 20;
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly)) {
    throw QgsProcessingException(
        QObject::tr("STATION_TYPES: %1 cannot be read (%2).").arg(path, file.errorString()));
  }
  if (file.size() > kMostBytes) {
    throw QgsProcessingException(
        QObject::tr("STATION_TYPES: %1 is too large for a table of at most %2 types. Check that it "
                    "is the right file.")
            .arg(path, QString::number(Limits::stationTypes)));
  }
  return file.readAll();
}

}  // namespace

StationTypes stationTypesOf(const QList<QVariantList>& rows) { return Sheet(rows, {}).read(); }

StationTypes readStationTypes(const QString& path) {
  const DecodedText decoded = decode(contentOf(path));
  const QChar delimiter = std::ranges::min({',', ';', '\t', '|'}, {}, [&](char candidate) {
    return bestHeading(splitCells(decoded.text, candidate)).missing().size();
  });
  // Where commas part the cells, a point is a decimal point.
  const Sheet sheet(splitCells(decoded.text, delimiter),
                    delimiter == ',' ? std::optional<QChar>('.') : std::nullopt);
  StationTypes table = sheet.read();
  for (int i = 0; decoded.guessed && i < sheet.typeRows().size(); ++i) {
    const QString name = QString::fromStdString(table.names[i]);
    if (name.toUtf8().size() == name.size()) continue;
    table.warnings << QObject::tr(
                          "STATION_TYPES, row %1: the file does not say its code page, and "
                          "the name was read as “%2”. If that is wrong, save it as UTF-8.")
                          .arg(sheet.typeRows()[i] + 1)
                          .arg(name);
  }
  return table;
}

}  // namespace stationlayout::processing
