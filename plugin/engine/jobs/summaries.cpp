#include "engine/jobs/summaries.h"

#include <algorithm>
#include <map>

#include "engine/audit/auditor.h"
#include "engine/jobs/messages.h"
#include "engine/jobs/unreachable.h"

namespace stationlayout::engine {
namespace {

void describeCandidates(const Scene& scene, const Survey& survey, Monitor& monitor) {
  if (!scene.site.candidates) return;
  if (scene.site.candidates->empty()) {
    monitor.warn(tr("CANDIDATES has no points. Check the layer and its filter."));
  }
  if (survey.unusableCandidates.empty()) return;
  std::vector<FeatureId> ids;
  ids.reserve(survey.unusableCandidates.size());
  for (const std::size_t index : survey.unusableCandidates)
    ids.push_back(scene.candidateIds[index]);
  monitor.warn(
      tr("CANDIDATES: %1 of %2 are too near a building, on no-go ground or outside the area, and "
         "were left out (feature ids %3).",
         ids.size(), scene.site.candidates->size(), listOf(ids)));
}

std::string explainUnreachable(const Scene& scene, const Survey& survey,
                               std::span<const Gap> unreachable) {
  double area = 0;
  for (const Gap& gap : unreachable) area += gap.area;
  if (scene.site.serviceAreas) {
    return tr(
        "%1 cannot be covered: it is in the service area of no usable candidate. The largest piece "
        "is at %2.",
        areaText(area), placeText(unreachable.front().place));
  }
  const double range = std::ranges::max(scene.rules.types, {}, &StationType::range).range;
  const std::string place = placeText(unreachable.front().place);
  Words sentences{
      scene.rules.redundancy == 1
          ? tr("%1 cannot be covered: no permitted position is within %2 m.", areaText(area), range)
          : tr("%1 cannot be covered as often as REDUNDANCY asks: too few permitted positions are "
               "within %2 m.",
               areaText(area), range),
      unreachable.size() == 1 ? tr("This unreachable ground is at %1.", place)
                              : tr("This unreachable ground is in %1 places, the largest at %2.",
                                   unreachable.size(), place)};
  if (survey.neededRange) {
    sentences.push_back(tr("A range of %1 would reach all of it (NEEDED_RANGE).",
                           metresUp(scene.crs.groundRange(*survey.neededRange))));
  } else if (scene.rules.redundancy == 1) {
    sentences.push_back(
        tr("There is no legal position at all. Lower the setback, widen the area, or give a finer "
           "RESOLUTION or other CANDIDATES."));
  }
  return join(sentences, " ");
}

void describeUnserved(const Findings& findings, Monitor& monitor) {
  if (findings.unserved.empty()) return;
  std::map<Gap::Reason, double> weights;
  for (const Unserved& entry : findings.unserved) weights[entry.reason] += entry.missed;
  Words parts;
  for (const auto& [reason, weight] : weights)
    parts.push_back(tr("%1 (%2)", plain(weight, 7), nameOf(reason)));
  monitor.inform(tr("Unserved weight: %1. The heaviest is at %2, and UNSERVED has all.",
                    join(parts), placeText(findings.unserved.front().place)));
}

}  // namespace

void describeSurvey(const Scene& scene, const Survey& survey, std::span<const Gap> unreachable,
                    Monitor& monitor) {
  monitor.inform(tr("Resolution: %1 m.", survey.resolution));
  describeCandidates(scene, survey, monitor);
  if (unreachable.empty()) return;
  std::string warning = explainUnreachable(scene, survey, unreachable);
  if (!scene.site.serviceAreas && isReachableFromOutside(scene, survey, monitor)) {
    warning +=
        ' ' +
        tr("Some or all of it is unreachable only because stations must stand inside the area. "
           "To let them stand outside, give that ground as ALLOWED.");
  }
  monitor.warn(warning);
}

void describeRoom(const Findings& findings, Monitor& monitor) {
  std::vector<double> rooms;
  std::vector<std::int64_t> pinned;
  for (const StationRecord& station : findings.stations) {
    if (station.room) rooms.push_back(*station.room);
    if (!station.pinnedBy.empty()) pinned.push_back(station.number);
  }
  if (rooms.empty()) return;
  std::ranges::sort(rooms);
  monitor.inform(tr("Room to move: %1 for the median station, and %2 at the least.",
                    metres(rooms[rooms.size() / 2]), metres(rooms.front())));
  if (pinned.empty()) return;
  monitor.inform(tr(
      "Stations with no room to spare: %1 (numbers %2). The field pinned_by says what holds each.",
      pinned.size(), listOf(pinned)));
}

void describeChanges(const Findings& findings, Monitor& monitor) {
  const std::vector<ChangeNote> changes = changesOf(findings);
  for (const auto& [station, text] : changes)
    monitor.inform(tr("Station %1 at %2: %3.", station->number, placeText(station->place), text));
  if (changes.empty()) monitor.inform(tr("No station is moved, added or rejected."));
}

void describeLayout(const Scene& scene, const Layout& layout, Monitor& monitor) {
  const auto count = static_cast<int>(layout.stations.size());
  if (layout.endedEarly) {
    monitor.inform(tr("The search was ended early. This is the best layout so far."));
  }
  const bool hasCosts = scene.rules.types.size() > 1;
  if (!layout.lowerBound) {
    monitor.inform(tr("New stations: %1.", count));
  } else if (*layout.lowerBound == count && !hasCosts) {
    monitor.inform(tr("New stations: %1, which is optimal.", count));
  } else {
    monitor.inform(
        tr("New stations: %1 (no layout can have fewer than %2).", count, *layout.lowerBound));
  }
  if (hasCosts) {
    const std::string cost = plain(layout.totalCost, 12);
    monitor.inform(layout.costBound ? tr("Total cost: %1 (no layout can cost less than %2).", cost,
                                         costBoundText(*layout.costBound))
                                    : tr("Total cost: %1.", cost));
  }
  if (layout.bestPossibleShare) {
    monitor.inform(tr("No layout within the budget covers more than %1.",
                      percentUp(100 * *layout.bestPossibleShare)));
  }
}

void describeGuarantee(Method method, const Guarantee& guarantee, Monitor& monitor) {
  if (method != Method::search && !guarantee.ofDiscreteOptimum && !guarantee.ofOptimum) {
    monitor.inform(
        tr("Guarantee: no ratio is proven for circles. The method covered the area with their "
           "inscribed squares."));
  }
  if (guarantee.ofDiscreteOptimum) {
    monitor.inform(
        tr("Guarantee: at most %1 times the best count on the paper's candidate positions (the "
           "discrete optimum).",
           plain(*guarantee.ofDiscreteOptimum, 4)));
  }
  if (guarantee.ofOptimum) {
    monitor.inform(tr("Guarantee: at most %1 times the best count on the same keep-out.",
                      plain(*guarantee.ofOptimum, 4)));
  }
}

void describeFindings(const Scene& scene, const Findings& findings, Monitor& monitor) {
  const Figures& figures = findings.figures;
  if (scene.site.sight)
    monitor.inform(tr("Buildings block, so the area to cover is its open ground: %1.",
                      areaText(figures.area)));
  monitor.inform(findings.gaps.empty()
                     ? tr("All of the area (%1) is covered.", areaText(figures.area))
                     : tr("%1 of the area is covered. Gaps: %2, with %3 in all, the largest at %4.",
                          percent(figures.coveredPercent), findings.gaps.size(),
                          areaText(figures.uncoveredArea), placeText(findings.gaps.front().place)));
  if (figures.demandPercent) {
    monitor.inform(tr("%1 of the demand is covered.", percent(*figures.demandPercent)));
    describeUnserved(findings, monitor);
  }
  constexpr std::size_t kMostLogged = 10;
  const std::span<const Violation> violations = findings.violations;
  for (const auto& violation : violations.first(std::min(violations.size(), kMostLogged))) {
    monitor.warn(violation.tolerated
                     ? tr("%1 It is an existing station, and still counts.", explain(violation))
                     : explain(violation));
  }
  if (violations.size() > kMostLogged) {
    monitor.warn(tr("Further violations: %1. The violations layer and the report list all.",
                    violations.size() - kMostLogged));
  }
}

}  // namespace stationlayout::engine
