#include "algorithms/site_parameters.h"

#include <algorithm>
#include <stdexcept>

namespace stationlayout::algorithms {
namespace {

using engine::tr;
using enum engine::GeometryKind;
using enum Parameter::Type;

std::vector<Parameter> sharedParameters() {
  return {
      {.name = "BUILDINGS",
       .type = source,
       .title = tr("Buildings"),
       .help = tr("Footprints, in any CRS. Those just outside the area count too, and broken ones "
                  "are repaired. Without them the ground is open."),
       .geometries = {polygon}},
      {.name = "AREA",
       .type = source,
       .title = tr("Area"),
       .help = tr("The polygons to cover, and the only ground where a new station may stand. "
                  "Without an area or an extent, it is the buildings' bounding box."),
       .geometries = {polygon}},
      {.name = "EXTENT",
       .type = extent,
       .title = tr("Extent, instead of an area"),
       .help = tr("A rectangle to cover: “xmin,xmax,ymin,ymax [EPSG:32635]”. Without a CRS, it is "
                  "in that of the buildings.")},
      {.name = "RANGE",
       .type = metres,
       .title = tr("Range"),
       .help = tr("How far a station reaches, in metres on the ground."),
       .standard = StationType{}.range},
      {.name = "SETBACK",
       .type = metres,
       .title = tr("Setback"),
       .help = tr("The least distance from a station to any building, in metres. It must be below "
                  "the range. The default is an example, not a safety rule."),
       .standard = StationType{}.setback},
      {.name = "SHAPE",
       .type = choice,
       .title = tr("Shape"),
       .help = tr("The form of a station's range and of its hazard zone. A square is "
                  "axis-parallel, and its half side is the range or the setback."),
       .standard = "circle",
       .advanced = true,
       .choices = {"circle", "square"}},
      {.name = "RESOLUTION",
       .type = metres,
       .title = tr("Resolution"),
       .help = tr("The side of a keep-out cell, in metres. Finer cells find narrower places to "
                  "stand, and take longer. If empty, it is chosen from the range and the area."),
       .advanced = true},
      {.name = "METRIC_CRS",
       .type = crs,
       .title = tr("Metric CRS"),
       .help =
           tr("The CRS to work and write in. It must be in metres, and true to 1% at the site. If "
              "empty, it is the buildings' own where that is true to 0.1%, or else the UTM zone."),
       .advanced = true},
      {.name = "SETBACK_EXPRESSION",
       .type = expression,
       .title = tr("Setback for each building"),
       .help = tr("A field or an expression that gives each building's setback in metres, such as "
                  "if(\"building\" = 'school', 50, NULL). NULL means the usual setback."),
       .advanced = true,
       .parent = "BUILDINGS"},
      {.name = "NO_GO",
       .type = source,
       .title = tr("No-go ground"),
       .help = tr("Polygons that need cover but take no station, such as water or railways."),
       .advanced = true,
       .geometries = {polygon}},
      {.name = "AVOID_COURTYARDS",
       .type = flag,
       .title = tr("Avoid courtyards"),
       .help =
           tr("Put no station on ground that buildings enclose. It is still covered from outside."),
       .standard = false,
       .advanced = true},
      {.name = "EXISTING",
       .type = source,
       .title = tr("Existing stations"),
       .help = tr("Stations that stand already. They count towards cover wherever they are. A "
                  "package or a field package will do."),
       .advanced = true,
       .geometries = {point}},
      {.name = "EXISTING_RANGE",
       .type = field,
       .title = tr("Range of existing stations"),
       .help = tr("The field with each existing station's range in metres. Without it, or where it "
                  "is NULL, the usual range applies."),
       .advanced = true,
       .parent = "EXISTING"},
      {.name = "CANDIDATES",
       .type = source,
       .title = tr("Candidate positions"),
       .help = tr("The only permitted positions, such as lamp posts. Unsafe ones are counted and "
                  "left out. A station gets the attributes of its candidate."),
       .advanced = true,
       .geometries = {point}},
      {.name = "DEMAND",
       .type = source,
       .title = tr("Demand"),
       .help =
           tr("Points or polygons to count instead of ground, such as addresses or census blocks."),
       .advanced = true,
       .geometries = {point, polygon}},
      {.name = "DEMAND_WEIGHT",
       .type = field,
       .title = tr("Weight of demand"),
       .help = tr("The field with each feature's weight, such as its population. Without it, each "
                  "weighs 1. NULL weighs 0."),
       .advanced = true,
       .parent = "DEMAND"},
      {.name = "REDUNDANCY",
       .type = integer,
       .title = tr("Redundancy"),
       .help = tr("How many different stations must reach each point."),
       .standard = 1,
       .advanced = true,
       .least = 1,
       .most = Limits::redundancy},
      {.name = "SEPARATION",
       .type = metres,
       .title = tr("Separation"),
       .help = tr("With a redundancy above 1, the least distance in metres from a new station to "
                  "any other."),
       .standard = Site{}.separation,
       .advanced = true},
      {.name = "MAX_OVERLAP",
       .type = integer,
       .title = tr("Most stations in range of one point"),
       .help = tr("No point of the area may be in range of more stations than this, existing ones "
                  "included."),
       .advanced = true,
       .least = 1},
      {.name = "STATION_TYPES",
       .type = source,
       .title = tr("Station types"),
       .help = tr(
           "A table or CSV file with the columns name, range, setback and cost. It takes the place "
           "of the range and the setback, and the total cost is minimised instead of the count."),
       .advanced = true,
       .geometries = {table}},
      sinkOf("KEEP_OUT", formats::LayerKind::keepOut, polygon, false,
             tr("The axis-parallel polygons where no station may stand: every cell that no-go "
                "ground, or a footprint grown by its setback, touches.")),
      {.name = "REPORT",
       .type = file,
       .title = tr("Report"),
       .help = tr("One HTML page that needs no network, with a map, the figures, the parameters, "
                  "the stations, the gaps and the violations."),
       .filter = tr("HTML files (*.html)")}};
}

std::vector<Figure> sharedFigures() {
  return {{"STATION_COUNT", tr("New stations")},
          {"COVERED_PERCENT", tr("Share of the area covered (%)")},
          {"UNCOVERED_AREA", tr("Uncovered area (m²)")},
          {"DEMAND_PERCENT", tr("Share of the demand covered (%)")},
          {"FEASIBLE", tr("All of the area can be covered"), true},
          {"NEEDED_RANGE", tr("Least range that reaches all of the area (m)")}};
}

template <class Named>
void pick(const std::vector<Named>& shared, std::initializer_list<std::string_view> names,
          std::vector<Named>& picked) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(shared, name, &Named::name);
    if (found == shared.end()) throw std::invalid_argument(std::string(name));
    picked.push_back(*found);
  }
}

}  // namespace

void addShared(std::vector<Parameter>& parameters, std::initializer_list<std::string_view> names) {
  pick(sharedParameters(), names, parameters);
}

void addShared(std::vector<Figure>& figures, std::initializer_list<std::string_view> names) {
  pick(sharedFigures(), names, figures);
}

Parameter sinkOf(const char* name, formats::LayerKind layer, engine::GeometryKind geometry,
                 bool proposed, const std::string& help) {
  return {.name = name,
          .type = Parameter::Type::sink,
          .title = titleOf(layer),
          .help = help,
          .geometries = {geometry},
          .layer = layer,
          .proposed = proposed};
}

engine::SiteRequest siteRequestOf(const Arguments& arguments) {
  const engine::SiteRequest usual;
  return {.buildings = arguments.source("BUILDINGS"),
          .area = arguments.source("AREA"),
          .extent = arguments.extent,
          .range = arguments.number("RANGE"),
          .setback = arguments.number("SETBACK"),
          .shape = arguments.text("SHAPE") == "square" ? Shape::square : Shape::circle,
          .resolution = arguments.number("RESOLUTION"),
          .metricCrs = arguments.text("METRIC_CRS"),
          .setbackExpression = arguments.text("SETBACK_EXPRESSION"),
          .noGo = arguments.source("NO_GO"),
          .avoidCourtyards = arguments.text("AVOID_COURTYARDS") == "true",
          .existing = arguments.source("EXISTING"),
          .existingRange = arguments.text("EXISTING_RANGE"),
          .candidates = arguments.source("CANDIDATES"),
          .demand = arguments.source("DEMAND"),
          .demandWeight = arguments.text("DEMAND_WEIGHT"),
          .redundancy = arguments.integer("REDUNDANCY").value_or(usual.redundancy),
          .separation = arguments.number("SEPARATION").value_or(usual.separation),
          .stationTypes = arguments.source("STATION_TYPES"),
          .stations = arguments.source("STATIONS"),
          .lines = arguments.source("LINES")};
}

}  // namespace stationlayout::algorithms
