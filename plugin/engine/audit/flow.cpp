#include "engine/audit/flow.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>
#include <cmath>

namespace stationlayout::engine {
namespace {

using Units = std::int64_t;
using Arc =
    boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor;

struct Pipe {
  Units capacity = 0;
  Units left = 0;
  Arc reverse;
};

using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Pipe>;

Arc connect(Graph& graph, std::size_t from, std::size_t to, Units capacity) {
  const Arc forth = boost::add_edge(from, to, {capacity}, graph).first;
  const Arc back = boost::add_edge(to, from, {0, 0, forth}, graph).first;
  graph[forth].reverse = back;
  return forth;
}

/// The vertices to which more than `least` could still be sent.
std::vector<bool> openFrom(std::size_t source, const Graph& graph, Units least) {
  std::vector<bool> isOpen(boost::num_vertices(graph));
  isOpen[source] = true;
  for (std::vector<std::size_t> stack = {source}; !stack.empty();) {
    const std::size_t from = stack.back();
    stack.pop_back();
    for (const Arc arc : boost::make_iterator_range(boost::out_edges(from, graph))) {
      const std::size_t to = boost::target(arc, graph);
      if (isOpen[to] || graph[arc].left <= least) continue;
      isOpen[to] = true;
      stack.push_back(to);
    }
  }
  return isOpen;
}

}  // namespace

Flow maximumFlow(const Cohorts& cohorts, std::span<const double> capacities, double negligible) {
  const int shift = 60 - std::ilogb(cohorts.totalWeight);
  const auto unitsOf = [&](double weight) -> Units {
    return std::llround(std::ldexp(std::min(weight, 2 * cohorts.totalWeight), shift));
  };
  const auto weightOf = [&](Units units) { return std::ldexp(static_cast<double>(units), -shift); };

  const std::size_t firstStation = cohorts.all.size();
  const std::size_t source = firstStation + capacities.size();
  const std::size_t sink = source + 1;
  Graph graph(sink + 1);
  std::vector<Arc> supplies;
  std::vector<Arc> drains;
  supplies.reserve(cohorts.all.size());
  drains.reserve(capacities.size());
  for (const Cohort& cohort : cohorts.all) {
    const std::size_t vertex = supplies.size();
    supplies.push_back(connect(graph, source, vertex, unitsOf(cohort.weight)));
    for (const std::size_t station : cohort.stations) {
      if (capacities[station] > 0)
        connect(graph, vertex, firstStation + station, unitsOf(cohort.weight));
    }
  }
  for (const double capacity : capacities)
    drains.push_back(connect(graph, firstStation + drains.size(), sink, unitsOf(capacity)));
  boost::push_relabel_max_flow(graph, source, sink, boost::get(&Pipe::capacity, graph),
                               boost::get(&Pipe::left, graph), boost::get(&Pipe::reverse, graph),
                               boost::get(boost::vertex_index, graph));

  Flow flow{.isWanting = openFrom(source, graph, unitsOf(negligible))};
  flow.isWanting.resize(cohorts.all.size());
  for (const Arc supply : supplies) flow.missed.push_back(weightOf(graph[supply].left));
  for (const Arc drain : drains)
    flow.loads.push_back(weightOf(graph[drain].capacity - graph[drain].left));
  return flow;
}

}  // namespace stationlayout::engine
