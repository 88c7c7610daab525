// The program `stationlayout`: the plugin's algorithms, without QGIS. See docs/program.md.
#include <fmt/format.h>
#include <gdal.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "algorithms/call.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/description.h"
#include "cli/hand_over.h"
#include "cli/help.h"
#include "cli/style.h"
#include "engine/jobs/messages.h"
#include "formats/version.h"

namespace stationlayout::cli {
namespace {

using namespace engine;

struct CommandLine {
  /// The algorithm, then its NAME=VALUE words.
  Words words;
  Words labels;
  Words handedOver;
  std::string styleFile;
  std::string styleKind;
  bool help = false;
  bool version = false;
  bool describe = false;
  bool json = false;
  bool events = false;
};

CommandLine parse(int count, char** words) {
  CommandLine line;
  CLI::App app;
  app.set_help_flag();
  app.add_flag("-h,--help", line.help);
  app.add_flag("--version", line.version);
  app.add_flag("--describe", line.describe);
  app.add_flag("--json", line.json);
  app.add_flag("--events", line.events);
  app.add_option("--label", line.labels)->allow_extra_args(false);
  app.add_option("--hand-over", line.handedOver)->allow_extra_args(false);
  app.add_option("--style", line.styleFile);
  app.add_option("--layer", line.styleKind);
  app.add_option("words", line.words);
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    throw Refusal(tr("%1. See stationlayout --help.", error.what()));
  }
  return line;
}

std::string run(const CommandLine& line, Console& console) {
  const algorithms::Algorithm algorithm = algorithmNamed(line.words.front());
  if (line.help) return helpOf(algorithm);
  algorithms::Arguments arguments =
      argumentsOf(algorithm, {line.words.begin() + 1, line.words.end()}, line.labels);
  const algorithms::Host host = handOver(line.handedOver, arguments);
  const auto values = algorithms::Call(algorithm, arguments, console, host).run().values;
  console.clearLine();
  if (line.json) return resultsOf(values, console.information(), console.warnings());
  std::string text;
  for (const auto& [name, value] : values) {
    if (!isNull(value)) text += fmt::format("{}: {}\n", name, textOf(value));
  }
  return text;
}

std::string answer(const CommandLine& line, Console& console) {
  if (line.version) return fmt::format("stationlayout {}\n", formats::pluginVersion());
  if (line.describe) return descriptionOfAll();
  if (line.help && line.words.empty()) return generalHelp();
  // What matters of GDAL's messages is put into our own.
  CPLSetErrorHandler(CPLQuietErrorHandler);
  GDALAllRegister();
  if (!line.styleFile.empty()) return styleOf(line.styleFile, line.styleKind);
  if (line.words.empty()) throw Refusal(tr("Name an algorithm. See stationlayout --help."));
  return run(line, console);
}

}  // namespace
}  // namespace stationlayout::cli

int main(int count, char** words) {
  using namespace stationlayout;
  constexpr int kInterrupted = 130;
  std::optional<cli::Console> console;
  try {
    const cli::CommandLine line = cli::parse(count, words);
    console.emplace(line.events);
    std::cout << answer(line, *console) << std::flush;
    return std::cout ? 0 : 1;
  } catch (...) {
    if (!console) console.emplace(false);
    console->fail(engine::explainCurrentException());
    return cli::Console::wasInterrupted() ? kInterrupted : 1;
  }
}
