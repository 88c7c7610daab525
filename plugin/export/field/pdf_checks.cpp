#include "export/field/pdf_checks.h"

#include <QFile>
#include <QFontMetrics>
#include <QObject>
#include <QRegularExpression>
#include <algorithm>

namespace stationlayout::exports {

bool isWholePdf(const QString& path) {
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly) || !file.seek(std::max<qint64>(0, file.size() - 40)))
    return false;
  const auto ending = QRegularExpression(R"(startxref\s+(\d+)\s+%%EOF\s*$)")
                          .match(QString::fromLatin1(file.readAll()));
  return ending.hasMatch() && file.seek(ending.captured(1).toLongLong()) && file.read(4) == "xref";
}

QStringList fontWarnings(const FieldPlan& plan) {
  const QFontMetrics metrics{QFont()};
  const auto canDraw = [&](uint letter) { return metrics.inFontUcs4(letter); };
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      if (std::ranges::all_of(stop.name.toUcs4(), canDraw)) continue;
      return {QObject::tr(
                  "No installed font has all the letters of “%1”, so the PDF shows boxes for them. "
                  "Install a font for that script, such as Noto, and export again.")
                  .arg(stop.name)};
    }
  }
  return {};
}

}  // namespace stationlayout::exports
