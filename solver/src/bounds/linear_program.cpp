#include "bounds/linear_program.h"

#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include "run/parallel.h"

namespace stationlayout::bounds {
namespace {

/// Rounds between two restarts, at each of which a bound is proved.
constexpr int kRoundsPerRestart = 40;
/// Outweighs the rounding of all sums.
constexpr double kRounding = 1e-9;

/// Entry i is the sum of the first i values.
void sumUp(std::span<const double> values, std::vector<double>& sums) {
  sums.resize(values.size() + 1);
  std::partial_sum(values.begin(), values.end(), sums.begin() + 1);
}

double sumOver(const Column& column, const std::vector<double>& sums) {
  double sum = 0;
  for (const auto [begin, end] : column.runs) sum += sums[end] - sums[begin];
  return sum;
}

/// Adds `amount` to each of the column's targets, once `changes` are summed up.
void spread(const Column& column, double amount, std::vector<double>& changes) {
  for (const auto [begin, end] : column.runs) {
    changes[begin] += amount;
    changes[end] -= amount;
  }
}

/// For each target, the most stations that can reach it.
std::vector<double> supplyOf(const LinearProgram& program) {
  std::vector<double> supply(program.needs.size() + 1);
  for (const Column& column : program.columns) spread(column, column.most, supply);
  std::partial_sum(supply.begin(), supply.end(), supply.begin());
  supply.pop_back();
  return supply;
}

/// What a set of prices proves.
class Certificate {
 public:
  Certificate(const LinearProgram& program, std::span<const double> prices)
      : program_(program), prices_(prices), order_(program.columns.size()) {
    std::vector<double> sums;
    sumUp(prices, sums);
    for (const Column& column : program.columns)
      yields_.push_back(sumOver(column, sums) / column.cost);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, {}, [&](int i) { return std::pair(-yields_[i], i); });
  }

  const std::vector<double>& yields() const { return yields_; }

  /// The weight that the prices leave over, and so count as served for nothing.
  double unpriced() const {
    double weight = 0;
    for (std::size_t i = 0; i < prices_.size(); ++i)
      weight += std::max(0.0, program_.weights[i] - program_.needs[i] * prices_[i]);
    return weight;
  }

  double mostEarnedFor(double budget) const {
    double earned = 0;
    for (const int i : order_) {
      const double spent = std::min(budget, costOfAll(i));
      earned += spent * yields_[i];
      budget -= spent;
    }
    return earned;
  }

  double leastCostOfEarning(double amount) const {
    double cost = 0;
    for (const int i : order_) {
      if (amount <= 0) break;
      if (amount <= costOfAll(i) * yields_[i]) return cost + amount / yields_[i];
      amount -= costOfAll(i) * yields_[i];
      cost += costOfAll(i);
    }
    return amount <= 0 ? cost : kInfinity;
  }

 private:
  double costOfAll(int i) const { return program_.columns[i].most * program_.columns[i].cost; }

  const LinearProgram& program_;
  std::span<const double> prices_;
  std::vector<double> yields_;
  /// By falling yield.
  std::vector<int> order_;
};

/// The primal-dual hybrid gradient method, with a step for each variable (Pock and Chambolle, 2011)
/// and with restarts from the average that rebalance the steps (Applegate and others, 2021).
///
/// Stations grow where the prices pay for them, and prices grow where stations are short.
class PriceFinder {
 public:
  /// No price rises above its ceiling.
  PriceFinder(const LinearProgram& program, std::vector<double> needs, std::vector<double> ceilings)
      : program_(program),
        needs_(std::move(needs)),
        ceilings_(std::move(ceilings)),
        rowSizes_(supplyOf(program)),
        now_{std::vector<double>(program.columns.size()), std::vector<double>(needs_.size())} {
    double runs = 0;
    double entries = 0;
    for (const Column& column : program.columns) {
      double& size = columnSizes_.emplace_back(0);
      for (const auto [begin, end] : column.runs) size += end - begin;
      entries += size;
      runs += column.runs.size();
      allCosts_ += column.cost;
    }
    for (double& size : rowSizes_) size = std::max(size, 1.0);
    budgetScale_ = entries / allCosts_ / 2;
    balance_ = 5 * allCosts_ / std::max(entries, 1.0);
    changes_.resize(runs > 1e5 ? 2 : 1);
  }

  /// Without a budget, a unit of cost always has the rent 1.
  const std::vector<double>& improve(std::optional<double> budget) {
    const State start = now_;
    State sum{std::vector<double>(now_.stations.size()), std::vector<double>(now_.prices.size()),
              0};
    for (int round = 0; round < kRoundsPerRestart; ++round) step(budget, sum);
    for (double& value : sum.stations) value /= kRoundsPerRestart;
    for (double& value : sum.prices) value /= kRoundsPerRestart;
    sum.rent /= kRoundsPerRestart;
    now_ = std::move(sum);

    const double primal = distance(now_.stations, start.stations, columnSizes_);
    const double dual = distance(now_.prices, start.prices, rowSizes_);
    if (primal > 0 && dual > 0) balance_ = std::sqrt(balance_ * dual / primal);
    return now_.prices;
  }

 private:
  struct State {
    std::vector<double> stations;
    std::vector<double> prices;
    /// What a unit of cost must earn.
    double rent = 1;
  };

  static double distance(std::span<const double> a, std::span<const double> b,
                         std::span<const double> weights) {
    double squared = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
      squared += weights[i] * (a[i] - b[i]) * (a[i] - b[i]);
    return std::sqrt(squared);
  }

  void step(std::optional<double> budget, State& sum) {
    sumUp(now_.prices, sums_);
    const std::size_t columns = program_.columns.size();
    const std::size_t shares = changes_.size();
    std::vector<double> spent(shares);
    const auto moveStations = [&](std::size_t share) {
      changes_[share].assign(sums_.size(), 0);
      double cost = 0;
      for (std::size_t i = share * columns / shares; i < (share + 1) * columns / shares; ++i) {
        const Column& column = program_.columns[i];
        const double size = columnSizes_[i] + (budget ? budgetScale_ * column.cost : 0) + 1e-9;
        const double profit = sumOver(column, sums_) - now_.rent * column.cost;
        const double before = now_.stations[i];
        now_.stations[i] = std::clamp<double>(before + profit / (balance_ * size), 0, column.most);
        sum.stations[i] += now_.stations[i];
        const double ahead = 2 * now_.stations[i] - before;
        if (ahead != 0) spread(column, ahead, changes_[share]);
        cost += ahead * column.cost;
      }
      spent[share] = cost;
    };
    shares == 1 ? moveStations(0) : parallelFor(shares, moveStations);

    double cover = 0;
    for (std::size_t i = 0; i < needs_.size(); ++i) {
      for (const std::vector<double>& changes : changes_) cover += changes[i];
      const double rise = balance_ * (needs_[i] - cover) / rowSizes_[i];
      now_.prices[i] = std::clamp(now_.prices[i] + rise, 0.0, ceilings_[i]);
      sum.prices[i] += now_.prices[i];
    }
    if (budget) {
      const double excess = std::accumulate(spent.begin(), spent.end(), -*budget);
      now_.rent = std::max(0.0, now_.rent + balance_ * budgetScale_ / allCosts_ * excess);
    }
    sum.rent += now_.rent;
  }

  const LinearProgram& program_;
  std::vector<double> needs_;
  std::vector<double> ceilings_;
  std::vector<double> rowSizes_;
  std::vector<double> columnSizes_;
  double allCosts_ = 0;
  /// Makes the budget's row about as heavy in a column as its targets are.
  double budgetScale_ = 1;
  /// The prices' step over that of the stations.
  double balance_ = 1;
  State now_;
  std::vector<double> sums_;
  /// One for each share of the columns. Their number does not depend on the threads.
  std::vector<std::vector<double>> changes_;
};

/// Calls `prove(certificate)` for better and better prices. It returns the budget to aim at next.
template <typename Prove>
void priceWeights(const LinearProgram& program, int rounds, Watch& watch, const Prove& prove) {
  std::vector<double> prices = program.weights;
  for (std::size_t i = 0; i < prices.size(); ++i) prices[i] /= program.needs[i];
  const Certificate plain(program, prices);
  double budget = prove(plain);
  if (!std::isfinite(budget) || budget <= 0 || plain.mostEarnedFor(budget) <= 0) return;

  // In these units the rent is about 1.
  const double unit = plain.mostEarnedFor(budget) / budget / 3;
  for (double& price : prices) price /= unit;
  PriceFinder finder(program, {program.needs.begin(), program.needs.end()}, prices);
  for (int done = 0; done < rounds && budget < kInfinity && !watch.shouldStop();
       done += kRoundsPerRestart) {
    prices = finder.improve(budget);
    for (double& price : prices) price *= unit;
    budget = prove(Certificate(program, prices));
  }
}

}  // namespace

LinearProgram programOf(const Incidence& incidence) {
  LinearProgram program{.weights = incidence.weights,
                        .needs = std::vector(incidence.weights.size(), 1)};
  for (const std::vector<int>& targets : incidence.reached) {
    Column& column = program.columns.emplace_back();
    for (const int target : targets) append({target, target + 1}, column.runs);
  }
  return program;
}

double leastCostOfCover(const LinearProgram& program, double enough, int rounds, Watch& watch) {
  if (program.columns.empty()) return 0;
  std::vector<double> needs = supplyOf(program);
  for (std::size_t i = 0; i < needs.size(); ++i)
    needs[i] = std::min<double>(needs[i], program.needs[i]);
  PriceFinder finder(program, needs, std::vector(needs.size(), kInfinity));
  double bound = 0;
  for (int done = 0; done < rounds && bound <= enough && !watch.shouldStop();
       done += kRoundsPerRestart) {
    const std::vector<double>& prices = finder.improve({});
    const double due = std::inner_product(prices.begin(), prices.end(), needs.begin(), 0.0);
    const double cost = Certificate(program, prices).leastCostOfEarning((1 - kRounding) * due);
    if (cost < kInfinity) bound = std::max(bound, cost);
  }
  return bound;
}

Proof mostWeightFor(const LinearProgram& program, double budget, int rounds, Watch& watch) {
  Proof proof{kInfinity};
  priceWeights(program, rounds, watch, [&](const Certificate& certificate) {
    const double most = certificate.unpriced() + certificate.mostEarnedFor(budget);
    if (most < proof.bound) proof = {most, certificate.yields()};
    return budget;
  });
  return proof;
}

Proof leastCostOfWeight(const LinearProgram& program, double weight, int rounds, Watch& watch) {
  Proof proof{-1};
  priceWeights(program, rounds, watch, [&](const Certificate& certificate) {
    const double least =
        certificate.leastCostOfEarning((1 - kRounding) * weight - certificate.unpriced());
    if (least > proof.bound) proof = {least, certificate.yields()};
    return proof.bound;
  });
  return proof;
}

}  // namespace stationlayout::bounds
