#include "engine/input/files/table_source.h"

#include <algorithm>
#include <set>
#include <utility>

#include "engine/base/unicode.h"
#include "engine/geometry/shapes.h"
#include "engine/input/crs.h"
#include "engine/input/files/address.h"
#include "engine/input/files/crs_names.h"
#include "engine/input/files/gdal_source.h"
#include "engine/input/files/table_rows.h"
#include "engine/input/files/text_table.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

/// Takes away the apostrophe that keeps a spreadsheet from running a text as a formula.
void undefuse(Value& cell) {
  auto* text = std::get_if<std::string>(&cell);
  if (text != nullptr && text->starts_with('\'') && looksLikeFormula(text->substr(1)))
    text->erase(0, 1);
}

/// A table of station types has no positions, and its own reader takes the file.
class PlainTextTable : public Source {
  void forEach(const Query& /*query*/,
               const std::function<void(Record&)>& /*visit*/) const override {}
};

class TableSource : public Source {
 public:
  /// `layer` is what the rows come from, if they come from one.
  TableSource(const LayerWanted& wanted, const std::string& name, TableRows rows,
              SharedSource layer)
      : layer_(std::move(layer)), rows_(std::move(rows)) {
    parameter = wanted.parameter;
    label = name;
    chooseColumns(wanted);
    survey();
  }

 private:
  const TableColumns& found() const { return *rows_.columns; }

  void chooseColumns(const LayerWanted& wanted) {
    if (!rows_.columns) {
      throw Refusal(
          tr("%1: “%2” has no geometry, and no columns of coordinates or of WKT (it has: %3). Call "
             "them lon and lat, or x and y, in a heading.",
             parameter, label, join(rows_.firstTitles)));
    }
    const bool suitsWkt = found().isWktOfPoints || wanted.kinds != std::vector{GeometryKind::point};
    usesWkt_ = found().wkt && (suitsWkt || !found().pair);
    if (!usesWkt_ && !found().rival.empty()) {
      throw Refusal(
          tr("%1: the columns “%2”, “%3” and “%4” all look like coordinates. Rename those "
             "that are not the position.",
             parameter, found().titles[found().pair->x], found().titles[found().pair->y],
             found().rival));
    }
    const bool keepsTypes =
        layer_ && found().firstRow == 1 && layer_->columns.front().name == found().titles.front();
    for (std::size_t i = 0; i < found().titles.size(); ++i) {
      if (found().titles[i].empty() || (usesWkt_ && i == found().wkt)) continue;
      Value title = found().titles[i];
      undefuse(title);
      columns.push_back({textOf(title), keepsTypes ? layer_->columns[i].type : Column::Type::text});
      cellOfColumn_.push_back(i);
    }
  }

  /// Shows the rows that are no heading, no totals and not empty, each as wide as the heading.
  void forEachRow(const std::function<void(TableRow&)>& visit) const {
    const Words& titles = found().titles;
    const std::size_t key = usesWkt_ ? *found().wkt : found().pair->x;
    rows_.forEach([&](TableRow& row) {
      if (row.number <= found().firstRow || std::ranges::all_of(row.cells, isBlank)) return;
      if (!layer_ && overflows(row.cells, titles)) refuse(row, whyRowOverflows());
      row.cells.resize(titles.size());
      if (lowerCase(simplified(textOf(row.cells[key]))) != lowerCase(titles[key])) visit(row);
    });
  }

  /// A first pass, for what depends on all rows: the decimal mark, the CRS and the count.
  void survey() {
    std::set<std::string> crsNames;
    std::int64_t inDegrees = 0;
    std::int64_t beyondDegrees = 0;
    featureCount = 0;
    forEachRow([&](const TableRow& row) {
      constexpr int kWktSampled = 1000;
      if (row.isGuessed && warnings.empty()) warnOfCodePage(row);
      if (found().crs && !isBlank(row.cells[*found().crs]) && crsNames.size() < 2)
        crsNames.insert(trimmed(textOf(row.cells[*found().crs])));
      if (++featureCount > kWktSampled && usesWkt_) return;
      if (const std::optional<bool> fits = usesWkt_ ? noteWkt(row, crsNames) : notePair(row))
        ++(*fits ? inDegrees : beyondDegrees);
    });
    decimalMark = coordinates_.mark();
    areAngles_ = inDegrees >= beyondDegrees;
    // The column `crs` of an export is that of its eastings and northings.
    if (!usesWkt_ && found().pair->namesDegrees && areAngles_ && found().crs) {
      const std::optional<Crs> named =
          Crs::read(crsNames.empty() ? "" : wktOfName(*crsNames.begin()));
      if (!named || !named->isGeographic()) crsNames.clear();
    }
    if (crsNames.size() > 1) {
      throw Refusal(tr("%1: the rows of “%2” are in several CRSs (%3). Give them all in one.",
                       parameter, label, join(Words(crsNames.begin(), crsNames.end()))));
    }
    if (!crsNames.empty()) {
      crs = wktOfName(*crsNames.begin());
    } else if (areAngles_) {
      crs = wktOfName("EPSG:4326");
    }
  }

  void warnOfCodePage(const TableRow& row) {
    for (const Value& cell : row.cells) {
      if (isAscii(Pattern("[°º´]").replaced(textOf(cell), ""))) continue;
      warnings.push_back(
          tr("%1, row %2: the file does not say its code page, and a cell was read as “%3”. If "
             "that is wrong, save it as UTF-8.",
             parameter, row.number, textOf(cell)));
      return;
    }
  }

  /// Whether the row's position could be degrees. Empty if it has none.
  std::optional<bool> notePair(const TableRow& row) {
    bool fits = true;
    for (const std::size_t column : {found().pair->x, found().pair->y}) {
      const Value& cell = row.cells[column];
      if (isBlank(cell)) return {};
      coordinates_.note(cell);
      const std::optional<Angle> angle = angleOf(cell);
      fits = fits && angle && std::abs(angle->degrees) <= 360;
    }
    return fits;
  }

  std::optional<bool> noteWkt(const TableRow& row, std::set<std::string>& crsNames) const {
    std::string code;
    const OGRGeometryUniquePtr geometry = geometryIn(row, code);
    if (!geometry || geometry->IsEmpty()) return {};
    if (!code.empty()) crsNames.insert(code);
    OGREnvelope box;
    geometry->getEnvelope(&box);
    return Box{{-360, -180}, {360, 180}}.holds({{box.MinX, box.MinY}, {box.MaxX, box.MaxY}});
  }

  /// `code` gets the CRS that PostGIS writes in front.
  OGRGeometryUniquePtr geometryIn(const TableRow& row, std::string& code) const {
    std::string text = trimmed(textOf(row.cells[*found().wkt]));
    if (text.empty()) return {};
    if (const std::size_t end = text.find(';'); end != text.npos && end > 5) {
      code = text.substr(5, end - 5);
      text.erase(0, end + 1);
    }
    OGRGeometry* geometry = nullptr;
    if (OGRGeometryFactory::createFromWkt(text.c_str(), nullptr, &geometry) != OGRERR_NONE) {
      refuse(row,
             tr("“%1” is no WKT, or is cut short. Mend it, or delete the row.", leftOf(text, 40)));
    }
    return OGRGeometryUniquePtr(geometry);
  }

  double coordinateIn(const TableRow& row, std::size_t column, std::string_view hemispheres) const {
    const Value& cell = row.cells[column];
    const std::string& title = found().titles[column];
    if (isBlank(cell)) refuse(row, tr("the %1 is empty. Give it, or delete the row.", title));
    const std::optional<Angle> angle = areAngles_ ? angleOf(cell) : std::nullopt;
    if (angle && angle->hemisphere != 0 &&
        hemispheres.find(angle->hemisphere) == hemispheres.npos) {
      refuse(row, tr("the %1 “%2” is in the wrong column. Swap the longitude and the latitude.",
                     title, textOf(cell)));
    }
    if (angle) return angle->degrees;
    const auto [number, fault] = coordinates_.read(cell);
    if (!number) refuse(row, tr("the %1 “%2” %3", title, textOf(cell), fault));
    return *number;
  }

  /// Empty for a row that has no position, such as a footnote.
  std::vector<unsigned char> wkbIn(const TableRow& row) const {
    if (std::string code; usesWkt_) return wkbOf(geometryIn(row, code).get());
    const std::size_t x = found().pair->x;
    const std::size_t y = found().pair->y;
    const auto isNumber = [&](std::size_t column) {
      return angleOf(row.cells[column]) || coordinates_.read(row.cells[column]).number;
    };
    if ((isBlank(row.cells[x]) && !isNumber(y)) || (isBlank(row.cells[y]) && !isNumber(x)))
      return {};
    return toWkb(Point{coordinateIn(row, x, "EW"), coordinateIn(row, y, "NS")});
  }

  void forEach(const Query& query, const std::function<void(Record&)>& visit) const override {
    const auto formula = resolve(query.formula);
    const auto* computed = std::get_if<std::size_t>(&formula);
    FeatureId count = 0;
    forEachRow([&](TableRow& row) {
      ++count;
      // Totals come last, and may have summed the coordinates too.
      const bool isTotals = count == featureCount && count > 1 &&
                            namesTotals(*std::ranges::find_if_not(row.cells, isBlank));
      const std::vector<unsigned char> wkb = isTotals ? std::vector<unsigned char>() : wkbIn(row);
      Record record{.id = row.id.value_or(count), .wkb = wkb, .row = row.number};
      for (std::size_t i = 0; i < columns.size(); ++i) {
        Value& cell = row.cells[cellOfColumn_[i]];
        undefuse(cell);
        if (computed && *computed == i) record.computed = cell;
        if (!query.wantsAttributes) continue;
        const bool asText = columns[i].type == Column::Type::text;
        record.attributes.push_back(isBlank(cell) ? Value() : asText ? textOf(cell) : cell);
      }
      if (!computed) record.computed = std::get<Value>(formula);
      visit(record);
    });
  }

  [[noreturn]] void refuse(const TableRow& row, const std::string& reason) const {
    throw Refusal(tr("%1, row %2: %3", parameter, row.number, reason));
  }

  SharedSource layer_;
  TableRows rows_;
  bool usesWkt_ = false;
  bool areAngles_ = false;
  NumberReader coordinates_;
  std::vector<std::size_t> cellOfColumn_;
};

}  // namespace

std::shared_ptr<Source> openTextTable(const LayerWanted& wanted, const std::string& path) {
  if (wanted.takes(GeometryKind::table)) {
    auto table = std::make_shared<PlainTextTable>();
    table->parameter = wanted.parameter;
    table->isTextTable = true;
    return table;
  }
  auto table = std::make_shared<TableSource>(wanted, path, rowsOfText(path), nullptr);
  if (const std::string stated = sibling(path, ".prj"); !stated.empty())
    table->crs = wktOfName(startOf(stated, 1 << 16));
  return table;
}

std::shared_ptr<Source> withPositions(const LayerWanted& wanted, std::shared_ptr<Source> layer) {
  if (layer->hasGeometry || wanted.takes(GeometryKind::table)) return layer;
  auto table = std::make_shared<TableSource>(wanted, layer->label, rowsOfLayer(*layer), layer);
  table->file = layer->file;
  table->table = layer->table;
  return table;
}

bool holdsPositions(const Source& table) { return rowsOfLayer(table).columns.has_value(); }

}  // namespace stationlayout::engine
