// `export`: a pack for field teams, from any point layer.
#include "algorithms/call.h"
#include "algorithms/site_parameters.h"
#include "formats/field/formats.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using enum engine::GeometryKind;
using enum Parameter::Type;

constexpr int kMostTeams = 1000;

std::vector<Parameter> allParameters() {
  std::vector<Parameter> parameters;
  parameters.push_back(
      {.name = "STATIONS",
       .type = source,
       .title = tr("Stations"),
       .help = tr("Any points, in any CRS. Stations without a number or a name get one."),
       .required = true,
       .geometries = {point}});
  parameters.push_back({.name = "BUILDINGS",
                        .type = source,
                        .title = tr("Buildings"),
                        .help = tr("Footprints for the PDF's maps. With them, each station's "
                                   "clearance is measured afresh."),
                        .geometries = {polygon}});
  parameters.push_back({.name = "TEAMS",
                        .type = integer,
                        .title = tr("Teams"),
                        .help = tr("How many teams share the stations."),
                        .standard = 1,
                        .least = 1,
                        .most = kMostTeams});
  parameters.push_back(
      {.name = "SETBACK",
       .type = metres,
       .title = tr("Setback of stations without one"),
       .help = tr("The radius of the hazard ring, in metres, where a station has no setback_m. If "
                  "empty, it is the largest setback_m in the layer."),
       .advanced = true});
  addShared(parameters, {"SHAPE", "METRIC_CRS"});

  parameters.push_back({.name = "GPX",
                        .type = file,
                        .title = tr("GPX for GPS receivers"),
                        .help = tr("A waypoint for each station, and a route for each team."),
                        .filter = tr("GPX files (*.gpx)")});
  parameters.push_back({.name = "KML",
                        .type = file,
                        .title = tr("KML or KMZ for Google Earth and map apps"),
                        .help = tr("A folder of placemarks for each team, the routes and the "
                                   "hazard rings. A name that ends in .kmz gives a zipped file."),
                        .filter = tr("KML files (*.kml);;KMZ files (*.kmz)")});
  parameters.push_back(
      {.name = "CSV",
       .type = file,
       .title = tr("CSV for spreadsheets"),
       .help = tr("A row for each station, with its coordinates, team, order and clearance."),
       .filter = tr("CSV files (*.csv)")});
  parameters.push_back(
      {.name = "PDF",
       .type = file,
       .title = tr("PDF for printing"),
       .help =
           tr("An overview, then a sheet for each station with a close-up map and room for notes."),
       .filter = tr("PDF files (*.pdf)"),
       .needsQgis = true});
  parameters.push_back({.name = "FIELD_PACKAGE",
                        .type = file,
                        .title = tr("Field package for editing"),
                        .help = tr("A GeoPackage of the stations, with a style and a form for "
                                   "status, notes and the date of the survey."),
                        .filter = tr("GeoPackage files (*.gpkg)")});
  return parameters;
}

void execute(Call& call) {
  if (call.arguments.destinations.empty()) {
    throw engine::Refusal(
        tr("There is nothing to write. Give a file for GPX, KML, CSV, PDF or FIELD_PACKAGE."));
  }
  formats::Outputs& files = call.files;
  engine::Monitor& monitor = call.monitor;
  formats::StagedPackage* package =
      call.wants("FIELD_PACKAGE") ? &files.package("FIELD_PACKAGE", formats::fieldPackageFormat())
                                  : nullptr;
  const engine::FieldPlan plan = engine::planExport(
      {siteRequestOf(call.arguments), *call.arguments.integer("TEAMS")}, monitor);

  if (call.wants("PDF")) {
    monitor.beginStep(tr("Drawing the sheets"), 95);
    const engine::Words warnings =
        call.host.printSheets(files.file("PDF"), plan, monitor.controlOnThisThread());
    for (const std::string& warning : warnings) monitor.warn(warning);
  }
  monitor.beginStep(tr("Writing"), 100);
  monitor.work([&](const Control& control) {
    if (call.wants("GPX")) writeGpx(files.file("GPX"), plan, control);
    if (call.wants("KML")) writeKml(files.file("KML"), plan, control);
    if (call.wants("CSV")) writeCsv(files.file("CSV"), plan, control);
    if (package) writeFieldPackage(*package, plan, control);
  });
}

}  // namespace

Algorithm exportForTeams() {
  Algorithm algorithm{
      .id = "export",
      .title = tr("Export for field teams"),
      .summary = tr("Splits stations among teams, and writes the files that they carry."),
      .help =
          tr("Splits any point layer of stations into compact groups of like size, puts each in a "
             "short visiting order, and writes whichever files you name.\n"
             "The field package has a form for status, notes and date. What comes back from the "
             "field goes straight into an audit, or into a new plan as the existing stations.\n"
             "The order follows straight lines, not streets."),
      .tags = {tr("gpx"), tr("kml"), tr("kmz"), tr("csv"), tr("pdf"), tr("gps"), tr("survey"),
               tr("route"), tr("teams")},
      .parameters = allParameters(),
      .execute = execute};
  return algorithm;
}

}  // namespace stationlayout::algorithms
