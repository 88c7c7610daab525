// How many stations reach each sample, and what a view would add to that.
#pragma once

#include <array>
#include <vector>

#include "sight/samples.h"

namespace stationlayout::sight {

/// One thread's way to see the tally without one station, while others read it too.
struct Absence {
  std::vector<Bits> shortFlips;
  std::vector<Bits> lastFlips;
};

class Tally {
 public:
  /// Keeps a reference to `samples`. Each needs `need` stations.
  Tally(const Samples& samples, int need);

  void add(const View& view);
  void remove(const View& view);

  /// The share of the samples' worth that has its need.
  double share() const { return samples_.totalWorth() > 0 ? met_ / samples_.totalWorth() : 1; }
  /// By word: the samples that lack a station.
  const std::vector<Bits>& lacking() const { return short_; }

  /// The worth that the view would help. Under a redundancy, the last station that a sample needs
  /// counts most.
  double gainOf(const View& view) const { return gainOf(view, nobody_); }
  double gainOf(const View& view, const Absence& absence) const;

  /// `view` is in the tally. Returns what it is worth there.
  double beginAbsence(const View& view, Absence& absence) const;
  static void endAbsence(const View& view, Absence& absence);

 private:
  /// The counts of a word's samples, one bit of each in every plane.
  using Planes = std::array<Bits, 8>;

  void update(std::size_t word);
  double worthOf(const View& view, const std::vector<Bits>& wanted,
                 const std::vector<Bits>& flips) const;

  const Samples& samples_;
  int need_;
  std::vector<Planes> counts_;
  /// The samples with fewer stations than they need, with one fewer, and with just as many.
  std::vector<Bits> short_;
  std::vector<Bits> last_;
  std::vector<Bits> tight_;
  Absence nobody_;
  double met_ = 0;
};

}  // namespace stationlayout::sight
