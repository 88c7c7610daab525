#include "engine/input/station.h"

#include <fmt/format.h>

#include <algorithm>

namespace stationlayout::engine {

std::string defaultName(int number, int highestNumber) {
  const std::size_t digits = std::max<std::size_t>(3, std::to_string(highestNumber).size());
  return fmt::format("S{:0{}}", number, digits);
}

}  // namespace stationlayout::engine
