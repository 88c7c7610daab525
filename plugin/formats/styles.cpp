#include "formats/styles.h"

#include <cpl_string.h>

#include <array>
#include <utility>
#include <vector>

#include "engine/input/station_reader.h"
#include "formats/palette.h"
#include "formats/qml.h"
#include "formats/text.h"
#include "stationlayout/control.h"

namespace stationlayout::formats {
namespace {

using namespace qml;

/// The fields that hold only while a station stays where it was put.
constexpr std::array kMeasuredFields = {"lon", "lat", "clear_m", "room_m", "pinned_by"};

constexpr const char* kSitingPolygon = R"(geom_from_wkt("siting_wkt"))";

/// A string in QGIS's expressions.
std::string literal(const std::string& text) {
  // XML would turn a line break or a tab in an attribute into a space.
  CPLString escapes(text);
  escapes.replaceAll('\\', R"(\\)").replaceAll('\n', R"(\n)").replaceAll('\t', R"(\t)");
  return inQuotes(escapes, '\'');
}

Xml defaultValue(const char* field, const std::string& expression, bool onUpdate = false) {
  return {"default",
          {{"field", field}, {"expression", expression}, {"applyOnUpdate", onUpdate ? "1" : "0"}}};
}

/// Numbers a station that is added by hand, and empties the measured fields of one that is moved:
/// an outdated clearance would pass for a safe one.
Xml stationDefaults(const std::string& crsCode, int lastNumber) {
  Xml defaults{"defaults"};
  defaults.add(defaultValue(
      "station", fmt::format(R"(max(coalesce(maximum("station"), 0), {}) + 1)", lastNumber)));
  defaults.add(defaultValue("status", "'new'"));
  // In a CRS without a code this never holds, so any edit empties the fields, which is safe.
  const std::string unmoved = fmt::format(
      R"(distance(transform($geometry, {}, 'EPSG:4326'), make_point("lon", "lat")) < {:.9f})",
      literal(crsCode), engine::kUnmovedDegrees);
  // QGIS updates fields in no fixed order, so a renewed `lon` could hide the move from `clear_m`.
  for (const char* field : kMeasuredFields) {
    const std::string kept = fmt::format(R"(if(try({}, false), "{}", NULL))", unmoved, field);
    defaults.add(defaultValue(field, kept, /*onUpdate=*/true));
  }
  return defaults;
}

Xml stationTitle() { return textElement("previewExpression", R"(coalesce("name", "station"))"); }

void setSizeBy(const std::string& expression, Xml& markerLayer) {
  constexpr const char* kByExpression = "3";
  const Xml size =
      options("size", {option("active", "true", "bool"), option("type", kByExpression, "int"),
                       option("expression", expression)});
  markerLayer.add(
      parentElement("data_defined_properties", {options("", {options("properties", {size})})}));
}

/// Each marker grows with its load, and a ring marks a station that is full.
void drawByLoad(double greatestLoad, std::vector<Class>& rules) {
  const std::string size = fmt::format(R"(coalesce(2 + 3.5 * sqrt(min(1, "load" / {})), 2.8))",
                                       greatestLoad > 0 ? greatestLoad : 1);
  for (Class& rule : rules) setSizeBy(size, rule.symbol.children.front());
  Xml ring = markerLayer("circle", kClear, 4.4, {palette::kInk, 0.5});
  setSizeBy(size + " + 1.6", ring);
  rules.push_back({R"("load" >= 0.999999 * "capacity")", tr("Full"), symbol("marker", {ring})});
}

Xml stationRenderer(const StyleSubject& subject) {
  const std::string isNew = R"(coalesce("status", '') NOT IN ('existing', 'built', 'problem'))";
  std::string isOther = isNew;
  std::vector<Class> rules;
  for (const std::string& type : subject.types) {
    if (type.empty() || rules.size() == Limits::stationTypes) continue;
    rules.push_back(
        {isNew + R"( AND "type" IS )" + literal(type), type, seriesMarker(rules.size())});
    isOther += R"( AND "type" IS NOT )" + literal(type);
  }
  // A station of any other type is still drawn.
  rules.push_back({isOther, rules.empty() ? tr("New") : tr("Other"), seriesMarker(rules.size())});
  rules.push_back({R"("status" IN ('existing', 'built'))", tr("Existing or built"),
                   symbol("marker", {markerLayer("square", palette::kExisting, 2.6)})});
  if (subject.greatestLoad) drawByLoad(*subject.greatestLoad, rules);
  rules.push_back({R"("status" = 'problem')", tr("Problem"),
                   symbol("marker", {markerLayer("cross_fill", palette::kGap, 3.6)})});
  return ruleRenderer(rules);
}

/// A gap of a square metre is far below a pixel, so a ring of fixed size marks each small one.
/// Those that are out of sight come in thousands, and get none.
Xml gapSymbol() {
  Xml ring = markerLayer("circle", kClear, 5, {palette::kGap, 0.6});
  setSizeBy(R"(if(sqrt("area_m2") * 1000 / @map_scale > 4 OR "reason" = 'out of sight', 0, 5))",
            ring);
  Xml atTheGap = symbolLayer("CentroidFill", {{"point_on_surface", "1"}});
  atTheGap.add(symbol("marker", {ring}));
  Xml gap = fill({palette::kGap, 0.7}, {palette::kGap, 0.15});
  gap.add(atTheGap);
  return gap;
}

Xml unservedRenderer() {
  const auto mark = [](const char* shape, const char* colour, double size) {
    return symbol("marker", {markerLayer(shape, colour, size, {kWhite, 0.15})});
  };
  return ruleRenderer({{R"("reason" IS NOT 'over capacity')", tr("Not reached"),
                        mark("circle", palette::kGap, 1.8)},
                       {R"("reason" = 'over capacity')", tr("Over capacity"),
                        mark("triangle", palette::kOverCapacity, 2.4)}});
}

/// Stations and unserved demand have several symbols instead.
Xml symbolOf(const StyleSubject& subject) {
  switch (subject.kind) {
    case LayerKind::violations:
      return symbol("marker", {markerLayer("circle", palette::kViolation, 7, {palette::kInk, 0.5}),
                               markerLayer("cross2", palette::kInk, 4.4, {palette::kInk, 0.6})});
    case LayerKind::gaps:
    case LayerKind::unreachable:
      if (subject.isForDemand) return fill({"#969696", 0.15}, kNoOutline);
      return subject.geometry == Table::Geometry::line ? line({palette::kGap, 2}) : gapSymbol();
    case LayerKind::hazard:
      return hazardFill();
    case LayerKind::coverage:
      return fill({palette::kCoverage, 0.16}, {{palette::kStation, 0.45}, 0.15});
    case LayerKind::siting:
      return sitingFill();
    case LayerKind::area: {
      // The pale casing shows it on a dark map, and in a dark theme's legend.
      Xml cased = fill(kClear, {{"#ffffff", 0.85}, 1.1});
      cased.add(fill(kClear, {palette::kInk, 0.5}).children.front());
      return cased;
    }
    case LayerKind::keepOut:
      // A middle grey shows on light and on dark.
      return fill({"#969696", 0.45}, kNoOutline);
    case LayerKind::stations:
    case LayerKind::unserved:
      break;
  }
  return seriesMarker(0);
}

/// What a team may enter as a status. The values are stored, and never translated.
std::vector<Class> statuses(Shape hazardShape) {
  // The hazard ring is part of the symbol, so that it follows a station that is moved.
  const std::string circle = R"(buffer($geometry, coalesce("setback_m", 0), 16))";
  const std::string zone = hazardShape == Shape::square ? "bounds(" + circle + ")" : circle;
  Xml ring = symbolLayer("GeometryGenerator", {{"SymbolType", "Fill"}, {"geometryModifier", zone}});
  ring.add(hazardFill());
  // So is the siting polygon, so that this one layer is all that a phone needs.
  Xml siting = symbolLayer("GeometryGenerator",
                           {{"SymbolType", "Fill"}, {"geometryModifier", kSitingPolygon}});
  siting.add(sitingFill());
  const auto ringed = [&](const char* shape, const char* colour) {
    Xml onTop = markerLayer(shape, colour, 4);
    onTop.attributes.emplace_back("pass", "1");
    return symbol("marker", {ring, siting, onTop});
  };
  return {{"new", tr("New"), ringed("circle", palette::kStation)},
          {"surveyed", tr("Surveyed"), ringed("diamond", palette::seriesColour(2))},
          {"built", tr("Built"), ringed("pentagon", palette::seriesColour(1))},
          {"problem", tr("Problem"), ringed("triangle", palette::kGap)},
          {"existing", tr("Existing"), ringed("square", palette::kExisting)},
          {"", tr("Other"), ringed("circle", palette::kKeepOut)}};
}

Xml widget(const char* field, const char* type, std::vector<Xml> settings = {}) {
  const Xml config = parentElement("config", {options("", std::move(settings))});
  return {"field", {{"name", field}}, {{"editWidget", {{"type", type}}, {config}}}};
}

Xml formWidgets(const std::vector<Class>& statuses) {
  Xml choices = options("map", {}, "List");
  for (const Class& status : statuses) {
    if (!status.selector.empty()) choices.add(options("", {option(status.label, status.selector)}));
  }
  return parentElement(
      "fieldConfiguration",
      {widget("fid", "Hidden"), widget("siting_wkt", "Hidden"),
       widget("status", "ValueMap", {choices}),
       widget("notes", "TextEdit",
              {option("IsMultiline", "true", "bool"), option("UseHtml", "false", "bool")}),
       widget("surveyed", "DateTime",
              {option("allow_null", "true", "bool"), option("calendar_popup", "true", "bool"),
               option("display_format", "yyyy-MM-dd"), option("field_format", "yyyy-MM-dd")})});
}

Xml formCaptions() {
  const Xml::Attributes captions = {{"station", tr("Station")},
                                    {"name", tr("Name")},
                                    {"status", tr("Status")},
                                    {"in_siting", tr("Inside its siting polygon")},
                                    {"notes", tr("Notes")},
                                    {"surveyed", tr("Surveyed on")},
                                    {"team", tr("Team")},
                                    {"order", tr("Stop")},
                                    {"type", tr("Type")},
                                    {"lon", tr("Longitude")},
                                    {"lat", tr("Latitude")},
                                    {"range_m", tr("Range (m)")},
                                    {"setback_m", tr("Setback (m)")},
                                    {"clear_m", tr("Nearest building (m)")},
                                    {"room_m", tr("Room to move (m)")}};
  Xml aliases{"aliases"};
  for (const auto& [field, caption] : captions) {
    aliases.add({"alias", {{"field", field}, {"name", caption}}});
  }
  return aliases;
}

}  // namespace

std::string layerStyle(const StyleSubject& subject) {
  if (subject.kind == LayerKind::unserved) return document("Symbology", {unservedRenderer()});
  if (subject.kind != LayerKind::stations) {
    return document("Symbology", {singleRenderer(symbolOf(subject))});
  }
  return document("LayerConfiguration|Symbology|Labeling|Fields",
                  {stationRenderer(subject), labels("station"),
                   stationDefaults(subject.crsCode, subject.lastNumber), stationTitle()});
}

std::string hiddenStyle() {
  const Xml flags =
      parentElement("flags", {textElement("Identifiable", "0"), textElement("Removable", "1"),
                              textElement("Searchable", "0")});
  return document("LayerConfiguration|Symbology",
                  {{"renderer-v2", {{"type", "nullSymbol"}}}, flags});
}

std::string fieldStyle(Shape hazardShape, const std::string& crsCode, int lastNumber) {
  const std::vector<Class> classes = statuses(hazardShape);
  Xml renderer = categoryRenderer("status", classes);
  // All rings are drawn first, so that none tints the marker of a neighbour.
  renderer.attributes.emplace_back("symbollevels", "1");
  // A station that is added in the field gets the least range and the largest setback of the
  // others.
  Xml defaults = stationDefaults(crsCode, lastNumber);
  defaults.add(defaultValue("range_m", R"(minimum("range_m"))"));
  defaults.add(defaultValue("setback_m", R"(maximum("setback_m"))"));
  const std::string isInside = fmt::format("distance($geometry, {}) <= 0.001", kSitingPolygon);
  defaults.add(defaultValue(
      "in_siting",
      fmt::format(R"(CASE WHEN "siting_wkt" IS NOT NULL THEN if({}, 'yes', 'NO') END)", isInside),
      /*onUpdate=*/true));
  // A soft constraint colours the field, and still lets the team save.
  const Xml constraint{"constraint",
                       {{"field", "in_siting"}, {"constraints", "4"}, {"exp_strength", "2"}}};
  const Xml rule{"constraint",
                 {{"field", "in_siting"},
                  {"exp", R"("siting_wkt" IS NULL OR )" + isInside},
                  {"desc", tr("The station is outside its siting polygon.")}}};

  Xml readOnly{"editable", {}, {{"field", {{"name", "in_siting"}, {"editable", "0"}}}}};
  for (const char* field : kMeasuredFields) {
    readOnly.add({"field", {{"name", field}, {"editable", "0"}}});
  }
  return document("LayerConfiguration|Symbology|Labeling|Fields|Forms",
                  {renderer, labels("name", 2.4), formWidgets(classes), formCaptions(), defaults,
                   readOnly, parentElement("constraints", {constraint}),
                   parentElement("constraintExpressions", {rule}), stationTitle()});
}

}  // namespace stationlayout::formats
