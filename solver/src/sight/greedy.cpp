#include "sight/greedy.h"

#include <algorithm>

namespace stationlayout::sight {

Greedy::Greedy(const Terms& terms)
    : terms_(terms), tally_(tallyOfExisting(terms.site, terms.samples)) {
  for (std::size_t i = 0; i < terms.views.size(); ++i) {
    // A view's worth bounds its gain, also under a redundancy.
    const double bound = (terms.site.redundancy > 1 ? 4 : 1) * tally_.gainOf(terms.views[i]);
    if (bound > 0) queue_.emplace(bound / terms.site.types[terms.posts.all()[i].type].cost, i);
  }
}

void Greedy::extend(double goal, std::size_t most, double leastGain, Watch& watch) {
  const Site& site = terms_.site;
  for (std::size_t step = 0; !queue_.empty() && share() < goal && stations_.size() < most; ++step) {
    if (step % 1024 == 0) watch.throwIfCancelled();
    const std::size_t index = queue_.top().second;
    queue_.pop();
    const Station& post = terms_.posts.all()[index];
    const double gain = tally_.gainOf(terms_.views[index]);
    if (gain <= leastGain) continue;
    if (const double value = gain / site.types[post.type].cost;
        !queue_.empty() && value < queue_.top().first) {
      queue_.emplace(value, index);
      continue;
    }
    const auto isNear = [&](Point other) {
      return length(other - post.position) < site.separation + 2 * site.tolerance;
    };
    if (site.redundancy > 1 &&
        (std::ranges::any_of(stations_, isNear, &Station::position) ||
         std::ranges::any_of(site.existing, isNear, &ExistingStation::position))) {
      continue;
    }
    tally_.add(terms_.views[index]);
    stations_.push_back(post);
  }
}

}  // namespace stationlayout::sight
