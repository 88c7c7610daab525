// The first two steps of every algorithm: read and project.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "export/run.h"
#include "export/table.h"
#include "processing/inputs.h"
#include "processing/monitor.h"
#include "engine/input/scene.h"

namespace stationlayout::processing {

struct LoadedSite {
  std::shared_ptr<const engine::Scene> scene;
  /// One for each of the scene's types. Empty without STATION_TYPES.
  std::vector<std::string> typeNames;
  /// Every attribute of these layers, by the ids in the scene.
  exports::Attributes stations;
  exports::Attributes existing;
  exports::Attributes candidates;
  exports::Attributes lines;
  /// Set if only the buildings near the site were read: a greater clearance is not known.
  std::optional<double> buildingsKnownWithin;
};

/// Reads those of the site parameters, STATIONS and LINES that have a value, and logs the warnings
/// and the metric CRS. Takes the progress bar to `endPercent`.
///
/// `vet` may throw the solver's `Error`. Where the area is known it sees the scene without its
/// footprints first, so that a hopeless run is refused before they are read.
LoadedSite loadSite(const Inputs& inputs, Monitor& monitor, double endPercent,
                    const std::function<void(const engine::Scene&)>& vet = {});

/// Throws unless some parameter says what to cover.
void requireArea(const Inputs& inputs);

/// Runs a job of the solver's as `Monitor::work` does, and words its `Error` with the place.
void workOn(const engine::Scene& scene, Monitor& monitor,
            const std::function<void(const Control&)>& job);

}  // namespace stationlayout::processing
