#include "bounds/proven_bound.h"

#include <numeric>
#include <utility>

#include "bounds/patch.h"
#include "bounds/relaxation.h"

namespace stationlayout::bounds {
namespace {

/// The most entries of a program that is written out as lists, to be reduced.
constexpr double kMostEntries = 3e7;

double reachedArea(const SiteModel& model, double range) {
  return model.coverage.traits().unitArea * (range + kSlack) * (range + kSlack);
}

double reachedByExisting(const SiteModel& model) {
  double area = 0;
  for (const ExistingStation& station : model.site.existing)
    area += reachedArea(model, station.range);
  return area;
}

double mostAreaPerCost(const SiteModel& model) {
  const StationType& type = model.site.types[model.typesByCost.front()];
  return reachedArea(model, type.range) / type.cost;
}

/// There a share of the area is bounded better by what a station covers at most than by a lattice.
bool isWideOpen(const Site& site) {
  return site.demand.empty() && !site.candidates && site.existing.empty() &&
         perimeterOf(site.area) * longestRange(site) < areaOf(site.area);
}

/// Empty if the lists would be too long.
std::optional<Incidence> listed(const LinearProgram& program) {
  Lists reached;
  double entries = 0;
  for (const Column& column : program.columns) {
    entries += reached.emplace_back(listOf(column.runs)).size();
    if (entries > kMostEntries) return {};
  }
  return incidenceOf(std::move(reached), program.weights);
}

double costByProgram(const SiteModel& model, const LeastNeed& needs, double known, Effort effort,
                     Watch& watch) {
  const Site& site = model.site;
  const Fineness fineness = finenessFor(effort);
  const LinearProgram program = relaxCover(model, needs, fineness, watch);
  std::optional<Incidence> incidence;
  if (site.candidates && site.types.size() == 1 && site.redundancy == 1)
    incidence = listed(program);
  if (!incidence) return wholeCost(site, leastCostOfCover(program, known, fineness.rounds, watch));

  const Kernel kernel = kernelOf(std::move(*incidence), watch);
  auto count = std::ssize(kernel.forced);
  for (const Incidence& part : kernel.parts) count += countOfCover(part, effort, watch);
  return count * site.types.front().cost;
}

}  // namespace

double costOfCover(const SiteModel& model, const Need& need, double known, Effort effort,
                   Watch& watch) {
  const Site& site = model.site;
  const CellSet& unreachable = need.unreachable();
  const Problem problem{site,
                        model.coverage,
                        model.raster,
                        need.grid(),
                        need.withWholeFringe(unreachable),
                        need.withWholeFringe(unreachable.unitedWith(need.underReached()))};
  const LeastNeed needs(problem);
  const bool isPlain = site.types.size() == 1 && !model.isForDemand;
  double bound = 0;
  if ((!isPlain || site.candidates) && !watch.shouldStop())
    bound = costByProgram(model, needs, known, effort, watch);
  if (isPlain && bound < known) {
    const double cost = site.types.front().cost;
    // The program has done what a finer lattice would.
    const Effort left = site.candidates ? Effort::fast : effort;
    bound = std::max(bound, cost * lowerBound(problem, roundedUp(known / cost), left, watch));
  }
  if (!isPlain && !model.isForDemand) {
    const Extent waived = extentWithin(problem.partlyWaived, need.grid(), model.area.bounds());
    const double needed =
        site.redundancy * (areaOf(site.area) - waived.area) - reachedByExisting(model);
    bound = std::max(bound, wholeCost(site, needed / mostAreaPerCost(model)));
  }
  return bound;
}

double costOfShare(const SiteModel& model, double share, Effort effort, Watch& watch) {
  const Site& site = model.site;
  double bound = 0;
  if (site.demand.empty()) {
    const double needed = site.redundancy * share * areaOf(site.area) - reachedByExisting(model);
    bound = needed / mostAreaPerCost(model);
  }
  if (!isWideOpen(site) && !watch.shouldStop()) {
    const Fineness fineness = finenessFor(effort);
    const auto [program, given] = relaxShare(model, fineness, watch);
    bound = std::max(
        bound, leastCostOfWeight(program, share - given - 1e-12, fineness.rounds, watch).bound);
  }
  return bound < kInfinity ? wholeCost(site, bound) : 0;
}

double shareForBudget(const SiteModel& model, int budget, Effort effort, Watch& watch) {
  const Site& site = model.site;
  const double cost = budget * site.types.front().cost;
  double most = 1;
  if (site.demand.empty()) {
    const double reached = cost * mostAreaPerCost(model) + reachedByExisting(model);
    most = std::min(most, reached / site.redundancy / areaOf(site.area));
  }
  if (isWideOpen(site) || watch.shouldStop()) return most;
  const Fineness fineness = finenessFor(effort);
  const auto [program, given] = relaxShare(model, fineness, watch);
  return std::min(most, given + mostWeightFor(program, cost, fineness.rounds, watch).bound + 1e-12);
}

int countOfCover(const Incidence& part, Effort effort, Watch& watch) {
  const int rounds = roundsFor(part, effort);
  return std::max(1, roundedUp(leastCostOfCover(programOf(part), kInfinity, rounds, watch)));
}

double wholeCost(const Site& site, double cost) {
  const double unit = site.types.front().cost;
  if (site.types.size() > 1) {
    // Costs in whole thousandths add up to a multiple of their common divisor.
    std::int64_t divisor = 0;
    for (const StationType& type : site.types) {
      const double thousandths = std::round(1000 * type.cost);
      if (thousandths > 1e15 || thousandths / 1000 != type.cost) return std::max(0.0, cost);
      divisor = std::gcd(divisor, static_cast<std::int64_t>(thousandths));
    }
    return std::max(0.0, std::ceil(1000 * cost / divisor - 1e-4)) * divisor / 1000;
  }
  return unit * roundedUp(cost / unit);
}

void setBound(const Site& site, double cost, Layout& layout) {
  if (site.types.size() > 1) {
    layout.costBound = cost;
  } else {
    layout.lowerBound = roundedUp(cost / site.types.front().cost);
  }
}

void boundCover(const SiteModel& model, const Need& need, Effort effort, Watch& watch,
                Layout& layout) {
  double known = 0;
  for (const Station& station : layout.stations) known += model.site.types[station.type].cost;
  setBound(model.site, costOfCover(model, need, known, effort, watch), layout);
}

}  // namespace stationlayout::bounds
