#include "formats/report/plot.h"

#include <QObject>
#include <QPointF>
#include <algorithm>
#include <cmath>
#include <vector>

#include "formats/report/html.h"
#include "formats/report/shares.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

constexpr double kLeft = 55;
constexpr double kRight = 975;
constexpr double kTop = 30;
constexpr double kBottom = 290;

QString coordinate(double value) { return QString::number(value, 'f', 1); }

QString text(QPointF at, const char* anchor, const QString& content) {
  return QStringLiteral(R"(<text x="%1" y="%2" text-anchor="%3">%4</text>)")
      .arg(coordinate(at.x()), coordinate(at.y()), anchor, escaped(content));
}

struct Axes {
  int mostStations = 1;

  QPointF operator()(double stations, double share) const {
    return {std::lerp(kLeft, kRight, stations / mostStations), std::lerp(kBottom, kTop, share)};
  }

  QString svg() const {
    QString svg;
    for (int level = 0; level <= 100; level += 20) {
      const QPointF at = (*this)(0, level / 100.0);
      svg += QStringLiteral(R"(<path class="grid" d="M%1 %2H%3"/>)")
                 .arg(kLeft)
                 .arg(at.y())
                 .arg(kRight);
      svg += text(at + QPointF(-8, 4), "end", percent(level));
    }
    const int step = static_cast<int>(roundStep(std::max(1.0, mostStations / 5.0)));
    for (int stations = 0; stations <= mostStations; stations += step) {
      svg += text((*this)(stations, 0) + QPointF(0, 20), "middle", number(stations));
    }
    return svg + text({(kLeft + kRight) / 2, kBottom + 42}, "middle", QObject::tr("New stations"));
  }
};

QString curve(const std::vector<ShareAtCount>& shares, const Axes& axes) {
  constexpr std::size_t kMostVertices = 1000;
  const std::size_t stride = shares.size() / kMostVertices + 1;
  QStringList points;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    if (i % stride != 0 && i + 1 != shares.size()) continue;
    const QPointF at = axes(shares[i].stations, shares[i].share);
    points.append(coordinate(at.x()) + ',' + coordinate(at.y()));
  }
  return QStringLiteral(R"(<polyline class="curve" points="%1"/>)").arg(points.join(' '));
}

QString thisLayout(ShareAtCount reached, const Axes& axes) {
  const QPointF at = axes(reached.stations, reached.share);
  // The curve rises, so there is room above it to the left, and below it to the right.
  const bool onTheRight = at.x() > (kLeft + kRight) / 2;
  return QStringLiteral(R"(<circle cx="%1" cy="%2" r="6"/>)")
             .arg(coordinate(at.x()), coordinate(at.y())) +
         text(at + (onTheRight ? QPointF(0, -13) : QPointF(10, 16)), onTheRight ? "end" : "start",
              QObject::tr("This layout: %1 with %2")
                  .arg(percent(100 * reached.share), number(reached.stations)));
}

QString milestones(const std::vector<ShareAtCount>& shares) {
  QStringList reached;
  for (const int level : {50, 90, 95, 99}) {
    const auto first =
        std::ranges::find_if(shares, [&](const auto& at) { return 100 * at.share >= level; });
    // A curve that starts above a level does not tell where the level is crossed.
    if (first == shares.begin() || first == shares.end()) continue;
    reached.append(QObject::tr("%1 with %2").arg(percent(level), number(first->stations)));
  }
  if (reached.isEmpty()) return {};
  return html::element("p", QObject::tr("Share and stations: %1.").arg(reached.join(", ")));
}

}  // namespace

QString plotHtml(const Run& run, const Control& control) {
  const engine::Figures& figures = run.findings.figures;
  if (figures.newStations == 0) return {};
  const bool searched = run.layout != nullptr && run.layout->shares.size() > 1;
  const std::vector<ShareAtCount> shares =
      searched ? run.layout->shares : sharesWhileBuilding(run.scene, run.findings, control);
  if (shares.empty()) return {};

  const bool ofDemand = searched && figures.demandPercent;
  const ShareAtCount reached{figures.newStations,
                             (ofDemand ? *figures.demandPercent : figures.coveredPercent) / 100};
  const Axes axes{std::max(shares.back().stations, reached.stations)};
  const QString heading = ofDemand ? QObject::tr("Share of the demand covered against stations")
                                   : QObject::tr("Share of the area covered against stations");
  const QString note =
      searched
          ? QObject::tr("Estimates of what the search could cover with each number of stations.")
          : QObject::tr(
                "Estimated for these same stations, built with the most useful first. A "
                "layout that is planned for a budget or a target share does better.");
  return html::section(
      heading,
      QStringLiteral(R"(<svg class="plot" viewBox="0 0 1000 340" role="img" aria-label="%1">)")
              .arg(escaped(heading)) +
          axes.svg() + curve(shares, axes) + thisLayout(reached, axes) + "</svg>\n" +
          milestones(shares) + html::element("p", note, "note"));
}

}  // namespace stationlayout::formats
