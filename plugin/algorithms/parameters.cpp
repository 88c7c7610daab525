// Every parameter and figure of every algorithm. "audit/RANGE" is RANGE as that algorithm has it.
#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <tuple>

#include "algorithms/algorithm.h"
#include "engine/input/scene.h"
#include "stationlayout/solve.h"

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using enum engine::GeometryKind;
using enum Parameter::Type;
using formats::LayerKind;

Parameter make(const char* name, Parameter::Type type, const std::string& title,
               const std::string& help, Parameter rest = {}) {
  std::tie(rest.name, rest.type, rest.title, rest.help) = std::tie(name, type, title, help);
  return rest;
}

Parameter layer(const char* name, LayerKind kind, engine::GeometryKind geometry, bool proposed,
                const std::string& help) {
  return make(name, sink, titleOf(kind), help,
              {.geometries = {geometry}, .layer = kind, .proposed = proposed});
}

std::vector<Parameter> basicInputs() {
  return {
      make("BUILDINGS", source, tr("Buildings"),
           tr("Footprints or closed lines, a city model or an OpenStreetMap extract. Those just "
              "outside the area count too, and broken ones are repaired. Without them the ground "
              "is open."),
           {.geometries = {polygon}}),
      make("AREA", source, tr("Area"),
           tr("The polygons to cover. New stations stand in it, unless allowed ground is given. "
              "Without an area or an extent, it is the buildings' bounding box, or else that of "
              "the demand."),
           {.geometries = {polygon}}),
      make("EXTENT", extent, tr("Extent, instead of an area"),
           tr("A rectangle to cover: “xmin,xmax,ymin,ymax [EPSG:32635]”. Without a CRS, it is in "
              "that of the buildings.")),
      make("RANGE", metres, tr("Range"), tr("How far a station reaches, in metres on the ground."),
           {.standard = StationType{}.range}),
      make("SETBACK", metres, tr("Setback"),
           tr("The least distance from a station to any building, in metres. It must be below the "
              "range. The default is an example, not a safety rule."),
           {.standard = StationType{}.setback}),
      make("TOLERANCE", metres, tr("Tolerance"),
           tr("How far from its point each new station may be built, in metres. The layout stays "
              "safe and complete with all of them off by that much. A phone's position is good to "
              "about 2 m."),
           {.standard = 0.0}),
      make("ROADS", source, tr("Roads"),
           tr("Centre lines. The carriageway needs cover, but takes no station."),
           {.geometries = {line}}),
      make("ROAD_WIDTH", expression, tr("Road width"),
           tr("The width of the carriageway in metres: a number, a field or an expression. NULL "
              "means 8."),
           {.standard = engine::plain(engine::kUsualRoadWidth), .parent = "ROADS"}),
      make("replan/STATIONS", source, tr("Stations"),
           tr("The layout, or a field package that has come back."),
           {.required = true, .geometries = {point}}),
      make("RETURNED", sources, tr("Returned files"),
           tr("Further files from the teams: field packages, or a GPX, a KML or a CSV of an "
              "export."),
           {.geometries = {point}}),
      make("REJECT_RADIUS", metres, tr("Distance from a refused site"),
           tr("No station is placed this near to one whose status is “problem”, now or in a later "
              "replan."),
           {.standard = engine::kUsualRejectRadius}),
      make("export/ROADS", source, tr("Roads"),
           tr("Lines for the PDF's maps, with the names in a field “name”."),
           {.geometries = {line}}),
      make("TITLE", text, tr("Title"), tr("Stands on each sheet, and names the KML.")),
      make("TEAM_FILES", flag, tr("Files for each team"),
           tr("Also write each file once for each team, with only its stations: teams_team1.gpx "
              "beside teams.gpx."),
           {.standard = false}),
      make("ONLY_TO_VISIT", flag, tr("Only stations that still need a visit"),
           tr("Leave out those that are built or existing, and the sites that a replan has "
              "rejected."),
           {.standard = false}),
      make("BASE_MAP", flag, tr("Draw the sheets on the project's layers"),
           tr("Put the project's visible layers, such as an aerial photograph, under the PDF's "
              "maps."),
           {.standard = false}),
      make("EFFORT", choice, tr("Effort"),
           tr("How much work the search puts into saving stations. Every effort gives a safe and "
              "complete layout."),
           {.standard = "balanced", .choices = {kEfforts.begin(), kEfforts.end()}}),
      make("audit/STATIONS", source, tr("Stations"),
           tr("The points to judge, in any CRS. A package, a GPX, a KML or a table of coordinates "
              "will do."),
           {.required = true, .geometries = {point}}),
      make("LINES", source, tr("Lines"),
           tr("The roads, railways or tunnels to cover, in any CRS. They may be closed, or have "
              "several parts."),
           {.required = true, .geometries = {line}}),
      make("export/STATIONS", source, tr("Stations"),
           tr("Any points, in any CRS. Stations without a number or a name get one."),
           {.required = true, .geometries = {point}}),
      make("export/BUILDINGS", source, tr("Buildings"),
           tr("Footprints for the PDF's maps. With them, each station's clearance is measured "
              "afresh."),
           {.geometries = {polygon}}),
      make("leastrange/MAX_STATIONS", integer, tr("Most new stations"),
           tr("How many stations there are to place."), {.required = true, .least = 1}),
      make("TEAMS", integer, tr("Teams"), tr("How many teams share the stations."),
           {.standard = 1, .least = 1, .most = 1000}),
      make("audit/RANGE", metres, tr("Range"),
           tr("How far a station reaches, in metres. If empty, it is each station's range_m, or "
              "200 in a layer without that field.")),
      make("audit/SETBACK", metres, tr("Setback"),
           tr("The least distance to any building, in metres. If empty, it is each station's "
              "setback_m, or 20 in a layer without that field."))};
}

std::vector<Parameter> advancedInputs() {
  return {
      make("SHAPE", choice, tr("Shape"),
           tr("The form of a station's range and of its hazard zone. A square is axis-parallel, "
              "and its half side is the range or the setback."),
           {.standard = "circle", .choices = {"circle", "square"}}),
      make("RESOLUTION", metres, tr("Resolution"),
           tr("The side of a keep-out cell, in metres. Finer cells find narrower places to stand, "
              "and take longer. If empty, it is chosen from the range and the area.")),
      make("METRIC_CRS", crs, tr("Metric CRS"),
           tr("The CRS to work and write in. It must be in metres, and true to 1% at the site. If "
              "empty, it is the buildings' own where that is true to 0.1%, or else the UTM zone.")),
      make("INPUT_CRS", crs, tr("CRS of inputs that name none"),
           tr("For a drawing, or a table of eastings and northings. A layer that has a CRS keeps "
              "it, and degrees in a table are WGS 84.")),
      make("DATUM_TRANSFORMATION", text, tr("Datum transformation"),
           tr("The code of a transformation, such as EPSG:15865, or two CRSs and a PROJ pipeline, "
              "parted by “|”. In QGIS, those that the project sets apply too.")),
      make("DECIMAL_COMMA", flag, tr("Decimal commas in the CSV"),
           tr("Write decimal commas, and semicolons between the cells, for a spreadsheet in a "
              "language that has them."),
           {.standard = false}),
      make("SETBACK_EXPRESSION", expression, tr("Setback for each building"),
           tr("A field or an expression that gives each building's setback in metres, such as "
              "if(\"building\" = 'school', 50, NULL). NULL means the usual setback."),
           {.parent = "BUILDINGS"}),
      make("NO_GO", source, tr("No-go ground"),
           tr("Polygons that need cover but take no station, such as water or railways."),
           {.geometries = {polygon}}),
      make("ALLOWED", source, tr("Allowed ground"),
           tr("The only polygons to stand on, such as public land. They may lie outside the area."),
           {.geometries = {polygon}}),
      make("export/SITING", source, tr("Siting polygons"),
           tr("Where each station may stand, with its number in a field “station”. If empty, they "
              "are those in the stations' package."),
           {.geometries = {polygon}}),
      make("AVOID_COURTYARDS", flag, tr("Avoid courtyards"),
           tr("Put no station on ground that buildings enclose. It is still covered from outside."),
           {.standard = false}),
      make("EXISTING", source, tr("Existing stations"),
           tr("Stations that stand already. They count towards cover wherever they are. A package, "
              "a GPX, a KML or a table of coordinates will do."),
           {.geometries = {point}}),
      make("EXISTING_RANGE", field, tr("Range of existing stations"),
           tr("The field with each existing station's range in metres. Without it, or where it is "
              "NULL, the usual range applies."),
           {.parent = "EXISTING"}),
      make("CANDIDATES", source, tr("Candidate positions"),
           tr("The only permitted positions, such as lamp posts. Unsafe ones are counted and left "
              "out. A station gets the attributes of its candidate."),
           {.geometries = {point}}),
      make("DEMAND", source, tr("Demand"),
           tr("Points or polygons to count instead of ground, such as addresses or census blocks. "
              "Without a budget or a share, all of it that can be reached is served."),
           {.geometries = {point, polygon}}),
      make("DEMAND_WEIGHT", field, tr("Weight of demand"),
           tr("The field with each feature's weight, such as its population. Without it, each "
              "weighs 1. NULL weighs 0."),
           {.parent = "DEMAND"}),
      make("CAPACITY", real, tr("Capacity"),
           tr("The most weight of demand that one station serves. The demand must be points, and "
              "each may be split among the stations in range. A column “capacity” gives a type or "
              "an existing station its own.")),
      make("SERVICE_AREAS", source, tr("Service areas"),
           tr("Polygons of the ground that each candidate reaches, in place of a range: from a "
              "propagation model, a viewshed or walking times. A candidate may have several."),
           {.geometries = {polygon}}),
      make("SERVICE_KEY", field, tr("Key of service areas"),
           tr("The field that ties each service area to its candidate. Both layers must have it."),
           {.parent = "SERVICE_AREAS"}),
      make("leastrange/EXISTING_RANGE", field, tr("Range of existing stations"),
           tr("The field with each existing station's range in metres, which it keeps."),
           {.parent = "EXISTING"}),
      make("REDUNDANCY", integer, tr("Redundancy"),
           tr("How many different stations must reach each point."),
           {.standard = 1, .least = 1, .most = Limits::redundancy}),
      make("SEPARATION", metres, tr("Separation"),
           tr("With a redundancy above 1, the least distance in metres from a new station to any "
              "other."),
           {.standard = Site{}.separation}),
      make("MAX_OVERLAP", integer, tr("Most stations in range of one point"),
           tr("No point of the area may be in range of more stations than this, existing ones "
              "included."),
           {.least = 1}),
      make("STATION_TYPES", source, tr("Station types"),
           tr("A table or CSV file with the columns name, range, setback and cost. It takes the "
              "place of the range and the setback, and the total cost is minimised instead of the "
              "count."),
           {.geometries = {table}}),
      make("LINE_OF_SIGHT", flag, tr("Buildings block"),
           tr("A station reaches only what it sees, and the ground to cover is the area less the "
              "footprints. The goal is a share, 95% unless you give one, or a budget. It is "
              "geometry on flat ground, with no reflection, foliage or terrain."),
           {.standard = false}),
      make("BLOCKED_RANGE", metres, tr("Range through buildings"),
           tr("Within this distance a station reaches a point whatever stands between."),
           {.standard = 0.0}),
      make("BUILDING_HEIGHT", expression, tr("Height of each building"),
           tr("A field or an expression, in metres. Text such as “12 m” will do. A building "
              "without one blocks at any height."),
           {.parent = "BUILDINGS"}),
      make("STATION_HEIGHT", metres, tr("Station height"), tr("Above flat ground, in metres."),
           {.standard = Mount{}.height}),
      make("RECEIVER_HEIGHT", metres, tr("Receiver height"), tr("Above flat ground, in metres."),
           {.standard = Sight{}.receiverHeight}),
      make("audit/BLOCKED_RANGE", metres, tr("Range through buildings"),
           tr("Within this distance a station reaches a point whatever stands between. If empty, "
              "it is each station's blocked_m, or 0.")),
      make("audit/STATION_HEIGHT", metres, tr("Station height"),
           tr("Above flat ground. If empty, it is each station's height_m, or 6.")),
      make("METHOD", choice, tr("Method"),
           tr("“search” gives the fewest stations, and takes every option. “greedy”, "
              "“checkerboard” and “strips” have proven ratios, and need a rectangular area that "
              "can be covered in full."),
           {.standard = "search", .choices = {kMethods.begin(), kMethods.end()}}),
      make("TIME_LIMIT", real, tr("Time limit (seconds)"),
           tr("At this time the search ends, and the best valid layout so far is audited and "
              "written. The result then depends on the computer's speed.")),
      make("SEED", integer, tr("Seed"),
           tr("The same input, options and seed give the same layout. Another seed gives another "
              "layout of about the same count."),
           {.standard = static_cast<int>(Options{}.seed)}),
      make("THREADS", integer, tr("Threads"),
           tr("The most processor cores to use; all of them if empty or 0. The layout does not "
              "depend on it.")),
      make("MAX_STATIONS", integer, tr("Most new stations"),
           tr("A budget: cover the most ground, or demand, with at most this many.")),
      make("TARGET_PERCENT", real, tr("Share to cover (%)"),
           tr("Cover this share of the ground, or of the demand, with the fewest stations."),
           {.most = 100}),
      make("export/SETBACK", metres, tr("Setback of stations without one"),
           tr("The radius of the hazard ring, in metres, where a station has no setback_m. If "
              "empty, it is the largest setback_m in the layer.")),
      make("audit/RESOLUTION", metres, tr("Resolution"),
           tr("If given, gaps that no permitted position could reach at this cell size get the "
              "reason “unreachable”. The violations and the gaps themselves do not depend on it.")),
      make("audit/CANDIDATES", source, tr("Candidate positions"),
           tr("The only permitted positions. A warning names the stations that stand elsewhere."),
           {.geometries = {point}}),
      make("audit/STATION_TYPES", source, tr("Station types"),
           tr("A table or CSV file with the columns name, range, setback and cost. A station whose "
              "field “type” names a row is judged by it."),
           {.geometries = {table}})};
}

std::vector<Parameter> outputs() {
  return {
      make("REPORT", file, tr("Report"),
           tr("One HTML page that needs no network, with a map, the figures, the parameters, the "
              "stations, the gaps and the violations."),
           {.filter = tr("HTML files (*.html)")}),
      layer("KEEP_OUT", LayerKind::keepOut, polygon, false,
            tr("The axis-parallel polygons where no station may stand: every cell that no-go "
               "ground, a road, or a footprint grown by its setback touches, and what the "
               "tolerance closes.")),
      layer("STATIONS", LayerKind::stations, point, true,
            tr("A point for each new and existing station, with its number, its coordinates and "
               "its distance to the nearest building.")),
      layer("COVERAGE", LayerKind::coverage, polygon, true,
            tr("The ground in each station's range or its service area or, where buildings block, "
               "what it sees.")),
      layer("HAZARD", LayerKind::hazard, polygon, false,
            tr("The ground within each station's setback.")),
      layer("SITING", LayerKind::siting, polygon, true,
            tr("Where each new station may stand. With all of them anywhere in their own polygons, "
               "each is legal and no required ground is lost.")),
      layer("LAYOUT", LayerKind::stations, point, true,
            tr("A point for each station and each refused site, with what the replan did to it in "
               "the field “change”.")),
      layer("GAPS", LayerKind::gaps, polygon, true,
            tr("All ground that is left uncovered, with its area and the reason.")),
      layer("UNSERVED", LayerKind::unserved, point, false,
            tr("A point for each part of the demand that is not served in full, with the weight "
               "that is left and the reason.")),
      make("PACKAGE", file, tr("Package"),
           tr("One GeoPackage with all of these layers, their styles and the run's parameters. "
              "Other layers in the file are kept."),
           {.filter = tr("GeoPackage files (*.gpkg)")}),
      layer("VIOLATIONS", LayerKind::violations, point, true,
            tr("A point for each broken rule: which station, which building, and by how many "
               "metres.")),
      layer("audit/GAPS", LayerKind::gaps, polygon, true,
            tr("All ground that is not covered, with its area.")),
      layer("UNREACHABLE", LayerKind::unreachable, polygon, true,
            tr("The ground that no permitted position reaches, or too few for the redundancy, with "
               "its area.")),
      layer("placealongline/STATIONS", LayerKind::stations, point, true,
            tr("A point for each station, with its chainage (the distance in metres from the start "
               "of its line) and the line's attributes.")),
      layer("placealongline/GAPS", LayerKind::gaps, line, true,
            tr("The stretches that no permitted position reaches, as lines.")),
      make("GPX", file, tr("GPX for GPS receivers"),
           tr("A waypoint for each station, and a route for each team."),
           {.filter = tr("GPX files (*.gpx)")}),
      make("KML", file, tr("KML or KMZ for Google Earth and map apps"),
           tr("A folder of placemarks for each team, the routes, the hazard rings and the siting "
              "polygons. A name that ends in .kmz gives a zipped file."),
           {.filter = tr("KML files (*.kml);;KMZ files (*.kmz)")}),
      make("CSV", file, tr("CSV for spreadsheets"),
           tr("A row for each station, with its coordinates, team, order and clearance."),
           {.filter = tr("CSV files (*.csv)")}),
      make("PDF", file, tr("PDF for printing"),
           tr("An overview, then a sheet for each station with a close-up map and room for notes."),
           {.filter = tr("PDF files (*.pdf)"), .needsQgis = true}),
      make("FIELD_PACKAGE", file, tr("Field package for editing"),
           tr("A GeoPackage of the stations, with a style and a form for status, notes and the "
              "date of the survey."),
           {.filter = tr("GeoPackage files (*.gpkg)")})};
}

std::vector<Figure> figures() {
  return {{"STATION_COUNT", tr("New stations")},
          {"LOWER_BOUND", tr("No layout can have fewer")},
          {"TOTAL_COST", tr("Cost of the new stations")},
          {"COST_BOUND", tr("No layout can cost less")},
          {"BEST_POSSIBLE_PERCENT", tr("No layout within the budget covers more (%)")},
          {"RANGE_FOUND", tr("Least range found (m)")},
          {"MOVED_COUNT", tr("Moved stations")},
          {"ADDED_COUNT", tr("Added stations")},
          {"VIOLATION_COUNT", tr("Violations")},
          {"COVERED_PERCENT", tr("Share of the area covered (%)")},
          {"UNCOVERED_AREA", tr("Uncovered area (m²)")},
          {"UNCOVERED_LENGTH", tr("Uncovered length (m)")},
          {"DEMAND_PERCENT", tr("Share of the demand covered (%)")},
          {"FEASIBLE", tr("All of the area can be covered"), true},
          {"placealongline/FEASIBLE", tr("All lines can be covered"), true},
          {"NEEDED_RANGE", tr("Least range that reaches all of the area (m)")}};
}

template <class Named>
bool pick(const std::vector<Named>& all, const std::string& id, const std::string& name,
          std::vector<Named>& picked) {
  auto found = std::ranges::find(all, id + '/' + name, &Named::name);
  if (found == all.end()) found = std::ranges::find(all, name, &Named::name);
  if (found != all.end()) picked.emplace_back(*found).name = name;
  return found != all.end();
}

}  // namespace

Algorithm Algorithm::with(const char* names) && {
  std::vector<Parameter> all = advancedInputs();
  for (Parameter& parameter : all) parameter.advanced = true;
  for (const auto& more : {basicInputs(), outputs()})
    all.insert(all.end(), more.begin(), more.end());
  std::istringstream list(names);
  for (std::string name; list >> name;) {
    if (!pick(all, id, name, parameters) && !pick(algorithms::figures(), id, name, figures))
      throw std::invalid_argument(name);
  }
  return std::move(*this);
}

const Parameter* Algorithm::find(std::string_view name) const {
  const auto found = std::ranges::find(parameters, name, &Parameter::name);
  return found == parameters.end() ? nullptr : &*found;
}

}  // namespace stationlayout::algorithms
