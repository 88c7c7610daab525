// Races on purpose, to show that ThreadSanitizer sees through `parallelFor`.
#include <cstddef>

#include "run/parallel.h"

int main() {
  std::size_t sum = 0;
  stationlayout::parallelFor(2, [&sum](std::size_t index) { sum += index + 1; });
  return 0;
}
