// SERVICE_KEY: which candidate each service area belongs to.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "engine/input/source.h"

namespace stationlayout::engine {

/// What keys are compared by: the number 7, the number 7.0 and the text " 7" are one key.
std::string serviceKeyOf(const Value& cell);

/// In a layer of our own stations, a candidate's field may have got the prefix `src_`.
std::optional<std::size_t> keyColumnOf(const Attributes& attributes, const std::string& field);

/// A layer that has been read with its attributes.
struct KeyedLayer {
  const Source& source;
  const Layer& layer;
  const Attributes& attributes;
};

/// The candidate's feature id for each service area that has one, by its own. Warns of both kinds
/// of feature that are left over. Throws `Refusal` if candidates share a key, if two keys differ
/// only in how they are written, or if none match.
std::map<FeatureId, FeatureId> ownersOfServiceAreas(const KeyedLayer& areas,
                                                    const KeyedLayer& candidates,
                                                    const std::string& field, Monitor& monitor);

}  // namespace stationlayout::engine
