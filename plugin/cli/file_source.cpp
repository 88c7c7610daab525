#include "cli/file_source.h"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <map>
#include <mutex>

#include "engine/base/unicode.h"
#include "engine/input/numbers.h"

namespace stationlayout::cli {
namespace {

using namespace engine;

Column::Type typeOf(const OGRFieldDefn& field) {
  using enum Column::Type;
  switch (field.GetType()) {
    case OFTInteger:
      return field.GetSubType() == OFSTBoolean ? boolean : integer;
    case OFTInteger64:
      return longInteger;
    case OFTReal:
      return real;
    case OFTDate:
      return date;
    case OFTDateTime:
      return dateTime;
    default:
      return text;
  }
}

std::string isoTextOf(const OGRField& field, bool withTime) {
  const auto& at = field.Date;
  std::string text = fmt::format("{:04}-{:02}-{:02}", at.Year, at.Month, at.Day);
  if (!withTime) return text;
  text += fmt::format("T{:02}:{:02}:{:06.3f}", at.Hour, at.Minute, at.Second);
  // 100 is UTC, and each step from it a quarter of an hour. Below 2 the zone is unknown.
  const int minutes = 15 * std::abs(at.TZFlag - 100);
  if (at.TZFlag < 2) return text;
  return fmt::format("{}{}{:02}:{:02}", text, at.TZFlag < 100 ? '-' : '+', minutes / 60,
                     minutes % 60);
}

Value valueOf(const OGRFeature& feature, int field, Column::Type type) {
  using enum Column::Type;
  if (field < 0) return std::int64_t{feature.GetFID()};
  if (!feature.IsFieldSetAndNotNull(field)) return {};
  if (type == boolean) return feature.GetFieldAsInteger(field) != 0;
  if (type == real) return feature.GetFieldAsDouble(field);
  if (type == text) return toUtf8(toUnicode(feature.GetFieldAsString(field)));
  if (type == date || type == dateTime)
    return isoTextOf(*feature.GetRawFieldRef(field), type == dateTime);
  return std::int64_t{feature.GetFieldAsInteger64(field)};
}

/// The options after the path. A subset may itself hold a "|", so it runs to the next known option.
std::map<std::string, std::string> optionsOf(const std::string& parameter, std::string rest) {
  static const Pattern option(
      R"((?s)^\|(?:(subset)=(.*?)(?=\|layer(?:name|id)=|$)|(layername|layerid)=([^|]*)))");
  std::map<std::string, std::string> options;
  while (!rest.empty()) {
    const Words found = option.find(rest);
    if (found.empty()) {
      throw Refusal(
          tr("%1: “%2” needs QGIS. The program takes |layername=, |layerid= and |subset=.",
             parameter, rest));
    }
    options[found[1] + found[3]] = found[2] + found[4];
    rest.erase(0, found[0].size());
  }
  return options;
}

class FileSource : public Source {
 public:
  FileSource(const LayerWanted& wanted, const std::string& address, const std::string& shownAs,
             Words& notes) {
    parameter = wanted.parameter;
    const bool takesTable = wanted.takes(GeometryKind::table);
    isTextTable = takesTable && isTextFile(address);
    const std::string named = isTextTable ? address : withLayerNamed(wanted, address, notes);
    label = shownAs.empty() ? withoutPassword(named) : shownAs;
    // For a layer in an archive, the archive: it is what no output may overwrite.
    static const Pattern inArchive(
        R"((?i)^/vsi(?:zip|tar|gzip)/(.*?\.(?:zip|tar\.gz|tgz|tar|gz))(?:/.*)?$)");
    file = inArchive.replaced(named.substr(0, named.find('|')), "$1");
    if (isTextTable) return;
    open(named, notes);
    if (layer_->GetGeomType() == wkbNone && !takesTable) throw hasNoGeometry();
    describe();
  }

 private:
  void open(const std::string& address, Words& notes) {
    const std::string path = address.substr(0, address.find('|'));
    auto options = optionsOf(parameter, address.substr(path.size()));
    dataset_.reset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
    if (!dataset_) throw whyUnopened(parameter, address);
    if (options.contains("layername")) {
      layer_ = dataset_->GetLayerByName(options["layername"].c_str());
    } else if (options.contains("layerid")) {
      const double index = numberOf(options["layerid"]).value_or(-1);
      if (index >= 0 && index < dataset_->GetLayerCount())
        layer_ = dataset_->GetLayer(static_cast<int>(index));
    } else if (dataset_->GetLayerCount() > 1) {
      throw Refusal(tr("%1: %2 holds several layers. Name the one to use with |layername=.",
                       parameter, label));
    } else {
      layer_ = dataset_->GetLayer(0);
    }
    if (!layer_) throw whyUnopened(parameter, address);
    if (const std::string& subset = options["subset"]; !subset.empty()) filterBy(subset, notes);
  }

  void filterBy(const std::string& subset, Words& notes) {
    CPLErrorReset();
    // A database finds fault with a filter only when it is asked for features.
    if (layer_->SetAttributeFilter(subset.c_str()) != OGRERR_NONE ||
        (!OGRFeatureUniquePtr(layer_->GetNextFeature()) && CPLGetLastErrorType() >= CE_Failure)) {
      throw Refusal(tr("%1: the filter “%2” fails (%3). Give a condition in SQL.", parameter,
                       subset, trimmed(CPLGetLastErrorMsg())));
    }
    isWhole_ = false;
    notes.push_back(
        tr("%1: only features that pass the layer's filter count: %2", parameter, subset));
  }

  void describe() {
    table = layer_->GetName();
    crs = wktOf(layer_->GetSpatialRef());
    isFlatGeobuf_ = std::string_view(dataset_->GetDriverName()) == "FlatGeobuf";
    featureCount = layer_->GetFeatureCount(FALSE);
    if (OGREnvelope box; layer_->GetExtent(&box, FALSE) == OGRERR_NONE) {
      extent = {{box.MinX, box.MinY}, {box.MaxX, box.MaxY}};
    }
    OGRFeatureDefn& definition = *layer_->GetLayerDefn();
    // QGIS shows a table's key as its first field.
    if (const char* key = layer_->GetFIDColumn();
        *key != '\0' && definition.GetFieldIndex(key) < 0) {
      columns.push_back({key, Column::Type::longInteger});
      fields_.push_back(-1);
    }
    for (int i = 0; i < definition.GetFieldCount(); ++i) {
      const OGRFieldDefn& field = *definition.GetFieldDefn(i);
      columns.push_back({toUtf8(toUnicode(field.GetNameRef())), typeOf(field)});
      fields_.push_back(i);
    }
  }

  /// Empty for a formula that is a number, or that is not given.
  std::optional<std::size_t> columnOf(const Formula& formula) const {
    static const Pattern quoted(R"re(^\s*"([^"]*)"\s*$)re");
    static const Pattern name(R"(^[\w ]+$)");
    if (formula.text.empty()) return {};
    const std::string text = quoted.replaced(formula.text, "$1");
    if (const auto column = findColumn(columns, text); column || numberOf(formula.text))
      return column;
    if (name.isIn(text)) throw noSuchField(formula, text);
    throw Refusal(
        tr("%1: “%2” is neither a number nor a field of %3, and an expression needs QGIS. Put its "
           "values in a field, or run the plugin.",
           formula.parameter, formula.text, parameter));
  }

  void forEach(const Query& query, const std::function<void(Record&)>& visit) const override {
    const std::lock_guard lock(reading_);
    const std::optional<std::size_t> computed = columnOf(query.formula);
    const Value constant = valueOrNull(numberOf(query.formula.text));
    if (const auto& box = query.within) {
      layer_->SetSpatialFilterRect(box->low.x, box->low.y, box->high.x, box->high.y);
    } else {
      layer_->SetSpatialFilter(nullptr);
    }
    std::vector<unsigned char> wkb;
    for (const OGRFeatureUniquePtr& feature : *layer_) {
      const auto cell = [&](std::size_t i) {
        return valueOf(*feature, fields_[i], columns[i].type);
      };
      const OGRGeometry* geometry = feature->GetGeometryRef();
      wkb.resize(geometry ? geometry->WkbSize() : 0);
      if (geometry) geometry->exportToWkb(wkbNDR, wkb.data(), wkbVariantIso);
      Record record{
          .id = feature->GetFID(), .wkb = wkb, .computed = computed ? cell(*computed) : constant};
      for (std::size_t i = 0; query.wantsAttributes && i < columns.size(); ++i) {
        record.attributes.push_back(cell(i));
      }
      visit(record);
    }
  }

  GDALDatasetUniquePtr dataset_;
  OGRLayer* layer_ = nullptr;
  /// GDAL's index of each column, or -1 for the key.
  std::vector<int> fields_;
  mutable std::mutex reading_;
};

}  // namespace

SharedSource openSource(const LayerWanted& wanted, const std::string& address,
                        const std::string& label, Words& notes) {
  return std::make_shared<FileSource>(wanted, address, label, notes);
}

std::string wktOf(const OGRSpatialReference* crs) {
  if (!crs || !crs->GetName() || std::string_view(crs->GetName()).starts_with("Undefined "))
    return {};
  char* text = nullptr;
  constexpr std::array<const char*, 2> kOptions = {"FORMAT=WKT2_2018", nullptr};
  crs->exportToWkt(&text, kOptions.data());
  const std::unique_ptr<char, void (*)(void*)> owner(text, VSIFree);
  return text ? text : "";
}

}  // namespace stationlayout::cli
