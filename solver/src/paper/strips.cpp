#include "paper/strips.h"

#include <utility>

namespace stationlayout::paper {
namespace {

/// As open intervals. Those at the border jut out of it, so that the border itself is blocked.
std::vector<Interval> keepOutOf(std::span<const Interval> legal, Interval span) {
  std::vector<Interval> keepOut = inExactlyOne(legal, {&span, 1});
  for (Interval& blocked : keepOut) {
    if (blocked.begin == span.begin) --blocked.begin;
    if (blocked.end == span.end) ++blocked.end;
  }
  return keepOut;
}

std::optional<ThickPlace> thickestPlace(const LegalRows& ground, Length range, Watch& watch) {
  const Interval span = ground.area.x;
  std::optional<ThickPlace> thickest;
  for (std::size_t row = 0; row < ground.rows.size(); ++row) {
    watch.throwIfCancelled();
    for (const Interval blocked : inExactlyOne(ground.rows[row], {&span, 1})) {
      const int legalEnds = (blocked.begin > span.begin ? 1 : 0) + (blocked.end < span.end ? 1 : 0);
      const Length length = sizeOf(blocked);
      if (length > legalEnds * range && (!thickest || length > thickest->length)) {
        thickest = {Rect{blocked, ground.heightOf(row)}.centre(), length, legalEnds < 2};
      }
    }
  }
  return thickest;
}

std::vector<Spot> coverRows(const LegalRows& ground, Length range, Watch& watch) {
  const Rect& area = ground.area;
  std::vector<Spot> stations;
  for (Length foot = 0; foot < area.y.end; foot += 2 * range) {
    watch.throwIfCancelled();
    const Length y = middleOf(common({foot, foot + 2 * range}, area.y));
    const LineLayout line = coverLine(area.x, keepOutOf(ground.along(y), area.x), range);
    for (const Length x : line.stations) stations.push_back({x, y});
  }
  return stations;
}

}  // namespace

StripCover coverByStrips(const LegalRows& ground, Length range, Watch& watch) {
  const LegalRows turned = ground.transposed(watch);
  StripCover cover{.westToEast = thickestPlace(ground, range, watch),
                   .southToNorth = thickestPlace(turned, range, watch)};
  if (!cover.westToEast) cover.stations = coverRows(ground, range, watch);
  if (cover.southToNorth) {
    std::swap(cover.southToNorth->middle.x, cover.southToNorth->middle.y);
    return cover;
  }
  std::vector<Spot> upright = coverRows(turned, range, watch);
  for (Spot& station : upright) std::swap(station.x, station.y);
  if (cover.westToEast || upright.size() < cover.stations.size()) cover.stations = upright;
  return cover;
}

}  // namespace stationlayout::paper
