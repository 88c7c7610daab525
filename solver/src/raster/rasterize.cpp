#include "raster/rasterize.h"

#include <array>
#include <utility>
#include <vector>

#include "run/parallel.h"

namespace stationlayout {
namespace {

constexpr CellIndex kBandRows = 128;

/// The stretch of x that something takes up within a horizontal strip.
struct Extent {
  double low = kInfinity;
  double high = -kInfinity;

  void include(double x, double spread) {
    low = std::min(low, x - spread);
    high = std::max(high, x + spread);
  }
};

struct Strip {
  double bottom;
  double top;
};

/// An edge grown by a disc or a square, in cell units. It is convex, so it meets a strip in one
/// stretch, whose ends lie on its outline.
class GrownEdge {
 public:
  GrownEdge(Point a, Point b, double growth, Shape shape)
      : low_(a.y <= b.y ? a : b), high_(a.y <= b.y ? b : a), growth_(growth), shape_(shape) {
    const Point along = high_ - low_;
    if (along.y > 0) {
      slope_ = along.x / along.y;
      side_ = growth / length(along) * Point{along.y, -along.x};
    }
  }

  Extent within(Strip strip) const {
    Extent extent;
    if (shape_ == Shape::square || growth_ == 0) {
      includeEdge(extent, {}, {strip.bottom - growth_, strip.top + growth_}, growth_);
      return extent;
    }
    includeDisc(extent, low_, strip);
    includeDisc(extent, high_, strip);
    includeEdge(extent, side_, strip, 0);
    includeEdge(extent, -1 * side_, strip, 0);
    return extent;
  }

 private:
  void includeDisc(Extent& extent, Point centre, Strip strip) const {
    const double rise = std::max({0.0, strip.bottom - centre.y, centre.y - strip.top});
    if (rise < growth_) extent.include(centre.x, std::sqrt(growth_ * growth_ - rise * rise));
  }

  void includeEdge(Extent& extent, Point shift, Strip strip, double spread) const {
    const Point low = low_ + shift;
    const Point high = high_ + shift;
    if (low.y > strip.top || high.y < strip.bottom) return;
    extent.include(low.y >= strip.bottom ? low.x : low.x + (strip.bottom - low.y) * slope_, spread);
    extent.include(high.y <= strip.top ? high.x : low.x + (strip.top - low.y) * slope_, spread);
  }

  Point low_;
  Point high_;
  double growth_;
  Shape shape_;
  double slope_ = 0;
  Point side_;
};

/// `kBandRows` rows of the result.
class Band {
 public:
  Band(CellIndex beginRow, Shape shape, Marks marks, const Grid& grid)
      : beginRow_(beginRow), shape_(shape), marks_(marks), grid_(grid) {}

  void draw(const GrownPolygon& figure) {
    const double growth = figure.growth / grid_.cellSize;
    crossings_.clear();
    forEachEdge(*figure.polygon, [&](Point from, Point to) {
      const Point a = grid_.toCells(from);
      const Point b = grid_.toCells(to);
      drawEdge(a, b, growth);
      if (marks_ != Marks::outline) addCrossings(a, b);
    });
    std::ranges::sort(crossings_);
    for (std::size_t i = 0; i + 1 < crossings_.size(); i += 2) {
      markCentres(crossings_[i].first, {crossings_[i].second, crossings_[i + 1].second});
    }
  }

  std::vector<CellRun> finish() {
    std::vector<CellRun> runs;
    for (std::vector<CellRun>& row : rows_) {
      normalise(row);
      runs.insert(runs.end(), row.begin(), row.end());
    }
    return runs;
  }

 private:
  std::pair<CellIndex, CellIndex> withinBand(CellIndex begin, CellIndex end) const {
    return {std::max(begin, beginRow_), std::min(end, beginRow_ + kBandRows)};
  }

  void drawEdge(Point a, Point b, double growth) {
    const auto [begin, end] = withinBand(floorToCell(std::min(a.y, b.y) - growth),
                                         ceilToCell(std::max(a.y, b.y) + growth));
    if (begin >= end) return;
    const GrownEdge edge(a, b, growth, shape_);
    for (CellIndex row = begin; row < end; ++row) {
      if (marks_ == Marks::centres) {
        markCentres(row, edge.within({row + 0.5, row + 0.5}));
      } else {
        const Extent extent = edge.within({1.0 * row, row + 1.0});
        mark({row, floorToCell(extent.low), ceilToCell(extent.high)});
      }
    }
  }

  /// Where the edge crosses the rows' centre lines. It owns its lower end and not its upper one, so
  /// every row is crossed an even number of times.
  void addCrossings(Point a, Point b) {
    const auto [begin, end] =
        withinBand(ceilToCell(std::min(a.y, b.y) - 0.5), ceilToCell(std::max(a.y, b.y) - 0.5));
    for (CellIndex row = begin; row < end; ++row) {
      crossings_.emplace_back(row, a.x + (row + 0.5 - a.y) / (b.y - a.y) * (b.x - a.x));
    }
  }

  void markCentres(CellIndex row, Extent extent) {
    mark({row, ceilToCell(extent.low - 0.5), ceilToCell(extent.high - 0.5)});
  }

  /// Neighbouring edges overlap, so joining a run to the last one saves most of the sorting.
  void mark(CellRun run) {
    if (run.begin >= run.end) return;
    std::vector<CellRun>& row = rows_[run.row - beginRow_];
    while (!row.empty() && row.back().begin <= run.end && run.begin <= row.back().end) {
      run = {run.row, std::min(run.begin, row.back().begin), std::max(run.end, row.back().end)};
      row.pop_back();
    }
    row.push_back(run);
  }

  CellIndex beginRow_;
  Shape shape_;
  Marks marks_;
  Grid grid_;
  std::array<std::vector<CellRun>, kBandRows> rows_;
  std::vector<std::pair<CellIndex, double>> crossings_;
};

}  // namespace

CellSet rasterize(std::span<const GrownPolygon> figures, Shape shape, Marks marks, const Grid& grid,
                  const Box& window, Watch& watch) {
  constexpr std::size_t kFiguresPerPoll = 4096;
  const CellIndex firstRow = floorToCell(grid.toCells(window.min).y);
  const auto bandOf = [&](Point p) {
    return static_cast<std::size_t>(floorToCell(grid.toCells(p).y) - firstRow) / kBandRows;
  };

  std::vector<std::vector<const GrownPolygon*>> figuresOfBand(bandOf(window.max) + 1);
  for (std::size_t i = 0; i < figures.size(); ++i) {
    if (i % kFiguresPerPoll == 0) watch.throwIfCancelled();
    const Box bounds =
        boundsOf(*figures[i].polygon).grown(figures[i].growth + grid.cellSize).intersection(window);
    if (bounds.empty()) continue;
    for (std::size_t band = bandOf(bounds.min); band <= bandOf(bounds.max); ++band) {
      figuresOfBand[band].push_back(&figures[i]);
    }
  }

  std::vector<std::vector<CellRun>> runsOfBand(figuresOfBand.size());
  parallelFor(figuresOfBand.size(), [&](std::size_t index) {
    const auto& members = figuresOfBand[index];
    if (members.empty()) return;
    Band band(firstRow + static_cast<CellIndex>(index) * kBandRows, shape, marks, grid);
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (i % kFiguresPerPoll == 0) watch.throwIfCancelled();
      band.draw(*members[i]);
    }
    runsOfBand[index] = band.finish();
  });

  std::vector<CellRun> runs;
  for (const auto& band : runsOfBand) runs.insert(runs.end(), band.begin(), band.end());
  return CellSet(std::move(runs));
}

}  // namespace stationlayout
