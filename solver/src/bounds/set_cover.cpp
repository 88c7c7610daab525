#include "bounds/set_cover.h"

#include <algorithm>
#include <set>

#include "run/parallel.h"

namespace stationlayout::bounds {
namespace {

Box boxOf(TilePlace place, const Grid& lattice) {
  return Grid{lattice.origin, kTileSide * lattice.cellSize}.boxOf(
      {place.row, place.column, place.column + 1});
}

/// Cells of positions jut out of a patch, and without a margin would bring in three more tiles. It
/// is a hair under two steps, so that rounding keeps the points on the patch's lower sides.
Grid withMargin(const Grid& lattice) {
  const double margin = 2 * lattice.cellSize - kTolerance / 2;
  return {lattice.origin - Point{margin, margin}, lattice.cellSize};
}

/// Requires no negative row or column.
std::set<TilePlace> placesOf(const CellSet& points) {
  std::set<TilePlace> places;
  for (const CellRun& run : points.runs()) {
    for (CellIndex column = run.begin / kTileSide; column * kTileSide < run.end; ++column) {
      places.insert({run.row / kTileSide, column});
    }
  }
  return places;
}

Tile<std::uint8_t> needsIn(TilePlace place, const CellSet& points, const Grid& lattice,
                           const LeastNeed& needs) {
  const LeastNeed near = needs.within(boxOf(place, lattice).grown(kSlack));
  const CellIndex left = place.column * kTileSide;
  Tile<std::uint8_t> tile{};
  for (int y = 0; y < kTileSide; ++y) {
    const CellIndex row = place.row * kTileSide + y;
    for (const CellRun& run : points.rowFrom(row, left)) {
      if (run.begin >= left + kTileSide) break;
      for (int x = std::max(0, run.begin - left); x < std::min(kTileSide, run.end - left); ++x) {
        tile[y * kTileSide + x] = near.at(lattice.toMetres({1.0 * (left + x), 1.0 * row}));
      }
    }
  }
  return tile;
}

}  // namespace

SetCover::SetCover(const Patch& patch, const LeastNeed& needs, const PossiblePositions& positions,
                   int steps, Watch& watch)
    : positions_(positions),
      metric_(patch.traits.metric),
      lattice_(withMargin(latticeOver(patch, steps))),
      rangeInSteps_(patch.range / lattice_.cellSize) {
  const CellSet points = pointsInside(patch, lattice_);
  const std::set<TilePlace> withPoints = placesOf(points);
  std::set<TilePlace> nearby;
  for (const TilePlace place : withPoints) {
    for (const TilePlace other : placesAround(place)) nearby.insert(other);
  }
  std::erase_if(nearby, [&](TilePlace place) {
    if (withPoints.contains(place)) return false;
    watch.throwIfCancelled();
    return std::ranges::max(openParts(place, 1)) == 0;
  });
  tileSet_ = TileSet({nearby.begin(), nearby.end()});
  needs_.resize(tileSet_.size());
  parallelFor(tileSet_.size(), [&](std::size_t tile) {
    watch.throwIfCancelled();
    needs_[tile] = needsIn(tileSet_.place(tile), points, lattice_, needs);
  });
}

std::size_t SetCover::tilesFor(const Patch& patch, int steps) {
  const double side = kTileSide * patch.range / steps;
  return ceilToCell(areaOf(patch.polygons) / (side * side) +
                    perimeterOf(patch.polygons) / (2 * side));
}

double SetCover::worth(const Field<float>& weights) const {
  double total = 0;
  for (std::size_t tile = 0; tile < weights.size(); ++tile) {
    for (int cell = 0; cell < kTileCells; ++cell) {
      total += 1.0 * weights[tile][cell] * needs_[tile][cell];
    }
  }
  return total;
}

std::vector<std::uint8_t> SetCover::openParts(TilePlace place, int parts) const {
  const int side = kTileSide * parts;
  const Box box = boxOf(place, lattice_);
  const Grid fine{box.min, lattice_.cellSize / parts};
  const auto clamped = [&](CellIndex index) { return std::ptrdiff_t{std::clamp(index, 0, side)}; };
  const auto& [grid, cells] = positions_;
  const Box window = Box{grid.toCells(box.min), grid.toCells(box.max)}.grown(1);

  std::vector<std::uint8_t> open(static_cast<std::size_t>(side) * side);
  const CellIndex endRow = std::min(cells.endRow(), ceilToCell(window.max.y));
  for (CellIndex row = std::max(cells.beginRow(), floorToCell(window.min.y)); row < endRow; ++row) {
    for (const CellRun& run : cells.rowFrom(row, floorToCell(window.min.x))) {
      if (run.begin > window.max.x) break;
      const Point low = fine.toCells(grid.boxOf(run).min);
      const Point high = fine.toCells(grid.boxOf(run).max);
      const auto left = open.begin() + clamped(floorToCell(low.x));
      const auto right = open.begin() + clamped(ceilToCell(high.x));
      for (auto y = clamped(floorToCell(low.y)); y < clamped(ceilToCell(high.y)); ++y) {
        std::fill(left + y * side, right + y * side, 1);
      }
    }
  }
  return open;
}

Stencil SetCover::stencilOf(const Box& part) const {
  return Stencil::reachedFrom(part, metric_, rangeInSteps_);
}

}  // namespace stationlayout::bounds
