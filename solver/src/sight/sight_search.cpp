#include "sight/sight_search.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/site_model.h"
#include "run/parallel.h"
#include "sight/greedy.h"

namespace stationlayout::sight {
namespace {

/// Lengths are in strides: the side of a square as large as what a station sees on average.
struct Plan {
  double postSpacing;
  double sampleSpacing;
  int sweeps;
  /// On samples that are this many times as close, and off the posts.
  double refinement;
  int fineSweeps;
  /// The most samples that the sweeps visit, for each trial.
  double work;
};

/// On the benchmark's five cities, `fast` takes about 900 stations. Closer posts and samples and
/// twice the sweeps take 878, but more time than the greedy cover.
Plan planFor(Effort effort) {
  if (effort == Effort::fast) return {1.0 / 7, 1.0 / 24, 80, 1.6, 2, kInfinity};
  if (effort == Effort::balanced) return {1.0 / 22, 1.0 / 50, 6000, 2.2, 80, 9e9};
  return {1.0 / 30, 1.0 / 65, 40'000, 2.5, 400, 8e10};
}

/// With fewer sweeps, where there are so many stations or samples that all would exceed the work.
Plan fitted(Plan plan, std::size_t stations, double samplesInView) {
  // A trial on an empty view costs as much as this many samples do.
  constexpr double kOverhead = 2500;
  const double share = plan.work / (plan.sweeps * (kOverhead + samplesInView) * stations);
  plan.sweeps = static_cast<int>(plan.sweeps * std::clamp(share, 0.1, 1.0));
  plan.fineSweeps = static_cast<int>(plan.fineSweeps * std::clamp(share, 0.4, 1.0));
  return plan;
}

// The figures are station counts in sight ("Tuning" in docs/search.md). The values below give
// 508.75.
/// As a share of what one of the least useful stations is worth. 0.04 gave 510.75, and 0.36 gave
/// 508.75.
constexpr double kFirstHeat = 0.12;
/// The last temperature, as a share of the first. 0.02 gave 507, and 0.4 gave 509.25.
constexpr double kCooling = 0.1;
/// The first temperature on the fine samples. 0 gave 508, and 0.05 gave 512.
constexpr double kFineHeat = 0.01;
/// Posts tried for each station in a sweep. 8 gave 510, and 72 gave 507.5.
constexpr int kTrials = 24;
/// Positions tried on the fine samples, where each casts its own shadows. 3 gave 513, and 24 gave
/// 505.
constexpr int kFineTrials = 8;
/// Of what a station sees on average. Where the target is out of reach, less than this is not worth
/// one.
constexpr double kNextToNothing = 0.01;
/// Posts and samples are thinned to stay below these.
constexpr double kMostBytesOfViews = 1.2e9;
constexpr double kMostSamples = 2e8;

class Search {
 public:
  Search(const Site& site, const SiteRaster& raster, const Options& options, Watch& watch)
      : site_(site),
        raster_(raster),
        options_(options),
        watch_(watch),
        coverage_(coverageOf(site)),
        goal_(options.targetShare.value_or(2)),
        most_(options.maxStations.value_or(static_cast<int>(Limits::stations))) {
    for (std::size_t i = 0; i < site.types.size() && !site.candidates; ++i)
      fences_.emplace_back(site, site.types[i], boundsOf(site.area).grown(2 * longestRange(site)));
  }

  /// As published planners do: plain grids of positions and of samples.
  std::vector<Station> runGreedy() {
    const Posts posts(site_, raster_, shortestRange(site_) / 25, {}, watch_);
    const Samples samples(site_, *coverage_, shortestRange(site_) / 60, watch_);
    const std::vector<View> views = viewsOf(posts, samples);
    auto [greedy, leastGain] = coverGreedily({site_, samples, posts, views});
    for (std::size_t count = 0; options_.targetShare && count < greedy.stations().size();) {
      count = greedy.stations().size();
      const double lack = goal_ - measured(greedy.stations(), greedy.share());
      if (lack > 0) greedy.extend(greedy.share() + lack, most_, leastGain, watch_);
    }
    return greedy.stations();
  }

  std::vector<Station> run() {
    Plan plan = planFor(options_.effort);
    const Scales scales = scalesFor(plan);
    const Posts posts(site_, raster_, scales.posts, fences_, watch_);
    if (posts.all().empty()) return {};
    const std::vector<Station> rough = searchOnPosts(plan, scales, posts);

    const Samples samples(site_, *coverage_,
                          std::max(scales.samples / plan.refinement, finestSpacing()), watch_);
    Annealing fine({site_, samples, posts, {}, fences_, scales.stride}, rough, options_.seed + 1,
                   watch_);
    leastGain_ *= samples.totalWorth();
    polish(fine, plan.fineSweeps);
    return options_.targetShare && !isOutOfReach_ ? meetTarget(fine) : fine.stations();
  }

 private:
  /// In metres.
  struct Scales {
    double stride;
    double posts;
    double samples;
  };

  struct GreedyCover {
    Greedy greedy;
    /// 0 if the posts can meet the target, and otherwise next to nothing.
    double leastGain;
  };

  double finestSpacing() const {
    const Box bounds =
        boundsOf(site_.area).grown(site_.demand.empty() ? 0 : 2 * longestRange(site_));
    // A weight takes more memory than all else that a sample has.
    const double most = site_.demand.empty() ? kMostSamples : kMostSamples / 4;
    return std::max(longestRange(site_) / 1000, std::sqrt(bounds.width() * bounds.height() / most));
  }

  /// From the views of a few hundred posts on the open ground.
  Scales scalesFor(const Plan& plan) const {
    const double range = shortestRange(site_);
    const double probeSpacing = std::max(range / 40, finestSpacing());
    Site ground{.area = site_.area, .types = site_.types};
    if (!site_.demand.empty()) ground.footprints = site_.footprints;
    const Samples samples(site_.demand.empty() ? site_ : ground, *coverage_, probeSpacing, watch_);
    const Posts posts(site_, raster_, std::min(range, std::sqrt(areaOf(site_.area)) / 30), fences_,
                      watch_);
    const std::size_t step = posts.all().size() / 400 + 1;
    Canvas canvas;
    double seen = 0;
    double words = 0;
    double probes = 0;
    for (std::size_t i = 0; i < posts.all().size(); i += step, ++probes) {
      const View& view = samples.viewOf(reachOf(posts.all()[i], site_), canvas);
      for (const Bits mask : view.masks) seen += std::popcount(mask) * probeSpacing * probeSpacing;
      words += view.words.size();
    }
    const double stride = std::max(range / 20, std::sqrt(seen / std::max(probes, 1.0)));
    // The ground that may stay unseen must hold several samples for each station.
    const double unseen = std::max(1 - options_.targetShare.value_or(0), 0.0005);
    Scales scales{stride, stride * plan.postSpacing,
                  std::max(finestSpacing(),
                           stride * plan.sampleSpacing * std::min(1.0, std::cbrt(unseen / 0.05)))};
    const auto bytes = [&] {
      const double count =
          posts.all().size() * (site_.candidates ? 1 : std::pow(posts.spacing() / scales.posts, 2));
      return count * (100 + 12 * words / std::max(probes, 1.0) *
                                std::pow(probeSpacing / scales.samples, 1.8));
    };
    while (bytes() > kMostBytesOfViews && scales.samples < range) {
      scales.posts *= 1.1;
      scales.samples *= 1.05;
    }
    return scales;
  }

  std::vector<View> viewsOf(const Posts& posts, const Samples& samples) const {
    std::vector<View> views(posts.all().size());
    parallelBatches(views.size(), [&](std::size_t begin, std::size_t end) {
      watch_.throwIfCancelled();
      Canvas canvas;
      for (std::size_t i = begin; i < end; ++i)
        views[i] = samples.viewOf(reachOf(posts.all()[i], site_), canvas);
      watch_.report(0.25 * begin / views.size());
    });
    return views;
  }

  GreedyCover coverGreedily(const Terms& terms) {
    Greedy all(terms);
    all.extend(goal_, most_, 0, watch_);
    isOutOfReach_ = options_.targetShare && all.share() < goal_ - 1e-9;
    if (!isOutOfReach_) return {std::move(all), 0};

    const Tally empty(terms.samples, 1);
    double seen = 0;
    for (const View& view : terms.views) seen += empty.gainOf(view);
    const double leastGain = kNextToNothing * seen / std::max<std::size_t>(terms.views.size(), 1);
    Greedy worthwhile(terms);
    worthwhile.extend(goal_, most_, leastGain, watch_);
    return {std::move(worthwhile), leastGain};
  }

  /// Fits the plan to the count that it finds.
  std::vector<Station> searchOnPosts(Plan& plan, const Scales& scales, const Posts& posts) {
    const Samples samples(site_, *coverage_, scales.samples, watch_);
    const std::vector<View> views = viewsOf(posts, samples);
    const Terms terms{site_, samples, posts, views, fences_, scales.stride};
    const auto [greedy, leastGain] = coverGreedily(terms);
    leastGain_ = leastGain / std::max(samples.totalWorth(), 1e-300);
    if (isOutOfReach_) goal_ = greedy.share();
    std::vector<Station> start = greedy.stations();
    if (start.empty()) return {};
    plan = fitted(plan, start.size(), std::pow(scales.stride / scales.samples, 2));

    // Annealing saves a tenth or more, and is best done with about the count that it ends with.
    if (options_.targetShare) start.resize(std::ceil(0.88 * start.size()));
    Annealing annealing(terms, start, options_.seed, watch_);
    for (int sweep = 0; sweep < plan.sweeps && !watch_.shouldStop(); ++sweep) {
      const double done = 1.0 * sweep / plan.sweeps;
      const double temperature = kFirstHeat * std::pow(kCooling, done) * priceOfOne(annealing);
      annealing.sweep(temperature, kTrials);
      annealing.dropDownTo(goal_, true);
      if (done > 0.9 && annealing.share() < goal_ - annealing.price() / samples.totalWorth())
        annealing.addUpTo(goal_ - annealing.price() / samples.totalWorth(), most_, leastGain);
      watch_.report(0.25 + 0.45 * done);
    }
    annealing.addUpTo(goal_ - annealing.price() / samples.totalWorth(), most_, leastGain);
    return annealing.stations();
  }

  double priceOfOne(const Annealing& annealing) const {
    return annealing.price() * site_.types.front().cost;
  }

  void polish(Annealing& fine, int sweeps) {
    for (int sweep = 0; sweep < sweeps && !watch_.shouldStop(); ++sweep) {
      const double done = 1.0 * sweep / sweeps;
      fine.sweep(kFineHeat * (1 - done) * (1 - done) * priceOfOne(fine), kFineTrials);
      if (options_.targetShare) fine.dropDownTo(goal_, done < 0.7);
      if (done >= 0.7) fine.addUpTo(goal_, most_, leastGain_);
      watch_.report(0.7 + 0.2 * done, fine.share() >= goal_ || options_.maxStations
                                          ? std::optional<int>(fine.size())
                                          : std::nullopt);
    }
    fine.addUpTo(goal_, most_, leastGain_);
  }

  double measured(std::span<const Station> stations, double estimate) const {
    return options_.measureShare ? options_.measureShare(stations) : estimate;
  }

  /// Samples flatter a layout that was fitted to them. So the goal on them is corrected by the
  /// caller's measure, with changes so few that measuring again costs little.
  std::vector<Station> meetTarget(Annealing& fine) {
    constexpr int kRoundsToSave = 3;
    constexpr int kMostRounds = 40;
    std::optional<std::vector<Station>> best;
    const auto costOf = [&](std::span<const Station> stations) {
      double cost = 0;
      for (const Station& station : stations) cost += site_.types[station.type].cost;
      return cost;
    };
    for (int round = 0; round < kMostRounds; ++round) {
      std::vector<Station> stations = fine.stations();
      const double spare = measured(stations, fine.share()) - goal_ + 1e-9;
      if (spare >= 0 && (!best || costOf(stations) < costOf(*best))) best = std::move(stations);
      if (best && (round >= kRoundsToSave || watch_.shouldStop())) break;
      const double goal = fine.share() - spare;
      const std::vector<Point> changed =
          spare >= 0 ? fine.dropDownTo(goal, round == 0) : fine.addUpTo(goal, most_, 0);
      if (changed.empty()) break;
      for (int sweep = 0; sweep < 4; ++sweep) fine.sweep(0, kFineTrials, changed);
    }
    return best.value_or(fine.stations());
  }

  const Site& site_;
  const SiteRaster& raster_;
  const Options& options_;
  Watch& watch_;
  std::unique_ptr<const Coverage> coverage_;
  /// None with candidates.
  std::vector<Fences> fences_;
  /// The share to reach. Under a budget, it is more than all.
  double goal_;
  std::size_t most_;
  bool isOutOfReach_ = false;
  /// A share on the posts, and a worth on the fine samples.
  double leastGain_ = 0;
};

}  // namespace

std::vector<Station> findStations(const Site& site, const SiteRaster& raster,
                                  const Options& options, Watch& watch) {
  Search search(site, raster, options, watch);
  return options.method == Method::greedy ? search.runGreedy() : search.run();
}

}  // namespace stationlayout::sight
