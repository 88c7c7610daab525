// The samples that a station reaches, 64 to a word.
#pragma once

#include <cstdint>
#include <vector>

namespace stationlayout::sight {

using Bits = std::uint64_t;

/// Only the words that have a bit set.
struct View {
  std::vector<std::uint32_t> words;
  std::vector<Bits> masks;
};

/// The bits of the view that are set in `wanted ^ flips`, which are arrays by word. This is the
/// search's inner loop.
std::int64_t countWanted(const View& view, const Bits* wanted, const Bits* flips);

}  // namespace stationlayout::sight
