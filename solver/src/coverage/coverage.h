// What one station reaches. The rest of the solver knows it only through these questions.
//
//   const std::unique_ptr<const Coverage> coverage = coverageOf(site);
//   if (coverage->holds({position, range}, point)) ...
//
// A reach lies within its range of its centre, as `metric` measures, and grows with its range. It
// need not be convex or connected, nor have the same form everywhere. So distance can rule a point
// out, but only the coverage can say that it is reached.
//
// A model is chosen once for a run and shared by all threads. The questions of the inner loops take
// whole lists, so that a virtual call is made for each list and not for each point.
#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "coverage/scoring.h"
#include "coverage/shadows.h"
#include "geometry/buckets.h"
#include "geometry/lattice.h"
#include "geometry/metric.h"
#include "stationlayout/site.h"

namespace stationlayout {

/// Of the types of new stations.
double shortestRange(const Site& site);
double longestRange(const Site& site);

/// The ground that a station at `centre` reaches.
struct Reach {
  Point centre;
  double range = 0;
  /// Only sight heeds it.
  Mount mount = {};

  Box bounds() const { return Box::around(centre, range); }
};

/// A point where the outlines of two reaches cross.
struct Crossing {
  Point point;
  /// How many of the other reaches hold it.
  int depth = 0;
};

/// One of a list of reaches, and its shortfall as `Coverage` defines it.
struct Shortfall {
  double metres = kInfinity;
  std::size_t reach = 0;
};

class Coverage {
 public:
  struct Traits {
    Metric metric;
    /// At least the area of a reach of range 1. The area bound rests on it.
    double unitArea;
    /// About the area that each station of range 1 covers in the best lattice.
    double unitAreaInLattice;
    /// Ground in this outer share of the range counts as unreachable. A curved outline needs some:
    /// ground at exactly the range from a straight wall would take a station for each point.
    double reserve = 0;
    /// Each reach is exactly its `bounds`. Reaches can then abut, which only cutting along their
    /// sides can show, and they form strips.
    bool isBox = false;
    /// Each reach lies in the disc of its range. The hexagon bound rests on it.
    bool liesInDisc = false;
    /// `findCrossings` is implemented.
    bool findsCrossings = false;
  };

  explicit Coverage(const Traits& traits) : traits_(traits) {}
  virtual ~Coverage() = default;

  const Traits& traits() const { return traits_; }
  Metric metric() const { return traits_.metric; }

  virtual bool holds(const Reach& reach, Point point) const = 0;
  bool holdsAll(const Reach& reach, const Box& box) const {
    double metres = 0;
    shortOfHolding({&reach, 1}, box, {&metres, 1});
    return metres <= 0;
  }
  bool mayMeet(const Reach& reach, const Box& box) const { return shortfall(reach, box) <= 0; }
  /// `shortOfMeeting` for one reach.
  double shortfall(const Reach& reach, const Box& box) const {
    double metres = 0;
    shortOfMeeting({&reach, 1}, box, {&metres, 1});
    return metres;
  }

  // A point's shortfall is about how many metres it lies outside a reach: 0 or less if it is held.
  // These two set `metres[i]` for `reaches[i]`. Both must tend to it as the box shrinks to a point.
  /// At least the greatest shortfall of a point in `box`.
  virtual void shortOfHolding(std::span<const Reach> reaches, const Box& box,
                              std::span<double> metres) const = 0;
  /// At most the least shortfall of a point in `box`.
  virtual void shortOfMeeting(std::span<const Reach> reaches, const Box& box,
                              std::span<double> metres) const = 0;

  /// The first least entry of `shortOfHolding`. Inspection asks this most, so it pays to override.
  virtual Shortfall leastShortOfHolding(std::span<const Reach> reaches, const Box& box) const;

  /// Appends the stretches, from west to east, in which the reach meets the line at `y`. Requires
  /// that the line meets its bounds.
  virtual void appendStretches(const Reach& reach, double y,
                               std::vector<std::pair<double, double>>& stretches) const = 0;

  /// For painting a reach once and keeping it: beyond its mount's blocked range, it is the ground
  /// in its range less these. A model without walls casts none.
  virtual void castShadows(const Reach& reach, Shadows& shadows) const;

  /// Sets each trial's score to the worth of the targets that a station there would hold. They are
  /// added in their order, so that the scores are the same on every processor.
  virtual void score(std::span<const WeightedPoint> targets, Trials& trials) const = 0;

  /// Appends at least those `points` that a station gains or loses by a move, at any range from
  /// `least` to `most`.
  virtual void appendChanged(const Buckets& points, Point from, Point to, double least, double most,
                             std::vector<int>& changed) const = 0;

  // Hints. A poor answer makes the search slower or its layouts larger, but never invalid.
  /// Moves each position a short way, to where a station of `range` is likely to hold `target`.
  virtual void aimAt(Point target, double range, std::span<Point> positions) const = 0;
  /// Lattices that would cover `bounds` on open ground. `bounds` is in turned axes, whose x axis
  /// has the direction `along` on the map. Requires at least one for the direction (1, 0).
  virtual std::vector<Lattice> lattices(const Box& bounds, Point along, double range) const = 0;
  /// Appends the crossings of `reaches` that `within` holds.
  virtual void findCrossings(std::span<const Reach> /*reaches*/, const Reach& /*within*/,
                             std::vector<Crossing>& /*crossings*/) const {}

  /// False only if the station is sure to keep all that it holds of `box` when it moves.
  virtual bool mayLose(Point /*from*/, Point /*to*/, const Box& /*box*/) const { return true; }

 private:
  Traits traits_;
};

/// The model for open ground, where nothing blocks.
std::unique_ptr<const Coverage> coverageOf(Shape shape);

/// The model that a site asks for.
std::unique_ptr<const Coverage> coverageOf(const Site& site);

}  // namespace stationlayout
