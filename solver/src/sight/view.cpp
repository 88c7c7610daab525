#include "sight/view.h"

// Highway includes this file once more for each instruction set. Most of them count bits in one
// step.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sight/view.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stationlayout::sight::HWY_NAMESPACE {

std::int64_t countBits(const View& view, const Bits* wanted, const Bits* flips) {
  std::int64_t count = 0;
  for (std::size_t i = 0; i < view.words.size(); ++i) {
    const std::uint32_t word = view.words[i];
    count += static_cast<std::int64_t>(hwy::PopCount(view.masks[i] & (wanted[word] ^ flips[word])));
  }
  return count;
}

}  // namespace stationlayout::sight::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stationlayout::sight {

HWY_EXPORT(countBits);

std::int64_t countWanted(const View& view, const Bits* wanted, const Bits* flips) {
  return HWY_DYNAMIC_DISPATCH(countBits)(view, wanted, flips);
}

}  // namespace stationlayout::sight
#endif
