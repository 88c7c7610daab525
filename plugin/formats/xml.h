// An XML document as a tree of values, for GPX, KML and QML.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace stationlayout::formats {

/// Attributes and `text` are plain text, and are escaped on writing.
struct Xml {
  using Attributes = std::vector<std::pair<std::string, std::string>>;

  std::string tag;
  Attributes attributes;
  std::vector<Xml> children;
  /// Only for an element without children.
  std::string text;

  void add(Xml child) { children.push_back(std::move(child)); }
};

inline Xml textElement(std::string tag, std::string text) {
  return {.tag = std::move(tag), .text = std::move(text)};
}

inline Xml parentElement(std::string tag, std::vector<Xml> children) {
  return {.tag = std::move(tag), .children = std::move(children)};
}

/// In UTF-8, with its declaration.
std::string documentOf(const Xml& root);

}  // namespace stationlayout::formats
