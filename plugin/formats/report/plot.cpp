#include "formats/report/drawings.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "formats/report/html.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

constexpr double kLeft = 55;
constexpr double kRight = 975;
constexpr double kTop = 30;
constexpr double kBottom = 290;

std::string text(Point at, const char* anchor, const std::string& content) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", at.x, at.y,
                     anchor, escaped(content));
}

struct Axes {
  int mostStations = 1;

  Point operator()(double stations, double share) const {
    return {std::lerp(kLeft, kRight, stations / mostStations), std::lerp(kBottom, kTop, share)};
  }

  std::string svg() const {
    std::string svg;
    for (int level = 0; level <= 100; level += 20) {
      const Point at = (*this)(0, level / 100.0);
      svg += fmt::format(R"(<path class="grid" d="M{:g} {:g}H{:g}"/>)", kLeft, at.y, kRight);
      svg += text({at.x - 8, at.y + 4}, "end", percent(level));
    }
    const int step = static_cast<int>(roundStep(std::max(1.0, mostStations / 5.0)));
    for (int stations = 0; stations <= mostStations; stations += step) {
      svg += text({(*this)(stations, 0).x, kBottom + 20}, "middle", number(stations));
    }
    return svg + text({(kLeft + kRight) / 2, kBottom + 42}, "middle", tr("New stations"));
  }
};

std::string curve(const std::vector<ShareAtCount>& shares, const Axes& axes) {
  constexpr std::size_t kMostVertices = 1000;
  const std::size_t stride = shares.size() / kMostVertices + 1;
  Words points;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    if (i % stride != 0 && i + 1 != shares.size()) continue;
    const Point at = axes(shares[i].stations, shares[i].share);
    points.push_back(fmt::format("{:.1f},{:.1f}", at.x, at.y));
  }
  return fmt::format(R"(<polyline class="curve" points="{}"/>)", engine::join(points, " "));
}

std::string thisLayout(ShareAtCount reached, const Axes& axes) {
  const Point at = axes(reached.stations, reached.share);
  // The curve rises, so there is room above it to the left, and below it to the right.
  const bool onTheRight = at.x > (kLeft + kRight) / 2;
  const Point label = onTheRight ? Point{at.x, at.y - 13} : Point{at.x + 10, at.y + 16};
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="6"/>)", at.x, at.y) +
         text(
             label, onTheRight ? "end" : "start",
             tr("This layout: %1 with %2", percent(100 * reached.share), number(reached.stations)));
}

std::string milestones(const std::vector<ShareAtCount>& shares) {
  Words reached;
  for (const int level : {50, 90, 95, 99}) {
    const auto first =
        std::ranges::find_if(shares, [&](const auto& at) { return 100 * at.share >= level; });
    // A curve that starts above a level does not tell where the level is crossed.
    if (first == shares.begin() || first == shares.end()) continue;
    reached.push_back(tr("%1 with %2", percent(level), number(first->stations)));
  }
  if (reached.empty()) return {};
  return html::element("p", tr("Share and stations: %1.", engine::join(reached)));
}

}  // namespace

std::string plotHtml(const Run& run) {
  const engine::Figures& figures = run.findings.figures;
  const std::vector<ShareAtCount>& shares = run.shares;
  if (figures.newStations == 0 || shares.empty()) return {};

  const bool ofDemand = figures.demandPercent.has_value();
  const ShareAtCount reached{figures.newStations,
                             (ofDemand ? *figures.demandPercent : figures.coveredPercent) / 100};
  const Axes axes{std::max(shares.back().stations, reached.stations)};
  const std::string heading = ofDemand ? tr("Share of the demand covered against stations")
                                       : tr("Share of the area covered against stations");
  const std::string note =
      tr("Measured for these same stations, built with the most useful first. A layout that is "
         "planned for fewer stations does better.");
  return html::section(
      heading,
      fmt::format(R"(<svg class="plot" viewBox="0 0 1000 340" role="img" aria-label="{}">)",
                  escaped(heading)) +
          axes.svg() + curve(shares, axes) + thisLayout(reached, axes) + "</svg>\n" +
          milestones(shares) + html::element("p", note, "note"));
}

}  // namespace stationlayout::formats
