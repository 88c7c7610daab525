// Reads stops from a point layer that anyone may have made or edited.
#pragma once

#include <QStringList>
#include <vector>

#include "engine/fieldwork/plan.h"
#include "export/table.h"
#include "engine/input/scene.h"

namespace stationlayout::engine {

struct ReadStops {
  /// One for each of the scene's stations, not yet in a team.
  std::vector<Stop> stops;
  std::vector<Column> otherColumns;
  QStringList warnings;
};

/// Gives out the numbers and names that are missing or repeated. A column that has a name of the
/// plugin's but other content is passed on among the other columns, so that nothing is lost.
ReadStops readStops(const engine::Scene& scene, const Attributes& attributes);

}  // namespace stationlayout::engine
