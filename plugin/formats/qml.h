// The parts of a QGIS style (QML) that the layers, the field form and the printed maps share.
//
// Only what differs from QGIS's defaults is written, and settings are `Option` maps, which QGIS
// reads from 3.18 on. Sizes and widths are in millimetres.
#pragma once

#include <string>
#include <vector>

#include "formats/xml.h"

namespace stationlayout::formats::qml {

/// "#rrggbb" and how opaque it is, from 0 to 1.
struct Colour {
  Colour(const char* hex, double opacity = 1);

  /// "red,green,blue,alpha".
  std::string text;
};
inline const Colour kWhite("#ffffff");
inline const Colour kClear("#000000", 0);

struct Pen {
  Colour colour;
  double width = 0;
};
inline const Pen kNoOutline{kClear};

/// An `Option` with a value, and one that holds others. In a list, they have no name.
Xml option(const std::string& name, const std::string& value, const char* type = "QString");
Xml options(const std::string& name, std::vector<Xml> members, const char* type = "Map");

/// `kind` is QGIS's class for it: "SimpleMarker".
Xml symbolLayer(const char* kind, const Xml::Attributes& settings);
/// `type` is "marker", "line" or "fill". `layers` go from the bottom.
Xml symbol(const char* type, std::vector<Xml> layers);

Xml markerLayer(const char* shape, const Colour& colour, double size,
                const Pen& outline = {kWhite, 0.3});
/// The marker of the `index`th station type or team. Neighbours differ in shape and in colour.
Xml seriesMarker(std::size_t index, double scale = 1);
Xml fill(const Colour& inside, const Pen& outline);
Xml line(const Pen& pen);
Xml hazardFill();
Xml sitingFill();

/// One entry of a legend. `selector` is a rule's filter or a category's value.
struct Class {
  std::string selector;
  std::string label;
  Xml symbol;
};

Xml singleRenderer(Xml symbol);
Xml ruleRenderer(const std::vector<Class>& rules);
/// A category without a value takes all other values.
Xml categoryRenderer(const char* field, const std::vector<Class>& categories);

/// Labels each feature with its value of `field`, which is shown as it is and never evaluated.
Xml labels(const char* field, double distance = 1.6);
/// The same along lines, as for the names of streets.
Xml lineLabels(const char* field);

/// `categories` are the sides of a layer that the style replaces: "Symbology|Labeling".
std::string document(const char* categories, std::vector<Xml> parts);

}  // namespace stationlayout::formats::qml
