#include "selection/service.h"

namespace stationlayout::selection {

Service::Service(const Offers& offers)
    : offers_(&offers),
      flow_(offers.reached, offers.weights),
      tally_(offers.reached, offers.weights),
      copies_(offers.posts.size()),
      slotOnCandidate_(offers.candidates, -1),
      uncovered_(offers.weights.size()) {
  for (int target = 0; target < std::ssize(offers.weights); ++target) uncovered_.insert(target);
  for (int post = offers.newPosts; post < std::ssize(offers.posts); ++post) open(post);
  saturate();
}

std::vector<int> Service::posts() const {
  std::vector<int> posts(members_.size());
  std::ranges::transform(members_, posts.begin(), &Member::post);
  return posts;
}

std::optional<int> Service::rivalOf(int post) const {
  const std::optional<std::size_t>& candidate = offers_->posts[post].candidate;
  if (!candidate || slotOnCandidate_[*candidate] < 0) return {};
  return memberInSlot_[slotOnCandidate_[*candidate]];
}

std::optional<int> Service::anyMemberAt(int target, Random& random) const {
  const std::optional<int> slot = flow_.anySlotAt(target, random);
  if (!slot || memberInSlot_[*slot] < 0) return {};
  return memberInSlot_[*slot];
}

int Service::open(int post) {
  for (const int target : offers_->reached[post]) {
    if (uncovered_.contains(target)) reachedWeight_ += offers_->weights[target];
    uncovered_.erase(target);
  }
  if (copies_[post]++ == 0) tally_.add(post);
  const int slot = flow_.open(post, offers_->posts[post].capacity);
  if (slot == std::ssize(memberInSlot_)) memberInSlot_.push_back(-1);
  return slot;
}

void Service::add(int post) {
  const int slot = open(post);
  memberInSlot_[slot] = static_cast<int>(members_.size());
  members_.push_back({post, slot});
  if (const auto candidate = offers_->posts[post].candidate) slotOnCandidate_[*candidate] = slot;
  cost_ += offers_->posts[post].cost;
}

void Service::remove(int member) {
  const auto [post, slot] = members_[member];
  members_[member] = members_.back();
  memberInSlot_[members_[member].slot] = member;
  members_.pop_back();
  if (const auto candidate = offers_->posts[post].candidate) slotOnCandidate_[*candidate] = -1;
  cost_ = members_.empty() ? 0 : cost_ - offers_->posts[post].cost;
  flow_.close(slot);
  if (--copies_[post] > 0) return;
  tally_.remove(post);
  for (const int target : offers_->reached[post]) {
    if (tally_.isCovered(target)) continue;
    uncovered_.insert(target);
    reachedWeight_ -= offers_->weights[target];
  }
}

void Service::assign(std::span<const int> posts) {
  while (!members_.empty()) remove(static_cast<int>(members_.size()) - 1);
  for (const int post : posts) add(post);
  saturate();
}

}  // namespace stationlayout::selection
