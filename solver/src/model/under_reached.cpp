#include "model/under_reached.h"

#include <array>
#include <utility>

#include "model/need.h"
#include "run/parallel.h"

namespace stationlayout {
namespace {

bool isFree(Point position, std::span<const Station> taken, double separation) {
  return std::ranges::all_of(taken, [&](const Station& other) {
    return squaredLength(other.position - position) >= separation * separation;
  });
}

/// How many separate stations reach all within `spread` of `point`, up to the redundancy.
int separateStations(const SiteModel& model, std::span<const Reach> existing, Point point,
                     double spread) {
  const Site& site = model.site;
  const auto given = static_cast<int>(std::ranges::count_if(existing, [&](const Reach& reach) {
    return model.coverage.metric().length(reach.centre - point) + spread <= reach.range;
  }));
  const int wanted = site.redundancy - given;

  // Nearly everywhere, the first few positions on offer are enough.
  std::vector<Station> options;
  std::vector<Station> taken;
  for (std::size_t type = 0; type < site.types.size() && std::ssize(taken) < wanted; ++type) {
    const double spacing = std::max(site.separation, site.types[type].range / 100) + kTolerance;
    model.positions[type].offer(point, site.types[type].range - spread, spacing, [&](Point p) {
      options.push_back({p, type});
      if (isFree(p, taken, site.separation)) taken.push_back({p, type});
      return std::ssize(taken) < wanted;
    });
  }
  auto most = std::ssize(taken);
  for (const Point direction : sweepDirections()) {
    if (most >= wanted || most == std::ssize(options)) break;
    most = std::max(most, std::ssize(pickSeparate(options, direction, site.separation, wanted)));
  }
  return std::min(given + static_cast<int>(most), site.redundancy);
}

void collect(const SiteModel& model, std::span<const Reach> existing, const Piece& piece,
             std::span<std::vector<CellRun>> runsOfLevel) {
  const Grid grid = needGrid(model);
  for (const Point point : piece.points) {
    const int count = separateStations(model, existing, point, 0);
    for (int level = std::max(count + 1, 2); level <= model.site.redundancy; ++level)
      runsOfLevel[level - 2].push_back(cellOf(point, grid));
  }
  if (!piece.points.empty()) return;
  const Point centre = piece.box.centre();
  const double spread = model.coverage.metric().length(piece.box.farthestOffset(centre));
  const int count = separateStations(model, existing, centre, spread);
  if (count == model.site.redundancy) return;
  const std::optional<Cut> cut = cutAlongGrid(piece.box, grid);
  if (cut &&
      (!piece.edges.empty() || separateStations(model, existing, centre, -spread) != count)) {
    model.area.split(piece, *cut, piece.box.min,
                     [&](const Piece& side) { collect(model, existing, side, runsOfLevel); });
    return;
  }
  for (int level = std::max(count + 1, 2); level <= model.site.redundancy; ++level) {
    appendCells(interiorInCells(piece.box, grid), runsOfLevel[level - 2]);
  }
}

}  // namespace

std::span<const Point> sweepDirections() {
  static constexpr std::array<Point, 8> kDirections{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  return kDirections;
}

std::vector<Station> pickSeparate(std::span<const Station> options, Point direction,
                                  double separation, int count) {
  std::vector<Station> taken;
  while (std::ssize(taken) < count) {
    const Station* rearmost = nullptr;
    double least = kInfinity;
    for (const Station& option : options) {
      const double along = option.position.x * direction.x + option.position.y * direction.y;
      if (along >= least || !isFree(option.position, taken, separation)) continue;
      least = along;
      rearmost = &option;
    }
    if (rearmost == nullptr) break;
    taken.push_back(*rearmost);
  }
  return taken;
}

std::vector<CellSet> underReachedCells(const SiteModel& model, Watch& watch) {
  const auto levels = static_cast<std::size_t>(model.site.redundancy - 1);
  if (levels == 0) return {};
  const std::vector<Piece>& tiles = model.area.tiles();
  std::vector<std::vector<std::vector<CellRun>>> runsOfLevel(
      levels, std::vector<std::vector<CellRun>>(tiles.size()));
  parallelFor(tiles.size(), [&](std::size_t i) {
    watch.throwIfCancelled();
    std::vector<Reach> existing;
    model.existing.appendNear(tiles[i].box, existing);
    std::vector<std::vector<CellRun>> found(levels);
    collect(model, existing, tiles[i], found);
    for (std::size_t level = 0; level < levels; ++level) {
      normalise(found[level]);
      runsOfLevel[level][i] = std::move(found[level]);
    }
  });
  std::vector<CellSet> cells;
  cells.reserve(levels);
  for (const auto& runs : runsOfLevel) cells.push_back(joined(runs));
  return cells;
}

}  // namespace stationlayout
