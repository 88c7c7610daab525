#include "gui/summary.h"

#include <cmath>
#include <map>
#include <set>

#include "engine/geometry/shapes.h"
#include "maps/features.h"

namespace stationlayout::gui {
namespace {

using namespace engine;

/// Rounded down, so that only complete cover reads 100%.
std::string shareInWords(double percent) {
  return tr("%1%", number(std::floor(percent * 10) / 10, 1));
}

std::string countInWords(const Tally& tally) {
  const int count = tally.newStations;
  std::string stations = tally.existingStations == 0 ? stationsText(count)
                         : count == 1                ? tr("1 new station")
                                                     : tr("%1 new stations", number(count));
  if (!tally.lowerBound || count == 0) return stations;
  if (tally.lowerBound == count) return tr("%1 (optimal)", stations);
  return tr("%1 (no layout can have fewer than %2)", stations, number(*tally.lowerBound));
}

std::string inWords(Gap::Reason reason) {
  using enum Gap::Reason;
  if (reason == unreachable) return tr("unreachable");
  if (reason == fringe) return tr("beside unreachable ground");
  if (reason == tooFewStations) return tr("in range of too few stations");
  if (reason == tooFewCanReach) return tr("too few stations can reach it");
  if (reason == outOfSight) return tr("out of sight");
  if (reason == budget) return tr("left out by the budget or the share");
  if (reason == overCapacity) return tr("the stations in range are full");
  return tr("no station in range");
}

std::string inWords(const Violation& violation) {
  using enum Violation::Kind;
  const Violation::Kind kind = violation.kind;
  const std::string shortfall = metresUp(violation.shortfall);
  if (kind == setback && violation.distance < 0)
    return tr("inside building %1", *violation.feature);
  if (kind == setback) return tr("%1 too near building %2", shortfall, *violation.feature);
  if (kind == separation) return tr("%1 too near station %2", shortfall, *violation.otherStation);
  return kind == overlap ? tr("too many stations overlap") : groundFaultOf(violation);
}

}  // namespace

Tally tallyOf(const Findings& findings) {
  const Figures& figures = findings.figures;
  std::set<int> faulty;
  for (const Violation& violation : findings.violations) faulty.insert(violation.station);
  return {figures.newStations,
          figures.existingStations,
          static_cast<int>(findings.gaps.size()),
          static_cast<int>(findings.violations.size()),
          figures.coveredPercent,
          figures.demandPercent,
          {},
          {},
          static_cast<int>(faulty.size()),
          {},
          {},
          static_cast<int>(findings.unserved.size())};
}

QString summaryOf(const Tally& tally) {
  Words parts{countInWords(tally)};
  if (tally.faultyStations > 0) {
    const std::string verdict = tally.faultyStations == 1
                                    ? tr("1 station breaks a rule")
                                    : tr("%1 stations break a rule", number(tally.faultyStations));
    parts.front() = tr("%1. %2", verdict, parts.front());
  }
  if (tally.existingStations > 0)
    parts.push_back(tr("%1 existing", number(tally.existingStations)));
  if (tally.totalCost) parts.push_back(tr("total cost %1", number(*tally.totalCost, 2)));
  if (tally.costBound)
    parts.back() =
        tr("%1 (no layout can cost less than %2)", parts.back(), costBoundText(*tally.costBound));
  parts.push_back(tr("%1 covered", shareInWords(tally.coveredPercent)));
  if (tally.demandPercent)
    parts.push_back(tr("%1 of the demand", shareInWords(*tally.demandPercent)));
  if (tally.bestPossiblePercent)
    parts.back() =
        tr("%1 (at most %2 is possible)", parts.back(), percentUp(*tally.bestPossiblePercent));
  return QString::fromStdString(join(parts, tr(", ")));
}

QString faultsInWords(const Tally& tally) {
  Words parts;
  // Projects of earlier releases know only the count of violations.
  if (tally.violations > 0 && tally.faultyStations == 0) {
    parts.push_back(tally.violations == 1 ? tr("1 violation")
                                          : tr("%1 violations", number(tally.violations)));
  }
  if (tally.unserved > 0)
    parts.push_back(tally.unserved == 1 ? tr("1 place unserved")
                                        : tr("%1 places unserved", number(tally.unserved)));
  if (tally.demandPercent == 100.0) parts.push_back(tr("All demand served"));
  if (tally.gaps > 0 && (!tally.demandPercent || parts.empty()))
    parts.push_back(tally.gaps == 1 ? tr("1 gap") : tr("%1 gaps", number(tally.gaps)));
  return QString::fromStdString(!parts.empty()         ? join(parts, tr(", "))
                                : tally.violations > 0 ? tr("No gaps")
                                                       : tr("No gaps, no violations"));
}

QString verdictOf(const FeasibilityResult& preview) {
  const std::optional<double> range = neededRangeOf(preview.survey, *preview.scene);
  return QString::fromStdString(
      preview.survey.feasible ? tr("All of the area can be covered")
      : range
          ? tr("Some ground is unreachable. A range of %1 would reach all of it.", metresUp(*range))
          : tr("Some ground is unreachable"));
}

QList<Fault> faultsOf(const Findings& findings, const QgsCoordinateReferenceSystem& crs) {
  using enum Fault::Kind;
  constexpr int kMostListed = 500;
  QList<Fault> faults;
  const auto add = [&](Fault::Kind kind, const std::string& text, const auto& shape) {
    faults.append({kind,
                   QString::fromStdString(text),
                   {maps::featureOf({toWkb(shape)}, {}).geometry(), crs}});
  };
  std::map<int, std::string> names;
  for (const auto* list : {&findings.stations, &findings.ledger.rejected}) {
    for (const StationRecord& station : *list) {
      if (numberInName(station.name) != station.number) names[station.number] = station.name;
    }
  }
  const auto nameOf = [&](int station) {
    return names[station].empty() ? tr("Station %1", station)
                                  : tr("“%1” (station %2)", names[station], station);
  };
  const auto& violations = findings.violations;
  for (auto worst = violations.begin(); worst != violations.end() && faults.size() < kMostListed;) {
    const auto end = std::find_if(worst, violations.end(),
                                  [&](const Violation& v) { return v.station != worst->station; });
    const std::string text = tr("%1: %2", nameOf(worst->station), inWords(*worst));
    add(violation, end - worst == 1 ? text : tr("%1 (+%2)", text, end - worst - 1),
        worst->position);
    worst = end;
  }
  for (const auto& [station, text] : changesOf(findings))
    add(change, tr("%1: %2", nameOf(station->number), text), station->position);
  for (std::size_t i = 0; i < std::min<std::size_t>(findings.unserved.size(), kMostListed); ++i) {
    const Unserved& entry = findings.unserved[i];
    add(Fault::Kind::gap,
        tr("Demand of %1 unserved: %2", plain(entry.missed, 4), inWords(entry.reason)),
        entry.position);
  }
  // Where only the demand counts, uncovered ground is no fault.
  if (findings.figures.demandPercent) return faults;
  for (const bool excused : {false, true}) {
    int listed = 0;
    for (const Gap& gap : findings.gaps) {
      if (isExcused(gap.reason) != excused || ++listed > kMostListed) continue;
      add(Fault::Kind::gap, tr("Gap of %1: %2", areaText(gap.area), inWords(gap.reason)),
          gap.outline);
    }
  }
  return faults;
}

}  // namespace stationlayout::gui
