// `export`: a pack for field teams, from any point layer.
#include <optional>

#include "export/field/formats.h"
#include "engine/fieldwork/plan.h"
#include "export/text.h"
#include "processing/algorithm.h"
#include "processing/provider.h"
#include "processing/site_loader.h"
#include "processing/site_parameters.h"

namespace stationlayout::processing {
namespace {

using exports::FieldPlan;

constexpr int kMostTeams = 1000;

void requireAnOutput(const Outputs& outputs) {
  for (const char* name : {"GPX", "KML", "CSV", "PDF", "FIELD_PACKAGE"}) {
    if (outputs.wanted(name)) return;
  }
  throw QgsProcessingException(QObject::tr(
      "There is nothing to write. Give a file for GPX, KML, CSV, PDF or FIELD_PACKAGE."));
}

FieldPlan planOf(const LoadedSite& loaded, const Inputs& inputs, Monitor& monitor) {
  if (loaded.scene->stations.empty()) {
    throw QgsProcessingException(
        QObject::tr("STATIONS has no points. Check the layer, its filter and its selection."));
  }
  const exports::FieldOptions options{.teams = inputs.integer("TEAMS").value_or(1),
                                      .setback = inputs.number("SETBACK")};
  FieldPlan plan;
  monitor.work([&](const Control& control) {
    plan = exports::planVisits(loaded.scene, loaded.stations, options, control);
  });
  for (const QString& warning : std::as_const(plan.warnings)) monitor.warn(warning);
  for (const exports::Team& team : plan.teams) {
    monitor.inform(QObject::tr("%1: %2, %3 km in straight lines.")
                       .arg(team.name, exports::stationsText(team.stops.size()),
                            exports::number(team.routeLength() / 1000, 1)));
  }
  return plan;
}

/// Not through `Monitor::work`: the pages have to be drawn on this thread.
void print(exports::StagedFile& file, const FieldPlan& plan, Monitor& monitor) {
  const auto poll = [&] {
    try {
      monitor.throwIfCancelled();
    } catch (const Cancelled&) {
      return Request::cancel;
    }
    return Request::proceed;
  };
  const auto report = [&](const Progress& progress) { monitor.setProgress(progress.fraction); };
  for (const QString& warning : exports::writePdf(file, plan, {poll, report}))
    monitor.warn(warning);
}

class ExportAlgorithm : public Algorithm {
 public:
  QString name() const override { return "export"; }
  QString displayName() const override { return QObject::tr("Export for field teams"); }
  QStringList tags() const override {
    return QObject::tr("gpx,kml,kmz,csv,pdf,gps,survey,route,teams").split(',');
  }
  QString shortDescription() const override {
    return QObject::tr("Splits stations among teams, and writes the files that they carry.");
  }
  QString shortHelpString() const override {
    return QObject::tr(
        "Splits any point layer of stations into compact groups of like size, puts each in a short "
        "visiting order, and writes whichever files you name.\n"
        "The field package has a form for status, notes and date. What comes back from the field "
        "goes straight into an audit, or into a new plan as the existing stations.\n"
        "The order follows straight lines, not streets.");
  }
  /// QGIS's layouts work only on the main thread.
  compat::AlgorithmFlags flags() const override {
    return Algorithm::flags() | compat::kNoThreading;
  }

 protected:
  QgsProcessingAlgorithm* createInstance() const override { return new ExportAlgorithm; }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    add(source(
        {"STATIONS", QObject::tr("Stations"),
         QObject::tr("Any points, in any CRS. Stations without a number or a name get one.")},
        {compat::kPointSource}));
    add(optional(source({"BUILDINGS", QObject::tr("Buildings"),
                         QObject::tr("Footprints for the PDF's maps. With them, each station's "
                                     "clearance is measured afresh.")},
                        {compat::kPolygonSource})));
    add(integer({"TEAMS", QObject::tr("Teams"), QObject::tr("How many teams share the stations.")},
                1, 1, kMostTeams));
    add(advanced(optional(
        metres({"SETBACK", QObject::tr("Setback of stations without one"),
                QObject::tr("The radius of the hazard ring, in metres, where a station has no "
                            "setback_m. If empty, it is the largest setback_m in the layer.")}))));
    add(siteParameter("SHAPE"));
    add(siteParameter("METRIC_CRS"));

    add(outputFile({"GPX", QObject::tr("GPX for GPS receivers"),
                    QObject::tr("A waypoint for each station, and a route for each team.")},
                   QObject::tr("GPX files (*.gpx)")));
    add(outputFile({"KML", QObject::tr("KML or KMZ for Google Earth and map apps"),
                    QObject::tr("A folder of placemarks for each team, the routes and the hazard "
                                "rings. A name that ends in .kmz gives a zipped file.")},
                   QObject::tr("KML files (*.kml);;KMZ files (*.kmz)")));
    add(outputFile(
        {"CSV", QObject::tr("CSV for spreadsheets"),
         QObject::tr("A row for each station, with its coordinates, team, order and clearance.")},
        QObject::tr("CSV files (*.csv)")));
    add(outputFile(
        {"PDF", QObject::tr("PDF for printing"),
         QObject::tr(
             "An overview, then a sheet for each station with a close-up map and room for notes.")},
        QObject::tr("PDF files (*.pdf)")));
    add(outputFile({"FIELD_PACKAGE", QObject::tr("Field package for editing"),
                    QObject::tr("A GeoPackage of the stations, with a style and a form for status, "
                                "notes and the date of the survey.")},
                   QObject::tr("GeoPackage files (*.gpkg)")));
  }

  QVariantMap execute(const Inputs& inputs, Monitor& monitor, Outputs& outputs) override {
    requireAnOutput(outputs);
    std::optional<exports::StagedPackage> package;
    if (outputs.wanted("FIELD_PACKAGE")) {
      package.emplace(outputs.path("FIELD_PACKAGE"), exports::fieldPackageFormat());
    }
    const LoadedSite loaded = loadSite(inputs, monitor, 20);

    monitor.beginStep(QObject::tr("Forming the teams"), 25);
    const FieldPlan plan = planOf(loaded, inputs, monitor);

    if (outputs.wanted("PDF")) {
      monitor.beginStep(QObject::tr("Drawing the sheets"), 95);
      print(outputs.file("PDF"), plan, monitor);
    }
    monitor.beginStep(QObject::tr("Writing"), 100);
    monitor.work([&](const Control& control) {
      if (outputs.wanted("GPX")) exports::writeGpx(outputs.file("GPX"), plan, control);
      if (outputs.wanted("KML")) exports::writeKml(outputs.file("KML"), plan, control);
      if (outputs.wanted("CSV")) exports::writeCsv(outputs.file("CSV"), plan, control);
      if (package) exports::writeFieldPackage(*package, plan, control);
    });
    monitor.throwIfCancelled();
    if (package) package->commit();
    return {};
  }
};

}  // namespace

QgsProcessingAlgorithm* newExportAlgorithm() { return new ExportAlgorithm; }

}  // namespace stationlayout::processing
