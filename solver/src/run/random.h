// Random numbers that are the same on every platform, which the standard distributions are not.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace stationlayout {

/// SplitMix64 (Steele, Lea and Flood, 2014).
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }
  /// From 0 up to, but not including, `bound`, which is below 2^32.
  std::size_t below(std::size_t bound) { return ((next() >> 32) * bound) >> 32; }
  /// In [0, 1).
  double share() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  /// About exponential, with a mean near 1. It needs no logarithm, whose rounding differs between
  /// platforms.
  double exponential() {
    const std::uint64_t bits = next();
    return 0.67 * (std::countl_zero(bits) + static_cast<double>(bits & 0xffff) * 0x1p-16);
  }

 private:
  std::uint64_t state_;
};

}  // namespace stationlayout
