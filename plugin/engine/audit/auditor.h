// Judges any layout on the original geometry. Of the solver it takes only the survey.
//
//   Auditor auditor(scene);
//   Findings findings = auditor.judge(stations, {.survey = &survey});
//   if (auto breach = breachOfContract(findings)) ...
//
// It checks distances in the plane, and lines of sight over flat ground. It does not model
// propagation or certify exposure.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "engine/audit/findings.h"
#include "engine/input/scene.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {

/// A rule missed by less than this many metres is kept. It absorbs rounding, and no more.
inline constexpr double kTolerance = 1e-5;

/// No wider than the slack that parts two outlines which coincide.
inline bool isHairline(const Polygon& outline, double area) {
  return area < kTolerance * lengthOf(outline.rings.front());
}

struct AuditOptions {
  std::optional<int> maxOverlap;
  /// Tells which gaps are unreachable ground. Without it none is excused.
  const Survey* survey = nullptr;
  /// The layout was made for a budget or a target share, which excuses any gap.
  bool partialCover = false;
  /// The layout was made to serve all demand that can be served. Any other is a fault.
  bool allDemand = false;
};

class Legality;

/// Indexes a scene once, to judge many layouts. Several threads may use it at a time.
class Auditor {
 public:
  /// Throws `Cancelled`.
  explicit Auditor(std::shared_ptr<const Scene> scene, const Control& control = {});
  ~Auditor();

  const Scene& scene() const;
  const Legality& legality() const;

  /// Judges exactly these stations: the scene's existing ones count only if they are among them.
  /// Throws `Cancelled`.
  Findings judge(std::vector<StationRecord> stations, const AuditOptions& options = {},
                 const Control& control = {}) const;

  /// Those of `judge` without a cap on overlap, and at a part of its cost.
  std::vector<Violation> violationsOf(std::span<const StationRecord> stations,
                                      const Control& control) const;

  /// Where buildings block: the share of the demand, or else of the open ground, as `judge` finds
  /// it.
  double shareSeenBy(std::vector<StationRecord> stations, const Control& control) const;

  /// Sets only their places and clearances.
  void measure(std::vector<StationRecord>& stations) const;

  /// The share of the demand, or else of the area, that these stations cover as the new ones are
  /// built, the most useful first, from none to all. With service areas it is empty unless the
  /// demand is all points. Throws `Cancelled`.
  std::vector<ShareAtCount> sharesWhileBuilding(std::span<const StationRecord> stations,
                                                const Control& control = {}) const;

 private:
  struct Indexes;
  std::unique_ptr<const Indexes> indexes_;
};

/// The first violation that is not tolerated, or else the largest gap or the heaviest demand that
/// is not excused, if any.
std::optional<std::variant<Violation, Gap, Unserved>> breachOfContract(const Findings& findings);

/// The survey's unreachable ground (and what too few can reach), cut to the area, largest first.
/// Throws `Cancelled`.
std::vector<Gap> unreachableGround(const Scene& scene, const Survey& survey,
                                   const Control& control = {});

}  // namespace stationlayout::engine
