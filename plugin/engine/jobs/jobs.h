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
  /// Then it is a warning if there can be none.
  bool wantsSiting = false;
};

struct PlaceResult {
  AuditResult audit;
  /// Its positions are those before room was made. Take the audit's.
  Layout layout;
};

/// Fails rather than return a layout that is unsafe or incomplete.
PlaceResult place(const PlaceRequest& given, Monitor& monitor);

/// `place` with the least range that was found for `Options::maxStations`. The range is that of the
/// scene's one type, and the audit excuses nothing.
PlaceResult placeWithLeastRange(const PlaceRequest& given, Monitor& monitor);

struct ReplanRequest {
  /// Its site has `stations`. Without a range or a setback, the stations' most common one applies.
  PlaceRequest place;
  std::vector<SharedSource> returned;
  double rejectRadius = kUsualRejectRadius;
  Overruled overruled;
};

/// Its findings list the changes. It fails as `place` does.
PlaceResult replan(const ReplanRequest& given, Monitor& monitor);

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
  LiveCheck(const PlaceRequest& request, Monitor& monitor, Overruled overruled = {});

  /// Judges exactly these stations, in any CRS: the site's existing ones are not added to them. One
  /// without `range_m` or `setback_m` takes the site's. Their `source` is the feature's id.
  AuditResult check(const Source& stations, bool wantsShares, Monitor& monitor);

 private:
  SiteRequest request_;
  Options goal_;
  Overruled overruled_;
  LoadedSite loaded_;
  /// Those of EXISTING.
  Roster existing_;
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
  /// Null: the one beside the stations, if they are in a package.
  SharedSource siting;
  std::string title;
  bool onlyToVisit = false;
  /// What each station sees, if its package knows. Only the sheets show that.
  bool wantsRegions = false;
};

/// Takes the progress bar to 25%, as most of an export is writing.
FieldPlan planExport(const ExportRequest& request, Monitor& monitor);

}  // namespace stationlayout::engine
