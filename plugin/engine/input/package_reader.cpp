#include "engine/input/package_reader.h"

#include <algorithm>

#include "engine/input/files/address.h"
#include "engine/input/files/gdal_source.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {

PackageContents packageOf(const Source& stations) {
  if (!stations.table.empty() && stations.table != "stations") return {};
  const std::string& file = stations.file;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const Words layers = startOf(file, 6) == "SQLite" ? layerNamesOf(file) : Words();
  const auto open = [&](const std::string& name) -> SharedSource {
    Words notes;
    if (std::ranges::count(layers, name) == 0) return nullptr;
    return openWithGdal("STATIONS", file + "|layername=" + name, notes);
  };
  const SharedSource facts = open(kRunTable);
  if (!facts) return {};
  PackageContents package{.area = open("planned_area"),
                          .siting = open("siting"),
                          .coverage = open("coverage"),
                          .asSent = open(kAsSentLayer)};
  const auto noteNumber = [&](const Value& cell) {
    const double number = numberOf(cell).value_or(0);
    if (number > package.lastNumber && number <= 1e9) package.lastNumber = static_cast<int>(number);
  };
  facts->read({.wantsAttributes = true}, [&](const Source::Record& fact) {
    const auto text = [&](const char* name) {
      const auto column = findColumn(facts->columns, name);
      return column ? textOf(fact.attributes[*column]) : "";
    };
    if (text("section") == "parameter") package.parameters[text("name")] = text("value");
    if (text("section") == "source") package.sources[text("name")] = text("value");
    if (text("name") == "LAST_STATION") noteNumber(text("value"));
  });
  // A filter may hide the highest from the caller.
  if (const SharedSource all = open("stations"); all && findColumn(all->columns, "station")) {
    all->read({.formula = {"STATIONS", "station"}},
              [&](const Source::Record& station) { noteNumber(station.computed); });
  }
  return package;
}

}  // namespace stationlayout::engine
