#include "engine/input/service_keys.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/base/unicode.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

/// The same for "007", "7.0" and "7,0", and for "Mast A" and "mastA".
std::string looseFormOf(const std::string& key) {
  static const Pattern noise(R"(^'|[\s\p{Z}\p{Cf}])");
  // Above this, different whole numbers become one double.
  constexpr double kLargestExact = 1e15;
  const std::string bare = lowerCase(noise.replaced(key, ""));
  std::optional<double> number = NumberReader('.').read(bare).number;
  if (!number) number = numberOf(bare);
  return number && std::abs(*number) < kLargestExact ? textOf(*number) : bare;
}

/// One for each feature; empty where it has none.
Words keysOf(const KeyedLayer& keyed, const std::string& field) {
  const std::optional<std::size_t> column = keyColumnOf(keyed.attributes, field);
  if (!column) throw keyed.source.noSuchField({"SERVICE_KEY"}, field);
  Words keys;
  for (const Feature& feature : keyed.layer.features)
    keys.push_back(serviceKeyOf(keyed.attributes.values.at(feature.id).at(*column)));
  return keys;
}

/// Each candidate's index, by its key.
std::map<std::string, std::size_t> indexOfKeys(const KeyedLayer& candidates, const Words& keys) {
  std::map<std::string, std::size_t> indexes;
  const Layer& layer = candidates.layer;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i].empty()) continue;
    const auto [first, isNew] = indexes.emplace(keys[i], i);
    if (isNew) continue;
    throw Refusal(
        tr("SERVICE_KEY: in %1, %2 and %3 both have the key “%4”. Give each a key of its own.",
           candidates.source.parameter, layer.nameOf(layer.features[first->second]),
           layer.nameOf(layer.features[i]), keys[i]));
  }
  return indexes;
}

}  // namespace

std::string serviceKeyOf(const Value& cell) { return trimmed(textOf(cell)); }

std::optional<std::size_t> keyColumnOf(const Attributes& attributes, const std::string& field) {
  const std::vector<Column>& columns = attributes.columns;
  const bool isOfLayout = findColumn(columns, "station") && findColumn(columns, "clear_m");
  const auto renamed = findColumn(columns, leftOf("src_" + field, 10));
  return isOfLayout && renamed ? renamed : findColumn(columns, field);
}

std::map<FeatureId, FeatureId> ownersOfServiceAreas(const KeyedLayer& areas,
                                                    const KeyedLayer& candidates,
                                                    const std::string& field, Monitor& monitor) {
  const std::string& name = candidates.source.parameter;
  const Words areaKeys = keysOf(areas, field);
  const Words candidateKeys = keysOf(candidates, field);
  const std::map<std::string, std::size_t> indexes = indexOfKeys(candidates, candidateKeys);

  std::map<FeatureId, FeatureId> owners;
  std::set<std::size_t> served;
  std::vector<FeatureId> ownerless;
  std::map<std::string, std::string> spareKeys;
  for (std::size_t i = 0; i < areaKeys.size(); ++i) {
    const FeatureId id = areas.layer.features[i].id;
    if (const auto owner = indexes.find(areaKeys[i]); owner != indexes.end()) {
      owners[id] = candidates.layer.features[owner->second].id;
      served.insert(owner->second);
    } else {
      ownerless.push_back(id);
      if (!areaKeys[i].empty()) spareKeys.emplace(looseFormOf(areaKeys[i]), areaKeys[i]);
    }
  }

  std::vector<FeatureId> bare;
  for (std::size_t i = 0; i < candidateKeys.size(); ++i) {
    if (served.contains(i)) continue;
    bare.push_back(candidates.layer.features[i].id);
    const auto alike = spareKeys.find(looseFormOf(candidateKeys[i]));
    if (alike == spareKeys.end()) continue;
    throw Refusal(
        tr("SERVICE_KEY: “%1” in %2 and “%3” in SERVICE_AREAS differ only in how they are written. "
           "Write them alike if they are one key, or else rename one.",
           candidateKeys[i], name, alike->second));
  }
  if (areaKeys.empty())
    throw Refusal(tr("SERVICE_AREAS is empty. Check the layer and its filter."));
  if (owners.empty() && !candidateKeys.empty()) {
    throw Refusal(
        tr("SERVICE_KEY: no value of “%1” is in both layers: %2 begins with “%3”, and "
           "SERVICE_AREAS with “%4”. Choose the field that ties them.",
           field, name, candidateKeys.front(), areaKeys.front()));
  }
  if (!bare.empty()) {
    monitor.warn(tr("%1: points with no service area reach nothing: %2 (feature ids %3).", name,
                    bare.size(), listOf(bare)));
  }
  if (ownerless.empty()) return owners;
  const std::string leftOut = tr(
      "SERVICE_AREAS: features whose key is not among the %1 were left out: %2 (feature ids %3).",
      name, ownerless.size(), listOf(ownerless));
  // A layout seldom takes every candidate.
  name == "STATIONS" ? monitor.inform(leftOut) : monitor.warn(leftOut);
  return owners;
}

}  // namespace stationlayout::engine
