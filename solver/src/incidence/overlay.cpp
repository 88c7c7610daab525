#include "incidence/overlay.h"

#include <map>
#include <utility>

#include "model/demand_model.h"
#include "run/parallel.h"

namespace stationlayout {
namespace {

constexpr double kSliver = 10 * kTolerance;
/// A box is halved until this few edges cross it. Edges that coincide never part, so it is halved
/// at most `kMostCuts` times.
constexpr std::size_t kFewEdges = 48;
constexpr int kMostCuts = 17;
/// The boxes after this many cuts are worked on side by side.
constexpr int kCutsBeforeThreads = 4;

/// One polygon, or what lies in a box of it.
struct Figure {
  Polygon polygon;
  /// Negative for ground to be covered.
  int post = -1;
  /// The ground's weight for each square metre.
  double density = 0;
};

/// The weight of the ground that each set of posts reaches.
using Faces = std::map<std::vector<int>, double>;

struct Cell {
  Box box;
  int cuts = 0;
  /// Those whose outline crosses the box.
  std::vector<Figure> figures;
  /// Of those that hold all of it.
  std::vector<int> posts;
  double density = 0;
  /// The edges of `figures` that do not run along the box's sides.
  std::size_t edges = 0;

  void take(Figure figure) {
    std::size_t crossing = 0;
    forEachEdge(figure.polygon, [&](Point from, Point to) {
      const Point middle = 0.5 * (from + to);
      crossing += from != to && box.min.x < middle.x && middle.x < box.max.x &&
                          box.min.y < middle.y && middle.y < box.max.y
                      ? 1
                      : 0;
    });
    edges += crossing;
    if (crossing > 0) return figures.push_back(std::move(figure));
    if (areaOf(figure.polygon) < box.width() * box.height() / 2) return;
    if (figure.post >= 0) posts.push_back(figure.post);
    density += figure.density;
  }

  bool hasGround() const {
    return density > 0 || std::ranges::any_of(figures, [](const Figure& f) { return f.post < 0; });
  }

  Cell half(bool above) const {
    const auto [axis, at] = Cut::halving(box);
    Cell side{.box = box, .cuts = cuts + 1, .posts = posts, .density = density};
    (above ? side.box.min : side.box.max).*axis = at;
    for (const Figure& figure : figures) {
      Figure part{.post = figure.post, .density = figure.density};
      for (const Ring& ring : figure.polygon.rings) {
        Ring clipped = clip(ring, axis, at, above);
        // The shell stays first, even if nothing is left of it.
        if (clipped.size() > 2 || part.polygon.rings.empty())
          part.polygon.rings.push_back(std::move(clipped));
      }
      side.take(std::move(part));
    }
    return side;
  }
};

struct Edge {
  Point low;
  Point high;
  std::size_t figure;

  double xAt(double y) const { return low.x + (y - low.y) / (high.y - low.y) * (high.x - low.x); }
};

/// The northings between which no edge ends, and no two cross.
std::vector<double> levelsOf(std::span<const Edge> edges, const Box& box) {
  std::vector<double> levels{box.min.y, box.max.y};
  for (std::size_t i = 0; i < edges.size(); ++i) {
    levels.insert(levels.end(), {edges[i].low.y, edges[i].high.y});
    for (const Edge& other : edges.first(i)) {
      const double south = std::max(edges[i].low.y, other.low.y);
      const double north = std::min(edges[i].high.y, other.high.y);
      if (south >= north) continue;
      const double below = edges[i].xAt(south) - other.xAt(south);
      const double above = edges[i].xAt(north) - other.xAt(north);
      if (below * above < 0 && std::abs(below - above) > kSliver)
        levels.push_back(south + below / (below - above) * (north - south));
    }
  }
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

/// Between two levels the edges cut the box into trapezoids, whose area is their width at half
/// their height, times that height.
void addTrapezoids(const Cell& cell, Faces& faces) {
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < cell.figures.size(); ++i) {
    forEachEdge(cell.figures[i].polygon, [&](Point from, Point to) {
      if (from.y != to.y) edges.push_back(from.y < to.y ? Edge{from, to, i} : Edge{to, from, i});
    });
  }
  std::map<std::vector<bool>, double> areaInside;
  const std::vector<double> levels = levelsOf(edges, cell.box);
  std::vector<std::pair<double, std::size_t>> crossings;
  for (std::size_t level = 1; level < levels.size(); ++level) {
    const double height = levels[level] - levels[level - 1];
    if (height < kSliver) continue;
    const double y = levels[level] - height / 2;
    crossings.clear();
    for (const Edge& edge : edges) {
      if (edge.low.y < y && y < edge.high.y) crossings.emplace_back(edge.xAt(y), edge.figure);
    }
    std::ranges::sort(crossings);
    std::vector<bool> isInside(cell.figures.size());
    double west = cell.box.min.x;
    for (const auto& [east, figure] : crossings) {
      if (east - west >= kSliver) areaInside[isInside] += (east - west) * height;
      isInside[figure].flip();
      west = east;
    }
    if (cell.box.max.x - west >= kSliver) areaInside[isInside] += (cell.box.max.x - west) * height;
  }

  for (const auto& [isInside, area] : areaInside) {
    std::vector<int> posts = cell.posts;
    double density = cell.density;
    for (std::size_t i = 0; i < isInside.size(); ++i) {
      if (!isInside[i]) continue;
      if (cell.figures[i].post >= 0) posts.push_back(cell.figures[i].post);
      density += cell.figures[i].density;
    }
    std::ranges::sort(posts);
    posts.erase(std::unique(posts.begin(), posts.end()), posts.end());
    if (density > 0 && !posts.empty()) faces[posts] += density * area;
  }
}

/// Calls `visit` for each part that has ground, once it has few edges or has been cut `cuts` times.
template <typename Visit>
void divide(const Cell& cell, int cuts, Watch& watch, const Visit& visit) {
  if (!cell.hasGround()) return;
  watch.throwIfCancelled();
  if (cell.edges <= kFewEdges || cell.cuts >= cuts) return visit(cell);
  for (const bool above : {false, true}) divide(cell.half(above), cuts, watch, visit);
}

Cell wholeSite(const Site& site, std::span<const std::size_t> usable) {
  std::vector<Figure> figures;
  for (int post = 0; post < std::ssize(usable); ++post) {
    for (const Polygon& polygon : (*site.serviceAreas)[usable[post]])
      figures.push_back({polygon, post});
  }
  for (const Demand& demand : site.demand) {
    if (!isPoint(demand))
      figures.push_back({demand.place, -1, demand.weight / areaOf(demand.place)});
  }
  for (std::size_t i = 0; site.demand.empty() && i < site.area.size(); ++i)
    figures.push_back({site.area[i], -1, 1});
  Cell cell;
  for (const Figure& figure : figures) cell.box.include(boundsOf(figure.polygon).grown(1));
  for (Figure& figure : figures) cell.take(std::move(figure));
  return cell;
}

void addPoints(const Site& site, std::span<const std::size_t> usable, Incidence& incidence,
               Watch& watch) {
  const Box bounds = boundsOf(site.area);
  Buckets points(bounds, std::max(bounds.width(), bounds.height()) / 128);
  for (const Demand& demand : site.demand) {
    if (!isPoint(demand) || demand.weight == 0) continue;
    points.insert(pointOf(demand), static_cast<int>(incidence.weights.size()));
    incidence.weights.push_back(demand.weight);
  }
  parallelFor(usable.size(), [&](std::size_t post) {
    watch.throwIfCancelled();
    const Outline outline((*site.serviceAreas)[usable[post]]);
    if (outline.edges().empty()) return;
    points.forEachIn(outline.bounds().grown(kTolerance), [&](int target, Point point) {
      if (outline.encloses(point) || outline.passesThrough(point))
        incidence.reached[post].push_back(target);
    });
    std::ranges::sort(incidence.reached[post]);
  });
}

}  // namespace

Incidence overlayServiceAreas(const Site& site, std::span<const std::size_t> usable, Watch& watch) {
  std::vector<Cell> cells;
  divide(wholeSite(site, usable), kCutsBeforeThreads, watch,
         [&](const Cell& cell) { cells.push_back(cell); });
  std::vector<Faces> facesOfCell(cells.size());
  parallelFor(cells.size(), [&](std::size_t i) {
    divide(std::exchange(cells[i], {}), kMostCuts, watch,
           [&](const Cell& cell) { addTrapezoids(cell, facesOfCell[i]); });
  });

  Incidence incidence = incidenceOf(Lists(usable.size()), {});
  for (const Faces& faces : facesOfCell) {
    for (const auto& [posts, weight] : faces) {
      for (const int post : posts)
        incidence.reached[post].push_back(static_cast<int>(incidence.weights.size()));
      incidence.weights.push_back(weight);
    }
  }
  if (std::ranges::any_of(site.demand, isPoint)) addPoints(site, usable, incidence, watch);
  mergeTwins(incidence);
  return incidence;
}

}  // namespace stationlayout
