// `export`: a pack for field teams, from any point layer.
#include "algorithms/call.h"
#include "formats/field/formats.h"
#include "formats/text.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;

/// Writes each wanted output under its name and `suffix`.
void write(Call& call, const engine::FieldPlan& plan, const std::string& suffix,
           double endPercent) {
  formats::Outputs& files = call.files;
  engine::Monitor& monitor = call.monitor;
  monitor.beginStep(call.wants("PDF") ? tr("Drawing the sheets") : tr("Writing"), endPercent);
  if (call.wants("PDF")) {
    const engine::Words warnings =
        call.host.printSheets(files.file("PDF" + suffix), plan, monitor.controlOnThisThread());
    for (const std::string& warning : warnings) {
      if (suffix.empty()) monitor.warn(warning);
    }
  }
  monitor.work([&](const Control& control) {
    if (call.wants("GPX")) writeGpx(files.file("GPX" + suffix), plan, control);
    if (call.wants("KML")) writeKml(files.file("KML" + suffix), plan, control);
    if (call.wants("CSV"))
      writeCsv(files.file("CSV" + suffix), plan, call.arguments.flag("DECIMAL_COMMA"), control);
    if (call.wants("FIELD_PACKAGE"))
      writeFieldPackage(files.package("FIELD_PACKAGE" + suffix, formats::fieldPackageFormat()),
                        plan, control);
  });
}

/// Reserves a file beside each output, and returns the suffix of their names.
std::string addFilesOfTeam(Call& call, std::size_t team) {
  const std::string suffix = ", " + tr("Team %1", team);
  for (formats::Destination file : call.arguments.destinations) {
    const std::size_t ending = formats::endingOf(file.path).size();
    file.path.insert(file.path.size() - ending, "_team" + std::to_string(team));
    file.name += suffix;
    call.files.add(std::move(file));
  }
  return suffix;
}

void execute(Call& call) {
  const Arguments& arguments = call.arguments;
  if (arguments.destinations.empty()) {
    throw engine::Refusal(
        tr("There is nothing to write. Give a file for GPX, KML, CSV, PDF or FIELD_PACKAGE."));
  }
  if (arguments.flag("BASE_MAP") && !call.wants("PDF"))
    throw engine::Refusal(tr("BASE_MAP has no meaning without PDF. Give both, or neither."));
  if (call.wants("FIELD_PACKAGE"))
    call.files.package("FIELD_PACKAGE", formats::fieldPackageFormat());
  const engine::FieldPlan plan =
      engine::planExport({call.site(), *arguments.integer("TEAMS"), arguments.source("SITING"),
                          engine::simplified(engine::printable(arguments.text("TITLE"))),
                          arguments.flag("ONLY_TO_VISIT"), call.wants("PDF")},
                         call.monitor);

  engine::Words suffixes;
  while (arguments.flag("TEAM_FILES") && suffixes.size() < plan.teams.size())
    suffixes.push_back(addFilesOfTeam(call, suffixes.size() + 1));
  write(call, plan, "", suffixes.empty() ? 100 : 60);
  for (std::size_t i = 0; i < suffixes.size(); ++i)
    write(call, plan.forTeam(i), suffixes[i], 60 + 40.0 * (i + 1) / suffixes.size());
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
         "goes straight into a replan or an audit.\n"
         "The order follows straight lines, not streets."),
      tr("gpx,kml,kmz,csv,pdf,gps,survey,route,teams"),
      execute};
  return std::move(algorithm).with(
      "STATIONS BUILDINGS ROADS TEAMS TITLE TEAM_FILES ONLY_TO_VISIT BASE_MAP SITING SETBACK SHAPE "
      "METRIC_CRS INPUT_CRS DATUM_TRANSFORMATION DECIMAL_COMMA GPX KML CSV PDF FIELD_PACKAGE");
}

}  // namespace stationlayout::algorithms
