#include "processing/text_table.h"

#include <QRegularExpression>
#include <QTextCodec>
#include <cmath>
#include <utility>

namespace stationlayout::processing {
namespace {

/// Without a byte-order mark, UTF-16 shows by the zero bytes of its ASCII letters.
QTextCodec* unmarkedCodecOf(const QByteArray& bytes) {
  if (!bytes.contains('\0')) return QTextCodec::codecForName("UTF-8");
  int surplusAtOddPlaces = 0;
  for (int i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '\0') surplusAtOddPlaces += i % 2 == 1 ? 1 : -1;
  }
  return QTextCodec::codecForName(surplusAtOddPlaces > 0 ? "UTF-16LE" : "UTF-16BE");
}

}  // namespace

DecodedText decode(const QByteArray& bytes) {
  QTextCodec::ConverterState state;
  const QTextCodec* codec = QTextCodec::codecForUtfText(bytes, unmarkedCodecOf(bytes));
  DecodedText decoded{codec->toUnicode(bytes.constData(), bytes.size(), &state)};
  if (state.invalidChars > 0 || state.remainingChars > 0) {
    decoded = {QTextCodec::codecForName("Windows-1252")->toUnicode(bytes), true};
  }
  static const QRegularExpression invisible(R"([\x{FEFF}\x{200B}\x{200E}\x{200F}\x{1A}])");
  static const QRegularExpression lineEnd("\r\n?");
  decoded.text.remove(invisible).replace(lineEnd, "\n");
  decoded.text = decoded.text.normalized(QString::NormalizationForm_C);
  return decoded;
}

QList<QVariantList> splitCells(const QString& text, QChar delimiter) {
  // A quote that does not enclose a whole cell is an ordinary letter, so it swallows no rows.
  const QRegularExpression cell(
      QStringLiteral(R"re(\G(?: *=?"((?:[^"]++|"")*+)" *|([^%1\n]*+))([%1\n]|\z))re")
          .arg(delimiter));
  QList<QVariantList> rows{QVariantList()};
  for (auto cells = cell.globalMatch(text); cells.hasNext();) {
    const QRegularExpressionMatch match = cells.next();
    rows.last() << (match.captured(1).replace("\"\"", "\"") + match.captured(2));
    if (match.capturedLength(3) == 0) break;
    if (match.captured(3) == "\n") rows.append(QVariantList());
  }
  return rows;
}

WrittenNumber::WrittenNumber(QString text) : text_(std::move(text)) {
  static const QRegularExpression trimmings(R"(^'|^\p{Sc}|(\p{Sc}|m)$)");
  text_ = text_.normalized(QString::NormalizationForm_KC).trimmed().remove(trimmings).trimmed();
  text_.replace(QChar(0x2212), '-');
}

std::optional<double> WrittenNumber::with(QChar decimalMark) const {
  const QString groupMark = QStringLiteral("[%1 '’]").arg(decimalMark == '.' ? ',' : '.');
  const QRegularExpression form(
      QStringLiteral(R"(^[+-]?([1-9]\d{0,2}(%1\d{3})+|\d*)([%2]\d*)?([eE][+-]?\d+)?$)")
          .arg(groupMark, decimalMark));
  if (!text_.contains(form)) return {};
  bool readable = false;
  const double value =
      QString(text_).remove(QRegularExpression(groupMark)).replace(',', '.').toDouble(&readable);
  return readable && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<QChar> WrittenNumber::impliedMark() const {
  const bool withPoint = with('.').has_value();
  if (withPoint == with(',').has_value()) return {};
  return withPoint ? QChar('.') : QChar(',');
}

}  // namespace stationlayout::processing
