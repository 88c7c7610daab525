#include "paper/methods.h"

#include <cmath>
#include <utility>

#include "paper/candidate_set.h"
#include "paper/checkerboard.h"
#include "paper/existence.h"
#include "paper/greedy.h"
#include "paper/integer_plane.h"
#include "paper/spare_stations.h"
#include "paper/strips.h"

namespace stationlayout::paper {
namespace {

/// Runs of keep-out cells. Each may give four candidates: about 2 GB in all.
constexpr double kMostRuns = 1e7;

using Cause = Error::Cause;

std::optional<Error::Option> unsupportedOption(const Site& site, const Options& options) {
  using enum Error::Option;
  if (site.types.size() > 1) return types;
  if (site.redundancy > 1) return redundancy;
  if (site.allowed) return allowed;
  if (options.maxStations) return maxStations;
  if (options.targetShare) return targetShare;
  if (options.maxOverlap) return maxOverlap;
  if (!site.demand.empty()) return demand;
  if (!site.existing.empty() && options.method != Method::greedy) return existing;
  if (site.candidates && options.method == Method::strips) return candidates;
  return {};
}

/// One run of one method.
class Run {
 public:
  Run(const Site& site, Method method, const SiteRaster& raster, Watch& watch)
      : site_(site), method_(method), raster_(raster), watch_(watch), plane_(site, raster.grid) {
    for (const ExistingStation& station : site.existing) {
      covered_.push_back(plane_.squareOf(station));
    }
  }

  MethodResult byStrips() const {
    const StripCover strips = coverByStrips(coverableGround(), plane_.range(), watch_);
    if (strips.stations.empty()) throw notThin(*strips.westToEast, *strips.southToNorth);
    MethodResult result{.guarantee = {.ofOptimum = kStripsRatio}};
    for (const Spot spot : strips.stations) result.stations.push_back({plane_.toMetres(spot)});
    return result;
  }

  MethodResult byDiscreteProblem() const {
    const DiscreteProblem problem = site_.candidates ? onGivenCandidates() : onCandidateSet();
    const auto [chosen, ratio] = choose(problem);
    // Given candidates are all the legal positions, so nothing is lost by keeping to them.
    MethodResult result{.guarantee = {ratio, site_.candidates ? ratio : kCandidateRatio * ratio}};
    for (const std::size_t position : withoutSpareStations(problem, chosen, covered_, watch_)) {
      if (site_.candidates) {
        const std::size_t candidate = raster_.legal.front().candidates[position];
        result.stations.push_back({(*site_.candidates)[candidate], 0, candidate});
      } else {
        result.stations.push_back({plane_.toMetres(problem.positions()[position])});
      }
    }
    return result;
  }

 private:
  std::pair<Choice, double> choose(const DiscreteProblem& problem) const {
    if (method_ == Method::greedy) {
      GreedyCover result = coverGreedily(problem, covered_, watch_);
      return {std::move(result.chosen), result.ratio};
    }
    CheckerboardCover result = coverByCheckerboard(problem, watch_);
    return {std::move(result.chosen), result.ratio};
  }

  LegalRows coverableGround() const {
    LegalRows ground = plane_.legalRows(raster_, watch_);
    requireCover(findUnreachable(ground, plane_.range(), covered_, watch_));
    return ground;
  }

  DiscreteProblem onCandidateSet() const {
    const auto runs = static_cast<double>(raster_.legal.front().keepOut.runs().size());
    if (runs > kMostRuns) {
      const double wouldFit = std::ceil(110 * raster_.grid.cellSize * runs / kMostRuns) / 100;
      throw Error(factsOf(Cause::keepOutHasTooManyCorners), {}, wouldFit);
    }
    return {plane_.area(), plane_.range(), candidateSet(coverableGround(), plane_.range(), watch_)};
  }

  DiscreteProblem onGivenCandidates() const {
    std::vector<Spot> spots;
    for (const std::size_t candidate : raster_.legal.front().candidates) {
      spots.push_back(plane_.spotOf((*site_.candidates)[candidate]));
    }
    DiscreteProblem problem(plane_.area(), plane_.range(), std::move(spots));
    requireCover(findUnreachable(problem, covered_, watch_));
    return problem;
  }

  Error::Facts factsOf(Cause cause) const {
    return {.cause = cause,
            .method = method_,
            .halfSide = plane_.toMetres(plane_.range()),
            .inscribed = site_.shape == Shape::circle,
            .onCandidates = site_.candidates.has_value()};
  }

  void requireCover(std::optional<Spot> unreachable) const {
    if (unreachable) throw Error(factsOf(Cause::methodFindsNoCover), plane_.toMetres(*unreachable));
  }

  Error notThin(const ThickPlace& westToEast, const ThickPlace& southToNorth) const {
    Error::Facts facts = factsOf(Cause::keepOutTooThick);
    facts.westToEast = {plane_.toMetres(westToEast.length), westToEast.atBorder};
    facts.southToNorth = {plane_.toMetres(southToNorth.length), southToNorth.atBorder};
    const ThickPlace& shorter =
        westToEast.length <= southToNorth.length ? westToEast : southToNorth;
    return Error(facts, plane_.toMetres(shorter.middle));
  }

  const Site& site_;
  Method method_;
  const SiteRaster& raster_;
  Watch& watch_;
  IntegerPlane plane_;
  /// The squares of the existing stations.
  std::vector<Rect> covered_;
};

}  // namespace

void validateMethod(const Site& site, const Options& options) {
  if (options.method == Method::search) return;
  if (const std::optional<Error::Option> option = unsupportedOption(site, options)) {
    throw Error({Cause::methodLacksOption, options.method, option});
  }
  if (const std::optional<Point> cut = findCornerCut(site)) {
    throw Error({Cause::methodNeedsRectangle, options.method}, cut);
  }
}

MethodResult runMethod(const Site& site, const Options& options, const SiteRaster& raster,
                       Watch& watch) {
  const Run run(site, options.method, raster, watch);
  MethodResult result = options.method == Method::strips ? run.byStrips() : run.byDiscreteProblem();
  // The ratios compare with covers by the inscribed squares. Those can take any number of stations
  // where a few circles would do, so no ratio to a cover by circles follows.
  if (site.shape == Shape::circle) result.guarantee = {};
  return result;
}

}  // namespace stationlayout::paper
