#include "formats/qml.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "formats/palette.h"
#include "formats/text.h"

namespace stationlayout::formats::qml {
namespace {

using engine::plain;

/// A renderer's entries name their symbols by the position in this list.
Xml symbolsOf(const std::vector<Class>& classes) {
  Xml symbols{"symbols"};
  for (const Class& entry : classes) {
    symbols.add(entry.symbol);
    symbols.children.back().attributes.emplace_back("name",
                                                    std::to_string(symbols.children.size() - 1));
  }
  return symbols;
}

}  // namespace

Colour::Colour(const char* hex, double opacity) {
  const auto [red, green, blue] = palette::channelsOf(hex);
  text = fmt::format("{},{},{},{}", red, green, blue, std::lround(255 * opacity));
}

Xml option(const std::string& name, const std::string& value, const char* type) {
  return {"Option", {{"name", name}, {"type", type}, {"value", value}}};
}

Xml options(const std::string& name, std::vector<Xml> members, const char* type) {
  return {"Option", {{"name", name}, {"type", type}}, std::move(members)};
}

Xml symbolLayer(const char* kind, const Xml::Attributes& settings) {
  Xml map = options("", {});
  for (const auto& [name, value] : settings) map.add(option(name, value));
  return {"layer", {{"class", kind}}, {map}};
}

Xml symbol(const char* type, std::vector<Xml> layers) {
  return {"symbol", {{"type", type}}, std::move(layers)};
}

Xml markerLayer(const char* shape, const Colour& colour, double size, const Pen& outline) {
  return symbolLayer("SimpleMarker", {{"name", shape},
                                      {"color", colour.text},
                                      {"size", plain(size)},
                                      {"joinstyle", "round"},
                                      {"outline_color", outline.colour.text},
                                      {"outline_width", plain(outline.width)}});
}

Xml seriesMarker(std::size_t index, double scale) {
  // The sizes make the shapes look equally heavy. The square is kept for existing stations.
  constexpr std::array<std::pair<const char*, double>, 4> kShapes = {
      {{"circle", 2.8}, {"triangle", 3.4}, {"diamond", 3.6}, {"star", 4.4}}};
  const auto& [shape, size] = kShapes[index % kShapes.size()];
  return symbol("marker", {markerLayer(shape, palette::seriesColour(index), scale * size)});
}

Xml fill(const Colour& inside, const Pen& outline) {
  return symbol("fill",
                {symbolLayer("SimpleFill", {{"color", inside.text},
                                            {"outline_color", outline.colour.text},
                                            {"outline_style", outline.width > 0 ? "solid" : "no"},
                                            {"joinstyle", "round"},
                                            {"outline_width", plain(outline.width)}})});
}

Xml line(const Pen& pen) {
  return symbol("line", {symbolLayer("SimpleLine", {{"line_color", pen.colour.text},
                                                    {"line_width", plain(pen.width)},
                                                    {"capstyle", "round"},
                                                    {"joinstyle", "round"}})});
}

Xml hazardFill() { return fill({palette::kHazard, 0.25}, {palette::kHazard, 0.4}); }

Xml sitingFill() { return fill({palette::kSiting, 0.45}, {palette::kSiting, 0.3}); }

Xml singleRenderer(Xml symbol) {
  return {"renderer-v2", {{"type", "singleSymbol"}}, {symbolsOf({{.symbol = std::move(symbol)}})}};
}

Xml ruleRenderer(const std::vector<Class>& rules) {
  Xml list{"rules"};
  for (const Class& rule : rules) {
    const std::string index = std::to_string(list.children.size());
    list.add({"rule", {{"filter", rule.selector}, {"label", rule.label}, {"symbol", index}}});
  }
  return {"renderer-v2", {{"type", "RuleRenderer"}}, {list, symbolsOf(rules)}};
}

Xml categoryRenderer(const char* field, const std::vector<Class>& categories) {
  Xml list{"categories"};
  for (const Class& entry : categories) {
    const std::string index = std::to_string(list.children.size());
    list.add({"category", {{"value", entry.selector}, {"label", entry.label}, {"symbol", index}}});
  }
  return {"renderer-v2",
          {{"type", "categorizedSymbol"}, {"attr", field}},
          {list, symbolsOf(categories)}};
}

Xml labels(const char* field, double distance) {
  const Xml halo{"text-buffer",
                 {{"bufferDraw", "1"},
                  {"bufferSize", "0.7"},
                  {"bufferSizeUnits", "MM"},
                  {"bufferColor", kWhite.text},
                  {"bufferNoFill", "1"},
                  {"bufferJoinStyle", "128"}}};
  // A weight of 75 is bold only in Qt 5. `forcedBold` is for the versions of QGIS on Qt 6.
  const Xml text{"text-style",
                 {{"fieldName", field},
                  {"isExpression", "0"},
                  {"fontSize", "8"},
                  {"fontSizeUnit", "Point"},
                  {"fontWeight", "75"},
                  {"forcedBold", "1"},
                  {"textColor", Colour(palette::kInk).text}},
                 {halo}};
  const Xml placement{"placement",
                      {{"dist", plain(distance)}, {"distUnits", "MM"}, {"priority", "5"}}};
  return {"labeling", {{"type", "simple"}}, {parentElement("settings", {text, placement})}};
}

Xml lineLabels(const char* field) {
  constexpr const char* kParallel = "2";
  constexpr const char* kOnTheLine = "9";
  Xml labeling = labels(field);
  Xml& settings = labeling.children.front();
  settings.children.back().attributes = {
      {"placement", kParallel}, {"placementFlags", kOnTheLine}, {"priority", "3"}};
  settings.add({"rendering", {{"mergeLines", "1"}, {"obstacle", "0"}, {"drawLabels", "1"}}});
  return labeling;
}

std::string document(const char* categories, std::vector<Xml> parts) {
  const bool labelled = std::ranges::find(parts, "labeling", &Xml::tag) != parts.end();
  return documentOf({"qgis",
                     {{"version", "3.22.0"},
                      {"styleCategories", categories},
                      {"labelsEnabled", labelled ? "1" : "0"}},
                     std::move(parts)});
}

}  // namespace stationlayout::formats::qml
