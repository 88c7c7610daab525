#include "engine/input/source.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <utility>

#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

/// Keeps the first failure that GDAL reports on this thread. A read that fails just ends.
class ReadFailure {
 public:
  ReadFailure() { CPLPushErrorHandlerEx(&ReadFailure::note, this); }
  ~ReadFailure() { CPLPopErrorHandler(); }
  ReadFailure(const ReadFailure&) = delete;
  ReadFailure& operator=(const ReadFailure&) = delete;

  std::string message;

 private:
  static void CPL_STDCALL note(CPLErr severity, CPLErrorNum /*number*/, const char* text) {
    auto* self = static_cast<ReadFailure*>(CPLGetErrorHandlerUserData());
    const std::string message = trimmed(text);
    // GEOS objects to broken rings, but they are delivered, and repaired later.
    const bool isAboutShape =
        message.starts_with("IllegalArgumentException") || message.starts_with("TopologyException");
    if (severity >= CE_Failure && !isAboutShape && self->message.empty()) self->message = message;
  }
};

/// Through its index, a FlatGeobuf that is cut short just yields fewer features.
bool lacksItsLastFeature(const std::string& path) {
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  OGRLayer* layer = dataset ? dataset->GetLayer(0) : nullptr;
  if (!layer || !layer->TestCapability(OLCRandomRead)) return false;
  const GIntBig count = layer->GetFeatureCount(FALSE);
  return count > 0 && !OGRFeatureUniquePtr(layer->GetFeature(count - 1));
}

void refuseTooMany(const Source& source, std::int64_t count) {
  if (count <= kMostFeatures) return;
  throw Refusal(
      tr("%1 has more than %2 features, which is the limit. Plan one district at a time with AREA "
         "or EXTENT, or filter the layer.",
         source.parameter, kMostFeatures));
}

std::optional<double> valueOf(const Source::Record& record, const Formula& formula) {
  if (isBlank(record.computed)) return {};
  if (const auto number = numberOf(record.computed)) return number;
  throw Refusal(
      tr("%1 gives “%3” for feature %2, which is not a number. Mend the value, or make it NULL.",
         formula.parameter, record.id, textOf(record.computed)));
}

/// Returns the id under which they are kept: the feature's own, unless a file repeats it.
FeatureId keepAttributes(Source::Record& record, Attributes& attributes) {
  auto& values = attributes.values;
  const FeatureId id =
      values.contains(record.id) ? std::min<FeatureId>(values.begin()->first, 0) - 1 : record.id;
  values.emplace(id, std::move(record.attributes));
  return id;
}

}  // namespace

void Source::read(const Query& query, const std::function<void(Record&)>& visit) const {
  ReadFailure failure;
  if (isFlatGeobuf_ && lacksItsLastFeature(file)) throw cutShort(tr("its last feature is missing"));
  std::int64_t count = 0;
  forEach(query, [&](Record& record) {
    if (!failure.message.empty()) throw cutShort(failure.message);
    ++count;
    visit(record);
  });
  if (!failure.message.empty()) throw cutShort(failure.message);
  // Other formats count deleted rows or estimate, and GDAL reports it when they end early.
  if (isFlatGeobuf_ && isWhole_ && !query.within && count < featureCount) {
    throw cutShort(tr("%1 of %2 features are there", count, featureCount));
  }
}

Refusal Source::cutShort(const std::string& evidence) const {
  return Refusal(tr("%1: “%2” is cut short or damaged (%3). Copy or export it again.", parameter,
                    label, evidence));
}

Refusal Source::noSuchField(const Formula& formula, const std::string& field) const {
  Words names;
  for (const Column& column : columns) names.push_back(column.name);
  return Refusal(tr("%1: %2 has no field “%3”. Its fields are: %4.", formula.parameter, parameter,
                    field, join(names)));
}

Refusal Source::hasNoGeometry() const {
  return Refusal(
      tr("%1: “%2” has no geometry. Choose a map layer; “Create points layer from table” makes "
         "one from columns of coordinates.",
         parameter, label));
}

Layer readLayer(const Source& source, Role role, Source::Query query, Monitor& monitor,
                Attributes* attributes) {
  if (!query.within) refuseTooMany(source, source.featureCount);
  query.wantsAttributes = attributes != nullptr;
  if (attributes) attributes->columns = source.columns;

  Layer layer(role, source.crs);
  std::vector<FeatureId> weightless;
  std::int64_t count = 0;
  source.read(query, [&](Source::Record& record) {
    std::optional<double> value = valueOf(record, query.formula);
    if (!value && role == Role::demand && !query.formula.text.empty()) {
      weightless.push_back(record.id);
      value = 0;
    }
    layer.add(attributes ? keepAttributes(record, *attributes) : record.id, record.wkb, value);
    refuseTooMany(source, ++count);
    if (count % 64 != 0) return;
    monitor.throwIfCancelled();
    if (role == Role::buildings)
      monitor.setProgress(1.0 * count / std::max(count, source.featureCount));
  });
  if (!weightless.empty()) {
    monitor.warn(tr("DEMAND: features with no weight count as 0: %1 (feature ids %2).",
                    weightless.size(), listOf(weightless)));
  }
  return layer;
}

}  // namespace stationlayout::engine
