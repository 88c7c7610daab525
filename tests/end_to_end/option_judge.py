"""Holds a layout to the contract and to its options, with Shapely and none of the plugin's code."""

import itertools
import math

import numpy as np
import pytest
from shapely.geometry import MultiPoint, Point, Polygon, box
from shapely.ops import unary_union
from shapely.prepared import prep

from option_problems import Station, parts_of

SLACK = 0.001  # metres
FRINGE = 0.05
SIDES = 512


def zone(position, radius, shape):
    """A square, or a polygon that lies in the disc."""
    x, y = position.coords[0]
    if shape == "square":
        return box(x - radius, y - radius, x + radius, y + radius)
    return position.buffer(radius, SIDES // 4)


def outer_zone(station, shape):
    widening = 1 / math.cos(math.pi / SIDES) if shape == "circle" else 1
    return zone(station.position, (station.range + SLACK) * widening, shape)


def too_near(position, building, setback, shape):
    if setback <= 0:
        return building.contains(position) and building.boundary.distance(position) > -setback
    if shape == "square":
        return building.intersects(zone(position, setback, shape))
    return building.distance(position) < setback


def legal(problem, stations, margin):
    """Those that keep every rule with `margin` metres to spare, which may be negative."""
    ground = prep(problem.area.buffer(-margin))
    closed = problem.closed_ground()
    return [
        s for s in stations
        if ground.intersects(s.position)
        and not any(too_near(s.position, part, margin, "circle") for part in closed)
        and not any(too_near(s.position, building, setback + margin, problem.shape)
                    for building, setback in zip(problem.buildings,
                                                 problem.setbacks_for(s.setback)))
    ]


def distinct_existing(problem):
    """Those that count towards a redundancy."""
    kept = []
    for station in problem.existing:
        near = (station.position.distance(other.position) < problem.separation for other in kept)
        if problem.redundancy == 1 or not any(near):
            kept.append(station)
    return kept


def covered_ground(zones, times):
    """The ground in at least so many of the zones."""
    if times == 1:
        return unary_union(zones)
    levels = [Polygon()] * times
    for shape in zones:
        shared = [shape] + [unary_union(parts_of(level & shape)) for level in levels[:-1]]
        levels = [unary_union([level, more]) for level, more in zip(levels, shared)]
    return levels[-1]


def reaches(stations, points, shape):
    """A matrix: whether each station (columns) is in range of each point (rows)."""
    centres = np.array([s.position.coords[0] for s in stations]).reshape(-1, 2)
    offsets = np.array(points).reshape(-1, 1, 2) - centres
    distances = np.linalg.norm(offsets, ord=2 if shape == "circle" else np.inf, axis=2)
    return distances <= np.array([s.range for s in stations])


def offers(problem, positions):
    return [Station(p, *kind[1:]) for p in positions for kind in problem.kinds]


def sure_supply(problem):
    """Stations that could all stand together, whatever the grid: no more than the true supply."""
    if problem.candidates is not None:
        choices = legal(problem, offers(problem, problem.candidates), SLACK)
    else:
        x0, y0, x1, y1 = problem.area.bounds
        step = 2 * problem.separation + 2
        lattice = itertools.product(np.arange(x0 + 2, x1, step), np.arange(y0 + 2, y1, step))
        choices = legal(problem, offers(problem, map(Point, lattice)), 3 * problem.resolution)
    choices.sort(key=lambda s: s.range)
    longest = {s.position.coords[0]: s for s in choices}.values()
    apart = problem.separation + 3 * problem.resolution if problem.redundancy > 1 else 0
    return distinct_existing(problem) + [
        s for s in longest
        if all(s.position.distance(e.position) >= apart for e in problem.existing)
    ]


def assert_excused(problem, missed, times):
    """Near each point of `missed` lies ground that fewer than `times` stations could reach."""
    if missed.is_empty:
        return
    supply = sure_supply(problem)
    shortest = min(kind.range for kind in problem.kinds)
    fringe = (FRINGE + 0.01) * shortest
    # Shortening the ranges stands in for a search of the fringe, and of the cells' own width.
    supply = [s._replace(range=s.range - fringe) for s in supply]
    x0, y0, x1, y1 = missed.bounds
    grid = MultiPoint(list(itertools.product(np.linspace(x0, x1, 25), np.linspace(y0, y1, 25))))
    inside = prep(missed)
    points = [p.coords[0] for p in grid.geoms if inside.contains(p)]
    for part in parts_of(missed):
        points += part.simplify(0.5).exterior.coords
    counts = reaches(supply, points, problem.shape).sum(axis=1)
    assert counts.max() < times, f"{points[counts.argmax()]} could be covered {times} times"


def demand_percent(problem, covered):
    inside = prep(covered)
    shares = [(shape & covered).area / shape.area if shape.area else inside.intersects(shape)
              for shape, _ in problem.demand]
    return 100 * np.average(shares, weights=[weight for _, weight in problem.demand])


def check_positions(problem, layout):
    assert legal(problem, layout.new, -SLACK) == layout.new
    assert layout.result["STATION_COUNT"] == len(layout.new)
    assert layout.result["TOTAL_COST"] == pytest.approx(sum(s.cost for s in layout.new))
    kept = [(r["geometry"].coords[0], r["range_m"]) for r in layout.rows if r["status"] != "new"]
    assert kept == [(s.position.coords[0], s.range) for s in problem.existing]
    apart = problem.separation - SLACK if problem.redundancy > 1 else SLACK
    for index, station in enumerate(layout.new):
        others = layout.new[:index] + (problem.existing if problem.redundancy > 1 else [])
        assert all(station.position.distance(other.position) >= apart for other in others)
    if problem.candidates is not None:
        for row in layout.rows[:len(layout.new)]:
            assert row["geometry"].coords[0] == problem.candidates[row["pole"]].coords[0]


def check_cover(problem, layout):
    zones = [outer_zone(s, problem.shape) for s in layout.new + distinct_existing(problem)]
    covered = covered_ground(zones, problem.redundancy)
    missed = problem.area - covered
    rounding = 4 * SLACK * sum(shape.length for shape in zones) + 1e-6
    assert layout.result["UNCOVERED_AREA"] == pytest.approx(missed.area, abs=rounding)
    assert (missed - unary_union([gap["geometry"] for gap in layout.gaps])).area < 1e-3
    percent = 100 * (1 - missed.area / problem.area.area)
    if problem.demand:
        percent = demand_percent(problem, covered)
        assert layout.result["DEMAND_PERCENT"] == pytest.approx(percent, abs=0.02)

    if problem.max_stations is not None:
        assert len(layout.new) <= problem.max_stations
        assert (layout.result["BEST_POSSIBLE_PERCENT"] or 100) >= percent - 0.02
    elif problem.target_percent is not None and percent >= problem.target_percent:
        return
    elif problem.target_percent is not None:
        assert any("TARGET_PERCENT was not reached" in text for text in layout.result.warnings)
        wanted = unary_union([shape.buffer(SLACK) for shape, _ in problem.demand])
        assert_excused(problem, wanted - covered if problem.demand else missed, problem.redundancy)
    elif problem.demand:
        wanted = unary_union([shape if shape.area else shape.buffer(SLACK / 10)
                              for shape, _ in problem.demand])
        if not problem.max_overlap:
            assert_excused(problem, wanted - covered, problem.redundancy)
        if percent < 99.98:
            assert any("Not all DEMAND can be served" in text for text in layout.result.warnings)
    else:
        assert_excused(problem, problem.area - covered_ground(zones, 1), 1)
        assert_excused(problem, missed, problem.redundancy)


def check_overlap(problem, layout):
    zones = [zone(s.position, s.range - SLACK, problem.shape)
             for s in layout.new + problem.existing]
    assert (covered_ground(zones, problem.max_overlap + 1) & problem.area).area == 0


def check(problem, layout):
    assert layout.result.ok, layout.result.error
    check_positions(problem, layout)
    check_cover(problem, layout)
    if problem.max_overlap:
        check_overlap(problem, layout)
    assert (layout.result["LOWER_BOUND"] or 0) <= len(layout.new)
    assert (layout.result["COST_BOUND"] or 0) <= layout.result["TOTAL_COST"] + 1e-9
