#include "gui/summary.h"

#include <QCoreApplication>
#include <QStringList>
#include <cmath>

#include "export/text.h"
#include "processing/messages.h"
#include "engine/audit/findings.h"

namespace stationlayout::gui {
namespace {

struct Summary {
  Q_DECLARE_TR_FUNCTIONS(stationlayout::gui::Summary)
};

template <typename Enum>
bool names(const QVariant& field, Enum value) {
  return field.toString().toStdString() == engine::nameOf(value);
}

/// English has no catalogue of plural forms, so its singular is a string of its own.
QString counted(int count, const QString& one, const QString& many) {
  return count == 1 ? one : many.arg(exports::number(count));
}

/// Rounded down, so that only complete cover reads 100%.
QString shareInWords(const QVariant& percent) {
  return Summary::tr("%1%").arg(exports::number(std::floor(percent.toDouble() * 10) / 10, 1));
}

QString countInWords(const QVariantMap& figures) {
  const int count = figures["STATION_COUNT"].toInt();
  QString stations = figures["EXISTING_COUNT"].toInt() == 0
                         ? stationsInWords(count)
                         : counted(count, Summary::tr("1 new station"),
                                   Summary::tr("%1 new stations", nullptr, count));
  const QVariant bound = figures["LOWER_BOUND"];
  if (bound.isNull() || count == 0) return stations;
  if (bound.toInt() == count) return Summary::tr("%1 (optimal)").arg(stations);
  return Summary::tr("%1 (no layout can have fewer than %2)")
      .arg(stations, exports::number(bound.toDouble()));
}

QString reasonInWords(const QVariant& reason) {
  using enum engine::Gap::Reason;
  if (names(reason, unreachable)) return Summary::tr("unreachable");
  if (names(reason, fringe)) return Summary::tr("beside unreachable ground");
  if (names(reason, tooFewStations)) return Summary::tr("in range of too few stations");
  if (names(reason, tooFewCanReach)) return Summary::tr("too few stations can reach it");
  if (names(reason, budget)) return Summary::tr("left out by the budget or the share");
  return Summary::tr("no station in range");
}

QString faultInWords(const QVariantMap& violation) {
  using enum engine::Violation::Kind;
  const QVariant kind = violation["kind"];
  const double distance = violation["distance_m"].toDouble();
  const QString shortfall = processing::lengthInWords(violation["short_m"].toDouble());
  const QString building = violation["building"].toString();
  if (names(kind, setback) && distance < 0) return Summary::tr("inside building %1").arg(building);
  if (names(kind, setback)) {
    return Summary::tr("%1 too near building %2").arg(shortfall, building);
  }
  if (names(kind, outsideArea)) return Summary::tr("%1 outside the area").arg(shortfall);
  if (names(kind, noGo)) return Summary::tr("on no-go ground");
  if (names(kind, courtyard)) return Summary::tr("in a courtyard");
  if (names(kind, separation)) {
    return Summary::tr("%1 too near station %2").arg(shortfall, violation["other"].toString());
  }
  return Summary::tr("too many stations overlap");
}

}  // namespace

QString summaryOf(const QVariantMap& figures) {
  QStringList parts{countInWords(figures)};
  if (const int existing = figures["EXISTING_COUNT"].toInt(); existing > 0) {
    parts << Summary::tr("%1 existing", nullptr, existing).arg(exports::number(existing));
  }
  if (const QVariant cost = figures["TOTAL_COST"]; !cost.isNull()) {
    parts << Summary::tr("total cost %1").arg(exports::number(cost.toDouble(), 2));
  }
  parts << Summary::tr("%1 covered").arg(shareInWords(figures["COVERED_PERCENT"]));
  if (const QVariant demand = figures["DEMAND_PERCENT"]; !demand.isNull()) {
    parts << Summary::tr("%1 of the demand").arg(shareInWords(demand));
  }
  return parts.join(Summary::tr(", "));
}

QString verdictOf(const QVariantMap& figures) {
  if (figures["FEASIBLE"].toBool()) return Summary::tr("All of the area can be covered");
  const QVariant range = figures["NEEDED_RANGE"];
  if (range.isNull()) return Summary::tr("Some ground is unreachable");
  return Summary::tr("Some ground is unreachable. A range of %1 would reach all of it.")
      .arg(processing::lengthInWords(range.toDouble()));
}

QString stationsInWords(int count) {
  return counted(count, Summary::tr("1 station"), Summary::tr("%1 stations", nullptr, count));
}

QString faultsInWords(const QVariantMap& figures) {
  const int gaps = figures["GAP_COUNT"].toInt();
  const int violations = figures["VIOLATION_COUNT"].toInt();
  QStringList parts;
  if (violations > 0) {
    parts << counted(violations, Summary::tr("1 violation"),
                     Summary::tr("%1 violations", nullptr, violations));
  }
  if (gaps > 0) parts << counted(gaps, Summary::tr("1 gap"), Summary::tr("%1 gaps", nullptr, gaps));
  return parts.isEmpty() ? Summary::tr("No gaps, no violations") : parts.join(Summary::tr(", "));
}

bool isExcused(const QString& reason) {
  using enum engine::Gap::Reason;
  return !names(reason, uncovered) && !names(reason, tooFewStations);
}

QString describeGap(const QVariantMap& gap) {
  return Summary::tr("Gap of %1: %2")
      .arg(exports::areaText(gap["area_m2"].toDouble()), reasonInWords(gap["reason"]));
}

QString describeViolation(const QVariantMap& violation) {
  return Summary::tr("Station %1: %2")
      .arg(violation["station"].toString(), faultInWords(violation));
}

}  // namespace stationlayout::gui
