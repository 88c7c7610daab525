#include "paper/candidate_set.h"

#include <iterator>
#include <tuple>

namespace stationlayout::paper {
namespace {

/// Adds the ends of each stretch, and the multiples of `pitch` between them.
void mark(std::span<const Interval> stretches, Length y, Length pitch, std::vector<Spot>& spots) {
  for (const Interval stretch : stretches) {
    const Spot first{stretch.begin, y};
    if (spots.empty() || spots.back() != first) spots.push_back(first);
    for (Length x = (stretch.begin / pitch + 1) * pitch; x < stretch.end; x += pitch) {
      spots.push_back({x, y});
    }
    spots.push_back({stretch.end, y});
  }
}

/// Z0, and the part of Z1 that lies on vertical edges.
std::vector<Spot> onLatticeLines(const LegalRows& ground, Length range, Watch& watch) {
  std::vector<Spot> spots;
  for (Length line = 0; line < ground.area.y.end + range; line += range) {
    watch.throwIfCancelled();
    const Length y = std::min(line, ground.area.y.end);
    mark(ground.along(y), y, range, spots);
  }
  return spots;
}

/// The rest of Z1: every vertex is the end of a horizontal edge.
std::vector<Spot> onHorizontalEdges(const LegalRows& ground, Length range, Watch& watch) {
  std::vector<Spot> spots;
  for (std::size_t row = 0; row <= ground.rows.size(); ++row) {
    watch.throwIfCancelled();
    const Length y = std::min(ground.heightOf(row).begin, ground.area.y.end);
    mark(ground.edgesBelow(row), y, range, spots);
  }
  return spots;
}

}  // namespace

std::vector<Spot> candidateSet(const LegalRows& ground, Length range, Watch& watch) {
  const std::vector<Spot> lattice = onLatticeLines(ground, range, watch);
  const std::vector<Spot> edges = onHorizontalEdges(ground, range, watch);
  std::vector<Spot> candidates;
  candidates.reserve(lattice.size() + edges.size());
  std::ranges::set_union(lattice, edges, std::back_inserter(candidates),
                         [](Spot a, Spot b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
  return candidates;
}

}  // namespace stationlayout::paper
