#include <qgsabstractlayoutiterator.h>
#include <qgscategorizedsymbolrenderer.h>
#include <qgslayoutexporter.h>
#include <qgsmarkersymbol.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QCoreApplication>
#include <QThread>
#include <algorithm>
#include <cmath>

#include "export/drawing.h"
#include "export/error.h"
#include "export/field/formats.h"
#include "export/field/page.h"
#include "export/field/pdf_checks.h"
#include "export/qgis_features.h"
#include "export/text.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::maps {
namespace {

constexpr double kLeft = 15;
constexpr double kWidth = 180;
constexpr QRectF kOverviewMap(kLeft, 36, kWidth, 180);
constexpr QRectF kCloseUp(kLeft, 36, kWidth, 130);
constexpr const char* kGrey = "#566270";
/// More would make the overview a slow, grey blur.
constexpr long long kMostBuildingsInOverview = 40000;
constexpr std::size_t kMostNumbersInOverview = 300;

using Stops = std::vector<const Stop*>;

/// The largest round scale at which `metres` fit into `millimetres`.
double scaleToFit(double metres, double millimetres) {
  const double exact = std::max(500.0, 1000 * metres / millimetres);
  const double step = roundStep(std::max(exact / 8, 250.0));
  return std::ceil(exact / step) * step;
}

/// Shows the hazard zone with room around it, and the nearest building unless that is far off.
double closeUpScale(const Stop& stop) {
  const double radius = std::max(
      {45.0, 2 * stop.setback.value_or(0), 1.4 * std::min(stop.clearance.value_or(0), 200.0)});
  return scaleToFit(2 * radius, kCloseUp.height());
}

Symbol smallMarker(int team) {
  Symbol symbol = seriesMarker(team);
  auto& marker = static_cast<QgsMarkerSymbol&>(*symbol);
  marker.setSize(0.6 * marker.size());
  return symbol;
}

/// The layers of both kinds of map.
class Layers {
 public:
  Layers(const FieldPlan& plan, const Bounds& shown, const Control& control)
      : crs_(QString::fromStdString(plan.scene->crs.wkt)) {
    const std::vector<Column> columns = {
        {"team", Column::Type::integer}, {"station", Column::Type::integer}, {"name"}};
    Table stops{Table::Geometry::point, columns};
    Table routes{Table::Geometry::line, columns};
    Table zones{Table::Geometry::polygon};
    for (const Team& team : plan.teams) {
      std::vector<Point> route;
      for (const Stop& stop : team.stops) {
        route.push_back(stop.position);
        stops.rows.push_back({engine::toWkb(stop.position), {stop.team, stop.number, stop.name}});
        if (const Polygon zone = hazardZoneOf(stop, plan); !zone.rings.empty())
          zones.rows.push_back({engine::toWkb(zone)});
      }
      if (route.size() > 1) routes.rows.push_back({engine::toWkb(route), stops.rows.back().values});
    }
    const int teams = static_cast<int>(plan.teams.size());
    const bool crowded = stops.rows.size() > kMostNumbersInOverview;
    numbered_ = byTeam(stops, teams, crowded ? smallMarker : seriesMarker);
    if (!crowded) labelWith(*numbered_, "station");
    named_ = byTeam(stops, teams, seriesMarker);
    labelWith(*named_, "name", 2.4);
    routes_ = byTeam(routes, teams, [](int team) {
      return stroke(palette::kSeries[team % palette::kSeries.size()], 0.4);
    });
    zones_ = layerOf(zones, crs_);
    setSymbol(*zones_, hazardFill());
    addBuildings(plan.scene->site, shown, control);
  }

  QList<QgsMapLayer*> forOverview() const {
    QList<QgsMapLayer*> layers = {numbered_.get(), routes_.get()};
    if (buildings_->featureCount() <= kMostBuildingsInOverview) layers.append(buildings_.get());
    return layers;
  }
  QList<QgsMapLayer*> forCloseUp() const { return {named_.get(), zones_.get(), buildings_.get()}; }

 private:
  using Layer = std::unique_ptr<QgsVectorLayer>;

  Layer byTeam(const Table& table, int teams, Symbol (*symbolOf)(int)) const {
    QgsCategoryList categories;
    for (int team = 0; team < teams; ++team)
      categories.append({team + 1, symbolOf(team).release(), QString()});
    Layer layer = layerOf(table, crs_);
    layer->setRenderer(new QgsCategorizedSymbolRenderer("team", categories));
    return layer;
  }

  void addBuildings(const Site& site, const Bounds& shown, const Control& control) {
    Table table{Table::Geometry::polygon};
    for (const Footprint& footprint : site.footprints) {
      if (boundsOf(footprint.outline).meets(shown))
        table.rows.push_back({engine::toWkb(footprint.outline)});
    }
    buildings_ = layerOf(table, crs_, control);
    setSymbol(*buildings_, fill(QColor(palette::kBuilding).lighter(112), palette::kBuilding, 0.15));
  }

  QString crs_;
  Layer numbered_;
  Layer named_;
  Layer routes_;
  Layer zones_;
  Layer buildings_;
};

QgsLayoutItemLabel& addFooter(Page& page) {
  page.addLabel(
      {kLeft, 283, 150, 8}, {.points = 7, .colour = kGrey},
      QObject::tr("Station Layout checks distances only. It does not certify radio exposure."));
  return page.addLabel({kLeft + 150, 283, 30, 5},
                       {.points = 7, .colour = kGrey, .alignment = Qt::AlignRight});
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
    page.addMarker(placeOf(i).topLeft() + QPointF(-4, 1.7), seriesMarker(i));
    page.addLabel(placeOf(i), {.points = 8},
                  QObject::tr("%1: %2, %3 km, from page %4")
                      .arg(team.name, stationsText(team.stops.size()),
                           number(team.routeLength() / 1000, 1), number(firstPage)));
    firstPage += team.stops.size();
  }
  if (listed < teams) {
    page.addLabel(placeOf(listed), {.points = 8},
                  QObject::tr("The other teams: from page %1").arg(number(firstPage)));
  }
}

/// The page of one station, filled in anew for each.
class Sheet {
 public:
  Sheet(QgsProject& project, const Layers& layers)
      : page_(project),
        title_(page_.addLabel({kLeft, 15, kWidth, 11}, {})),
        turn_(page_.addLabel({kLeft, 27, kWidth, 6}, {.points = 11, .colour = kGrey})),
        place_(page_.addLabel({kLeft, 180, 100, 7}, {.points = 12, .bold = true})),
        grid_(page_.addLabel({kLeft, 187, 100, 26}, {.points = 9})),
        facts_(page_.addLabel({kLeft + 105, 180, 75, 33}, {.points = 9})),
        notes_(page_.addLabel({kLeft + 18, 226, kWidth - 18, 50}, {.points = 9})),
        pageNumber_(addFooter(page_)) {
    page_.addMap(kCloseUp, layers.forCloseUp());
    page_.addLabel({kLeft + 70, kCloseUp.bottom() + 2, 70, 5}, {.points = 8, .colour = kGrey},
                   QObject::tr("Orange rings are hazard zones."));
    addCrosshair();
    addForm();
  }

  QgsLayout& layout() { return page_.layout(); }

  void show(const Stop& stop, const FieldPlan& plan, const QString& pageNumber) {
    // A long name gets smaller letters and two lines, and is never cut.
    setLettering(title_, {.points = std::clamp(700.0 / stop.name.size(), 7.0, 20.0), .bold = true});
    setPlainText(title_, stop.name);
    QStringList facts = describe(stop, plan);
    setPlainText(turn_, facts.takeFirst());
    setPlainText(facts_, facts.join('\n'));
    setPlainText(place_, placeText(stop.place));
    setPlainText(grid_, QObject::tr("Easting %1, northing %2\n%3\n\n%4")
                            .arg(QString::number(stop.position.x, 'f', 2),
                                 QString::number(stop.position.y, 'f', 2),
                                 crsText(plan.scene->crs), describeNextStop(stop, plan)));
    setPlainText(notes_, stop.notes);
    setPlainText(pageNumber_, pageNumber);
    page_.showOnMap(stop.position, closeUpScale(stop));
  }

 private:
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
    for (const QString& status :
         {QObject::tr("Surveyed"), QObject::tr("Built"), QObject::tr("Problem")}) {
      page_.addBox({x, 216.5, 3.5, 3.5}, Qt::white, palette::kInk);
      page_.addLabel({x + 5, 216.3, 26, 5}, {.points = 9}, status);
      x += 31;
    }
    page_.addLabel({kLeft + 105, 216.3, 30, 5}, {.points = 9}, QObject::tr("Surveyed on"));
    page_.addBox({kLeft + 128, 220.5, kWidth - 128, 0.15}, kRule);
    page_.addLabel({kLeft, 226, 18, 5}, {.points = 9, .bold = true}, QObject::tr("Notes"));
    for (int line = 0; line < 5; ++line)
      page_.addBox({kLeft, 242.0 + 9 * line, kWidth, 0.15}, kRule);
  }

  Page page_;
  QgsLayoutItemLabel& title_;
  QgsLayoutItemLabel& turn_;
  QgsLayoutItemLabel& place_;
  QgsLayoutItemLabel& grid_;
  QgsLayoutItemLabel& facts_;
  QgsLayoutItemLabel& notes_;
  QgsLayoutItemLabel& pageNumber_;
};

/// Hands QGIS the overview and then the sheets, so that only two pages exist at a time.
class Booklet : public QgsAbstractLayoutIterator {
 public:
  Booklet(QgsProject& project, const FieldPlan& plan, const Stops& stops, const Control& control)
      : plan_(plan),
        stops_(stops),
        control_(control),
        layers_(plan, shownOnAnyMap(), control),
        overview_(project),
        sheet_(project, layers_) {
    overview_.addLabel({kLeft, 15, kWidth, 11}, {.points = 20, .bold = true},
                       QObject::tr("Overview"));
    overview_.addLabel({kLeft, 27, kWidth, 6}, {.points = 11, .colour = kGrey},
                       QObject::tr("%1. Lines show the visiting order, not streets.")
                           .arg(stationsText(stops.size())));
    overview_.addMap(kOverviewMap, layers_.forOverview());
    overview_.showOnMap(extent().centre(), overviewScale());
    addTeamList(overview_, plan);
    setPlainText(addFooter(overview_), pageNumber(0));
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
  QString pageNumber(int page) const {
    return QObject::tr("Page %1 of %2").arg(number(page + 1), number(stops_.size() + 1));
  }

  Bounds extent() const {
    Bounds bounds;
    for (const Stop* stop : stops_) bounds.add(stop->position);
    return bounds;
  }

  double overviewScale() const {
    const Bounds bounds = extent();
    // The margin at the top holds the north arrow.
    return std::max(scaleToFit(std::max(bounds.width(), 200.0), 0.9 * kOverviewMap.width()),
                    scaleToFit(bounds.height(), 0.8 * kOverviewMap.height()));
  }

  Bounds shownOnAnyMap() const {
    Bounds shown;
    shown.add(extent().centre(), overviewScale() * kWidth / 2000);
    for (const Stop* stop : stops_) shown.add(stop->position, closeUpScale(*stop) * kWidth / 2000);
    return shown;
  }

  const FieldPlan& plan_;
  const Stops& stops_;
  const Control& control_;
  Layers layers_;
  Page overview_;
  Sheet sheet_;
  int page_ = -1;
};

}  // namespace

QStringList writePdf(StagedFile& file, const FieldPlan& plan, const Control& control) {
  if (QThread::currentThread() != QCoreApplication::instance()->thread()) {
    throw WriteError(QObject::tr("Cannot write %1: QGIS draws layouts only on its main thread. Run "
                                 "the export there, not as a background task.")
                         .arg(file.destination()));
  }
  Stops stops;
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) stops.push_back(&stop);
  }
  QgsProject project;
  project.setCrs(
      QgsCoordinateReferenceSystem::fromWkt(QString::fromStdString(plan.scene->crs.wkt)));
  Booklet booklet(project, plan, stops, control);

  QgsLayoutExporter::PdfExportSettings settings;
  settings.forceVectorOutput = true;
  settings.textRenderFormat = Qgis::TextRenderFormat::AlwaysText;
  QString cause;
  const auto result = QgsLayoutExporter::exportToPdf(&booklet, file.path(), settings, cause);
  throwIfCancelled(control);
  if (result != QgsLayoutExporter::Success || !isWholePdf(file.path())) {
    failToWrite(file.destination(),
                cause.isEmpty() ? QObject::tr("the file was cut short") : cause);
  }
  return fontWarnings(plan);
}

}  // namespace stationlayout::maps
