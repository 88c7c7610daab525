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
};

/// Without a bound or a cost.
Tally tallyOf(const engine::Findings& findings);

/// “108 stations (no layout can have fewer than 84), 99.8% covered”.
QString summaryOf(const Tally& tally);
/// "3 gaps, 1 violation".
QString faultsInWords(const Tally& tally);
QString verdictOf(const engine::FeasibilityResult& preview);

/// A violation or a gap, as a line of the dock's list.
struct Fault {
  bool isViolation = false;
  QString text;
  /// In a metric CRS.
  QgsReferencedGeometry place;
};

/// Violations first, then the gaps that a station would close, then the rest. Cut off if many.
QList<Fault> faultsOf(std::span<const engine::Violation> violations,
                      std::span<const engine::Gap> gaps, const QgsCoordinateReferenceSystem& crs);

}  // namespace stationlayout::gui
