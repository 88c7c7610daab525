// Posts with a cost and a capacity, and a set of them with what it serves.
#pragma once

#include "selection/flow.h"

namespace stationlayout::selection {

/// What all searches of a site share.
struct Offers {
  struct Post {
    double cost = 1;
    Units capacity = 0;
    /// Posts on one candidate exclude each other. Empty: it may be opened any number of times.
    std::optional<std::size_t> candidate;
  };

  Lists reached;
  /// For each target, its posts but for the existing stations.
  Lists reachers;
  std::vector<Units> weights;
  /// One for each of `reached`. The existing stations come last, and are always open.
  std::vector<Post> posts;
  int newPosts = 0;
  std::size_t candidates = 0;
};

class Service {
 public:
  struct Member {
    int post;
    int slot;
  };

  /// Keeps a reference to `offers`.
  explicit Service(const Offers& offers);

  const Flow& flow() const { return flow_; }
  /// Its weights start as the targets' own.
  const Tally& tally() const { return tally_; }
  const std::vector<Member>& members() const { return members_; }
  std::vector<int> posts() const;
  double cost() const { return cost_; }
  /// The targets that some new post would reach, and no open one does.
  const IndexedSet& uncovered() const { return uncovered_; }
  /// The targets' own weight that open posts reach and cannot serve.
  Units overload() const { return reachedWeight_ - flow_.served(); }
  /// How many members this post has.
  int copiesOf(int post) const { return copies_[post]; }
  /// The member that must go if this post is to open.
  std::optional<int> rivalOf(int post) const;
  /// A member that reaches the target, unless the draw falls on none or on an existing station.
  std::optional<int> anyMemberAt(int target, Random& random) const;

  void add(int post);
  /// The last member takes its index.
  void remove(int member);
  void saturate() { flow_.saturate(); }
  void assign(std::span<const int> posts);
  /// Requires a target that is not covered.
  void setWeight(int target, Units weight) { tally_.setWeight(target, weight); }

 private:
  int open(int post);

  const Offers* offers_;
  Flow flow_;
  Tally tally_;
  std::vector<Member> members_;
  std::vector<int> copies_;
  /// -1 for none.
  std::vector<int> memberInSlot_;
  std::vector<int> slotOnCandidate_;
  IndexedSet uncovered_;
  Units reachedWeight_ = 0;
  double cost_ = 0;
};

}  // namespace stationlayout::selection
