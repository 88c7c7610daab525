// A layout's figures, and the sentences that the dock makes of them.
#pragma once

#include <QString>
#include <QVariantMap>

namespace stationlayout::gui {

/// `figures` are named as the outputs of `place` and `audit`, with EXISTING_COUNT and GAP_COUNT:
/// “108 stations (no layout can have fewer than 84), 99.8% covered”.
QString summaryOf(const QVariantMap& figures);

/// From the outputs of `feasibility`.
QString verdictOf(const QVariantMap& figures);

/// "1 station", "1,200 stations".
QString stationsInWords(int count);

/// "3 gaps, 1 violation".
QString faultsInWords(const QVariantMap& figures);

/// Whether a gap of this `reason` is no fault of the layout's.
bool isExcused(const QString& reason);

/// Each takes a feature's attributes by field name.
QString describeGap(const QVariantMap& gap);
QString describeViolation(const QVariantMap& violation);

}  // namespace stationlayout::gui
