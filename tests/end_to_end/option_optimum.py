"""Exact optima, from Cbc run as a program of its own."""

import numpy as np
import pulp
from shapely.ops import polygonize, unary_union

from option_judge import distinct_existing, reaches, zone


def solved(model):
    model.solve(pulp.COIN_CMD(msg=False))
    status = pulp.LpStatus[model.status]
    assert status in ("Optimal", "Infeasible")
    return (pulp.value(model.objective) or 0) if status == "Optimal" else None


def faces_of(ground, stations, shape):
    """A point in each piece that the stations' outlines cut the ground into, and its area."""
    outlines = [zone(s.position, s.range, shape).boundary & ground for s in stations]
    faces = polygonize(unary_union([ground.buffer(-1e-6).boundary, *outlines]))
    found = [(face.representative_point(), face.area) for face in faces]
    return [(inside.coords[0], area) for inside, area in found if ground.contains(inside)]


def weighted_points(problem, stations):
    if not problem.demand:
        return faces_of(problem.area, stations, problem.shape)
    points = []
    for shape, weight in problem.demand:
        faces = faces_of(shape, stations, problem.shape) if shape.area else [(shape.coords[0], 1)]
        points += [(inside, weight * area / (shape.area or 1)) for inside, area in faces]
    return points


def best(problem, choices):
    """The least cost among `choices` or, with a budget, the largest percentage covered.

    None if no choice keeps the rules. The choices must keep the separation.
    """
    existing = distinct_existing(problem)
    points, weights = zip(*weighted_points(problem, choices + existing))
    given = reaches(existing, points, problem.shape).sum(axis=1)
    rows = {}
    for reached_by, count, weight in zip(reaches(choices, points, problem.shape), given, weights):
        key = (tuple(np.flatnonzero(reached_by)), int(count))
        rows[key] = rows.get(key, 0) + 100 * weight / sum(weights)

    model = pulp.LpProblem()
    built = [pulp.LpVariable(f"built{i}", cat="Binary") for i in range(len(choices))]
    served = []
    for number, ((reaching, count), percent) in enumerate(rows.items()):
        depth = pulp.lpSum(built[i] for i in reaching) + count
        kind = "Continuous" if problem.redundancy == 1 else "Integer"
        met = pulp.LpVariable(f"met{number}", 0, 1, kind) if problem.partial else 1
        model += depth >= problem.redundancy * met
        served.append(percent * met)
        if problem.max_overlap:
            model += depth <= problem.max_overlap
    if problem.max_stations is not None:
        model += pulp.lpSum(built) <= problem.max_stations
        model += -pulp.lpSum(served)
        return -solved(model)
    if problem.target_percent is not None:
        model += pulp.lpSum(served) >= problem.target_percent
    model += pulp.lpSum(choice.cost * chosen for choice, chosen in zip(choices, built))
    return solved(model)


def fewest_for(points, choices):
    """The fewest of `choices` whose discs hold all the points."""
    model = pulp.LpProblem()
    built = [pulp.LpVariable(f"built{i}", cat="Binary") for i in range(len(choices))]
    for row in np.unique(reaches(choices, points, "circle"), axis=0):
        model += pulp.lpSum(built[i] for i in np.flatnonzero(row)) >= 1
    model += pulp.lpSum(built)
    solved(model)
    return [choice for choice, chosen in zip(choices, built) if chosen.value() > 0.5]
