#include "formats/report/map.h"

#include <QBuffer>
#include <QImage>
#include <QObject>
#include <QPainter>
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "formats/drawing.h"
#include "formats/error.h"
#include "formats/palette.h"
#include "formats/report/html.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

/// The map's width in its own units. They are whole numbers, about ten to a pixel.
constexpr int kWidth = 10000;
constexpr std::size_t kMostVectorVertices = 150000;
constexpr int kPictureWidth = 2500;
/// Past these counts, labels and then zones and rings would be no more than a blur.
constexpr std::size_t kMostLabels = 300;
constexpr std::size_t kMostMarks = 5000;

class View {
 public:
  explicit View(const Bounds& content) {
    constexpr double kMargin = 1.08;
    const double width = kMargin * std::max({content.width(), content.height(), 1.0});
    const double height = std::max(kMargin * content.height(), width / 4) + width / 25;
    const Point centre = content.centre();
    // The strip that was added to the height lies at the bottom, for the scale bar.
    const double top = centre.y + (height - width / 25) / 2;
    ground_.add(Point{centre.x - width / 2, top - height});
    ground_.add(Point{centre.x + width / 2, top});
  }

  const Bounds& ground() const { return ground_; }
  double scale() const { return kWidth / ground_.width(); }
  int height() const { return length(ground_.height()); }
  int length(double metres) const { return static_cast<int>(std::lround(metres * scale())); }

  QPointF operator()(Point point) const {
    // Far beyond the edge, a vertex would overflow the whole numbers.
    const auto near = [](double units) { return std::clamp(units, -1e8, 1e8); };
    return {near((point.x - ground_.low().x) * scale()),
            near((ground_.high().y - point.y) * scale())};
  }

 private:
  Bounds ground_;
};

View viewOf(const Run& run) {
  Bounds content;
  for (const Polygon& part : run.scene.site.area) content.add(part);
  // A station that is far outside the area must not shrink the area to a dot.
  Bounds nearby;
  if (!content.empty())
    nearby.add(content.centre(), 1.5 * std::max(content.width(), content.height()));
  for (const auto& station : run.findings.stations) {
    Bounds zone;
    zone.add(station.position, station.setback);
    if (nearby.empty() || nearby.meets(zone)) content.add(station.position, station.setback);
  }
  if (content.empty()) content.add(Point{});
  return View(content);
}

QString pair(QPoint point) { return QString::number(point.x()) + ' ' + QString::number(point.y()); }

/// In relative steps, without the vertices that would fall on one spot.
QString pathData(const Polygon& polygon, const View& view) {
  constexpr int kLeastStep = 4;
  QString data;
  for (const Ring& ring : polygon.rings) {
    if (ring.empty()) continue;
    QPoint last = view(ring.front()).toPoint();
    QString steps;
    for (const Point& vertex : ring) {
      const QPoint step = view(vertex).toPoint() - last;
      if (step.manhattanLength() < kLeastStep) continue;
      steps += (steps.isEmpty() ? 'l' : ' ') + pair(step);
      last += step;
    }
    if (!steps.isEmpty()) data += 'M' + pair(view(ring.front()).toPoint()) + steps + 'z';
  }
  return data;
}

QString path(const char* cssClass, const QString& data) {
  return QStringLiteral(R"(<path class="%1" d="%2"/>)").arg(cssClass, data);
}

QString circle(QPoint centre, int radius) {
  return QStringLiteral(R"(<circle cx="%1" cy="%2" r="%3"/>)")
      .arg(centre.x())
      .arg(centre.y())
      .arg(radius);
}

QString square(QPoint centre, int half) {
  return QStringLiteral(R"(<rect x="%1" y="%2" width="%3" height="%3"/>)")
      .arg(centre.x() - half)
      .arg(centre.y() - half)
      .arg(2 * half);
}

QString group(const char* cssClass, const QString& content) {
  return QStringLiteral("<g class=\"%1\">%2</g>\n").arg(cssClass, content);
}

QString link(const char* anchor, std::size_t index, const QString& hint, const QString& content) {
  return QStringLiteral(R"(<a href="#%1%2" tabindex="-1">%3%4</a>)")
      .arg(anchor, QString::number(index + 1), html::element("title", hint), content);
}

QString buildingPicture(const std::vector<const Polygon*>& outlines, const View& view,
                        const Control& control) {
  constexpr double kPixels = double{kPictureWidth} / kWidth;
  QImage cover(kPictureWidth, static_cast<int>(view.height() * kPixels), QImage::Format_Alpha8);
  cover.fill(0);
  QPainter painter(&cover);
  painter.setRenderHint(QPainter::Antialiasing);
  for (const Polygon* outline : outlines) {
    throwIfCancelled(control);
    painter.fillPath(painterPathOf(*outline, [&](Point point) { return view(point) * kPixels; }),
                     Qt::black);
  }
  painter.end();

  // Four shades look as smooth as 256, in a third of the bytes.
  QImage shades(cover.size(), QImage::Format_Indexed8);
  QColor colour(palette::kBuilding);
  shades.setColorCount(4);
  for (int shade = 0; shade < 4; ++shade) {
    colour.setAlpha(shade * 85);
    shades.setColor(shade, colour.rgba());
  }
  for (int y = 0; y < cover.height(); ++y) {
    std::transform(cover.constScanLine(y), cover.constScanLine(y) + cover.width(),
                   shades.scanLine(y), [](uchar alpha) { return alpha / 64; });
  }
  QBuffer png;
  shades.save(&png, "PNG");
  return QStringLiteral(R"(<image width="%1" height="%2" href="data:image/png;base64,%3"/>)")
      .arg(kWidth)
      .arg(view.height())
      .arg(QString::fromLatin1(png.data().toBase64()));
}

QString buildings(const Site& site, const View& view, const Control& control) {
  std::vector<const Polygon*> outlines;
  std::size_t vertices = 0;
  for (const Footprint& footprint : site.footprints) {
    if (!boundsOf(footprint.outline).meets(view.ground())) continue;
    outlines.push_back(&footprint.outline);
    for (const Ring& ring : footprint.outline.rings) vertices += ring.size();
  }
  if (vertices > kMostVectorVertices) return buildingPicture(outlines, view, control);
  // One path each: in a common one, overlapping footprints would cancel out.
  QString paths;
  for (const Polygon* outline : outlines) paths += "<path d=\"" + pathData(*outline, view) + "\"/>";
  return group("buildings", paths);
}

QString zones(const Run& run, const View& view) {
  if (run.findings.stations.size() > kMostMarks) return {};
  const auto zone = run.scene.site.shape == Shape::circle ? circle : square;
  QString coverage;
  QString hazard;
  for (const auto& station : run.findings.stations) {
    const QPoint centre = view(station.position).toPoint();
    coverage += zone(centre, view.length(run.scene.crs.mapRange(station.range)));
    hazard += zone(centre, view.length(run.scene.crs.mapSetback(station.setback)));
  }
  return group("coverage", coverage) + group("hazard", hazard);
}

QString gaps(const std::vector<engine::Gap>& gaps, const View& view, const Control& control) {
  constexpr int kRing = 75;
  QString outlines;
  QString rings;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    throwIfCancelled(control);
    outlines += pathData(gaps[i].outline, view);
    if (i < kMostMarks && view.length(std::sqrt(gaps[i].area)) < 2 * kRing) {
      rings +=
          link("gap", i, areaText(gaps[i].area), circle(view(gaps[i].inside).toPoint(), kRing));
    }
  }
  return path("gap", outlines) + group("ring", rings);
}

QString cross(QPoint centre) {
  return circle(centre, 105) + "<path d=\"M" + pair(centre) + "m-55-55 110 110m0-110-110 110\"/>";
}

QString violations(const std::vector<engine::Violation>& violations, const View& view) {
  QString marks;
  for (std::size_t i = 0; i < std::min(violations.size(), kMostMarks); ++i) {
    if (i > 0 && violations[i].position == violations[i - 1].position) continue;
    marks += link("violation", i, QObject::tr("Violation"),
                  cross(view(violations[i].position).toPoint()));
  }
  return group("violation", marks);
}

/// Stations of one look: the existing ones, or the new ones of a type.
struct Series {
  QString label;
  /// An index into the colours and shapes, or -1 for existing stations.
  int look = 0;
  std::vector<std::size_t> stations;

  QString mark(QPoint at, int radius) const {
    if (look < 0) return square(at, radius);
    const int r = radius * 7 / 5;
    const std::array<QString, 3> outlines = {
        QString(), QStringLiteral("m0-%1 %1 %2h-%3z").arg(r).arg(r * 7 / 4).arg(2 * r),
        QStringLiteral("m0-%1 %1 %1-%1 %1-%1-%1z").arg(r)};
    const QString& outline = outlines[look % outlines.size()];
    return outline.isEmpty() ? circle(at, radius) : "<path d=\"M" + pair(at) + outline + "\"/>";
  }

  QString painted(const QString& marks, int radius) const {
    return QStringLiteral(R"(<g class="station" fill="%1" stroke-width="%2">%3</g>)")
        .arg(look < 0 ? palette::kExisting : palette::kSeries[look % palette::kSeries.size()],
             QString::number(radius / 4), marks);
  }
};

std::vector<Series> seriesOf(const std::vector<engine::StationRecord>& stations) {
  std::map<QString, std::vector<std::size_t>> byType;
  Series existing{QObject::tr("Existing station"), -1};
  for (std::size_t i = 0; i < stations.size(); ++i) {
    (stations[i].existing ? existing.stations : byType[QString::fromStdString(stations[i].type)])
        .push_back(i);
  }
  std::vector<Series> series;
  series.reserve(byType.size() + 1);
  for (auto& [type, members] : byType) {
    series.push_back({type.isEmpty() ? QObject::tr("Station") : type,
                      static_cast<int>(series.size()), std::move(members)});
  }
  if (!existing.stations.empty()) series.push_back(std::move(existing));
  return series;
}

QString stations(const engine::Findings& findings, const std::vector<Series>& series,
                 const View& view) {
  const std::size_t count = findings.stations.size();
  const int radius = static_cast<int>(std::clamp(850 / std::sqrt(count + 1.0), 6.0, 42.0));
  const std::map<int, QString> names = namesOf(findings);
  QString svg;
  QString labels;
  for (const Series& kind : series) {
    QString marks;
    for (const std::size_t i : kind.stations) {
      const engine::StationRecord& station = findings.stations[i];
      const QPoint at = view(station.position).toPoint();
      const QString mark = kind.mark(at, radius);
      marks += count > kMostMarks ? mark : link("station", i, names.at(station.number), mark);
      if (count > kMostLabels) continue;
      labels += QStringLiteral(R"(<text x="%1" y="%2">%3</text>)")
                    .arg(at.x() + 55)
                    .arg(at.y() - 50)
                    .arg(station.number);
    }
    svg += kind.painted(marks, radius);
  }
  return svg + labels;
}

QString scaleBar(const View& view) {
  const double length = roundStep(view.ground().width() / 6);
  const int y = view.height() - 170;
  return path("scale", QStringLiteral("M200 %1v70h%2v-70").arg(y - 70).arg(view.length(length))) +
         QStringLiteral(
             R"(<text x="%1" y="%2">%3</text><text x="%4" y="%2" text-anchor="end">%5</text>)")
             .arg(QString::number(view.length(length) + 270), QString::number(y),
                  escaped(metres(length)), QString::number(kWidth - 200),
                  escaped(QObject::tr("↑ Grid north")));
}

QString legend(const Run& run, const std::vector<Series>& series) {
  QString items;
  const auto add = [&](const QString& mark, const QString& label) {
    items += R"(<li><svg viewBox="-120 -120 240 240" aria-hidden="true">)" + mark + "</svg>" +
             escaped(label) + "</li>";
  };
  for (const Series& kind : series) add(kind.painted(kind.mark({}, 60), 60), kind.label);
  const auto zone = run.scene.site.shape == Shape::circle ? circle : square;
  if (run.findings.stations.size() <= kMostMarks) {
    add(group("coverage", zone({}, 105)), QObject::tr("Coverage"));
    add(group("hazard", zone({}, 80)), QObject::tr("Hazard zone"));
  }
  if (!run.findings.gaps.empty()) {
    add(group("gap", square({}, 85)), QObject::tr("Gap"));
    add(group("ring", circle({}, 75)), QObject::tr("Small gap"));
  }
  if (!run.findings.violations.empty())
    add(group("violation", cross({})), QObject::tr("Violation"));
  if (!run.scene.site.footprints.empty())
    add(group("buildings", square({}, 85)), QObject::tr("Building"));
  add(group("area", square({}, 85)), QObject::tr("Area"));
  return "<ul class=\"legend\">" + items + "</ul>\n";
}

}  // namespace

QString mapHtml(const Run& run, const Control& control) {
  const View view = viewOf(run);
  const std::vector<Series> series = seriesOf(run.findings.stations);
  QString area;
  for (const Polygon& part : run.scene.site.area) area += pathData(part, view);
  return QStringLiteral(R"(<svg class="map" viewBox="0 0 %1 %2" role="img" aria-label="%3">)")
             .arg(kWidth)
             .arg(view.height())
             .arg(escaped(QObject::tr("Map of the layout"))) +
         buildings(run.scene.site, view, control) + zones(run, view) + path("area", area) +
         gaps(run.findings.gaps, view, control) + violations(run.findings.violations, view) +
         stations(run.findings, series, view) + scaleBar(view) + "</svg>\n" + legend(run, series);
}

}  // namespace stationlayout::formats
