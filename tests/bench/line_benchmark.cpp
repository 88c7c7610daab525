// The line solver on up to a million keep-out intervals, given in random order.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <random>
#include <vector>

#include "stationlayout/line.h"

namespace stationlayout {
namespace {

/// Millimetres: a building every 100 m on average, and a range that leaves a few gaps.
constexpr Length kSpacing = 100'000;
constexpr Length kRange = 100'000;

std::vector<Interval> randomKeepOut(Length count) {
  std::mt19937_64 engine(1);
  std::uniform_int_distribution<Length> begin(0, count * kSpacing);
  std::uniform_int_distribution<Length> size(10'000, 80'000);
  std::vector<Interval> keepOut(count);
  for (Interval& interval : keepOut) {
    interval.begin = begin(engine);
    interval.end = interval.begin + size(engine);
  }
  return keepOut;
}

void openLine(benchmark::State& state) {
  const Length count = state.range(0);
  const std::vector<Interval> keepOut = randomKeepOut(count);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(coverLine({0, count * kSpacing}, keepOut, kRange));
  }
  state.SetComplexityN(count);
}

/// With a range that leaves no gap, since a loop with a gap is solved as an open line.
void closedLine(benchmark::State& state) {
  const Length count = state.range(0);
  const std::vector<Interval> keepOut = randomKeepOut(count);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(coverLoop(count * kSpacing, keepOut, 5 * kRange));
  }
  state.SetComplexityN(count);
}

void upToAMillion(benchmark::internal::Benchmark* runs) {
  runs->RangeMultiplier(10)->Range(1'000, 1'000'000);
  runs->Unit(benchmark::kMillisecond)->Complexity(benchmark::oNLogN);
}

BENCHMARK(openLine)->Apply(upToAMillion);
BENCHMARK(closedLine)->Apply(upToAMillion);

}  // namespace
}  // namespace stationlayout

BENCHMARK_MAIN();
