#include "processing/text_table.h"

#include <QRegularExpression>
#include <QTextCodec>
#include <cmath>
#include <utility>

namespace stationlayout::processing {
namespace {

/// Null for an encoding of single bytes. Without a byte-order mark, UTF-16 shows by the zero bytes
/// of its ASCII letters.
QTextCodec* wideCodecOf(const QByteArray& bytes) {
  int surplusAtOddPlaces = 0;
  for (int i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '\0') surplusAtOddPlaces += i % 2 == 1 ? 1 : -1;
  }
  QTextCodec* unmarked = nullptr;
  if (std::abs(surplusAtOddPlaces) > bytes.size() / 8) {
    unmarked = QTextCodec::codecForName(surplusAtOddPlaces > 0 ? "UTF-16LE" : "UTF-16BE");
  }
  return bytes.startsWith("\xEF\xBB\xBF") ? nullptr : QTextCodec::codecForUtfText(bytes, unmarked);
}

/// Line by line, because rows get pasted together from files of both kinds.
DecodedText decodeBytes(const QByteArray& bytes) {
  DecodedText decoded;
  for (const QByteArray& line : bytes.split('\n')) {
    QTextCodec::ConverterState state;
    const QString text =
        QTextCodec::codecForName("UTF-8")->toUnicode(line.constData(), line.size(), &state);
    const bool isUtf8 = state.invalidChars == 0 && state.remainingChars == 0;
    decoded.text += isUtf8 ? text : QTextCodec::codecForName("Windows-1252")->toUnicode(line);
    decoded.text += '\n';
    decoded.guessed = decoded.guessed || !isUtf8;
  }
  return decoded;
}

}  // namespace

DecodedText decode(const QByteArray& bytes) {
  const QTextCodec* wide = wideCodecOf(bytes);
  DecodedText decoded = wide ? DecodedText{wide->toUnicode(bytes)} : decodeBytes(bytes);
  static const QRegularExpression invisible(R"([\x{0}\x{1A}\x{200B}\x{200E}\x{200F}\x{FEFF}])");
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
