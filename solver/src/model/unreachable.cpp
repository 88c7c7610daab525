#include "model/unreachable.h"

#include "model/need.h"
#include "run/parallel.h"

namespace stationlayout {
namespace {

/// Boxes narrower than this are below what rounding can tell apart.
bool isNegligible(const Box& box) { return std::max(box.width(), box.height()) < kTolerance; }

double toCorners(Metric metric, const Box& box) {
  return metric.length(box.farthestOffset(box.centre()));
}

/// The greatest distance from a point of `box` to `source`.
double farthestFrom(Metric metric, const Box& source, const Box& box) {
  return metric.length({std::max({0.0, source.min.x - box.min.x, box.max.x - source.max.x}),
                        std::max({0.0, source.min.y - box.min.y, box.max.y - source.max.y})});
}

double distanceTo(Metric metric, const Box& source, Point point) {
  return metric.length(source.nearestTo(point) - point);
}

/// Finds one tile's unreachable cells by cutting it until each part is settled.
class UnreachableFinder {
 public:
  UnreachableFinder(const SiteModel& model, const Piece& tile)
      : model_(model), metric_(model.coverage.metric()), grid_(needGrid(model)) {
    model.existing.appendNear(tile.box, existing_);
  }

  void collect(const Piece& piece, std::vector<CellRun>& runs) const {
    const Box& box = piece.box;
    const std::vector<Source> sources = sourcesNear(box.centre(), toCorners(metric_, box));
    if (anyReachesAll(sources, box)) return;
    const std::optional<Cut> cut = cutAlongGrid(box, grid_);
    const bool allUnreachable = sources.empty() && (piece.edges.empty() || !cut);
    if (cut && !allUnreachable) {
      model_.area.split(piece, *cut, box.min, [&](const Piece& side) {
        if (!anyReachesAll(sources, side.box)) collect(side, runs);
      });
    } else if (allUnreachable || holdsUnreachable(piece)) {
      appendCells(interiorInCells(box, grid_), runs);
    }
  }

 private:
  /// Ground farther than `limit` from `positions` is out of their reach, and ground within `proof`
  /// is in it. Ground between the two may count as either, so the cutting ends after finitely many
  /// steps.
  struct Source {
    Box positions;
    double limit;
    double proof;
  };

  /// For each type the positions nearest to `point`, and the existing stations: those that come
  /// within `slack` of reaching it.
  std::vector<Source> sourcesNear(Point point, double slack) const {
    std::vector<Source> sources;
    const auto sourceWith = [](double range, double reserve) {
      return Source{{}, range - reserve + kTolerance / 8, range - reserve / 2 + kTolerance / 4};
    };
    for (const Reach& reach : existing_) {
      Source source = sourceWith(reach.range, 0);
      source.positions = {reach.centre, reach.centre};
      if (metric_.length(reach.centre - point) <= source.limit + slack) sources.push_back(source);
    }
    for (std::size_t type = 0; type < model_.site.types.size(); ++type) {
      const double range = model_.site.types[type].range;
      Source source = sourceWith(range, model_.reserve(range));
      if (const auto nearest = model_.positions[type].nearest(point, source.limit + slack)) {
        source.positions = *nearest;
        sources.push_back(source);
      }
    }
    return sources;
  }

  bool anyReachesAll(const std::vector<Source>& sources, const Box& box) const {
    return std::ranges::any_of(sources, [&](const Source& source) {
      return farthestFrom(metric_, source.positions, box) <= source.proof;
    });
  }

  bool holdsUnreachable(const Piece& piece) const {
    const Point probe = piece.inner();
    const std::vector<Source> sources = sourcesNear(probe, 0);
    if (sources.empty()) return true;
    if (anyReachesAll(sources, piece.box) || isNegligible(piece.box)) return false;

    // Squares may abut exactly, which no amount of halving would show.
    const Source& source = sources.front();
    const std::optional<Cut> cut =
        model_.coverage.traits().isBox
            ? Cut::alongSideOf(source.positions.grown(source.limit), piece.box)
            : Cut::halving(piece.box);
    if (!cut) return false;
    bool found = false;
    model_.area.split(piece, *cut, piece.farFrom(metric_, source.positions.nearestTo(probe)),
                      [&](const Piece& side) { found = found || holdsUnreachable(side); });
    return found;
  }

  const SiteModel& model_;
  Metric metric_;

  Grid grid_;
  std::vector<Reach> existing_;
};

/// Branch and bound for the ground that lies farthest from a legal position.
class RemotenessFinder {
 public:
  RemotenessFinder(const SiteModel& model, const Positions& positions, const Piece& tile,
                   double known, Watch& watch)
      : model_(model),
        metric_(model.coverage.metric()),
        positions_(positions),
        watch_(watch),
        greatest_(known) {
    model.existing.appendNear(tile.box, existing_);
  }

  /// The true distance exceeds `greatest` by at most this.
  static double precision(const SiteModel& model, double greatest) {
    return std::max(model.raster.grid.cellSize / 16, 5e-4 * greatest);
  }
  double greatest() const { return greatest_; }

  void search(const Piece& piece, int depthLeft) {
    const Box& box = piece.box;
    if (existingReach(box) || positions_.fill(box)) return;
    watch_.throwIfCancelled();
    const Point probe = piece.inner();
    const Box nearest = *positions_.nearest(probe);
    if (!existingReach({probe, probe})) {
      greatest_ = std::max(greatest_, distanceTo(metric_, nearest, probe));
    }
    const double slack = precision(model_, greatest_);
    if (depthLeft == 0 || farthestFrom(metric_, nearest, box) <= greatest_ + slack ||
        2 * toCorners(metric_, box) < slack) {
      return;
    }
    model_.area.split(piece, Cut::halving(box), piece.farFrom(metric_, nearest.nearestTo(probe)),
                      [&](const Piece& side) { search(side, depthLeft - 1); });
  }

 private:
  bool existingReach(const Box& box) const {
    return std::ranges::any_of(existing_, [&](const Reach& reach) {
      return model_.coverage.holdsAll({reach.centre, reach.range + kTolerance}, box);
    });
  }

  const SiteModel& model_;
  Metric metric_;
  const Positions& positions_;
  Watch& watch_;
  double greatest_;
  std::vector<Reach> existing_;
};

}  // namespace

CellSet unreachableCells(const SiteModel& model, Watch& watch) {
  const std::vector<Piece>& tiles = model.area.tiles();
  std::vector<std::vector<CellRun>> runsOfTile(tiles.size());
  parallelFor(tiles.size(), [&](std::size_t i) {
    watch.throwIfCancelled();
    if (!tiles[i].points.empty()) return;
    UnreachableFinder(model, tiles[i]).collect(tiles[i], runsOfTile[i]);
    normalise(runsOfTile[i]);
  });
  return joined(runsOfTile);
}

std::optional<double> neededRange(const SiteModel& model, Watch& watch) {
  const auto& types = model.site.types;
  const Positions& positions =
      model.positions[std::ranges::min_element(types, {}, &StationType::setback) - types.begin()];
  if (positions.empty()) return {};

  // A shallow pass finds a distance against which the deep one drops most tiles at once.
  const std::vector<Piece>& tiles = model.area.tiles();
  double greatest = 0;
  for (const int depth : {2, 64}) {
    std::vector<double> ofTile(tiles.size());
    parallelFor(tiles.size(), [&](std::size_t i) {
      RemotenessFinder finder(model, positions, tiles[i], greatest, watch);
      finder.search(tiles[i], depth);
      ofTile[i] = finder.greatest();
    });
    for (const double distance : ofTile) greatest = std::max(greatest, distance);
  }
  if (greatest == 0) return 0;
  greatest += RemotenessFinder::precision(model, greatest);
  return std::ceil(100 * (greatest + model.reserve(2 * greatest))) / 100;
}

}  // namespace stationlayout
