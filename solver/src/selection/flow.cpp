#include "selection/flow.h"

#include <utility>

namespace stationlayout::selection {

Flow::Flow(const Lists& reached, std::vector<Units> weights)
    : reached_(&reached),
      links_(weights.size()),
      unserved_(std::move(weights)),
      waiting_(unserved_.size()),
      visits_(unserved_.size()) {}

std::optional<int> Flow::anySlotAt(int target, Random& random) const {
  const std::vector<Link>& links = links_[target];
  if (links.empty()) return {};
  return links[random.below(links.size())].slot;
}

void Flow::setUnserved(int target, Units weight) {
  served_ += std::exchange(unserved_[target], weight) - weight;
  weight > 0 && !links_[target].empty() ? waiting_.insert(target) : waiting_.erase(target);
}

int Flow::open(int post, Units capacity) {
  if (freeSlots_.empty()) {
    freeSlots_.push_back(static_cast<int>(slots_.size()));
    slots_.emplace_back();
  }
  const int index = freeSlots_.back();
  freeSlots_.pop_back();
  Slot& slot = slots_[index];
  slot.post = post;
  slot.capacity = slot.spare = capacity;
  slot.loads.clear();
  for (const int target : (*reached_)[post]) {
    links_[target].push_back({index, static_cast<int>(slot.loads.size())});
    const Units load = slot.loads.emplace_back(std::min(slot.spare, unserved_[target]));
    slot.spare -= load;
    setUnserved(target, unserved_[target] - load);
  }
  work_ += 4 * slot.loads.size();
  return index;
}

void Flow::close(int slot) {
  const std::vector<int>& targets = (*reached_)[slots_[slot].post];
  for (std::size_t place = 0; place < targets.size(); ++place) {
    const int target = targets[place];
    std::erase_if(links_[target], [&](const Link& link) { return link.slot == slot; });
    setUnserved(target, unserved_[target] + slots_[slot].loads[place]);
  }
  work_ += 4 * targets.size();
  freeSlots_.push_back(slot);
}

void Flow::saturate() {
  while (findLevels()) {
    // Backwards, because a target that is served leaves the set, and the last takes its place.
    for (std::size_t i = waiting_.items().size(); i-- > 0;) {
      const int target = waiting_.items()[i];
      setUnserved(target, unserved_[target] - offer(target, unserved_[target], 0));
    }
  }
}

/// A slot's level is how many others lie between it and a waiting target. Returns whether one with
/// capacity to spare was found.
bool Flow::findLevels() {
  ++visit_;
  queue_.clear();
  const auto visit = [&](int target, int level) {
    if (std::exchange(visits_[target], visit_) == visit_) return;
    for (const Link& link : links_[target]) {
      Slot& slot = slots_[link.slot];
      if (std::exchange(slot.visit, visit_) == visit_) continue;
      slot.level = level;
      slot.next = 0;
      queue_.push_back(link.slot);
    }
    work_ += 2 * links_[target].size();
  };
  for (const int target : waiting_.items()) visit(target, 0);
  bool found = false;
  // The queue grows meanwhile.
  for (std::size_t next = 0; next != queue_.size();) {
    const Slot& slot = slots_[queue_[next++]];
    found = found || slot.spare > 0;
    if (slot.spare > 0) continue;
    const std::vector<int>& targets = (*reached_)[slot.post];
    for (std::size_t place = 0; place < targets.size(); ++place) {
      if (slot.loads[place] > 0) visit(targets[place], slot.level + 1);
    }
    work_ += 2 * targets.size();
  }
  return found;
}

Units Flow::offer(int target, Units amount, int level) {
  Units left = amount;
  for (const auto [index, place] : links_[target]) {
    Slot& slot = slots_[index];
    if (left == 0 || slot.visit != visit_ || slot.level != level) continue;
    const Units taken = absorb(index, left);
    slot.loads[place] += taken;
    left -= taken;
  }
  work_ += 2 * links_[target].size();
  return amount - left;
}

/// Makes room for up to `amount`, and returns how much.
Units Flow::absorb(int slot, Units amount) {
  Slot& taker = slots_[slot];
  Units room = std::min(amount, taker.spare);
  taker.spare -= room;
  const std::vector<int>& targets = (*reached_)[taker.post];
  while (room < amount && taker.next < targets.size()) {
    Units& load = taker.loads[taker.next];
    if (load > 0) {
      const Units passed =
          offer(targets[taker.next], std::min(load, amount - room), taker.level + 1);
      load -= passed;
      room += passed;
    }
    if (room < amount) ++taker.next;
  }
  return room;
}

}  // namespace stationlayout::selection
