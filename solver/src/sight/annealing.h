// Anneals stations on one set of samples.
//
// In a sweep every station looks for a better place, all at once and against the same tally. The
// moves are then made one by one, each if it still gains. So the threads share the looking, and do
// not change the result.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "sight/posts.h"
#include "sight/tally.h"

namespace stationlayout::sight {

struct Terms {
  const Site& site;
  const Samples& samples;
  const Posts& posts;
  /// One for each post. If empty, views are painted as they are needed, and stations also leave the
  /// posts.
  std::span<const View> views;
  std::span<const Fences> fences;
  /// About the width of what one station sees, in metres.
  double stride = 0;
};

/// With the site's existing stations in it, less those that count as one with another.
Tally tallyOfExisting(const Site& site, const Samples& samples);

class Annealing {
 public:
  Annealing(const Terms& terms, std::span<const Station> start, std::uint64_t seed, Watch& watch);

  std::vector<Station> stations() const;
  std::size_t size() const { return members_.size(); }
  double share() const { return tally_.share(); }

  /// What the least useful stations are worth for each unit of cost.
  double price() const { return price_; }

  /// Each station tries `trials` places, and the least useful ones try anywhere. With `around`,
  /// only stations near those points take part.
  void sweep(double temperature, int trials, std::span<const Point> around = {});

  /// Drops the least useful stations, as long as the share is at least `goal`. Unless it
  /// `mayUndershoot`, the share stays there. Returns where they stood.
  std::vector<Point> dropDownTo(double goal, bool mayUndershoot);

  /// Adds stations until the share is `goal`, there are `most`, or none that it tries gains more
  /// than `leastGain`. Returns where they stand.
  std::vector<Point> addUpTo(double goal, std::size_t most, double leastGain);

 private:
  struct Member {
    Station station;
    /// That of a post, or else `own`.
    const View* view = nullptr;
    std::shared_ptr<const View> own;
  };
  struct Offer {
    Member member;
    double gain = 0;
    /// The luck that it has over staying.
    double luck = 0;
  };
  struct Desk {
    Canvas canvas;
    Absence absence;
  };

  /// Calls `task(index, desk)` side by side.
  template <class Task>
  void forEach(std::size_t count, const Task& task);

  double costOf(const Member& member) const { return terms_.site.types[member.station.type].cost; }
  Member postAt(std::size_t index, Desk& desk) const;
  std::optional<Member> trialNear(const Station& station, Random& random, Desk& desk) const;
  static Member kept(Member trial, const Desk& desk);
  std::optional<Offer> bestMoveOf(const Member& member, double worth, double temperature,
                                  int trials, Random random, Desk& desk) const;
  std::vector<Offer> offersForLacking(std::size_t count, int trials);
  bool isCrowded(Point position, const Member* apartFrom) const;
  bool replace(Member& member, const Offer& offer);
  /// The members' indices, the least worth for their cost first.
  std::vector<std::size_t> rank();
  void weighAll();

  Terms terms_;
  Watch& watch_;
  Random random_;
  Tally tally_;
  std::vector<Member> members_;
  /// One for each member, as of when it was last weighed.
  std::vector<double> worths_;
  double price_ = 0;
  Desk desk_;
  std::mutex deskMutex_;
  std::vector<std::unique_ptr<Desk>> freeDesks_;
};

}  // namespace stationlayout::sight
