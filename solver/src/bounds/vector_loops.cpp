#include "bounds/vector_loops.h"

#include <algorithm>
#include <bit>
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
  const Index margin = marginFor(radius);
  const Index stride = strideFor(radius);
  std::fill_n(table, stride, 0);
  // Row by row, as the table is larger than the fastest cache.
  for (Index row = kTileSide - radius; row < 2 * Index{kTileSide} + radius; ++row) {
    for (Index across = 0; across < 3; ++across) {
      const Tile<std::int32_t>& tile = *tiles[row / kTileSide * 3 + across];
      const std::int32_t* cells = &tile[row % kTileSide * kTileSide];
      const Index end = across == 2 ? margin : kTileSide;
      for (Index x = across == 0 ? kTileSide - margin : 0; x < end; x += hn::Lanes(d)) {
        hn::Store(hn::Add(hn::Load(d, table), hn::LoadU(d, cells + x)), d, table + stride);
        table += hn::Lanes(d);
      }
    }
  }
}

/// The lower left cell of the first of the blocks.
constexpr Index firstCell(Blocks blocks) {
  const Index block = std::countr_zero(blocks);
  return block / 4 * 4 * kTileSide + block % 4 * 16;
}

void sumColumns(const std::int32_t* table, int radius, const Stencil& stencil, std::int32_t* sums,
                Blocks blocks) {
  const Integers d;
  const Index stride = strideFor(radius);
  for (; blocks != 0; blocks &= blocks - 1) {
    const Index first = firstCell(blocks);
    for (Index cell = first; cell < first + 16; cell += hn::Lanes(d)) {
      const std::int32_t* centre =
          table + (radius + cell / kTileSide) * stride + marginFor(radius) + cell % kTileSide;
      auto sum0 = hn::Zero(d), sum1 = sum0, sum2 = sum0, sum3 = sum0;
      for (const Stencil::Column& column : stencil.columns) {
        const std::int32_t* top = centre + (column.high + 1) * stride + column.x;
        const std::int32_t* foot = centre + column.low * stride + column.x;
        sum0 = hn::Add(sum0, hn::Sub(hn::LoadU(d, top), hn::LoadU(d, foot)));
        sum1 = hn::Add(sum1, hn::Sub(hn::LoadU(d, top + stride), hn::LoadU(d, foot + stride)));
        top += 2 * stride;
        foot += 2 * stride;
        sum2 = hn::Add(sum2, hn::Sub(hn::LoadU(d, top), hn::LoadU(d, foot)));
        sum3 = hn::Add(sum3, hn::Sub(hn::LoadU(d, top + stride), hn::LoadU(d, foot + stride)));
      }
      hn::StoreU(sum0, d, sums + cell);
      hn::StoreU(sum1, d, sums + cell + kTileSide);
      hn::StoreU(sum2, d, sums + cell + 2 * Index{kTileSide});
      hn::StoreU(sum3, d, sums + cell + 3 * Index{kTileSide});
    }
  }
}

void applyStep(const Step& step, const std::int32_t* sums, const std::uint8_t* targets,
               float* values, std::int32_t* output, Blocks blocks) {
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
  for (; blocks != 0; blocks &= blocks - 1) {
    for (Index inBlock = 0; inBlock < 64; inBlock += hn::Lanes(d)) {
      const Index i = firstCell(blocks) + inBlock / 16 * kTileSide + inBlock % 16;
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
}

}  // namespace HWY_NAMESPACE
}  // namespace stationlayout::bounds
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stationlayout::bounds {

HWY_EXPORT(fillTable);
HWY_EXPORT(sumColumns);
HWY_EXPORT(applyStep);

Blocks blocksInUse(const Tile<std::uint8_t>& tile) {
  Blocks blocks = 0;
  for (int cell = 0; cell < kTileCells; ++cell) {
    if (tile[cell] != 0) blocks |= Blocks{1} << (cell / kTileSide / 4 * 4 + cell % kTileSide / 16);
  }
  return blocks;
}

StencilSums::StencilSums(const Surroundings& tiles, int radius)
    : radius_(radius),
      table_(hwy::AllocateAligned<std::int32_t>(HWY_NAMESPACE::strideFor(radius) *
                                                (kTileSide + 2 * radius + 1))) {
  if (!table_) throw std::bad_alloc();
  HWY_DYNAMIC_DISPATCH(fillTable)(tiles, radius, table_.get());
}

void StencilSums::sumUnder(const Stencil& stencil, Tile<std::int32_t>& sums, Blocks blocks) const {
  HWY_DYNAMIC_DISPATCH(sumColumns)(table_.get(), radius_, stencil, sums.data(), blocks);
}

void Step::apply(const Tile<std::int32_t>& sums, const Tile<std::uint8_t>& targets,
                 Tile<float>& values, Tile<std::int32_t>& output, Blocks blocks) const {
  HWY_DYNAMIC_DISPATCH(applyStep)(*this, sums.data(), targets.data(), values.data(), output.data(),
                                  blocks);
}

}  // namespace stationlayout::bounds
#endif
