#include "maps/sheets.h"

#include <qgsabstractlayoutiterator.h>
#include <qgslayoutexporter.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QCoreApplication>
#include <QDate>
#include <QFile>
#include <QFontMetrics>
#include <QRegularExpression>
#include <QThread>
#include <algorithm>
#include <cmath>

#include "engine/base/refusal.h"
#include "engine/base/tasks.h"
#include "engine/geometry/planar.h"
#include "formats/text.h"
#include "maps/page.h"
#include "maps/sheet_layers.h"

namespace stationlayout::maps {
namespace {

using namespace engine;

constexpr double kLeft = 15;
constexpr double kWidth = 180;
constexpr QRectF kOverviewMap(kLeft, 36, kWidth, 180);
constexpr QRectF kCloseUp(kLeft, 36, kWidth, 130);
constexpr const char* kGrey = "#566270";
constexpr double kInsetSide = 46;

using Stops = std::vector<const Stop*>;

/// The largest round scale at which `metres` fit into `millimetres`.
double scaleToFit(double metres, double millimetres) {
  const double exact = std::max(500.0, 1000 * metres / millimetres);
  const double step = formats::roundStep(std::max(exact / 8, 250.0));
  return std::ceil(exact / step) * step;
}

/// Shows the hazard zone with room around it, and the nearest building unless that is far off.
double closeUpScale(const Stop& stop) {
  const double radius = std::max(
      {45.0, 2 * stop.setback.value_or(0), 1.4 * std::min(stop.clearance.value_or(0), 200.0)});
  return scaleToFit(2 * radius, kCloseUp.height());
}

/// How far it is to the nearest building or road or, if there is none, to another station.
double distanceToLandmark(const Stop& stop, const FieldPlan& plan) {
  double nearest =
      plan.scene->site.footprints.empty() ? kInfinity : stop.clearance.value_or(kInfinity);
  for (const Line& road : plan.scene->roads) {
    for (const std::vector<Point>& part : road.parts) {
      for (std::size_t i = 1; i < part.size(); ++i)
        nearest = std::min(nearest, distance(stop.position, Segment{part[i - 1], part[i]}));
    }
  }
  return nearest;
}

/// The scale of the inset where the close-up has no landmark. It shows one, or the next stations.
std::optional<double> widerScale(const Stop& stop, const FieldPlan& plan) {
  const double shown = closeUpScale(stop) * kCloseUp.height() / 2000;
  const double landmark = distanceToLandmark(stop, plan);
  if (landmark < 0.9 * shown) return {};
  const double radius = std::isfinite(landmark) ? 1.5 * landmark : 2 * stop.range.value_or(0);
  return scaleToFit(2 * std::max(radius, 4 * shown), kInsetSide);
}

/// A corner of the close-up where the inset hides none of these points.
QRectF insetPlace(const Stop& stop, std::span<const Point> ties) {
  const double left = kCloseUp.left() + 2;
  const double low = kCloseUp.bottom() - kInsetSide - 2;
  QRectF place(0, 0, kInsetSide, kInsetSide);
  for (const QPointF corner : {QPointF(left, low), QPointF(kCloseUp.right() - kInsetSide - 2, low),
                               QPointF(left, kCloseUp.top() + 2)}) {
    place.moveTo(corner);
    const auto isHidden = [&](Point tie) {
      const Point offset = minus(tie, stop.position);
      return place.contains(kCloseUp.center() +
                            QPointF(offset.x, -offset.y) * 1000 / closeUpScale(stop));
    };
    if (std::ranges::none_of(ties, isHidden)) break;
  }
  return place;
}

std::string describeTies(const Stop& stop, std::span<const Point> ties, const MetricCrs& crs) {
  Words lengths;
  for (const Point corner : ties) {
    lengths.push_back(tr("%1 %2 m", SheetLayers::letterOf(lengths.size()),
                         fixed(crs.groundClearance(distance(corner, stop.position)), 1)));
  }
  return ties.empty() ? "" : tr("By tape, from the corners of buildings: %1", join(lengths));
}

std::string titleOf(const FieldPlan& plan) {
  return plan.title.empty() ? tr("Station layout") : plan.title;
}

/// A long title gets smaller letters and two lines, and is never cut.
Lettering headingFor(const std::string& text) {
  return {.points = std::clamp(700.0 / QString::fromStdString(text).size(), 7.0, 20.0),
          .bold = true};
}

/// Returns the label for the page's number.
QgsLayoutItemLabel& addFooter(Page& page, const FieldPlan& plan) {
  const Lettering atRight{.points = 7, .colour = kGrey, .alignment = Qt::AlignRight};
  page.addLabel({kLeft, 281, 150, 4}, {.points = 7, .bold = true}, titleOf(plan));
  page.addLabel({kLeft + 150, 281, 30, 4}, atRight,
                QDate::currentDate().toString(Qt::ISODate).toStdString());
  page.addLabel({kLeft, 285, 150, 8}, {.points = 7, .colour = kGrey},
                tr("Station Layout checks geometry only. It does not certify radio exposure."));
  return page.addLabel({kLeft + 150, 285, 30, 5}, atRight);
}

/// In red, above the title.
void addDatumWarning(Page& page, const FieldPlan& plan) {
  if (plan.datumWarnings.empty()) return;
  page.addLabel({kLeft, 7.5, kWidth, 8}, {.points = 7, .bold = true, .colour = "#b3261e"},
                plan.datumWarnings.front());
}

void addTeamList(Page& page, const FieldPlan& plan) {
  constexpr int kRows = 9;
  const int teams = static_cast<int>(plan.teams.size());
  const int listed = teams > 2 * kRows ? 2 * kRows - 1 : teams;
  const auto placeOf = [](int i) {
    const int column = i / kRows;
    return QRectF(kLeft + 6 + 90 * column, 230 + 5.6 * (i % kRows), 84, 5);
  };
  std::size_t firstPage = 2;
  for (int i = 0; i < listed; ++i) {
    const Team& team = plan.teams[i];
    page.addMarker(placeOf(i).topLeft() + QPointF(-4, 1.7),
                   qml::seriesMarker(team.stops.front().team - 1));
    page.addLabel(placeOf(i), {.points = 8},
                  tr("%1: %2, %3 km, from page %4", team.name, stationsText(team.stops.size()),
                     number(team.routeLength() / 1000, 1), number(firstPage)));
    firstPage += team.stops.size();
  }
  if (listed < teams) {
    page.addLabel(placeOf(listed), {.points = 8},
                  tr("The other teams: from page %1", number(firstPage)));
  }
}

/// The page of one station, filled in anew for each.
class Sheet {
 public:
  Sheet(QgsProject& project, SheetLayers& layers, const FieldPlan& plan)
      : page_(project),
        layers_(layers),
        title_(page_.addLabel({kLeft, 15, kWidth, 11}, {})),
        turn_(page_.addLabel({kLeft, 27, kWidth, 6}, {.points = 11, .colour = kGrey})),
        place_(page_.addLabel({kLeft, 177, 88, 7}, {.points = 12, .bold = true})),
        grid_(page_.addLabel({kLeft, 184, 88, 22}, {.points = 9})),
        facts_(page_.addLabel({kLeft + 90, 177, 62, 29}, {.points = 9})),
        ties_(page_.addLabel({kLeft, 206.5, kWidth, 5}, {.points = 9, .bold = true})),
        code_(page_.addPicture({kLeft + kWidth - 27, 175.5, 28.5, 28.5})),
        notes_(page_.addLabel({kLeft + 18, 226, kWidth - 18, 50}, {.points = 9})),
        pageNumber_(addFooter(page_, plan)) {
    page_.addMap(kCloseUp, layers.forCloseUp());
    page_.addLabel({kLeft + 65, kCloseUp.bottom() + 2, 90, 5}, {.points = 8, .colour = kGrey},
                   plan.teams.front().stops.front().seen.empty()
                       ? tr("Orange: hazard zone. Green: where the station may stand.")
                       : tr("Orange: hazard zone. Blue: what the station sees."));
    addCrosshair();
    addDatumWarning(page_, plan);
    addForm();
  }

  QgsLayout& layout() { return page_.layout(); }

  void show(const Stop& stop, const FieldPlan& plan, const std::string& pageNumber) {
    setLettering(title_, headingFor(stop.name));
    setPlainText(title_, stop.name);
    const Words facts = describe(stop, plan);
    setPlainText(turn_, facts.front());
    setPlainText(facts_, join(std::span(facts).subspan(1), "\n"));
    setPlainText(place_, placeText(stop.place));
    setPlainText(grid_, tr("Easting %1, northing %2\n%3\n\n%4", fixed(stop.position.x, 2),
                           fixed(stop.position.y, 2), crsText(plan.scene->crs),
                           describeNextStop(stop, plan)));
    setPlainText(notes_, stop.notes);
    setPlainText(pageNumber_, pageNumber);
    setQrCode(code_, "geo:" + fixed(stop.place.lat, 7) + ',' + fixed(stop.place.lon, 7));
    const std::vector<Point>& ties = layers_.showTiesOf(stop);
    setPlainText(ties_, describeTies(stop, ties, plan.scene->crs));
    page_.showOnMap(stop.position, closeUpScale(stop));
    showInset(stop, plan, insetPlace(stop, ties));
  }

 private:
  /// The surroundings if the close-up is blank, or else a siting polygon that is too small for it.
  void showInset(const Stop& stop, const FieldPlan& plan, const QRectF& place) {
    if (const std::optional<double> scale = widerScale(stop, plan))
      return page_.showInset(place, stop.position, *scale,
                             tr("Surroundings, 1 : %1", number(*scale)));
    Box siting = boxOf(stop.siting);
    siting.add(stop.position);
    const double scale =
        50 * std::max(1.0, std::ceil(norm(siting.size(), Shape::square) * 1400 / kInsetSide / 50));
    const bool helps = !stop.siting.rings.empty() && 2 * scale <= closeUpScale(stop);
    page_.showInset(helps ? place : QRectF(), siting.centre(), scale,
                    tr("Siting polygon, 1 : %1", number(scale)));
  }

  /// Tells the sheet's own station from its neighbours.
  void addCrosshair() {
    const QPointF centre = kCloseUp.center();
    for (const double offset : {-7.0, 3.0}) {
      page_.addBox({centre.x() + offset, centre.y() - 0.1, 4, 0.2}, palette::kInk);
      page_.addBox({centre.x() - 0.1, centre.y() + offset, 0.2, 4}, palette::kInk);
    }
  }

  void addForm() {
    constexpr const char* kRule = "#b8c0c8";
    page_.addBox({kLeft, 212, kWidth, 0.3}, palette::kInk);
    double x = kLeft;
    for (const std::string& status : {tr("Surveyed"), tr("Built"), tr("Problem")}) {
      page_.addBox({x, 216.5, 3.5, 3.5}, qml::kWhite, {palette::kInk, 0.25});
      page_.addLabel({x + 5, 216.3, 26, 5}, {.points = 9}, status);
      x += 31;
    }
    page_.addLabel({kLeft + 105, 216.3, 30, 5}, {.points = 9}, tr("Surveyed on"));
    page_.addBox({kLeft + 128, 220.5, kWidth - 128, 0.15}, kRule);
    page_.addLabel({kLeft, 226, 18, 5}, {.points = 9, .bold = true}, tr("Notes"));
    for (int line = 0; line < 5; ++line)
      page_.addBox({kLeft, 242.0 + 9 * line, kWidth, 0.15}, kRule);
  }

  Page page_;
  SheetLayers& layers_;
  QgsLayoutItemLabel& title_;
  QgsLayoutItemLabel& turn_;
  QgsLayoutItemLabel& place_;
  QgsLayoutItemLabel& grid_;
  QgsLayoutItemLabel& facts_;
  QgsLayoutItemLabel& ties_;
  QgsLayoutItemPicture& code_;
  QgsLayoutItemLabel& notes_;
  QgsLayoutItemLabel& pageNumber_;
};

/// Hands QGIS the overview and then the sheets, so that only two pages exist at a time.
class Booklet : public QgsAbstractLayoutIterator {
 public:
  Booklet(QgsProject& project, const FieldPlan& plan, const Stops& stops,
          const QList<QgsMapLayer*>& base, const Control& control)
      : plan_(plan),
        stops_(stops),
        control_(control),
        layers_(plan, shownOnAnyMap(), base, control),
        overview_(project),
        sheet_(project, layers_, plan) {
    overview_.addLabel({kLeft, 15, kWidth, 11}, headingFor(titleOf(plan)), titleOf(plan));
    overview_.addLabel({kLeft, 27, kWidth, 6}, {.points = 11, .colour = kGrey},
                       tr("Overview: %1. Lines show the visiting order, not streets.",
                          stationsText(stops.size())));
    overview_.addMap(kOverviewMap, layers_.forOverview());
    overview_.showOnMap(extent().centre(), overviewScale());
    addDatumWarning(overview_, plan);
    addTeamList(overview_, plan);
    setPlainText(addFooter(overview_, plan), pageNumber(0));
  }

  QgsLayout* layout() override { return page_ <= 0 ? &overview_.layout() : &sheet_.layout(); }
  bool beginRender() override { return true; }
  bool endRender() override { return true; }
  int count() const override { return static_cast<int>(stops_.size()) + 1; }
  QString filePath(const QString& base, const QString& /*extension*/) override { return base; }

  bool next() override {
    if (control_.poll && control_.poll() == Request::cancel) return false;
    if (page_ + 1 == count()) return false;
    if (++page_ > 0) sheet_.show(*stops_[page_ - 1], plan_, pageNumber(page_));
    if (control_.report) control_.report({static_cast<double>(page_) / count()});
    return true;
  }

 private:
  std::string pageNumber(int page) const {
    return tr("Page %1 of %2", number(page + 1), number(stops_.size() + 1));
  }

  Box extent() const {
    Box bounds;
    for (const Stop* stop : stops_) bounds.add(stop->position);
    return bounds;
  }

  double overviewScale() const {
    const Box bounds = extent();
    // The margin at the top holds the north arrow.
    return std::max(scaleToFit(std::max(bounds.size().x, 200.0), 0.9 * kOverviewMap.width()),
                    scaleToFit(bounds.size().y, 0.8 * kOverviewMap.height()));
  }

  Box shownOnAnyMap() const {
    Box shown = Box::around(extent().centre(), overviewScale() * kWidth / 2000);
    for (const Stop* stop : stops_) {
      shown.add(Box::around(stop->position, closeUpScale(*stop) * kWidth / 2000));
      shown.add(
          Box::around(stop->position, widerScale(*stop, plan_).value_or(0) * kInsetSide / 2000));
    }
    return shown;
  }

  const FieldPlan& plan_;
  const Stops& stops_;
  const Control& control_;
  SheetLayers layers_;
  Page overview_;
  Sheet sheet_;
  int page_ = -1;
};

/// Qt does not report a failed write. A whole PDF ends with the true offset of its index.
bool isWholePdf(const QString& path) {
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly) || !file.seek(std::max<qint64>(0, file.size() - 40)))
    return false;
  const auto ending = QRegularExpression(R"(startxref\s+(\d+)\s+%%EOF\s*$)")
                          .match(QString::fromLatin1(file.readAll()));
  return ending.hasMatch() && file.seek(ending.captured(1).toLongLong()) && file.read(4) == "xref";
}

/// A warning if a name has letters that no installed font can draw.
Words fontWarnings(const Stops& stops) {
  const QFontMetrics metrics{QFont()};
  const auto canDraw = [&](uint letter) { return metrics.inFontUcs4(letter); };
  for (const Stop* stop : stops) {
    if (std::ranges::all_of(QString::fromStdString(stop->name).toUcs4(), canDraw)) continue;
    return {
        tr("No installed font has all the letters of “%1”, so the PDF shows boxes for them. "
           "Install a font for that script, such as Noto, and export again.",
           stop->name)};
  }
  return {};
}

}  // namespace

Words writePdf(formats::StagedFile& file, const FieldPlan& plan, const QList<QgsMapLayer*>& base,
               const Control& control) {
  if (QThread::currentThread() != QCoreApplication::instance()->thread()) {
    throw Refusal(
        tr("Cannot write %1: QGIS draws layouts only on its main thread. Run "
           "the export there, not as a background task.",
           file.destination()));
  }
  Stops stops;
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) stops.push_back(&stop);
  }
  QgsProject project;
  project.setCrs(
      QgsCoordinateReferenceSystem::fromWkt(QString::fromStdString(plan.scene->crs.wkt)));
  if (!base.isEmpty()) project.setTransformContext(base.front()->transformContext());
  Booklet booklet(project, plan, stops, base, control);

  QgsLayoutExporter::PdfExportSettings settings;
  settings.forceVectorOutput = true;
  // An aerial photograph at the usual 300 makes a sheet of several megabytes.
  if (!base.isEmpty()) settings.dpi = 150;
  settings.textRenderFormat = Qgis::TextRenderFormat::AlwaysText;
  const QString path = QString::fromStdString(file.path());
  QString cause;
  const auto result = QgsLayoutExporter::exportToPdf(&booklet, path, settings, cause);
  throwIfCancelled(control);
  if (result != QgsLayoutExporter::Success || !isWholePdf(path)) {
    formats::failToWrite(file.destination(),
                         cause.isEmpty() ? tr("the file was cut short") : cause.toStdString());
  }
  return fontWarnings(stops);
}

}  // namespace stationlayout::maps
