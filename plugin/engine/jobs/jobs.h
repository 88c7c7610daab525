// One function for each algorithm: a typed request in, a typed result out. The toolbox, the dock,
// the live check and the program all end up here.
//
//   Monitor quiet;
//   const SiteRequest site{.buildings = houses, .range = 100, .setback = 10};
//   PlaceResult result = place({site}, quiet);
//
// A job writes nothing, and leaves the last few percent of the progress bar to whoever does. What
// it throws, `explainCurrentException` puts into words.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/fieldwork/plan.h"
#include "engine/jobs/site_audit.h"
#include "engine/jobs/site_loader.h"
#include "engine/lines/along_lines.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {

struct PlaceRequest {
  SiteRequest site;
  /// The time limit counts from the start of the job.
  Options options;
  int threads = 0;
  bool wantsShares = false;
};

struct PlaceResult {
  AuditResult audit;
  Layout layout;
  /// By `StationRecord::source`.
  Attributes candidates;
};

/// Fails rather than return a layout that is unsafe or incomplete.
PlaceResult place(const PlaceRequest& request, Monitor& monitor);

struct AuditRequest {
  /// With `stations`.
  SiteRequest site;
  std::optional<int> maxOverlap;
  bool wantsShares = false;
};

AuditResult audit(const AuditRequest& request, Monitor& monitor);

/// The audit of a layout that is being edited: the site is read once, and judged many times, as
/// `place` would judge it.
class LiveCheck {
 public:
  LiveCheck(const PlaceRequest& request, Monitor& monitor);

  /// Judges exactly these stations, in any CRS: the site's existing ones are not added to them. One
  /// without `range_m` or `setback_m` takes the site's. Their `source` is the feature's id.
  AuditResult check(const Source& stations, bool wantsShares, Monitor& monitor) const;

 private:
  SiteRequest request_;
  LoadedSite loaded_;
  std::optional<SiteAudit> audit_;
};

struct FeasibilityResult {
  std::shared_ptr<const Scene> scene;
  Survey survey;
  /// The largest first.
  std::vector<Gap> unreachable;
};

FeasibilityResult feasibility(const SiteRequest& request, Monitor& monitor);

struct AlongLinesResult {
  std::shared_ptr<const Scene> scene;
  LineFindings findings;
  Attributes lines;
};

/// The request has `lines`.
AlongLinesResult placeAlongLines(const SiteRequest& request, Monitor& monitor);

struct ExportRequest {
  /// With `stations`. Its setback is for those without their own.
  SiteRequest site;
  int teams = 1;
};

/// Takes the progress bar to 25%, as most of an export is writing.
FieldPlan planExport(const ExportRequest& request, Monitor& monitor);

}  // namespace stationlayout::engine
