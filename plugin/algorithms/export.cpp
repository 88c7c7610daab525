// `export`: a pack for field teams, from any point layer.
#include "algorithms/call.h"
#include "formats/field/formats.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;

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
  const engine::FieldPlan plan =
      engine::planExport({call.site(), *call.arguments.integer("TEAMS")}, monitor);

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
    if (call.wants("CSV"))
      writeCsv(files.file("CSV"), plan, call.arguments.flag("DECIMAL_COMMA"), control);
    if (package) writeFieldPackage(*package, plan, control);
  });
}

}  // namespace

Algorithm exportForTeams() {
  Algorithm algorithm{
      "export",
      tr("Export for field teams"),
      tr("Splits stations among teams, and writes the files that they carry."),

      tr("Splits any point layer of stations into compact groups of like size, puts each in a "
         "short visiting order, and writes whichever files you name.\n"
         "The field package has a form for status, notes and date. What comes back from the field "
         "goes straight into an audit, or into a new plan as the existing stations.\n"
         "The order follows straight lines, not streets."),
      tr("gpx,kml,kmz,csv,pdf,gps,survey,route,teams"),
      execute};
  return std::move(algorithm).with(
      "STATIONS BUILDINGS TEAMS SETBACK SHAPE METRIC_CRS INPUT_CRS DATUM_TRANSFORMATION "
      "DECIMAL_COMMA GPX KML CSV PDF FIELD_PACKAGE");
}

}  // namespace stationlayout::algorithms
