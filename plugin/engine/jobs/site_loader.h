// The first two steps of every job: read and project.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/audit/findings.h"
#include "engine/input/source.h"

namespace stationlayout::engine {

struct Extent {
  Box box;
  /// Empty: that of the buildings, or else the metric CRS.
  std::string crs;
};

/// What a job is told of its site. Each member is the parameter of that name in
/// docs/reference.md, and is null or empty if not given. A CRS is anything that PROJ reads.
struct SiteRequest {
  SharedSource buildings;
  SharedSource area;
  std::optional<Extent> extent;
  /// Only an audit and an export may leave these two to the stations' own fields.
  std::optional<double> range;
  std::optional<double> setback;
  Shape shape = Shape::circle;
  std::optional<double> resolution;
  std::string metricCrs;
  std::string inputCrs;
  std::string datumTransformation;
  std::string setbackExpression;
  SharedSource noGo;
  bool avoidCourtyards = false;
  SharedSource existing;
  std::string existingRange;
  SharedSource candidates;
  SharedSource demand;
  std::string demandWeight;
  int redundancy = 1;
  double separation = Rules{}.separation;
  SharedSource stationTypes;
  double tolerance = 0;
  SharedSource roads;
  std::string roadWidth;
  SharedSource allowed;

  bool lineOfSight = false;
  std::optional<double> blockedRange;
  std::string buildingHeight;
  std::optional<double> stationHeight;
  double receiverHeight = Sight{}.receiverHeight;

  std::optional<double> capacity;
  SharedSource serviceAreas;
  std::string serviceKey;
  /// The range is what the job is to find, so none is assumed.
  bool seeksRange = false;

  /// What is to be audited or exported, and what is to be covered in place of an area.
  SharedSource stations;
  SharedSource lines;
  /// As in `Rules`.
  bool onlyShowsRoads = false;
  /// Is told the metric CRS as soon as that is known, and may throw.
  std::function<void(const MetricCrs&)> vetCrs;
};

struct LoadedSite {
  std::shared_ptr<Scene> scene;
  /// One for each of the scene's types. Empty without STATION_TYPES.
  Words typeNames;
  /// Every attribute of these layers, by the ids in the scene.
  Attributes stations;
  Attributes existing;
  Attributes candidates;
  Attributes lines;
  /// Only for an export, which shows their names.
  Attributes roads;
  /// With service areas: the field that ties them to the candidates.
  std::string serviceKey;
  /// Set if only the buildings near the site were read: a greater clearance is not known.
  std::optional<double> buildingsKnownWithin;

  /// Empties each clearance where a building that was not read may be nearer.
  void forgetUnknownClearances(std::span<StationRecord> records) const;
};

/// Logs the metric CRS and the warnings, but for those about datums if it has `stations`, and takes
/// the progress bar to `endPercent`.
///
/// `vet` may throw the solver's `Error`. Where the area is known it sees the scene without its
/// footprints first, so that a hopeless run is refused before they are read.
LoadedSite loadSite(const SiteRequest& request, Monitor& monitor, double endPercent,
                    const std::function<void(const Scene&)>& vet = {});

/// Throws unless such a station could see. `whose` begins the message.
void requireSound(const Mount& mount, double range, const Rules& rules, const std::string& whose);

/// Throws unless the request says what to cover.
void requireArea(const SiteRequest& request);

/// Runs a job of the solver's as `Monitor::work` does, and words its `Error` with the place.
void workOn(const Scene& scene, Monitor& monitor, const std::function<void(const Control&)>& job);

}  // namespace stationlayout::engine
