#include "engine/geometry/box_index.h"

#include <algorithm>
#include <numeric>

namespace stationlayout::engine {
namespace {

constexpr std::size_t kBoxesPerTree = 1 << 17;
constexpr std::size_t kNodeCapacity = 10;

std::size_t numberAt(const void* item) { return *static_cast<const std::size_t*>(item); }

void search(GEOSSTRtree* tree, const geos::Geometry& window, std::vector<std::size_t>& found) {
  const auto keep = [](void* item, void* list) {
    static_cast<std::vector<std::size_t>*>(list)->push_back(numberAt(item));
  };
  GEOSSTRtree_query_r(geos::context(), tree, window.get(), keep, &found);
}

}  // namespace

BoxIndex::BoxIndex(std::size_t count, const std::function<Box(std::size_t)>& boxAt,
                   const Tasks& tasks)
    : numbers_(count), trees_((count + kBoxesPerTree - 1) / kBoxesPerTree) {
  std::iota(numbers_.begin(), numbers_.end(), 0);
  tasks.forEach(trees_.size(), 1, [&](std::size_t tree) {
    trees_[tree].reset(GEOSSTRtree_create_r(geos::context(), kNodeCapacity));
    const std::size_t end = std::min(count, (tree + 1) * kBoxesPerTree);
    for (std::size_t i = tree * kBoxesPerTree; i < end; ++i) {
      const geos::Geometry box = geos::from(boxAt(i));
      GEOSSTRtree_insert_r(geos::context(), trees_[tree].get(), box.get(), &numbers_[i]);
    }
    // The first search builds the tree; later ones only read it.
    std::vector<std::size_t> ignored;
    search(trees_[tree].get(), geos::from(Box::around({}, 1)), ignored);
  });
}

std::vector<std::size_t> BoxIndex::meeting(const Box& box) const {
  std::vector<std::size_t> found;
  const geos::Geometry window = geos::from(box);
  for (const auto& tree : trees_) search(tree.get(), window, found);
  std::sort(found.begin(), found.end());
  return found;
}

double BoxIndex::leastDistance(Point p,
                               const std::function<double(std::size_t)>& distanceTo) const {
  struct Search {
    const std::function<double(std::size_t)>& distanceTo;
    double least = kInfinity;
  } search{distanceTo};
  const auto measure = [](const void* a, const void* b, double* distance, void* data) {
    auto& search = *static_cast<Search*>(data);
    *distance = search.distanceTo(numberAt(a == data ? b : a));
    search.least = std::min(search.least, *distance);
    return 1;
  };
  const geos::Geometry place = geos::from(Box{p, p});
  for (const auto& tree : trees_) {
    GEOSSTRtree_nearest_generic_r(geos::context(), tree.get(), &search, place.get(), measure,
                                  &search);
  }
  return search.least;
}

}  // namespace stationlayout::engine
