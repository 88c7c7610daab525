#include "formats/xml.h"

#include "formats/text.h"

namespace stationlayout::formats {
namespace {

void append(std::string& document, const Xml& element, std::size_t depth) {
  document.append(depth, ' ') += '<' + element.tag;
  for (const auto& [name, value] : element.attributes) {
    document += fmt::format(R"( {}="{}")", name, escaped(value));
  }
  document += element.children.empty() ? '>' + escaped(element.text) : ">\n";
  for (const Xml& child : element.children) append(document, child, depth + 1);
  document.append(element.children.empty() ? 0 : depth, ' ') += "</" + element.tag + ">\n";
}

}  // namespace

std::string documentOf(const Xml& root) {
  std::string document = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  append(document, root, 0);
  return document;
}

}  // namespace stationlayout::formats
