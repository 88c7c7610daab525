#include "formats/report/drawings.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>
#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/planar.h"
#include "formats/layers.h"
#include "formats/palette.h"
#include "formats/report/html.h"

namespace stationlayout::formats {
namespace {

using engine::Box;

/// The map's width in its own units. They are whole numbers, about ten to a pixel.
constexpr int kWidth = 10000;
constexpr std::size_t kMostVectorVertices = 150000;
/// With more stations than these, first their labels and then their zones are too dense to read.
constexpr std::size_t kMostLabels = 300;
constexpr std::size_t kMostMarks = 5000;

/// In the map's units, from its top left corner.
struct MapPoint {
  int x = 0;
  int y = 0;
};

/// The ground that the map shows, and where a point of it lies on the map.
struct View {
  Box ground;

  /// Clamped, since a vertex far beyond the edge would overflow an `int`.
  int length(double metres) const {
    return static_cast<int>(
        std::lround(std::clamp(metres * (kWidth / ground.size().x), -1e8, 1e8)));
  }
  int height() const { return length(ground.size().y); }
  MapPoint operator()(Point point) const {
    return {length(point.x - ground.low.x), length(ground.high.y - point.y)};
  }
};

Box contentOf(const Run& run) {
  Box content;
  for (const Polygon& part : run.scene.site.area) content.add(engine::boxOf(part));
  // A station that is far outside the area must not shrink the area to a dot.
  const Box nearby =
      content.empty()
          ? Box()
          : Box::around(content.centre(), 1.5 * engine::norm(content.size(), Shape::square));
  for (const auto& station : run.findings.stations) {
    const Box zone = Box::around(station.position, station.setback);
    if (nearby.empty() || nearby.meets(zone)) content.add(zone);
  }
  return content.empty() ? Box::around({}, 0) : content;
}

View viewOf(const Box& content) {
  constexpr double kMargin = 1.08;
  const double width = kMargin * std::max({content.size().x, content.size().y, 1.0});
  const double height = std::max(kMargin * content.size().y, width / 4);
  const double scaleBarStrip = width / 25;
  const Point centre = content.centre();
  return {{{centre.x - width / 2, centre.y - height / 2 - scaleBarStrip},
           {centre.x + width / 2, centre.y + height / 2}}};
}

/// In relative steps, without the vertices that would fall on one spot.
std::string pathData(const Polygon& polygon, const View& view) {
  constexpr int kLeastStep = 4;
  std::string data;
  for (const Ring& ring : polygon.rings) {
    if (ring.empty()) continue;
    const MapPoint first = view(ring.front());
    MapPoint last = first;
    std::string steps;
    for (const Point& vertex : ring) {
      const MapPoint next = view(vertex);
      if (std::abs(next.x - last.x) + std::abs(next.y - last.y) < kLeastStep) continue;
      steps += fmt::format("{}{} {}", steps.empty() ? 'l' : ' ', next.x - last.x, next.y - last.y);
      last = next;
    }
    if (!steps.empty()) data += fmt::format("M{} {}{}z", first.x, first.y, steps);
  }
  return data;
}

std::string path(const char* cssClass, const std::string& data) {
  return fmt::format(R"(<path class="{}" d="{}"/>)", cssClass, data);
}

std::string circle(MapPoint centre, int radius) {
  return fmt::format(R"(<circle cx="{}" cy="{}" r="{}"/>)", centre.x, centre.y, radius);
}

std::string square(MapPoint centre, int half) {
  return fmt::format(R"(<rect x="{0}" y="{1}" width="{2}" height="{2}"/>)", centre.x - half,
                     centre.y - half, 2 * half);
}

std::string zone(Shape shape, MapPoint centre, int radius) {
  return shape == Shape::circle ? circle(centre, radius) : square(centre, radius);
}

std::string pathFrom(MapPoint start, const std::string& steps) {
  return fmt::format(R"(<path d="M{} {}{}"/>)", start.x, start.y, steps);
}

std::string group(const char* cssClass, const std::string& content) {
  return fmt::format("<g class=\"{}\">{}</g>\n", cssClass, content);
}

std::string link(const char* anchor, std::size_t index, const std::string& hint,
                 const std::string& content) {
  return fmt::format(R"(<a href="#{}{}" tabindex="-1">{}{}</a>)", anchor, index + 1,
                     html::element("title", hint), content);
}

std::size_t verticesOf(std::span<const Polygon* const> outlines) {
  std::size_t vertices = 0;
  for (const Polygon* outline : outlines) {
    for (const Ring& ring : outline->rings) vertices += ring.size();
  }
  return vertices;
}

std::string image(std::span<const Polygon* const> outlines, const char* colour, const View& view,
                  const Control& control) {
  return fmt::format(R"(<image width="{}" height="{}" href="{}"/>)", kWidth, view.height(),
                     pictureOf(outlines, colour, view.ground, control));
}

std::string buildings(const Site& site, const View& view, const Control& control) {
  std::vector<const Polygon*> outlines;
  for (const Footprint& footprint : site.footprints) {
    if (engine::boxOf(footprint.outline).meets(view.ground)) outlines.push_back(&footprint.outline);
  }
  if (verticesOf(outlines) > kMostVectorVertices)
    return image(outlines, palette::kBuilding, view, control);
  // One path each: in a common one, overlapping footprints would cancel out.
  std::string paths;
  for (const Polygon* outline : outlines) paths += "<path d=\"" + pathData(*outline, view) + "\"/>";
  return group("buildings", paths);
}

/// Visible regions or service areas. Too many for paths become one picture of the ground that any
/// station reaches.
std::string regions(const Run& run, const View& view, const Control& control) {
  std::vector<std::vector<Polygon>> regions(run.findings.stations.size());
  engine::Tasks(control).forEach(regions.size(), 8, [&](std::size_t i) {
    regions[i] = coverageOf(run.findings.stations[i], run.scene);
  });
  std::vector<const Polygon*> outlines;
  for (const std::vector<Polygon>& region : regions) {
    for (const Polygon& part : region) outlines.push_back(&part);
  }
  if (verticesOf(outlines) > kMostVectorVertices) return image(outlines, "#c5e5f7", view, control);
  std::string paths;
  for (const std::vector<Polygon>& region : regions) {
    std::string data;
    for (const Polygon& part : region) data += pathData(part, view);
    paths += "<path d=\"" + data + "\"/>";
  }
  return group("coverage", paths);
}

std::string zones(const Run& run, const View& view, const Control& control) {
  if (run.findings.stations.size() > kMostMarks) return {};
  const Site& site = run.scene.site;
  std::string coverage;
  std::string hazard;
  for (const auto& station : run.findings.stations) {
    const MapPoint centre = view(station.position);
    coverage += zone(site.shape, centre, view.length(run.scene.crs.mapRange(station.range)));
    hazard +=
        zone(hazardShapeOf(site), centre, view.length(run.scene.crs.mapSetback(station.setback)));
  }
  return (engine::hasOwnReaches(site) ? regions(run, view, control) : group("coverage", coverage)) +
         group("hazard", hazard);
}

std::string gaps(const std::vector<engine::Gap>& gaps, const View& view, const Control& control) {
  constexpr int kRing = 75;
  const bool areOutOfSight =
      !gaps.empty() && gaps.front().reason == engine::Gap::Reason::outOfSight;
  std::vector<const Polygon*> all(gaps.size());
  std::ranges::transform(gaps, all.begin(), [](const engine::Gap& gap) { return &gap.outline; });
  if (areOutOfSight && verticesOf(all) > kMostVectorVertices / 3)
    return image(all, palette::kGap, view, control);
  std::string outlines;
  std::string rings;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    engine::throwIfCancelled(control);
    outlines += pathData(gaps[i].outline, view);
    if (!areOutOfSight && i < kMostMarks && view.length(std::sqrt(gaps[i].area)) < 2 * kRing) {
      rings += link("gap", i, areaText(gaps[i].area), circle(view(gaps[i].inside), kRing));
    }
  }
  return path("gap", outlines) + group("ring", rings);
}

/// Points of demand, if they are few enough to tell apart.
std::string demandDots(const Site& site, const View& view) {
  std::string dots;
  for (std::size_t i = 0; site.demand.size() <= kMostMarks && i < site.demand.size(); ++i) {
    if (engine::isPoint(site.demand[i])) dots += circle(view(site.demand[i].place.rings[0][0]), 12);
  }
  return dots.empty() ? dots : group("demand", dots);
}

/// One mark for each spot of the map, so that a million take no more room than thousands.
std::string unserved(const std::vector<engine::Unserved>& entries, const View& view) {
  if (entries.empty()) return {};
  const int spacing = entries.size() > kMostMarks ? 60 : 1;
  std::set<std::pair<int, int>> taken;
  std::string marks;
  for (const engine::Unserved& entry : entries) {
    const MapPoint at = view(entry.position);
    if (view.ground.holds({entry.position, entry.position}) &&
        taken.emplace(at.x / spacing, at.y / spacing).second)
      marks += circle(at, 24);
  }
  return group("unserved", marks);
}

std::string cross(MapPoint centre) {
  return circle(centre, 105) + pathFrom(centre, "m-55-55 110 110m0-110-110 110");
}

std::string violations(const std::vector<engine::Violation>& violations, const View& view) {
  std::string marks;
  for (std::size_t i = 0; i < std::min(violations.size(), kMostMarks); ++i) {
    if (i > 0 && violations[i].position == violations[i - 1].position) continue;
    marks += link("violation", i, tr("Violation"), cross(view(violations[i].position)));
  }
  return group("violation", marks);
}

/// Stations of one look: the existing ones, or the new ones of a type.
struct Series {
  std::string label;
  /// Picks a colour, and a circle, a triangle or a diamond. Existing stations have -1: a square.
  int look = 0;
  std::vector<std::size_t> stations;

  std::string mark(MapPoint at, int radius) const {
    if (look < 0) return square(at, radius);
    const int r = radius * 7 / 5;
    if (look % 3 == 1)
      return pathFrom(at, fmt::format("m0-{0} {0} {1}h-{2}z", r, r * 7 / 4, 2 * r));
    if (look % 3 == 2) return pathFrom(at, fmt::format("m0-{0} {0} {0}-{0} {0}-{0}-{0}z", r));
    return circle(at, radius);
  }

  std::string painted(const std::string& marks, int radius) const {
    return fmt::format(R"(<g class="station" fill="{}" stroke-width="{}">{}</g>)",
                       look < 0 ? palette::kExisting : palette::seriesColour(look), radius / 4,
                       marks);
  }
};

std::vector<Series> seriesOf(const std::vector<engine::StationRecord>& stations) {
  std::map<std::string, std::vector<std::size_t>> byType;
  Series existing{tr("Existing station"), -1};
  for (std::size_t i = 0; i < stations.size(); ++i) {
    (stations[i].existing ? existing.stations : byType[stations[i].type]).push_back(i);
  }
  std::vector<Series> series;
  series.reserve(byType.size() + 1);
  for (auto& [type, members] : byType) {
    series.push_back(
        {type.empty() ? tr("Station") : type, static_cast<int>(series.size()), std::move(members)});
  }
  if (!existing.stations.empty()) series.push_back(std::move(existing));
  return series;
}

std::string stations(const engine::Findings& findings, const std::vector<Series>& series,
                     const View& view) {
  const std::size_t count = findings.stations.size();
  const int radius = static_cast<int>(std::clamp(850 / std::sqrt(count + 1.0), 6.0, 42.0));
  const std::map<int, std::string> names = namesOf(findings);
  const double greatestLoad = greatestLoadOf(findings).value_or(0);
  std::string svg;
  std::string labels;
  for (const Series& kind : series) {
    std::string marks;
    for (const std::size_t i : kind.stations) {
      const engine::StationRecord& station = findings.stations[i];
      const MapPoint at = view(station.position);
      const double scale =
          greatestLoad > 0 ? 0.7 + 1.3 * std::sqrt(*station.load / greatestLoad) : 1;
      const std::string mark = kind.mark(at, static_cast<int>(scale * radius));
      marks += count > kMostMarks ? mark : link("station", i, names.at(station.number), mark);
      if (count > kMostLabels) continue;
      labels +=
          fmt::format(R"(<text x="{}" y="{}">{}</text>)", at.x + 55, at.y - 50, station.number);
    }
    svg += kind.painted(marks, radius);
  }
  return svg + labels;
}

std::string scaleBar(const View& view) {
  const double length = roundStep(view.ground.size().x / 6);
  const int y = view.height() - 170;
  return path("scale", fmt::format("M200 {}v70h{}v-70", y - 70, view.length(length))) +
         fmt::format(R"(<text x="{}" y="{}">{}</text>)", view.length(length) + 270, y,
                     escaped(metres(length))) +
         fmt::format(R"(<text x="{}" y="{}" text-anchor="end">{}</text>)", kWidth - 200, y,
                     escaped(tr("↑ Grid north")));
}

std::string legend(const Run& run, const std::vector<Series>& series) {
  std::string items;
  const auto add = [&](const std::string& mark, const std::string& label) {
    items += R"(<li><svg viewBox="-120 -120 240 240" aria-hidden="true">)" + mark + "</svg>" +
             escaped(label) + "</li>";
  };
  for (const Series& kind : series) add(kind.painted(kind.mark({}, 60), 60), kind.label);
  if (run.findings.stations.size() <= kMostMarks) {
    add(group("coverage", zone(run.scene.site.shape, {}, 105)), tr("Coverage"));
    add(group("hazard", zone(hazardShapeOf(run.scene.site), {}, 80)), tr("Hazard zone"));
  }
  if (!run.findings.unserved.empty()) add(group("unserved", circle({}, 50)), tr("Unserved demand"));
  if (!run.findings.gaps.empty() && run.scene.site.demand.empty()) {
    add(group("gap", square({}, 85)), tr("Gap"));
    if (!run.scene.site.sight) add(group("ring", circle({}, 75)), tr("Small gap"));
  }
  if (!run.findings.violations.empty()) add(group("violation", cross({})), tr("Violation"));
  if (!run.scene.site.footprints.empty()) add(group("buildings", square({}, 85)), tr("Building"));
  add(group("area", square({}, 85)), tr("Area"));
  return "<ul class=\"legend\">" + items + "</ul>\n";
}

}  // namespace

std::string mapHtml(const Run& run, const Control& control) {
  const View view = viewOf(contentOf(run));
  const std::vector<Series> series = seriesOf(run.findings.stations);
  std::string area;
  for (const Polygon& part : run.scene.site.area) area += pathData(part, view);
  return fmt::format(R"(<svg class="map" viewBox="0 0 {} {}" role="img" aria-label="{}">)", kWidth,
                     view.height(), escaped(tr("Map of the layout"))) +
         buildings(run.scene.site, view, control) + zones(run, view, control) + path("area", area) +
         (run.scene.site.demand.empty()
              ? gaps(run.findings.gaps, view, control)
              : demandDots(run.scene.site, view) + unserved(run.findings.unserved, view)) +
         violations(run.findings.violations, view) + stations(run.findings, series, view) +
         scaleBar(view) + "</svg>\n" + legend(run, series);
}

}  // namespace stationlayout::formats
