#include "search/construction.h"

#include "model/draft_layout.h"

namespace stationlayout::search {
namespace {

/// Where the separation leaves a gap no free position, it gets a station of the fallback layout,
/// which pushes others out. Fallback stations never crowd each other, so each comes in at most once
/// and stays; and together they meet the need, so one is always left for a gap.
std::vector<Station> closeGaps(const Problem& problem, DraftLayout& draft, Watch& watch) {
  const auto refuse = [](Point at) { return Error({Error::Cause::noLayoutWithSeparation}, at); };
  if (problem.attainable.conflict) throw refuse(*problem.attainable.conflict);

  std::vector<Station> unused = problem.attainable.fallback;
  while (const std::optional<Point> gap = draft.nextGap(problem.need())) {
    watch.throwIfCancelled();
    if (const std::optional<Station> free = draft.optionsFor(*gap).free) {
      draft.add(*free);
      continue;
    }
    const auto next = std::ranges::find_if(unused, [&](const Station& station) {
      const Reach reach{station.position, problem.rangeOf(station.type) + 2 * kTolerance};
      return problem.coverage().holds(reach, *gap);
    });
    if (next == unused.end()) throw refuse(*gap);
    draft.add(*next);
    unused.erase(next);
  }
  return draft.stations();
}

}  // namespace

std::vector<Station> construct(const Problem& problem, std::span<const Point> lattice,
                               Watch& watch) {
  const SiteModel& model = problem.model;
  const std::size_t type = problem.types().front();
  DraftLayout draft(model);
  for (const Point point : lattice) {
    watch.throwIfCancelled();
    const auto legal = model.positions[type].nearest(point, problem.rangeOf(type));
    if (!legal) continue;
    const Point position = legal->nearestTo(point);
    if (model.existing.countReaching(model.coverage, position, 0) < model.site.redundancy &&
        draft.crowding(position).empty()) {
      draft.add({position, type});
    }
  }
  return closeGaps(problem, draft, watch);
}

std::vector<Station> complete(const Problem& problem, std::span<const Station> stations,
                              Watch& watch) {
  DraftLayout draft(problem.model);
  for (const Station& station : stations) draft.add(station);
  return closeGaps(problem, draft, watch);
}

}  // namespace stationlayout::search
