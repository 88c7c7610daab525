#include "selection/capacity_plan.h"

#include <map>
#include <numeric>
#include <utility>

#include "bounds/proven_bound.h"
#include "run/parallel.h"
#include "selection/capacity_search.h"

namespace stationlayout::selection {
namespace {

/// At `balanced`: the work for each entry of the incidence, and at most.
constexpr double kWorkPerEntry = 2e5;
constexpr double kMostWork = 5e9;
/// The lanes meet this often. Against 289 stations for a capacity ("Tuning" in docs/search.md), 4
/// gave 289.75.
constexpr int kRounds = 16;
/// Shares and costs closer than this differ by rounding only.
constexpr double kRounding = 1e-12;

Offers offersOf(const Site& site, const Catalogue& catalogue, const Scale& scale) {
  const Incidence& incidence = catalogue.incidence;
  Offers offers{.reached = incidence.reached,
                .reachers = incidence.reachers(),
                .weights = scale.unitsOf(incidence.weights),
                .newPosts = static_cast<int>(catalogue.stations.size()),
                .candidates = site.candidates ? site.candidates->size() : 0};
  for (std::vector<int>& posts : offers.reachers)
    std::erase_if(posts, [&](int post) { return post >= offers.newPosts; });
  for (const Station& station : catalogue.stations) {
    const StationType& type = site.types[station.type];
    offers.posts.push_back(
        {type.cost, scale.up(type.capacity.value_or(kInfinity)), station.candidate});
  }
  for (const ExistingStation& station : site.existing)
    offers.posts.push_back({0, scale.up(station.capacity.value_or(kInfinity))});
  return offers;
}

class CapacityPlan {
 public:
  /// Keeps references to all arguments.
  CapacityPlan(const Site& site, const Catalogue& catalogue, const Layout& plain,
               const Allowance& allowance)
      : site_(site),
        catalogue_(catalogue),
        plain_(plain),
        allowance_(allowance),
        scale_(catalogue.total),
        offers_(offersOf(site, catalogue, scale_)),
        reachable_(std::accumulate(offers_.weights.begin(), offers_.weights.end(), Units{0})),
        work_(
            allowance.scaled(std::min(kMostWork, kWorkPerEntry * catalogue.incidence.entries()))) {
    Random random(allowance.seed);
    while (lanes_.size() < kLanes) lanes_.emplace_back(offers_, random.next(), allowance.watch);
    given_ = lanes_.front().service().flow().served();
    // One lane builds on the layout without a capacity, and the other starts from nothing.
    lanes_.front().assign(postsOf(plain.stations));
  }

  Layout withinBudget(int count) {
    const double budget = (count + 0.5) * site_.types.front().cost;
    const double offered =
        count == 0 ? 0 : count * site_.types.front().capacity.value_or(kInfinity);
    const double possible =
        std::min(plain_.bestPossibleShare.value_or(1),
                 (scale_.weightOf(given_) + offered) / catalogue_.total + kRounding);
    const Units enough = std::min(reachable_, scale_.down((possible - 1e-9) * catalogue_.total));
    inLanes([&](CapacitySearch& lane) { lane.extend(reachable_, budget); });
    for (int round = 0; round < kRounds / 4 && offers_.newPosts > 0; ++round) {
      inLanes([&](CapacitySearch& lane) { lane.anneal(enough, budget, 4 * work_ / kRounds); });
      allowance_.watch.report(0.2 + 3.0 * (round + 1) / kRounds, count);
    }
    CapacitySearch& best = *std::ranges::max_element(lanes_, {}, servedBy);
    // A budget that is more than enough is not spent.
    if (servedBy(best) == reachable_ || servedBy(best) < enough) best.dropSpare(servedBy(best));
    Layout layout = layoutOf(best.service().posts());
    layout.bestPossibleShare = possible;
    return layout;
  }

  Layout reaching(double share) {
    Units enough = share >= 1
                       ? reachable_
                       : std::min(reachable_, scale_.up((share - kRounding) * catalogue_.total));
    const Units wanted = enough;
    inLanes([&](CapacitySearch& lane) { lane.extend(enough, kInfinity); });
    if (site_.candidates && site_.types.size() > 1) tryEachTypeEverywhere(enough);
    enough = std::min(enough, servedBy(*std::ranges::max_element(lanes_, {}, servedBy)));
    const bool isAll = enough < wanted || enough == reachable_;
    // With one type, a set that no further post improves reaches all that any post does.
    const bool meetsPlainGoal = enough == wanted || (share >= 1 && site_.types.size() == 1);
    const double bound = std::max(costByCapacity(enough), meetsPlainGoal ? plainBound() : 0);

    std::vector<int> best;
    double least = kInfinity;
    const auto keepBest = [&] {
      for (const CapacitySearch& lane : lanes_) {
        if (servedBy(lane) < enough || lane.service().cost() >= least) continue;
        best = lane.service().posts();
        least = lane.service().cost();
      }
    };
    inLanes([&](CapacitySearch& lane) { lane.dropSpare(enough); });
    keepBest();
    const auto isOpen = [&](double cost) { return cost > bound * (1 + 1e-9) && cost > 0; };
    for (int round = 0; round < kRounds && isOpen(least) && !allowance_.watch.shouldStop();
         ++round) {
      inLanes([&](CapacitySearch& lane) {
        std::vector<int> own = best;
        const double end = lane.work() + work_ / kRounds;
        lane.assign(own);
        while (isOpen(lane.service().cost()) && lane.work() < end) {
          const double budget = lane.service().cost() * (1 - 1e-9);
          lane.dropDownTo(budget);
          isAll ? lane.serveAll(enough, budget, end - lane.work())
                : lane.anneal(enough, budget, end - lane.work());
          if (servedBy(lane) < enough) break;
          own = lane.service().posts();
        }
        lane.assign(own);
      });
      keepBest();
      allowance_.watch.report(0.2 + 0.75 * (round + 1) / kRounds, best.size());
    }
    Layout layout = layoutOf(best);
    bounds::setBound(site_, bound, layout);
    return layout;
  }

 private:
  static Units servedBy(const CapacitySearch& lane) { return lane.service().flow().served(); }

  template <typename Job>
  void inLanes(const Job& job) {
    parallelFor(kLanes, [&](std::size_t lane) { job(lanes_[lane]); });
  }

  std::vector<int> postsOf(std::span<const Station> stations) const {
    const auto keyOf = [](const Station& s) {
      return std::tuple(s.position.x, s.position.y, s.type);
    };
    std::map<std::tuple<double, double, std::size_t>, int> postAt;
    for (int post = 0; post < offers_.newPosts; ++post)
      postAt.emplace(keyOf(catalogue_.stations[post]), post);
    std::vector<int> posts;
    std::vector<bool> isTaken(offers_.candidates);
    for (const Station& station : stations) {
      const int post = postAt.at(keyOf(station));
      const std::optional<std::size_t>& candidate = offers_.posts[post].candidate;
      if (candidate && isTaken[*candidate]) continue;
      if (candidate) isTaken[*candidate] = true;
      posts.push_back(post);
    }
    return posts;
  }

  /// Small stations may have taken candidates that the demand needs large ones on.
  void tryEachTypeEverywhere(Units enough) {
    for (std::size_t type = 0; type < site_.types.size(); ++type) {
      const Units most = servedBy(*std::ranges::max_element(lanes_, {}, servedBy));
      if (most >= enough) return;
      std::vector<int> posts = firstIndices(offers_.newPosts);
      std::erase_if(posts, [&](int post) { return catalogue_.stations[post].type != type; });
      CapacitySearch& worse = *std::ranges::min_element(lanes_, {}, servedBy);
      worse.assign(posts);
      worse.extend(enough, kInfinity);
    }
  }

  double plainBound() const {
    return plain_.costBound.value_or(plain_.lowerBound.value_or(0) * site_.types.front().cost);
  }

  /// No station serves more for its cost than the best type does.
  double costByCapacity(Units served) const {
    double least = kInfinity;
    for (const StationType& type : site_.types) {
      const auto capacity = static_cast<double>(scale_.up(type.capacity.value_or(kInfinity)));
      least = std::min(least, type.cost * static_cast<double>(served - given_) / capacity);
    }
    return bounds::wholeCost(site_, std::max(0.0, least));
  }

  /// Its shares add up the loads, the greatest first.
  Layout layoutOf(std::span<const int> posts) const {
    Service service(offers_);
    service.assign(posts);
    Layout layout;
    std::vector<Units> loads;
    for (const auto [post, slot] : service.members()) {
      layout.stations.push_back(catalogue_.stations[post]);
      loads.push_back(service.flow().loadOf(slot));
    }
    std::ranges::sort(loads, std::greater());
    Units served = service.flow().served() - std::accumulate(loads.begin(), loads.end(), Units{0});
    for (std::size_t count = 0; count <= loads.size(); ++count) {
      layout.shares.push_back(
          {static_cast<int>(count), std::min(1.0, scale_.weightOf(served) / catalogue_.total)});
      if (count < loads.size()) served += loads[count];
    }
    return layout;
  }

  const Site& site_;
  const Catalogue& catalogue_;
  const Layout& plain_;
  const Allowance& allowance_;
  Scale scale_;
  Offers offers_;
  Units reachable_;
  double work_;
  /// What the existing stations serve alone.
  Units given_ = 0;
  std::vector<CapacitySearch> lanes_;
};

}  // namespace

Layout chooseWithCapacity(const Site& site, const Catalogue& catalogue, const Layout& plain,
                          const Options& options, Watch& watch) {
  const Allowance allowance{options.effort, options.seed, watch};
  CapacityPlan plan(site, catalogue, plain, allowance);
  return options.maxStations ? plan.withinBudget(*options.maxStations)
                             : plan.reaching(*options.targetShare);
}

}  // namespace stationlayout::selection
