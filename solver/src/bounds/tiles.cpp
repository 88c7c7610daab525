#include "bounds/tiles.h"

#include <algorithm>
#include <utility>

namespace stationlayout::bounds {
namespace {

constexpr Tile<std::int32_t> kEmptyTile{};

void raise(std::int32_t* values, const std::int32_t* to) {
  for (int x = 0; x < kTileSide; ++x) values[x] = std::max(values[x], to[x]);
}

}  // namespace

std::array<TilePlace, 9> placesAround(TilePlace place) {
  std::array<TilePlace, 9> places;
  for (int i = 0; i < 9; ++i) places[i] = {place.row + i / 3 - 1, place.column + i % 3 - 1};
  return places;
}

TileSet::TileSet(std::vector<TilePlace> places)
    : places_(std::move(places)), neighbours_(places_.size()) {
  for (std::size_t tile = 0; tile < size(); ++tile) {
    std::ranges::transform(placesAround(places_[tile]), neighbours_[tile].begin(),
                           [&](TilePlace place) { return find(place); });
  }
}

std::optional<std::size_t> TileSet::find(TilePlace place) const {
  const auto found = std::ranges::lower_bound(places_, place);
  if (found == places_.end() || *found != place) return {};
  return found - places_.begin();
}

Surroundings TileSet::around(std::size_t tile, const Field<std::int32_t>& field) const {
  Surroundings tiles;
  std::ranges::transform(neighbours_[tile], tiles.begin(),
                         [&](auto other) { return other ? &field[*other] : &kEmptyTile; });
  return tiles;
}

Stencil Stencil::reachedFrom(const Box& box, Metric metric, double range) {
  Stencil stencil{.radius = floorToCell(range) + 1};
  for (int x = -stencil.radius; x <= stencil.radius; ++x) {
    Column column{x, stencil.radius + 1, -stencil.radius - 1};
    for (int y = -stencil.radius; y <= stencil.radius; ++y) {
      const Point point{1.0 * x, 1.0 * y};
      if (metric.length(point - box.nearestTo(point)) > range) continue;
      column.low = std::min(column.low, y);
      column.high = y;
    }
    if (column.low <= column.high) stencil.columns.push_back(column);
  }
  std::ranges::sort(stencil.columns, {}, [](const Column& c) { return c.high - c.low; });
  return stencil;
}

Stencil Stencil::mirrored() const {
  Stencil mirror = *this;
  for (Column& column : mirror.columns) column = {-column.x, -column.high, -column.low};
  return mirror;
}

int Stencil::size() const {
  int size = 0;
  for (const Column& column : columns) size += column.high - column.low + 1;
  return size;
}

Tile<std::int32_t> largestUnder(const Stencil& stencil, const Surroundings& tiles) {
  Tile<std::int32_t> largest{};
  for (std::ptrdiff_t y = 0; y < kTileSide; ++y) {
    // The largest of each lattice column over the rows from `low` to `high`, which only widen.
    std::array<std::int32_t, std::size_t{3} * kTileSide> band{};
    const auto include = [&](int rise) {
      const std::ptrdiff_t row = kTileSide + y + rise;
      for (std::ptrdiff_t part = 0; part < 3; ++part) {
        raise(&band[part * kTileSide],
              &(*tiles[row / kTileSide * 3 + part])[row % kTileSide * kTileSide]);
      }
    };
    int low = stencil.columns.front().low;
    int high = low - 1;
    for (const Stencil::Column& column : stencil.columns) {
      while (low > column.low) include(--low);
      while (high < column.high) include(++high);
      raise(&largest[y * kTileSide], &band[kTileSide + column.x]);
    }
  }
  return largest;
}

}  // namespace stationlayout::bounds
