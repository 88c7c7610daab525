"""The textbook integer programs for demand at points, solved by HiGHS.

Each peer returns the candidates that it opens, and what HiGHS proved.
"""

import math
import time

import numpy as np
from scipy import optimize, sparse
from scipy.spatial.distance import pdist

from demand_judge import judge_points, reaches, served_within_capacity
from peers import greedy_cover

# Variables. On the census cities presolve overran the time limit, and left worse layouts.
PRESOLVE_UP_TO = 2000


def minimum(costs, binaries, constraints, limit):
    """The first `binaries` variables are 0 or 1, and the others lie between.

    Returns those of them that are 1, or None if HiGHS found no answer in time; and its bound.
    """
    answer = optimize.milp(costs, integrality=np.arange(len(costs)) < binaries,
                           bounds=optimize.Bounds(0, 1), constraints=constraints,
                           options={"time_limit": limit, "mip_rel_gap": 0,
                                    "presolve": len(costs) <= PRESOLVE_UP_TO})
    chosen = None if answer.x is None else np.flatnonzero(answer.x[:binaries] > 0.5)
    bound = answer.get("mip_dual_bound")
    return chosen, bound if bound is not None and math.isfinite(bound) else None


def whole_bound(bound):
    return None if bound is None else math.ceil(bound - 1e-6)


def fewest_that_cover(covers, limit):
    count = covers.shape[0]
    return minimum(np.ones(count), count, optimize.LinearConstraint(covers.T, 1, np.inf), limit)


def set_cover(case, points, _weights, limit):
    chosen, bound = fewest_that_cover(reaches(points, points, case.range), limit)
    return chosen, {"bound": whole_bound(bound)}


def least_range(case, points, _weights, limit):
    """Bisection over the distances between points. A greedy cover settles the easy steps."""
    distances = np.unique(pdist(points))
    low, high, best = 0, len(distances) - 1, [0]
    while low < high:
        middle = (low + high) // 2
        covers = reaches(points, points, distances[middle])
        chosen = greedy_cover(covers)
        if len(chosen) > case.budget:
            chosen, _ = fewest_that_cover(covers, limit)
        if chosen is not None and len(chosen) <= case.budget:
            high, best = middle, chosen
        else:
            low = middle + 1
    return best, {}


def greedy_budget(covers, weights, budget):
    left, chosen = weights.astype(float), []
    for _ in range(budget):
        chosen.append(int((covers @ left).argmax()))
        left[covers[chosen[-1]].indices] = 0
    return np.unique(chosen)


def maximal_cover(case, points, weights, limit):
    """Church and ReVelle's program. A greedy layout stands in where it is the better."""
    count = len(points)
    covers = reaches(points, points, case.range)
    is_station = np.repeat([1, 0], count)
    chosen, bound = minimum(np.concatenate([np.zeros(count), -weights]), count, [
        optimize.LinearConstraint(sparse.hstack([covers.T, -sparse.identity(count)]), 0, np.inf),
        optimize.LinearConstraint(is_station[np.newaxis], 0, case.budget),
    ], limit)
    layouts = {"HiGHS": chosen, "greedy": greedy_budget(covers, weights, case.budget)}
    by = max((name for name in layouts if layouts[name] is not None),
             key=lambda name: weights[np.unique(covers[layouts[name]].indices)].sum())
    return layouts[by], {"bound": bound and -bound, "by": by}


def filled(covers, weights, capacity, start):
    """Opens the candidate with the most unserved weight in range, until a flow serves all."""
    chosen = list(start)
    while (left := weights - served_within_capacity(covers[chosen], weights, capacity)).any():
        gains = covers @ left
        gains[chosen] = -1
        chosen.append(int(gains.argmax()))
    return chosen


def without_idle(covers, weights, capacity, chosen):
    """Drops each station without which a flow still serves all."""
    kept = list(chosen)
    for station in chosen:
        others = [other for other in kept if other != station]
        if served_within_capacity(covers[others], weights, capacity).sum() == weights.sum():
            kept = others
    return kept


def capacitated_cover(case, points, weights, limit):
    """A share of each point goes to each open candidate in range.

    The rows of the plain cover and the count that the total weight needs tighten the relaxation.
    A greedy layout stands in where it is the better.
    """
    covers = reaches(points, points[weights > 0], case.range)
    weights = weights[weights > 0]
    count, pairs = len(points), covers.tocoo()
    columns = np.arange(pairs.nnz)
    shares = sparse.csr_matrix((np.ones(pairs.nnz), (pairs.col, columns)))
    loads = sparse.csr_matrix((weights[pairs.col] / case.capacity, (pairs.row, columns)),
                              shape=(count, pairs.nnz))
    rows = sparse.bmat([[None, shares], [covers.T, None], [sparse.identity(count), -loads],
                        [np.ones((1, count)), None]])
    least = np.concatenate([np.ones(2 * len(weights)), np.zeros(count),
                            [math.ceil(weights.sum() / case.capacity)]])
    chosen, bound = minimum(np.repeat([1, 0], [count, pairs.nnz]), count,
                            optimize.LinearConstraint(rows, least, np.inf), limit)
    layouts = {"HiGHS": chosen, "greedy": filled(covers, weights, case.capacity, [])}
    layouts = {name: without_idle(covers, weights, case.capacity, layout)
               for name, layout in layouts.items() if layout is not None}
    by = min(layouts, key=lambda name: len(layouts[name]))
    return layouts[by], {"bound": whole_bound(bound), "by": by}


def judged(peer, case, limit):
    """The peer's row. Its time leaves out the start of Python and the reading of the points."""
    points, weights = case.read()
    start = time.perf_counter()
    chosen, proof = peer(case, points, weights, limit)
    seconds = time.perf_counter() - start
    return {**proof, **judge_points(case, points[chosen]), "seconds": seconds}
