#include "cli/hand_over.h"

#include <algorithm>
#include <iostream>

#include "cli/description.h"

namespace stationlayout::cli {

algorithms::Host handOver(const engine::Words& names, algorithms::Arguments& arguments) {
  std::map<std::string, formats::Destination> scratch;
  for (formats::Destination& sink : arguments.destinations) {
    if (!sink.isLayer || std::ranges::count(names, sink.name) == 0) continue;
    scratch[sink.name] = sink;
    sink.byProvider = true;
  }
  return {.writeSink = [scratch](const std::string& name, const formats::Table& table,
                                 const engine::MetricCrs& crs) {
    formats::Outputs file({scratch.at(name)}, {});
    file.addLayer(name, table, crs, {});
    std::string place = file.commit().at(name);
    std::cerr << eventOf("written", name);
    if (std::string answer; !std::getline(std::cin, answer) || engine::trimmed(answer) != "stored")
      throw Cancelled();
    return place;
  }};
}

}  // namespace stationlayout::cli
