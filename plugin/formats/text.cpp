#include "formats/text.h"

#include <QLocale>
#include <QObject>
#include <cmath>

namespace stationlayout::formats {

QString printable(const QString& text) {
  QString kept;
  kept.reserve(text.size());
  for (const QChar character : text) {
    const bool control =
        character.category() == QChar::Other_Control && character != '\n' && character != '\t';
    if (!control && !character.isNonCharacter()) kept += character;
  }
  return kept;
}

QString escaped(const QString& text) { return printable(text).toHtmlEscaped(); }

QString number(double value, int mostDecimals) {
  QString text = QLocale(QLocale::English).toString(value, 'f', mostDecimals);
  while (text.contains('.') && (text.endsWith('0') || text.endsWith('.'))) text.chop(1);
  return text == "-0" ? "0" : text;
}

QString metres(double length) { return QObject::tr("%1 m").arg(number(length, 2)); }

QString areaText(double squareMetres) {
  if (squareMetres >= 1e6) return QObject::tr("%1 km²").arg(number(squareMetres / 1e6, 2));
  if (squareMetres >= 1e4) return QObject::tr("%1 ha").arg(number(squareMetres / 1e4, 2));
  if (squareMetres > 0 && squareMetres < 0.01) return QObject::tr("under 0.01 m²");
  return QObject::tr("%1 m²").arg(number(squareMetres, squareMetres < 10 ? 2 : 0));
}

QString percent(double value) {
  return QObject::tr("%1%").arg(number(std::floor(value * 100) / 100, 2));
}

QString placeText(engine::LonLat place) {
  const QString lat = QString::number(std::abs(place.lat), 'f', 6);
  const QString lon = QString::number(std::abs(place.lon), 'f', 6);
  return (place.lat < 0 ? QObject::tr("%1° S") : QObject::tr("%1° N")).arg(lat) + ", " +
         (place.lon < 0 ? QObject::tr("%1° W") : QObject::tr("%1° E")).arg(lon);
}

QString degrees(double angle) { return QString::number(angle, 'f', 8); }

QString stationsText(std::size_t count) {
  return (count == 1 ? QObject::tr("%1 station") : QObject::tr("%1 stations")).arg(number(count));
}

QString crsText(const engine::MetricCrs& crs) {
  const QString name = QString::fromStdString(crs.name);
  return crs.code.empty() ? name : name + " (" + QString::fromStdString(crs.code) + ')';
}

double roundStep(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  if (limit >= 5 * power) return 5 * power;
  return limit >= 2 * power ? 2 * power : power;
}

}  // namespace stationlayout::formats
