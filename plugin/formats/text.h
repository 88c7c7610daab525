// Numbers and users' text, as pages and files show them.
#pragma once

#include <QString>
#include <cstddef>

#include "engine/input/metric_crs.h"

namespace stationlayout::formats {

/// Without control characters, which XML cannot hold. Line breaks and tabs stay.
QString printable(const QString& text);
/// For the content or a quoted attribute of an HTML or XML element.
QString escaped(const QString& text);

/// For readers: "1,412.5". Zeros at the end of the fraction are left out.
QString number(double value, int mostDecimals = 0);
/// "12.5 m".
QString metres(double length);
/// In square metres, hectares or square kilometres, whichever suits.
QString areaText(double squareMetres);
/// Rounded down, so that only complete cover reads "100%".
QString percent(double value);
/// "60.171200° N, 24.941400° E".
QString placeText(engine::LonLat place);

/// For files: to about a millimetre.
QString degrees(double angle);
/// "1 station", "2 stations".
QString stationsText(std::size_t count);
/// "WGS 84 / UTM zone 35N (EPSG:32635)".
QString crsText(const engine::MetricCrs& crs);

/// The largest of 1, 2 and 5 times a power of ten that is at most `limit`, which is positive.
double roundStep(double limit);

}  // namespace stationlayout::formats
