#include "processing/summaries.h"

#include <QObject>
#include <algorithm>
#include <vector>

#include "export/text.h"
#include "processing/messages.h"

namespace stationlayout::processing {
namespace {

void describeCandidates(const engine::Scene& scene, const Survey& survey, Monitor& monitor) {
  if (!scene.site.candidates) return;
  if (scene.site.candidates->empty()) {
    monitor.warn(QObject::tr("CANDIDATES has no points. Check the layer and its filter."));
  }
  if (survey.unusableCandidates.empty()) return;
  std::vector<engine::FeatureId> ids;
  ids.reserve(survey.unusableCandidates.size());
  for (const std::size_t index : survey.unusableCandidates)
    ids.push_back(scene.candidateIds[index]);
  monitor.warn(QObject::tr("CANDIDATES: %1 of %2 are too near a building, on no-go ground or "
                           "outside the area, and were left out (feature ids %3).")
                   .arg(ids.size())
                   .arg(scene.site.candidates->size())
                   .arg(inWords(ids)));
}

QString explainUnreachable(const engine::Scene& scene, const Survey& survey,
                           std::span<const engine::Gap> unreachable) {
  double area = 0;
  for (const engine::Gap& gap : unreachable) area += gap.area;
  const QString range =
      QString::number(std::ranges::max(scene.rules.types, {}, &StationType::range).range, 'g', 10);
  QStringList sentences;
  sentences << (scene.rules.redundancy == 1
                    ? QObject::tr("%1 cannot be covered: no permitted position is within %2 m.")
                    : QObject::tr("%1 cannot be covered as often as REDUNDANCY asks: too few "
                                  "permitted positions are within %2 m."))
                   .arg(exports::areaText(area), range);
  const QString place = exports::placeText(unreachable.front().place);
  sentences << (unreachable.size() == 1
                    ? QObject::tr("This unreachable ground is at %1.").arg(place)
                    : QObject::tr("This unreachable ground is in %1 places, the largest at %2.")
                          .arg(unreachable.size())
                          .arg(place));
  if (survey.neededRange) {
    sentences << QObject::tr("A range of %1 would reach all of it (NEEDED_RANGE).")
                     .arg(lengthInWords(scene.crs.groundRange(*survey.neededRange)));
  } else if (scene.rules.redundancy == 1) {
    sentences << QObject::tr(
        "There is no legal position at all. Lower the setback, widen the "
        "area, or give a finer RESOLUTION or other CANDIDATES.");
  }
  return sentences.join(' ');
}

}  // namespace

void describeSurvey(const engine::Scene& scene, const Survey& survey,
                    std::span<const engine::Gap> unreachable, Monitor& monitor) {
  monitor.inform(QObject::tr("Resolution: %1 m.").arg(survey.resolution));
  describeCandidates(scene, survey, monitor);
  if (!unreachable.empty()) monitor.warn(explainUnreachable(scene, survey, unreachable));
}

void describeLayout(const engine::Scene& scene, const Layout& layout, Monitor& monitor) {
  const auto count = static_cast<int>(layout.stations.size());
  if (layout.endedEarly) {
    monitor.inform(QObject::tr("The search was ended early. This is the best layout so far."));
  }
  const bool hasCosts = scene.rules.types.size() > 1;
  if (!layout.lowerBound) {
    monitor.inform(QObject::tr("New stations: %1.").arg(count));
  } else if (*layout.lowerBound == count && !hasCosts) {
    monitor.inform(QObject::tr("New stations: %1, which is optimal.").arg(count));
  } else {
    monitor.inform(QObject::tr("New stations: %1 (no layout can have fewer than %2).")
                       .arg(count)
                       .arg(*layout.lowerBound));
  }
  if (hasCosts) monitor.inform(QObject::tr("Total cost: %1.").arg(layout.totalCost, 0, 'g', 12));
}

void describeGuarantee(Method method, const Guarantee& guarantee, Monitor& monitor) {
  if (method != Method::search && !guarantee.ofDiscreteOptimum && !guarantee.ofOptimum) {
    monitor.inform(
        QObject::tr("Guarantee: no ratio is proven for circles. The method covered the "
                    "area with their inscribed squares."));
  }
  if (guarantee.ofDiscreteOptimum) {
    monitor.inform(QObject::tr("Guarantee: at most %1 times the best count on the paper's "
                               "candidate positions (the discrete optimum).")
                       .arg(*guarantee.ofDiscreteOptimum, 0, 'g', 4));
  }
  if (guarantee.ofOptimum) {
    monitor.inform(QObject::tr("Guarantee: at most %1 times the best count on the same keep-out.")
                       .arg(*guarantee.ofOptimum, 0, 'g', 4));
  }
}

void describeFindings(const engine::Findings& findings, Monitor& monitor) {
  const engine::Figures& figures = findings.figures;
  monitor.inform(
      findings.gaps.empty()
          ? QObject::tr("All of the area (%1) is covered.").arg(exports::areaText(figures.area))
          : QObject::tr("%1 of the area is covered. Gaps: %2, with %3 in all, the largest at %4.")
                .arg(exports::percent(figures.coveredPercent),
                     QString::number(findings.gaps.size()),
                     exports::areaText(figures.uncoveredArea),
                     exports::placeText(findings.gaps.front().place)));
  if (figures.demandPercent) {
    monitor.inform(
        QObject::tr("%1 of the demand is covered.").arg(exports::percent(*figures.demandPercent)));
  }
  constexpr std::size_t kMostLogged = 10;
  const std::span<const engine::Violation> violations = findings.violations;
  for (const auto& violation : violations.first(std::min(violations.size(), kMostLogged))) {
    monitor.warn(
        violation.tolerated
            ? QObject::tr("%1 It is an existing station, and still counts.").arg(explain(violation))
            : explain(violation));
  }
  if (violations.size() > kMostLogged) {
    monitor.warn(
        QObject::tr("Further violations: %1. The violations layer and the report list all.")
            .arg(violations.size() - kMostLogged));
  }
}

QVariantMap valuesOf(const engine::Scene& scene, const Survey& survey) {
  const QVariant neededRange =
      survey.neededRange ? QVariant(scene.crs.groundRange(*survey.neededRange)) : QVariant();
  return {{"FEASIBLE", survey.feasible}, {"NEEDED_RANGE", neededRange}};
}

QVariantMap valuesOf(const engine::Figures& figures) {
  return {
      {"COVERED_PERCENT", figures.coveredPercent},
      {"UNCOVERED_AREA", figures.uncoveredArea},
      {"DEMAND_PERCENT", figures.demandPercent ? QVariant(*figures.demandPercent) : QVariant()}};
}

}  // namespace stationlayout::processing
