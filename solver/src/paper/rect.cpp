#include "paper/rect.h"

namespace stationlayout::paper {

void Remainder::subtract(const Rect& taken) {
  // Downwards, so that the pieces added at the end are not looked at again.
  for (std::size_t i = pieces_.size(); i-- > 0;) {
    const Rect piece = pieces_[i];
    const Rect hole = piece.within(taken);
    if (!hole.hasArea()) continue;
    pieces_[i] = pieces_.back();
    pieces_.pop_back();
    for (const Rect& rest :
         {Rect{piece.x, {piece.y.begin, hole.y.begin}}, Rect{piece.x, {hole.y.end, piece.y.end}},
          Rect{{piece.x.begin, hole.x.begin}, hole.y}, Rect{{hole.x.end, piece.x.end}, hole.y}}) {
      if (rest.hasArea()) pieces_.push_back(rest);
    }
  }
}

Tiling::Tiling(const Rect& area, Length side)
    : area_(area),
      side_(side),
      columns_((sizeOf(area.x) + side - 1) / side),
      rows_((sizeOf(area.y) + side - 1) / side) {}

Rect Tiling::operator[](std::size_t tile) const {
  const Length x = area_.x.begin + static_cast<Length>(tile) % columns_ * side_;
  const Length y = area_.y.begin + static_cast<Length>(tile) / columns_ * side_;
  return Rect{{x, x + side_}, {y, y + side_}}.within(area_);
}

}  // namespace stationlayout::paper
