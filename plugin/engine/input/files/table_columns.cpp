#include "engine/input/files/table_columns.h"

#include <algorithm>
#include <array>

#include "engine/base/unicode.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

/// "GPS_Lon (WGS84)" and "XCoord" are " lon " and " x ".
std::string wordsOf(const std::string& title) {
  static const Pattern hump(R"((\p{Ll})(\p{Lu}))");
  static const Pattern trimmings(
      R"([ck]oord\w*|\b(point|pos|position|gps|wgs|etrs|epsg|geo|deg|degrees|grad|dd|dms|dec|)"
      R"(decimal|in|m|metres|meters|wert)\b|utm)");
  static const Pattern gaps(R"([^\p{L}]+)");
  const std::string spaced = gaps.replaced(lowerCase(hump.replaced(title, "$1 $2")), " ");
  return ' ' + simplified(trimmings.replaced(spaced, " ")) + ' ';
}

struct AxisNames {
  Pattern x;
  Pattern y;
  bool areDegrees = false;
};

AxisNames namesLike(const std::string& before, const std::string& x, const std::string& y,
                    const std::string& after, bool areDegrees) {
  return {Pattern(before + " (" + x + ") " + after), Pattern(before + " (" + y + ") " + after),
          areDegrees};
}

/// The surest come first. German "Länge" and "Breite" are also a length and a width.
const std::array<AxisNames, 7>& axisNames() {
  const char* lon =
      "lon|long|lng|longitud[eo]?|longitudine|l(ä|ae)ngengrad|lengtegraad|долгота|経度|经度";
  const char* lat = "lat|latitud[eo]?|latitudine|breitengrad|breedtegraad|широта|緯度|纬度";
  const char* east = "x|easting|eastings|east|rechtswert|rechts|ostwert|ost";
  const char* north = "y|northing|northings|north|hochwert|hoch|nordwert|nord";
  static const std::array names = {
      namesLike("^", lon, lat, "$", true),
      namesLike("^", "easting|rechtswert|ostwert", "northing|hochwert|nordwert", "", false),
      namesLike("^", east, north, "$", false),
      namesLike("", lon, lat, "", true),
      namesLike("", east, north, "", false),
      namesLike("^", "e", "n", "$", false),
      namesLike("", "l(ä|ae)nge", "breite", "", true)};
  return names;
}

/// Sets `pair` and `rival`, if the titles name two coordinates.
void findPair(TableColumns& columns) {
  Words words(columns.titles.size());
  std::ranges::transform(columns.titles, words.begin(), wordsOf);
  for (const AxisNames& names : axisNames()) {
    std::vector<std::size_t> xs;
    std::vector<std::size_t> ys;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const bool isX = names.x.isIn(words[i]);
      if (isX != names.y.isIn(words[i])) (isX ? xs : ys).push_back(i);
    }
    if (xs.empty() || ys.empty()) continue;
    columns.pair = {xs.front(), ys.front(), names.areDegrees};
    if (xs.size() + ys.size() > 2) columns.rival = columns.titles[(xs.size() > 1 ? xs : ys)[1]];
    return;
  }
}

bool isWkt(const Value& cell) {
  static const Pattern form(
      R"((?i)^\s*(SRID=\d+;)?\s*(MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE|CURVEPOLYGON|)"
      R"(GEOMETRYCOLLECTION)\s*Z?M?\s*\([-+.,\w\s()]*\)\s*$)");
  const auto* text = std::get_if<std::string>(&cell);
  return text != nullptr && form.isIn(*text);
}

TableColumns withHeading(std::span<const Values> rows, std::size_t row) {
  TableColumns columns{.firstRow = row + 1};
  for (const Value& cell : rows[row]) columns.titles.push_back(simplified(textOf(cell)));
  return columns;
}

/// The nearest row above that has a title for the column.
TableColumns aboveWkt(std::span<const Values> rows, std::size_t row, std::size_t column) {
  const std::size_t width = rows[row].size();
  for (std::size_t above = row; above-- > 0;) {
    if (column < rows[above].size() && !isBlank(rows[above][column]))
      return withHeading(rows, above);
  }
  TableColumns columns;
  for (std::size_t i = 1; i <= width; ++i) columns.titles.push_back("field_" + std::to_string(i));
  return columns;
}

}  // namespace

std::optional<TableColumns> findPositions(std::span<const Values> rows) {
  static const Pattern crsTitle("(?i)^(crs|srs|srid|epsg)([ _]?code)?$");
  std::optional<TableColumns> found;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto wkt = std::ranges::find_if(rows[row], isWkt);
    if (wkt != rows[row].end()) {
      const std::size_t column = wkt - rows[row].begin();
      if (!found) found = aboveWkt(rows, row, column);
      found->wkt = column;
      found->isWktOfPoints = lowerCase(textOf(*wkt)).find("point") != std::string::npos;
      break;
    }
    if (found) continue;
    TableColumns columns = withHeading(rows, row);
    findPair(columns);
    if (columns.pair) found = std::move(columns);
  }
  for (std::size_t i = 0; found && !found->crs && i < found->titles.size(); ++i) {
    if (crsTitle.isIn(found->titles[i])) found->crs = i;
  }
  return found;
}

}  // namespace stationlayout::engine
