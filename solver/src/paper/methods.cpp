#include "paper/methods.h"

#include <cmath>
#include <iomanip>
#include <locale>
#include <sstream>
#include <string>
#include <utility>

#include "paper/candidate_set.h"
#include "paper/checkerboard.h"
#include "paper/existence.h"
#include "paper/frame.h"
#include "paper/greedy.h"
#include "paper/spare_stations.h"
#include "paper/strips.h"

namespace stationlayout::paper {
namespace {

/// Runs of keep-out cells. Each may give four candidates: about 2 GB in all.
constexpr double kMostRuns = 1e7;

std::string nameOf(Method method) {
  if (method == Method::greedy) return "METHOD=greedy";
  return method == Method::checkerboard ? "METHOD=checkerboard" : "METHOD=strips";
}

std::string inMetres(double length) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << std::setprecision(12) << std::round(length * 100) / 100 << " m";
  return text.str();
}

std::optional<std::string> unsupportedOption(const Site& site, const Options& options) {
  if (site.types.size() > 1) return "STATION_TYPES";
  if (site.redundancy > 1) return "REDUNDANCY";
  if (options.maxStations) return "MAX_STATIONS";
  if (options.targetShare) return "TARGET_PERCENT";
  if (options.maxOverlap) return "MAX_OVERLAP";
  if (!site.demand.empty()) return "DEMAND";
  if (!site.existing.empty() && options.method != Method::greedy) return "EXISTING";
  if (site.candidates && options.method == Method::strips) return "CANDIDATES";
  return {};
}

/// One run of one method.
class Run {
 public:
  Run(const Site& site, Method method, const Terrain& terrain, Watch& watch)
      : site_(site), method_(method), terrain_(terrain), watch_(watch), frame_(site, terrain.grid) {
    for (const ExistingStation& station : site.existing) {
      covered_.push_back(frame_.squareOf(station));
    }
  }

  Cover byStrips() const {
    const StripCover strips = coverByStrips(coverableGround(), frame_.range(), watch_);
    if (strips.stations.empty()) throw notThin(*strips.westToEast, *strips.southToNorth);
    Cover cover{.guarantee = {.ofOptimum = kStripsRatio}};
    for (const Spot spot : strips.stations) cover.stations.push_back({frame_.toMetres(spot)});
    return cover;
  }

  Cover byDiscreteProblem() const {
    const DiscreteProblem problem = site_.candidates ? onGivenCandidates() : onCandidateSet();
    const auto [chosen, ratio] = choose(problem);
    // Given candidates are all the legal positions, so nothing is lost by keeping to them.
    Cover cover{.guarantee = {ratio, site_.candidates ? ratio : kCandidateRatio * ratio}};
    for (const std::size_t position : withoutSpareStations(problem, chosen, covered_, watch_)) {
      if (site_.candidates) {
        const std::size_t candidate = terrain_.footings.front().candidates[position];
        cover.stations.push_back({(*site_.candidates)[candidate], 0, candidate});
      } else {
        cover.stations.push_back({frame_.toMetres(problem.positions()[position])});
      }
    }
    return cover;
  }

 private:
  std::pair<Choice, double> choose(const DiscreteProblem& problem) const {
    if (method_ == Method::greedy) {
      GreedyCover cover = coverGreedily(problem, covered_, watch_);
      return {std::move(cover.chosen), cover.ratio};
    }
    CheckerboardCover cover = coverByCheckerboard(problem, watch_);
    return {std::move(cover.chosen), cover.ratio};
  }

  LegalGround coverableGround() const {
    LegalGround ground = frame_.legalGround(terrain_, watch_);
    requireCover(findUnreachable(ground, frame_.range(), covered_, watch_));
    return ground;
  }

  DiscreteProblem onCandidateSet() const {
    const auto runs = static_cast<double>(terrain_.footings.front().keepOut.runs().size());
    if (runs > kMostRuns) {
      const double wouldFit = std::ceil(110 * terrain_.grid.cellSize * runs / kMostRuns) / 100;
      throw Error(Error::Kind::tooManyCells,
                  "The keep-out has too many corners for " + nameOf(method_) +
                      ". Choose a RESOLUTION of " + inMetres(wouldFit) +
                      ", or METHOD=search, which handles it.",
                  {}, wouldFit);
    }
    return {frame_.area(), frame_.range(), candidateSet(coverableGround(), frame_.range(), watch_)};
  }

  DiscreteProblem onGivenCandidates() const {
    std::vector<Spot> spots;
    for (const std::size_t candidate : terrain_.footings.front().candidates) {
      spots.push_back(frame_.spotOf((*site_.candidates)[candidate]));
    }
    DiscreteProblem problem(frame_.area(), frame_.range(), std::move(spots));
    requireCover(findUnreachable(problem, covered_, watch_));
    return problem;
  }

  std::string aboutCircles() const {
    if (site_.shape != Shape::circle) return "";
    return " For circles it counts only on the inscribed square, which reaches " +
           inMetres(frame_.toMetres(frame_.range())) + " each way.";
  }

  void requireCover(std::optional<Spot> unreachable) const {
    if (!unreachable) return;
    throw Error(Error::Kind::noCoverExists,
                nameOf(method_) + " must cover the whole area, and no cover exists" +
                    (site_.shape == Shape::circle ? " by its squares" : "") + ": no " +
                    (site_.candidates ? "usable candidate" : "permitted position") +
                    " reaches some of the ground." + aboutCircles() +
                    " METHOD=search handles this: it covers all that can be reached, and reports "
                    "the rest.",
                frame_.toMetres(*unreachable));
  }

  Error notThin(const ThickPlace& westToEast, const ThickPlace& southToNorth) const {
    const auto describe = [&](const ThickPlace& place, const std::string& direction) {
      return inMetres(frame_.toMetres(place.length)) + " from " + direction +
             (place.atBorder ? " (at the border)" : "");
    };
    const ThickPlace& shorter =
        westToEast.length <= southToNorth.length ? westToEast : southToNorth;
    const double range = frame_.toMetres(frame_.range());
    return {Error::Kind::keepOutNotThin,
            "The keep-out is not thin enough for METHOD=strips: it runs for " +
                describe(westToEast, "west to east") + " and for " +
                describe(southToNorth, "south to north") + ". In one of these directions it may " +
                "nowhere exceed " + inMetres(2 * range) + ", or " + inMetres(range) +
                " where it meets the border, nor cross the whole area." + aboutCircles() +
                " METHOD=search handles any keep-out.",
            frame_.toMetres(shorter.middle)};
  }

  const Site& site_;
  Method method_;
  const Terrain& terrain_;
  Watch& watch_;
  Frame frame_;
  /// The squares of the existing stations.
  std::vector<Rect> covered_;
};

}  // namespace

void validateMethod(const Site& site, const Options& options) {
  if (options.method == Method::search) return;
  if (const std::optional<std::string> option = unsupportedOption(site, options)) {
    throw Error(Error::Kind::unsupportedOption,
                nameOf(options.method) + " cannot honour " + *option +
                    ". Leave that option out, or choose METHOD=search, which handles it.");
  }
  if (const std::optional<Point> cut = findCornerCut(site)) {
    throw Error(Error::Kind::areaNotRectangle,
                nameOf(options.method) +
                    " needs an area that is one rectangle, with its sides along the axes of the "
                    "metric CRS, and this area is not. Give an EXTENT in that CRS, or choose "
                    "METHOD=search, which handles any area.",
                cut);
  }
}

Cover cover(const Site& site, const Options& options, const Terrain& terrain, Watch& watch) {
  const Run run(site, options.method, terrain, watch);
  Cover cover = options.method == Method::strips ? run.byStrips() : run.byDiscreteProblem();
  // The ratios compare with covers by the inscribed squares. Those can take any number of stations
  // where a few circles would do, so no ratio to a cover by circles follows.
  if (site.shape == Shape::circle) cover.guarantee = {};
  return cover;
}

}  // namespace stationlayout::paper
