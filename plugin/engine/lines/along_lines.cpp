#include "engine/lines/along_lines.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

#include "engine/audit/auditor.h"
#include "engine/base/refusal.h"
#include "engine/base/text.h"
#include "engine/lines/route_keep_out.h"
#include "stationlayout/line.h"

namespace stationlayout::engine {
namespace {

struct Post {
  double chainage = 0;
  Point position;
};

struct CoveredLine {
  std::vector<Post> posts;
  std::vector<std::pair<LineGap, Point>> gapsWithMiddles;
};

double lengthOfLines(const Scene& scene) {
  double length = 0;
  for (const Line& line : scene.lines) {
    for (const std::vector<Point>& part : line.parts) {
      for (std::size_t i = 1; i < part.size(); ++i) length += distance(part[i - 1], part[i]);
    }
  }
  return length;
}

/// In metres, and so apart from the solver and its rounding.
bool accountsForAll(const Route& route, const LineLayout& layout, double range) {
  std::vector<std::pair<double, double>> stretches;
  for (int lap = route.closed() ? -1 : 0; lap <= (route.closed() ? 1 : 0); ++lap) {
    const auto offsetOf = [&](Length at) { return metresOf(at) + lap * route.length(); };
    for (const Length station : layout.stations) {
      stretches.emplace_back(offsetOf(station) - range, offsetOf(station) + range);
    }
    for (const Interval gap : layout.gaps) {
      stretches.emplace_back(offsetOf(gap.begin), offsetOf(gap.end));
    }
  }
  std::ranges::sort(stretches);
  double reached = 0;
  for (const auto& [from, to] : stretches) {
    if (from <= reached + kTolerance) reached = std::max(reached, to);
  }
  return reached >= route.length() - kTolerance;
}

LineLayout coverRoute(const Route& route, std::span<const Interval> keepOut, double range,
                      const Control& control) {
  const Length length = micrometresUp(route.length());
  const Length reach = std::max<Length>(1, micrometresDown(std::min(range, route.length() + 1)));
  LineLayout layout = route.closed() ? coverLoop(length, keepOut, reach, control)
                                     : coverLine({0, length}, keepOut, reach, control);
  if (!accountsForAll(route, layout, range)) {
    throw std::logic_error("a stretch of a line is neither covered nor in a gap");
  }
  // Rounding outwards can open such a gap in keep-out of exactly two ranges.
  std::erase_if(layout.gaps, [&](Interval gap) {
    return !layout.stations.empty() && metresOf(gap.end - gap.begin) < kTolerance;
  });
  return layout;
}

CoveredLine coverFeature(const Line& line, const Scene& scene, const RouteKeepOut& keepOut,
                         const Control& control) {
  const auto onGround = [&](double length) { return scene.crs.groundRange(length); };
  CoveredLine covered;
  for (const Route& route : routesOf(line)) {
    const LineLayout layout = coverRoute(route, keepOut.along(route, Tasks(control)),
                                         scene.site.types[0].range - scene.site.tolerance, control);
    for (const Length station : layout.stations) {
      const double offset = metresOf(station);
      covered.posts.push_back({onGround(route.chainageAt(offset)), route.pointAt(offset)});
    }
    for (const Interval gap : layout.gaps) {
      const double from = metresOf(gap.begin);
      // Rounded up, the end of a loop would wrap around to its start.
      const double to =
          gap.end == micrometresUp(route.length()) ? route.length() : metresOf(gap.end);
      covered.gapsWithMiddles.emplace_back(
          LineGap{line.id, route.between(from, to), onGround(route.chainageAt(from)),
                  onGround(route.chainageAt(to)), onGround(to - from)},
          route.pointAt((from + to) / 2));
    }
  }
  std::ranges::stable_sort(covered.posts, {}, &Post::chainage);
  return covered;
}

void addGaps(std::vector<CoveredLine>& lines, const MetricCrs& crs, LineFindings& findings) {
  std::vector<Point> middles;
  for (CoveredLine& line : lines) {
    for (auto& [gap, middle] : line.gapsWithMiddles) {
      findings.uncoveredLength += gap.length;
      findings.gaps.push_back(std::move(gap));
      middles.push_back(middle);
    }
  }
  const std::vector<LonLat> places = toLonLat(crs, middles);
  for (std::size_t i = 0; i < places.size(); ++i) findings.gaps[i].middle = places[i];
  std::ranges::stable_sort(findings.gaps, std::greater(), &LineGap::length);
}

}  // namespace

void validateLines(const Scene& scene) {
  const double length = lengthOfLines(scene);
  if (length == 0) {
    throw Refusal(
        tr("The lines have no length. Give LINES whose vertices are not all in one place."));
  }
  if (2 * scene.site.tolerance >= scene.site.types[0].range - scene.site.types[0].setback) {
    const StationType& type = scene.site.types[0];
    throw Error({Error::Cause::toleranceTooLarge}, {}, (type.range - type.setback) / 2);
  }
  const double leastRange = length / (2 * Limits::stations);
  if (scene.site.types[0].range < leastRange) {
    throw Refusal(
        tr("The lines would take too many stations. A RANGE of %1 m would fit, or fewer lines.",
           std::ceil(scene.crs.groundRange(leastRange))));
  }
}

LineFindings coverLines(const std::shared_ptr<const Scene>& scene, const Control& control) {
  validateLines(*scene);
  const Control quiet{.poll = control.poll, .threads = control.threads};
  const Tasks tasks(control);
  const RouteKeepOut keepOut(scene->site, tasks);
  tasks.report(0.2);

  std::vector<CoveredLine> lines(scene->lines.size());
  tasks.forEach(lines.size(), 1, [&](std::size_t i) {
    lines[i] = coverFeature(scene->lines[i], *scene, keepOut, quiet);
  });
  tasks.report(0.6);

  LineFindings findings{.length = scene->crs.groundRange(lengthOfLines(*scene))};
  std::vector<StationRecord> stations;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (const Post& post : lines[i].posts) {
      stations.push_back({.number = static_cast<int>(stations.size()) + 1,
                          .position = post.position,
                          .range = scene->rules.types[0].range,
                          .setback = scene->rules.types[0].setback,
                          .source = scene->lines[i].id,
                          .tolerance = scene->rules.tolerance});
      findings.chainages.push_back(post.chainage);
    }
  }
  addGaps(lines, scene->crs, findings);
  findings.audit = Auditor(scene, quiet).judge(std::move(stations), {}, quiet);
  tasks.report(1);
  return findings;
}

}  // namespace stationlayout::engine
