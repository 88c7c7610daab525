// The most weight that open posts can serve, kept up to date as they open and close.
#pragma once

#include "selection/tally.h"

namespace stationlayout::selection {

class Flow {
 public:
  /// Keeps a reference to `reached`.
  Flow(const Lists& reached, std::vector<Units> weights);

  /// It is the maximum after `saturate`.
  Units served() const { return served_; }
  Units unservedAt(int target) const { return unserved_[target]; }
  /// The targets that an open post reaches, and that are not served in full.
  const IndexedSet& waiting() const { return waiting_; }
  /// After `saturate`: whether more capacity at this target, which a post reaches, would be of use.
  bool isStrained(int target) const { return visits_[target] == visit_; }
  Units loadOf(int slot) const { return slots_[slot].capacity - slots_[slot].spare; }
  /// A slot that reaches the target, if there is any.
  std::optional<int> anySlotAt(int target, Random& random) const;
  /// Entries visited so far.
  double work() const { return work_; }

  /// Returns its slot. It serves at once what it can of its own targets.
  int open(int post, Units capacity);
  void close(int slot);
  /// Passes load from full posts to others, until no more can be served (Dinitz, 1970).
  void saturate();

 private:
  struct Slot {
    int post = 0;
    Units capacity = 0;
    Units spare = 0;
    /// For each of the post's targets.
    std::vector<Units> loads;
    /// The rest is valid in the visit of this number.
    std::int64_t visit = -1;
    int level = 0;
    /// The targets before this one can pass on no more.
    std::size_t next = 0;
  };
  struct Link {
    int slot;
    /// The target's place in the slot's list.
    int place;
  };

  bool findLevels();
  Units absorb(int slot, Units amount);
  /// Gives up to `amount` of the target to slots of this level, and returns how much they took.
  Units offer(int target, Units amount, int level);
  void setUnserved(int target, Units weight);

  const Lists* reached_;
  std::vector<Slot> slots_;
  std::vector<int> freeSlots_;
  std::vector<std::vector<Link>> links_;
  std::vector<Units> unserved_;
  IndexedSet waiting_;
  Units served_ = 0;
  std::vector<std::int64_t> visits_;
  std::int64_t visit_ = 1;
  std::vector<int> queue_;
  double work_ = 0;
};

}  // namespace stationlayout::selection
