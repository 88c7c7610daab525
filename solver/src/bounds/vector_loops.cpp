#include "bounds/vector_loops.h"

#include <cstddef>
#include <new>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bounds/vector_loops.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stationlayout::bounds {  // NOLINT(modernize-concat-nested-namespaces)
namespace HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Index = std::ptrdiff_t;
using Integers = hn::CappedTag<std::int32_t, 16>;

/// The table's columns on either side of the middle tile: whole vectors of any width.
constexpr Index marginFor(int radius) { return (Index{radius} + 15) / 16 * 16; }
constexpr Index strideFor(int radius) { return kTileSide + 2 * marginFor(radius); }

void fillTable(const Surroundings& tiles, int radius, std::int32_t* table) {
  const Integers d;
  const Index stride = strideFor(radius);
  for (Index x = 0; x < stride; x += hn::Lanes(d)) {
    const Index column = kTileSide - marginFor(radius) + x;
    auto sum = hn::Zero(d);
    std::int32_t* out = table + x;
    hn::Store(sum, d, out);
    for (Index row = kTileSide - radius; row < 2 * Index{kTileSide} + radius; ++row) {
      const Tile<std::int32_t>& tile = *tiles[row / kTileSide * 3 + column / kTileSide];
      sum = hn::Add(sum, hn::LoadU(d, &tile[row % kTileSide * kTileSide + column % kTileSide]));
      out += stride;
      hn::Store(sum, d, out);
    }
  }
}

void sumColumns(const std::int32_t* table, int radius, const Stencil& stencil, std::int32_t* sums) {
  const Integers d;
  const Index lanes = hn::Lanes(d);
  const Index stride = strideFor(radius);
  for (Index y = 0; y < kTileSide; ++y) {
    for (Index x = 0; x < kTileSide; x += 4 * lanes) {
      const std::int32_t* centre = table + (radius + y) * stride + marginFor(radius) + x;
      auto sum0 = hn::Zero(d), sum1 = sum0, sum2 = sum0, sum3 = sum0;
      for (const Stencil::Column& column : stencil.columns) {
        const std::int32_t* top = centre + (column.high + 1) * stride + column.x;
        const std::int32_t* foot = centre + column.low * stride + column.x;
        sum0 = hn::Add(sum0, hn::Sub(hn::LoadU(d, top), hn::LoadU(d, foot)));
        sum1 = hn::Add(sum1, hn::Sub(hn::LoadU(d, top + lanes), hn::LoadU(d, foot + lanes)));
        sum2 =
            hn::Add(sum2, hn::Sub(hn::LoadU(d, top + 2 * lanes), hn::LoadU(d, foot + 2 * lanes)));
        sum3 =
            hn::Add(sum3, hn::Sub(hn::LoadU(d, top + 3 * lanes), hn::LoadU(d, foot + 3 * lanes)));
      }
      std::int32_t* out = sums + y * kTileSide + x;
      hn::StoreU(sum0, d, out);
      hn::StoreU(sum1, d, out + lanes);
      hn::StoreU(sum2, d, out + 2 * lanes);
      hn::StoreU(sum3, d, out + 3 * lanes);
    }
  }
}

void applyStep(const Step& step, const std::int32_t* sums, const std::uint8_t* targets,
               float* values, std::int32_t* output) {
  const Integers integers;
  const hn::Rebind<float, Integers> d;
  const hn::Rebind<std::uint8_t, Integers> bytes;
  const auto one = hn::Set(d, 1);
  const auto half = hn::Set(d, 0.5F);
  const auto unit = hn::Set(d, kUnit);
  const auto rate = hn::Set(d, step.rate);
  const auto lead = hn::Set(d, step.lead);
  const auto least = hn::Set(d, step.least);
  const auto most = hn::Set(d, 16);
  for (Index i = 0; i < kTileCells; i += hn::Lanes(d)) {
    const auto target = hn::ConvertTo(d, hn::PromoteTo(integers, hn::LoadU(bytes, targets + i)));
    const auto sum = hn::ConvertTo(d, hn::LoadU(integers, sums + i));
    const auto excess = hn::Sub(hn::Div(sum, hn::Mul(unit, hn::Max(target, one))), one);
    const auto power = hn::Min(hn::Max(hn::Mul(rate, excess), hn::Neg(one)), one);
    const auto factor = hn::Add(one, hn::Mul(power, hn::Add(one, hn::Mul(half, power))));
    const auto before = hn::LoadU(d, values + i);
    const auto after =
        hn::Mul(hn::Min(target, one), hn::Min(hn::Max(hn::Mul(before, factor), least), most));
    const auto ahead = hn::Add(after, hn::Mul(lead, hn::Sub(after, before)));
    hn::StoreU(after, d, values + i);
    hn::StoreU(hn::ConvertTo(integers, hn::Mul(unit, ahead)), integers, output + i);
  }
}

}  // namespace HWY_NAMESPACE
}  // namespace stationlayout::bounds
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stationlayout::bounds {

HWY_EXPORT(fillTable);
HWY_EXPORT(sumColumns);
HWY_EXPORT(applyStep);

StencilSums::StencilSums(const Surroundings& tiles, int radius)
    : radius_(radius),
      table_(hwy::AllocateAligned<std::int32_t>(HWY_NAMESPACE::strideFor(radius) *
                                                (kTileSide + 2 * radius + 1))) {
  if (!table_) throw std::bad_alloc();
  HWY_DYNAMIC_DISPATCH(fillTable)(tiles, radius, table_.get());
}

void StencilSums::sumUnder(const Stencil& stencil, Tile<std::int32_t>& sums) const {
  HWY_DYNAMIC_DISPATCH(sumColumns)(table_.get(), radius_, stencil, sums.data());
}

void Step::apply(const Tile<std::int32_t>& sums, const Tile<std::uint8_t>& targets,
                 Tile<float>& values, Tile<std::int32_t>& output) const {
  HWY_DYNAMIC_DISPATCH(applyStep)(*this, sums.data(), targets.data(), values.data(), output.data());
}

}  // namespace stationlayout::bounds
#endif
