// The fewest stations along each line of a scene.
//
// The range is measured along the line, so a point is never farther from its station than that. A
// station serves its own line only. Points are in the scene's metric CRS, lengths on the ground.
#pragma once

#include <memory>
#include <vector>

#include "engine/audit/findings.h"
#include "engine/input/scene.h"
#include "stationlayout/control.h"

namespace stationlayout::engine {

/// A stretch of a line that no permitted position on it reaches.
struct LineGap {
  FeatureId line = 0;
  std::vector<Point> vertices;
  /// The chainage of its two ends.
  double from = 0;
  double to = 0;
  double length = 0;
  LonLat middle;
};

struct LineFindings {
  /// The audited stations, line by line and by rising chainage. Their `source` is the line.
  Findings audit;
  /// One for each station.
  std::vector<double> chainages;
  /// The longest first.
  std::vector<LineGap> gaps;
  double length = 0;
  double uncoveredLength = 0;
};

/// Throws the `Refusal` that `coverLines` would for lines of no length, or too many stations.
void validateLines(const Scene& scene);

/// Throws `Refusal` or `Cancelled`, and fails rather than leave out ground that is in no gap. The
/// caller checks that the audit found no violation.
LineFindings coverLines(const std::shared_ptr<const Scene>& scene, const Control& control = {});

}  // namespace stationlayout::engine
