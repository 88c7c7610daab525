// What the dock says of a layout or a preview.
#pragma once

#include <qgsreferencedgeometry.h>

#include <QList>
#include <QString>
#include <optional>
#include <span>

#include "engine/jobs/jobs.h"

namespace stationlayout::gui {

/// A layout in figures. Saved with the project.
struct Tally {
  int newStations = 0;
  int existingStations = 0;
  int gaps = 0;
  int violations = 0;
  double coveredPercent = 0;
  std::optional<double> demandPercent;
  std::optional<int> lowerBound;
  /// Only where the stations have types.
  std::optional<double> totalCost;
  /// Those with a violation.
  int faultyStations = 0;
  /// Like the cost, only of the layout as it was planned.
  std::optional<double> costBound;
  std::optional<double> bestPossiblePercent;
  /// Points and polygons of the demand.
  int unserved = 0;
};

/// Without a bound or a cost.
Tally tallyOf(const engine::Findings& findings);

/// “108 stations (no layout can have fewer than 84), 99.8% covered”. If any breaks a rule, it
/// begins with that.
QString summaryOf(const Tally& tally);
/// "3 gaps".
QString faultsInWords(const Tally& tally);
QString verdictOf(const engine::FeasibilityResult& preview);

/// A line of the dock's list.
struct Fault {
  enum class Kind { violation, gap, change };

  Kind kind = Kind::gap;
  QString text;
  /// In a metric CRS.
  QgsReferencedGeometry place;
};

/// A line for each station that breaks a rule, then the changes of a replan, the unserved demand,
/// the gaps that a station would close, and the rest. Cut off if many.
QList<Fault> faultsOf(const engine::Findings& findings, const QgsCoordinateReferenceSystem& crs);

}  // namespace stationlayout::gui
