#include "cli/help.h"

#include <fmt/format.h>

#include <sstream>

namespace stationlayout::cli {
namespace {

using algorithms::Parameter;

/// `term` at the left, and `text` wrapped beside it.
std::string entry(const std::string& term, const std::string& text, std::size_t indent = 24) {
  constexpr std::size_t kWidth = 79;
  std::string lines;
  std::string line = fmt::format("{:{}}", term.empty() ? "" : "  " + term, indent);
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() > indent && line.size() + 1 + word.size() > kWidth) {
      lines += line + '\n';
      line.assign(indent, ' ');
    }
    if (line.size() > indent) line += ' ';
    line += word;
  }
  return lines + line + '\n';
}

std::string entryOf(const Parameter& parameter) {
  std::string text = parameter.help;
  if (parameter.type == Parameter::Type::expression)
    text += " Here it is a number or a field: other expressions need QGIS.";
  if (!parameter.choices.empty())
    text += fmt::format(" One of: {}.", engine::join(parameter.choices));
  if (!engine::isNull(parameter.standard))
    text += fmt::format(" Default: {}.", engine::textOf(parameter.standard));
  if (parameter.type == Parameter::Type::sources) text += " Give it once for each.";
  if (parameter.required) text += " Required.";
  if (parameter.needsQgis) text += " It needs QGIS, so only the plugin writes it.";
  return entry(parameter.name, text);
}

}  // namespace

std::string generalHelp() {
  std::string help =
      "Usage: stationlayout ALGORITHM NAME=VALUE... [--json]\n\n"
      "Finds the fewest stations that cover an area, none too close to a building.\n\n"
      "  stationlayout place BUILDINGS=city.gpkg RANGE=200 SETBACK=20 PACKAGE=out.gpkg\n\n"
      "Algorithms:\n";
  for (const algorithms::Algorithm& algorithm : algorithms::all())
    help += entry(algorithm.id, algorithm.summary);
  return help + "\nOptions:\n" + entry("--json", "Print the results as JSON.") +
         entry("--help", "Print this or, after an algorithm, its parameters.") +
         entry("--version", "Print the version.") + "\nFor programs that call this one:\n" +
         entry("--describe", "Print every algorithm and parameter as JSON.") +
         entry("--events", "Write the log and the progress as lines of JSON.") +
         entry("--label NAME=TEXT",
               "Call the value of NAME so in messages, the package and the report.") +
         entry("--hand-over NAME",
               "Write the layer NAME first, and wait until the caller has stored it.") +
         entry("--style FILE", "Print the QGIS style for a layer that was written.") +
         entry("--layer KIND", "What that layer holds: stations, gaps and so on.") +
         "\nThe exit status is 0 on success, 1 on an error, and 130 after Ctrl-C.\n";
}

std::string helpOf(const algorithms::Algorithm& algorithm) {
  std::string help = fmt::format("Usage: stationlayout {} NAME=VALUE... [--json]\n", algorithm.id);
  std::istringstream paragraphs(algorithm.help);
  for (std::string text; std::getline(paragraphs, text);) help += '\n' + entry("", text, 0);
  for (const bool outputs : {false, true}) {
    help += outputs ? "\nOutputs, each a file, all optional:\n" : "\nInputs:\n";
    for (const Parameter& parameter : algorithm.parameters) {
      if (parameter.isOutput() == outputs) help += entryOf(parameter);
    }
  }
  if (!algorithm.figures.empty()) help += "\nResults:\n";
  for (const algorithms::Figure& figure : algorithm.figures)
    help += entry(figure.name, figure.title);
  return help;
}

}  // namespace stationlayout::cli
