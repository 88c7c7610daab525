#include "engine/input/source.h"

#include <algorithm>
#include <utility>

#include "engine/base/unicode.h"
#include "engine/input/files/address.h"
#include "engine/input/files/damage.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

void refuseTooMany(const Source& source, std::int64_t count) {
  if (count <= kMostFeatures) return;
  throw Refusal(
      tr("%1 has more than %2 features, which is the limit. Plan one district at a time with AREA "
         "or EXTENT, or filter the layer.",
         source.parameter, kMostFeatures));
}

/// Gives each feature its number. One that could be read in two ways waits for the whole column.
class ValueReader {
 public:
  ValueReader(const Source& source, const Formula& formula, Layer& layer)
      : formula_(formula), layer_(layer), numbers_(source.decimalMark) {}

  /// For the layer's last feature.
  void take(const Value& cell) {
    if (formula_.text.empty()) return;
    Feature& feature = layer_.features.back();
    if (isBlank(cell)) {
      blank_.push_back(feature.id);
      if (layer_.role == Role::demand) feature.value = 0;
      return;
    }
    numbers_.note(cell);
    if (const std::optional<double> number = NumberReader().read(cell).number) {
      layer_.setValue(feature, *number);
    } else {
      waiting_.emplace_back(layer_.features.size() - 1, cell);
    }
  }

  void finish(Monitor& monitor) {
    for (const auto& [index, cell] : waiting_) {
      Feature& feature = layer_.features[index];
      const auto [number, fault] = numbers_.read(cell);
      if (!number) {
        throw Refusal(tr("%1 gives “%3” for %2, which %4", formula_.parameter,
                         layer_.nameOf(feature), textOf(cell), fault));
      }
      layer_.setValue(feature, *number);
    }
    if (blank_.empty()) return;
    if (layer_.role == Role::demand) {
      monitor.warn(tr("DEMAND: features with no weight count as 0: %1 (feature ids %2).",
                      blank_.size(), listOf(blank_)));
    } else if (blank_.size() == layer_.features.size()) {
      monitor.warn(tr("%1 is NULL for every feature, so it changes nothing.", formula_.parameter));
    }
  }

 private:
  const Formula& formula_;
  Layer& layer_;
  NumberReader numbers_;
  std::vector<std::pair<std::size_t, Value>> waiting_;
  std::vector<FeatureId> blank_;
};

/// Returns the id under which they are kept: the feature's own, unless a file repeats it.
FeatureId keepAttributes(Source::Record& record, Attributes& attributes) {
  auto& values = attributes.values;
  const FeatureId id =
      values.contains(record.id) ? std::min<FeatureId>(values.begin()->first, 0) - 1 : record.id;
  values.emplace(id, std::move(record.attributes));
  if (record.row != 0) attributes.rows.emplace(id, record.row);
  return id;
}

bool isOsmBuilding(const Value& tag) { return !isBlank(tag) && textOf(tag) != "no"; }

}  // namespace

void Source::read(const Query& query, const std::function<void(Record&)>& visit) const {
  const ReadFailure failure;
  if (const std::string lack = whatFileLacks(path_, driver_); !lack.empty()) throw cutShort(lack);
  const std::int64_t stated = isWhole_ ? countStatedBy(path_, driver_) : -1;
  Query trusted = query;
  // A FlatGeobuf's last feature vouches for it. Other counts can be checked only by reading all.
  const bool mustCount = stated > 0 && driver_ != "FlatGeobuf";
  if (mustCount || mayHaveStaleIndex(path_, driver_)) trusted.within.reset();
  // In OpenStreetMap's own layer of areas, parks and districts lie among the buildings.
  const bool isOsm = driver_ == "OSM" && isWhole_ && parameter == "BUILDINGS";
  const std::optional<std::size_t> osmTag = isOsm ? findColumn(columns, "building") : std::nullopt;
  if (osmTag) trusted.wantsAttributes = true;
  std::int64_t count = 0;
  forEach(trusted, [&](Record& record) {
    if (!failure.message().empty()) throw cutShort(failure.message());
    if (osmTag && !isOsmBuilding(record.attributes[*osmTag])) return;
    ++count;
    visit(record);
  });
  if (!failure.message().empty()) throw cutShort(failure.message());
  if (trusted.within) return;
  requireAll(count, stated);
  if (osmTag && count == 0) {
    throw Refusal(
        tr("%1: “%2” holds no whole building. Fetch the extract with the nodes of its ways: in "
           "Overpass, “(._;>;); out;”.",
           parameter, label));
  }
}

void Source::requireAll(std::int64_t read, std::int64_t stated) const {
  if (read < stated) throw cutShort(tr("%1 of %2 features are there", read, stated));
}

Refusal Source::cutShort(const std::string& evidence) const {
  return Refusal(
      isOnServer_
          ? tr("%1: the answer from “%2” is cut short (%3). Try again. If the server limits its "
               "answers, turn paging on for the connection, or fetch the whole layer as a file.",
               parameter, label, withoutPassword(evidence))
          : tr("%1: “%2” is cut short or damaged (%3). Copy, fetch or export all of it again.",
               parameter, label, withoutPassword(evidence)));
}

std::optional<std::size_t> Source::columnNamedBy(const Formula& formula) const {
  static const Pattern quoted(R"re(^\s*"([^"]*)"\s*$)re");
  return findColumn(columns, quoted.replaced(formula.text, "$1"));
}

std::variant<std::size_t, Value> Source::resolve(const Formula& formula) const {
  static const Pattern name(R"re(^\s*"?([\w ]+)"?\s*$)re");
  if (formula.text.empty()) return Value();
  if (const auto column = columnNamedBy(formula)) return *column;
  if (const auto number = numberOf(formula.text)) return Value(*number);
  if (const Words found = name.find(formula.text); !found.empty())
    throw noSuchField(formula, found[1]);
  throw Refusal(
      tr("%1: “%2” is neither a number nor a field of %3, and an expression needs QGIS. Put its "
         "values in a field, or run the plugin.",
         formula.parameter, formula.text, parameter));
}

Refusal Source::noSuchField(const Formula& formula, const std::string& field) const {
  Words names;
  for (const Column& column : columns) names.push_back(column.name);
  return Refusal(tr("%1: %2 has no field “%3”. Its fields are: %4.", formula.parameter, parameter,
                    field, join(names)));
}

Layer readLayer(const Source& source, Role role, Source::Query query, Monitor& monitor,
                Attributes* attributes) {
  if (!query.within) refuseTooMany(source, source.featureCount);
  for (const std::string& warning : source.warnings) monitor.warn(warning);
  query.wantsAttributes = attributes != nullptr;
  if (attributes) *attributes = {.columns = source.columns, .decimalMark = source.decimalMark};

  Layer layer(role, source.crs);
  ValueReader values(source, query.formula, layer);
  std::uint32_t count = 0;
  bool hasAnyGeometry = false;
  source.read(query, [&](Source::Record& record) {
    if (++count % 64 == 0) {
      monitor.throwIfCancelled();
      if (role == Role::buildings)
        monitor.setProgress(1.0 * count / std::max<double>(count, source.featureCount));
    }
    const std::size_t before = layer.features.size();
    layer.isTable = record.row != 0;
    layer.add(attributes ? keepAttributes(record, *attributes) : record.id, record.wkb, {},
              layer.isTable ? record.row : count);
    if (layer.features.size() == before) return;
    hasAnyGeometry = true;
    if (query.within) layer.dropLastUnlessIn(*query.within);
    if (layer.features.size() > before) values.take(record.computed);
    refuseTooMany(source, std::ssize(layer.features));
  });
  // A layout whose stations have all been deleted is still a layout.
  const bool mayBeEmpty = role == Role::stations && !layer.isTable;
  if (!hasAnyGeometry && !layer.withoutGeometry.empty() && !mayBeEmpty) {
    throw Refusal(
        tr("%1: no feature of “%2” has a geometry that can be read. Choose a layer that shows on "
           "the map, or give the table or the model that it was made from.",
           source.parameter, source.label));
  }
  values.finish(monitor);
  return layer;
}

}  // namespace stationlayout::engine
