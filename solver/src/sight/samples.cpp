#include "sight/samples.h"

#include <algorithm>
#include <bit>

#include "model/site_model.h"
#include "raster/rasterize.h"
#include "sight/painter.h"

namespace stationlayout::sight {
namespace {

bool isPoint(const Demand& demand) { return demand.place.rings.front().size() < 3; }

bool isInside(const Polygon& polygon, Point p) {
  bool isOdd = false;
  forEachEdge(polygon, [&](Point a, Point b) {
    isOdd ^= (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) * (b.x - a.x) / (b.y - a.y);
  });
  return isOdd;
}

}  // namespace

Box Samples::boundsFor(const Site& site) {
  const Box area = boundsOf(site.area);
  if (site.demand.empty()) return area;
  Box demand;
  for (const Demand& part : site.demand) {
    if (isPoint(part)) continue;
    const Box box = boundsOf(part.place);
    demand.include(box.min);
    demand.include(box.max);
  }
  return demand.intersection(area.grown(2 * longestRange(site)));
}

Samples::Samples(const Site& site, const Coverage& coverage, double spacing, Watch& watch)
    : coverage_(coverage),
      bounds_(boundsFor(site)),
      pointIndex_(boundsOf(site.area), shortestRange(site) / 2) {
  std::vector<Bits> built;
  if (!bounds_.empty()) {
    // Off the round numbers on which made-up walls lie.
    grid_ = {bounds_.min - spacing * Point{0.382, 0.236}, spacing};
    const Point far = grid_.toCells(bounds_.max);
    columns_ = floorToCell(far.x / 8) + 1;
    rows_ = floorToCell(far.y / 8) + 1;
    present_.resize(static_cast<std::size_t>(columns_) * rows_);
    built.resize(present_.size());
    std::vector<GrownPolygon> footprints;
    footprints.reserve(site.footprints.size());
    for (const Footprint& footprint : site.footprints) footprints.push_back({&footprint.outline});
    forEachCellOf(footprints, watch, [&](std::size_t word, Bits bits) { built[word] |= bits; });
  }
  if (site.demand.empty()) {
    for (const Polygon& part : site.area) {
      forEachCellOf(std::vector<GrownPolygon>{{&part}}, watch,
                    [&](std::size_t word, Bits bits) { present_[word] |= bits & ~built[word]; });
    }
    for (const Bits bits : present_) total_ += std::popcount(bits);
  } else {
    addDemand(site, built, watch);
    addPoints(site);
  }
}

/// Calls `visit(word, bits)` for the samples in the figures, a part of one row at a time.
template <class Visit>
void Samples::forEachCellOf(std::span<const GrownPolygon> figures, Watch& watch,
                            const Visit& visit) const {
  const CellSet cells = rasterize(figures, Shape::circle, Marks::centres, grid_, bounds_, watch);
  for (const CellRun& run : cells.runs()) {
    if (run.row < 0 || run.row >= 8 * rows_) continue;
    const int end = std::min(run.end, 8 * columns_);
    for (int column = std::max(run.begin, 0); column < end; column = (column | 7) + 1) {
      const int count = std::min(end, (column | 7) + 1) - column;
      visit(static_cast<std::size_t>(run.row / 8) * columns_ + column / 8,
            ((Bits{1} << count) - 1) << (8 * (run.row % 8) + column % 8));
    }
  }
}

/// A polygon's weight lies on its open ground. One that has no sample there counts as a point.
void Samples::addDemand(const Site& site, const std::vector<Bits>& built, Watch& watch) {
  weights_.resize(64 * present_.size());
  for (const Demand& demand : site.demand) {
    watch.throwIfCancelled();
    total_ += demand.weight;
    std::vector<std::pair<std::size_t, Bits>> open;
    double count = 0;
    if (!isPoint(demand) && !present_.empty()) {
      forEachCellOf(std::vector<GrownPolygon>{{&demand.place}}, watch,
                    [&](std::size_t word, Bits bits) {
                      count += std::popcount(open.emplace_back(word, bits & ~built[word]).second);
                    });
    }
    if (count == 0) points_.push_back({boundsOf(demand.place).centre(), demand.weight});
    for (auto [word, bits] : open) {
      present_[word] |= bits;
      for (; bits != 0; bits &= bits - 1)
        weights_[64 * word + std::countr_zero(bits)] += static_cast<float>(demand.weight / count);
    }
  }
}

void Samples::addPoints(const Site& site) {
  // Neighbours share a word.
  const double band = shortestRange(site);
  std::ranges::stable_sort(points_, {}, [&](const DemandPoint& p) {
    return std::pair(floorToCell(p.point.y / band), p.point.x);
  });
  const std::size_t firstWord = present_.size();
  present_.resize(firstWord + (points_.size() + 63) / 64);
  weights_.resize(64 * present_.size());
  for (std::size_t i = 0; i < points_.size(); ++i) {
    present_[firstWord + i / 64] |= Bits{1} << (i % 64);
    weights_[64 * firstWord + i] = static_cast<float>(points_[i].weight);
    pointIndex_.insert(points_[i].point, static_cast<int>(i));
  }
  for (const Footprint& footprint : site.footprints) {
    pointIndex_.forEachIn(boundsOf(footprint.outline), [&](int i, Point point) {
      if (isInside(footprint.outline, point)) points_[i].isIndoors = true;
    });
  }
}

Point Samples::pointOf(std::size_t word, int bit) const {
  const std::size_t blocks = static_cast<std::size_t>(columns_) * rows_;
  if (word >= blocks) return points_[64 * (word - blocks) + bit].point;
  const std::size_t column = 8 * (word % columns_) + bit % 8;
  const std::size_t row = 8 * (word / columns_) + bit / 8;
  return grid_.toMetres({column + 0.5, row + 0.5});
}

double Samples::worthOf(std::size_t word, Bits bits) const {
  if (!hasWeights()) return std::popcount(bits);
  double worth = 0;
  for (; bits != 0; bits &= bits - 1) worth += weights_[64 * word + std::countr_zero(bits)];
  return worth;
}

const View& Samples::viewOf(const Reach& reach, Canvas& canvas) const {
  canvas.view.words.clear();
  canvas.view.masks.clear();
  coverage_.castShadows(reach, canvas.shadows);
  if (columns_ > 0) viewGround(reach, canvas);
  if (!points_.empty()) viewPoints(reach, canvas);
  return canvas.view;
}

void Samples::viewGround(const Reach& reach, Canvas& canvas) const {
  Box lit = canvas.shadows.lit;
  for (const double sign : {-1, 1})
    lit.include(Point{sign * reach.mount.blockedRange, sign * reach.mount.blockedRange});
  const Point low = grid_.toCells(reach.centre + lit.min);
  const Point high = grid_.toCells(reach.centre + lit.max);
  const int left = std::max(0, floorToCell(low.x / 8));
  const int bottom = std::max(0, floorToCell(low.y / 8));
  const int columns = std::min(columns_, floorToCell(high.x / 8) + 1) - left;
  const int rows = std::min(rows_, floorToCell(high.y / 8) + 1) - bottom;
  if (columns <= 0 || rows <= 0) return;

  const Point centre = grid_.toCells(reach.centre) - Point{8 * left + 0.5, 8 * bottom + 0.5};
  Painter painter(canvas.rows, 8 * columns, 8 * rows, centre, 1 / grid_.cellSize);
  painter.light(reach.range);
  for (const Shadow& shadow : canvas.shadows.all) painter.darken(shadow);
  if (reach.mount.blockedRange > 0) painter.light(reach.mount.blockedRange);

  painter.forEachLitBlock([&](int column, int row, Bits bits) {
    const auto word = static_cast<std::uint32_t>((bottom + row) * columns_ + left + column);
    if ((bits & present_[word]) == 0) return;
    canvas.view.words.push_back(word);
    canvas.view.masks.push_back(bits & present_[word]);
  });
}

void Samples::viewPoints(const Reach& reach, Canvas& canvas) const {
  canvas.points.clear();
  pointIndex_.forEachIn(Box::around(reach.centre, reach.range), [&](int i, Point point) {
    const Point offset = point - reach.centre;
    const auto hides = [&](const Shadow& shadow) { return shadow.holds(offset); };
    if (length(offset) <= reach.mount.blockedRange ||
        (length(offset) <= reach.range && !points_[i].isIndoors &&
         std::ranges::none_of(canvas.shadows.all, hides))) {
      canvas.points.push_back(i);
    }
  });
  std::ranges::sort(canvas.points);
  View& view = canvas.view;
  for (const int i : canvas.points) {
    const auto word = static_cast<std::uint32_t>(columns_ * rows_ + i / 64);
    if (view.words.empty() || view.words.back() != word) {
      view.words.push_back(word);
      view.masks.push_back(0);
    }
    view.masks.back() |= Bits{1} << (i % 64);
  }
}

}  // namespace stationlayout::sight
