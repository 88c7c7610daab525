"""Judges layouts for demand by distances and flows of its own, never by the product's figures."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow
from scipy.spatial import cKDTree
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union
from shapely.prepared import prep

from judge import load_checker

ROUNDING = 1e-6  # metres


def reaches(positions, points, distance):
    """A matrix with a row for each position, and a 1 for each point within the distance of it."""
    rows = cKDTree(points).query_ball_point(positions, distance + ROUNDING)
    starts = np.cumsum([0, *map(len, rows)])
    return sparse.csr_matrix((np.ones(starts[-1]), np.concatenate(rows).astype(int), starts),
                             shape=(len(positions), len(points)))


def served_within_capacity(covers, weights, capacity):
    """Each point's served weight, in a maximum flow from the stations in the rows of `covers`."""
    stations, points = covers.shape
    sink = 1 + stations + points
    station_nodes, point_nodes = 1 + np.arange(stations), 1 + stations + np.arange(points)
    pairs = covers.tocoo()
    tails = np.concatenate([np.zeros(stations, int), station_nodes[pairs.row], point_nodes])
    heads = np.concatenate([station_nodes, point_nodes[pairs.col], np.full(points, sink)])
    limits = np.concatenate([np.full(stations + pairs.nnz, capacity), weights]).astype(np.int32)
    network = sparse.csr_matrix((limits, (tails, heads)), shape=(sink + 1, sink + 1))
    return -maximum_flow(network, 0, sink).flow[sink].toarray()[0, point_nodes]


def judge_points(case, positions):
    """The weight served, and whether the layout keeps the case's rules.

    Without a range, "radius" is the one that the layout needs.
    """
    points, weights = case.read()
    nearest = cKDTree(positions).query(points)[0]
    if case.range is None:
        served = weights
    elif case.capacity:
        served = served_within_capacity(reaches(positions, points, case.range), weights,
                                        case.capacity)
    else:
        served = weights[nearest <= case.range + ROUNDING]
    if case.points_are_candidates:
        away, taken = cKDTree(points).query(positions)
        # Where several candidates share a spot, each may take a station.
        room = cKDTree(points).query_ball_point(positions, ROUNDING, return_length=True)
        is_legal = away.max() <= ROUNDING and (np.bincount(taken)[taken] <= room).all()
    else:
        is_legal = all(box(*case.bounds()).distance(Point(at)) <= ROUNDING for at in positions)
    is_met = len(positions) <= case.budget if case.budget else served.sum() == weights.sum()
    return {"ok": bool(is_legal and is_met), "STATION_COUNT": len(positions),
            "served": int(served.sum()), "total": int(weights.sum()),
            "radius": float(nearest.max())}


def covering_radius(ground, positions):
    """The greatest distance from convex ground to its nearest station.

    It is found at a corner of some station's Voronoi cell.
    """
    def nearer_side(own, other):
        middle, back = (own + other) / 2, ground.length * (own - other) / np.hypot(*(own - other))
        along = np.array([-back[1], back[0]])
        return Polygon([middle + along, middle + along + back, middle - along + back,
                        middle - along])

    positions = np.unique(positions, axis=0)
    radius = 0
    for index, own in enumerate(positions):
        cell = ground
        for other in np.delete(positions, index, axis=0):
            cell = cell.intersection(nearer_side(own, other))
        if cell.area > 0:
            radius = max(radius, np.hypot(*(np.array(cell.convex_hull.exterior.coords) - own).T)
                         .max())
    return float(radius)


def is_served(check_layout, case, required, reachable, positions):
    """Whether `required` is covered, but for what is not `reachable` and the fringe of that."""
    covered = unary_union([check_layout.zone(Point(at), case.range + check_layout.TOLERANCE, False)
                           for at in positions])
    fringe = check_layout.FRINGE * case.range + 2 * case.resolution
    excused = required.difference(reachable).buffer(fringe)
    return required.difference(covered).difference(excused).area == 0


def covers_what_lamps_reach(case, positions, checker):
    """Also, that each station stands on a lamp."""
    check_layout = load_checker(checker)
    tree = check_layout.STRtree(check_layout.read(case.layer(), case.epsg))
    inside = prep(case.ground)
    lamps = [lamp for lamp in check_layout.read(case.layer("lamps"), case.epsg)
             if inside.intersects(lamp) and check_layout.is_safe(lamp, tree, case.setback, False)]
    away = cKDTree([lamp.coords[0] for lamp in lamps]).query(positions)[0]
    reachable = unary_union([lamp.buffer(case.range, check_layout.ARC) for lamp in lamps])
    return bool(away.max() <= check_layout.TOLERANCE
                and is_served(check_layout, case, case.ground, reachable, positions))


def covers_footprints(case, positions, checker):
    """Those outside the area too. As in check_layout.py, legal ground is given two cells' slack."""
    check_layout = load_checker(checker)
    slack = 2 * case.resolution
    window = prep(case.ground.buffer(2 * case.range))
    near = filter(window.intersects, check_layout.read(case.layer(), case.epsg))
    footprints = unary_union([shape.buffer(0) for shape in near])
    legal = case.ground.buffer(-slack).difference(footprints.buffer(case.setback + slack))
    parts = getattr(legal, "geoms", [legal])
    reachable = unary_union([part.simplify(0.05).buffer(case.range - slack) for part in parts])
    return is_served(check_layout, case, footprints, reachable, positions)
