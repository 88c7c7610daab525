// Text files of rows and columns, as spreadsheets save them.
#pragma once

#include <QByteArray>
#include <QList>
#include <QString>
#include <QVariantList>
#include <optional>

namespace stationlayout::processing {

struct DecodedText {
  QString text;
  /// Some of it is neither UTF-8 nor UTF-16, and was taken as Windows-1252.
  bool guessed = false;
};

DecodedText decode(const QByteArray& bytes);

/// Empty rows are kept, so that the others have the numbers that a spreadsheet shows.
QList<QVariantList> splitCells(const QString& text, QChar delimiter);

/// A number as people write it: "0,4", "1 200.5", "€ 300", "100 m".
class WrittenNumber {
 public:
  explicit WrittenNumber(QString text);

  /// Empty unless it is a number with this decimal mark.
  std::optional<double> with(QChar decimalMark) const;
  /// The decimal mark, if only one of the two makes it a number.
  std::optional<QChar> impliedMark() const;

 private:
  QString text_;
};

}  // namespace stationlayout::processing
