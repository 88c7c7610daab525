#include "engine/input/files/gdal_source.h"

#include <fmt/format.h>

#include <mutex>

#include "engine/base/unicode.h"
#include "engine/input/files/address.h"
#include "engine/input/files/crs_names.h"
#include "engine/input/files/layer_choice.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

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

GDALDatasetUniquePtr openDataset(const std::string& path) {
  // GDAL's quick index of nodes fails on the ids that editors and Overpass write.
  const CPLConfigOptionSetter anyOrder("OSM_USE_CUSTOM_INDEXING",
                                       endingOf(path) == ".pbf" ? "YES" : "NO", false);
  return GDALDatasetUniquePtr(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
}

class GdalSource : public Source {
 public:
  GdalSource(const std::string& name, const std::string& address, Words& notes) {
    parameter = name;
    label = withoutPassword(address);
    open(address, notes);
    describe();
  }

 private:
  void open(const std::string& text, Words& notes) {
    const Address address(text);
    if (!address.otherOptions.empty()) {
      throw Refusal(
          tr("%1: “%2” needs QGIS. The program takes |layername=, |layerid= and |subset=.",
             parameter, withoutPassword(address.otherOptions)));
    }
    path_ = address.path;
    dataset_ = openDataset(path_);
    if (!dataset_) throw whyUnopened(parameter, text);
    driver_ = dataset_->GetDriverName();
    if (!address.layerName.empty()) {
      layer_ = dataset_->GetLayerByName(address.layerName.c_str());
    } else if (!address.layerId.empty()) {
      const double index = numberOf(address.layerId).value_or(-1);
      if (index >= 0 && index < dataset_->GetLayerCount())
        layer_ = dataset_->GetLayer(static_cast<int>(index));
    } else if (dataset_->GetLayerCount() > 1) {
      throw Refusal(tr("%1: %2 holds several layers. Name the one to use with |layername=.",
                       parameter, label));
    } else {
      layer_ = dataset_->GetLayer(0);
    }
    if (!layer_) throw whyUnopened(parameter, text);
    if (driver_ == "OSM") {
      // The features of the other layers would pile up unread, until GDAL gives up.
      const std::string sql = fmt::format("SET interest_layers = {}", layer_->GetName());
      dataset_->ReleaseResultSet(dataset_->ExecuteSQL(sql.c_str(), nullptr, nullptr));
    }
    if (!address.subset.empty()) filterBy(address.subset, notes);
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
    if (crs.empty() && driver_ == "GML") crs = crsNamedIn(path_);
    hasGeometry = layer_->GetGeomType() != wkbNone;
    isOnServer_ = driver_ == "WFS" || driver_ == "OAPIF" || driver_ == "PostgreSQL";
    featureCount = layer_->GetFeatureCount(isOnServer_ ? TRUE : FALSE);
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
      columns.push_back(columnOf(*definition.GetFieldDefn(i)));
      fields_.push_back(i);
    }
  }

  void forEach(const Query& query, const std::function<void(Record&)>& visit) const override {
    const std::lock_guard lock(reading_);
    const auto formula = resolve(query.formula);
    const auto* computed = std::get_if<std::size_t>(&formula);
    if (const auto& box = query.within) {
      layer_->SetSpatialFilterRect(box->low.x, box->low.y, box->high.x, box->high.y);
    } else {
      layer_->SetSpatialFilter(nullptr);
    }
    const std::int64_t stated = isOnServer_ ? layer_->GetFeatureCount(TRUE) : -1;
    std::int64_t count = 0;
    for (const OGRFeatureUniquePtr& feature : *layer_) {
      const auto cell = [&](std::size_t i) {
        return valueOf(*feature, fields_[i], columns[i].type);
      };
      const std::vector<unsigned char> wkb = wkbOf(feature->GetGeometryRef());
      Record record{.id = feature->GetFID(),
                    .wkb = wkb,
                    .computed = computed ? cell(*computed) : std::get<Value>(formula)};
      for (std::size_t i = 0; query.wantsAttributes && i < columns.size(); ++i) {
        record.attributes.push_back(cell(i));
      }
      visit(record);
      ++count;
    }
    requireAll(count, stated);
  }

  GDALDatasetUniquePtr dataset_;
  OGRLayer* layer_ = nullptr;
  /// GDAL's index of each column, or -1 for the key.
  std::vector<int> fields_;
  mutable std::mutex reading_;
};

}  // namespace

std::shared_ptr<Source> openWithGdal(const std::string& parameter, const std::string& address,
                                     Words& notes) {
  return std::make_shared<GdalSource>(parameter, address, notes);
}

Words layerNamesOf(const std::string& path) {
  Words names;
  if (const GDALDatasetUniquePtr dataset = openDataset(path)) {
    for (OGRLayer* layer : dataset->GetLayers()) names.emplace_back(layer->GetName());
  }
  return names;
}

Column columnOf(const OGRFieldDefn& field) {
  return {toUtf8(toUnicode(field.GetNameRef())), typeOf(field)};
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

std::vector<unsigned char> wkbOf(const OGRGeometry* geometry) {
  std::vector<unsigned char> wkb(geometry ? geometry->WkbSize() : 0);
  if (geometry) geometry->exportToWkb(wkbNDR, wkb.data(), wkbVariantIso);
  return wkb;
}

}  // namespace stationlayout::engine
