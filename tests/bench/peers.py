"""What a planner would use instead. Both peers are given safe positions from a fine raster."""

import math
import time

import numpy as np
from osgeo import gdal, ogr
from scipy import ndimage, optimize, signal, sparse
from scipy.spatial import cKDTree

from sites import open_layer, reference

CELL = 2.0


class Ground:
    """A case's box as a raster. Positions are (row, column) of cell centres, from the south."""

    def __init__(self, case):
        x0, y0, x1, y1 = case.ground.bounds
        self.origin = np.array([x0, y0])
        self.size = np.array([y1 - y0, x1 - x0]) / CELL
        self.range = case.range / CELL
        self.legal = ~self.blocked(case)
        self.distance, self.nearest = ndimage.distance_transform_edt(
            ~self.legal, return_indices=True)

    def blocked(self, case):
        _dataset, footprints = open_layer(case.layer())
        metric = reference(case.epsg)
        store = ogr.GetDriverByName("Memory").CreateDataSource("")
        grown = store.CreateLayer("grown", metric)
        for footprint in footprints:
            shape = footprint.GetGeometryRef().MakeValid()
            shape.TransformTo(metric)
            feature = ogr.Feature(grown.GetLayerDefn())
            feature.SetGeometry(shape.Buffer(1.01 * case.setback, 8))
            grown.CreateFeature(feature)
        rows, columns = self.size.astype(int).tolist()
        raster = gdal.GetDriverByName("MEM").Create("", columns, rows)
        raster.SetGeoTransform((self.origin[0], CELL, 0, self.origin[1], 0, CELL))
        raster.SetSpatialRef(metric)
        gdal.RasterizeLayer(raster, [1], grown, burn_values=[1])
        return np.frombuffer(raster.ReadRaster(), np.uint8).reshape(rows, columns) > 0

    def snapped(self, points):
        cells = np.clip(np.rint(points).astype(int), 0, np.array(self.legal.shape) - 1)
        return np.unique(self.nearest[:, cells[:, 0], cells[:, 1]].T, axis=0)

    def in_metres(self, positions):
        return (self.origin + CELL * (np.array(positions)[:, ::-1] + 0.5)).tolist()


def without_spares(covers, chosen):
    """`covers` has a row for each position. Drops those whose points all have another."""
    times = np.asarray(covers[chosen].sum(axis=0)).ravel()
    kept = []
    for position in chosen:
        points = covers[position].indices
        if (times[points] > 1).all():
            times[points] -= 1
        else:
            kept.append(position)
    return kept


def greedy_cover(covers):
    left = np.ones(covers.shape[1])
    chosen = []
    while left.any():
        chosen.append(int((covers @ left).argmax()))
        left[covers[chosen[-1]].indices] = 0
    return chosen


def sampled_set_cover(case, spacing, shortened, limit):
    """Demand points on a grid, candidates on the same grid moved to legal ground, and HiGHS.

    `shortened` takes half a cell's diagonal off the range wherever that leaves a candidate in
    range, so that covering a point covers its cell. The result is never worse than a greedy one.
    """
    ground = Ground(case)
    step = spacing / CELL
    axes = [np.arange(step / 2, size, step) - 0.5 for size in ground.size]
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 2)
    candidates = ground.snapped(points)
    tree = cKDTree(candidates)
    sure = tree.query_ball_point(points, ground.range - shortened * step / math.sqrt(2))
    at_all = tree.query_ball_point(points, ground.range)
    rows = [near or far for near, far in zip(sure, at_all) if far]
    starts = np.cumsum([0, *map(len, rows)])
    needs = sparse.csr_matrix((np.ones(starts[-1]), np.concatenate(rows), starts),
                              shape=(len(rows), len(candidates)))

    ones = np.ones(len(candidates))
    answer = optimize.milp(ones, integrality=ones, bounds=optimize.Bounds(0, 1),
                           constraints=optimize.LinearConstraint(needs, 1, np.inf),
                           options={"time_limit": limit})
    covers = needs.T.tocsr()
    layouts = [greedy_cover(covers)]
    if answer.x is not None:
        layouts.append(np.flatnonzero(answer.x > 0.5))
    best = min((without_spares(covers, layout) for layout in layouts), key=len)
    return ground.in_metres(candidates[best])


def honeycomb(size, radius, shift, turned):
    height, width = size[::-1] if turned else size
    across = radius * math.sqrt(3)
    points = np.array([
        (1.5 * radius * (row + shift[0]), across * (column + row % 2 / 2 + shift[1]))
        for row in range(-1, int(height / (1.5 * radius)) + 2)
        for column in range(-2, int(width / across) + 2)
    ])
    return points[:, ::-1] if turned else points


def patched(ground, positions):
    """Adds the legal position that covers the most until every reachable cell is covered whole."""
    reach = ground.range - math.sqrt(0.5)
    pad = int(reach)
    disc = np.hypot(*np.ogrid[-pad:pad + 1, -pad:pad + 1]) <= reach
    required = np.pad(ground.distance <= reach, pad)
    times = np.zeros(required.shape, int)

    def zone(array, position):
        return array[position[0]:position[0] + len(disc), position[1]:position[1] + len(disc)]

    positions = list(positions)
    for position in positions:
        zone(times, position)[disc] += 1
    while (left := required & (times == 0)).any():
        gain = signal.fftconvolve(left.astype(np.float32), disc.astype(np.float32), "valid")
        positions.append(np.unravel_index((gain * ground.legal).argmax(), gain.shape))
        zone(times, positions[-1])[disc] += 1
    kept = []
    for position in positions:
        if (zone(times, position)[disc & zone(required, position)] > 1).all():
            zone(times, position)[disc] -= 1
        else:
            kept.append(position)
    return kept


def hexagonal_grid(case):
    """The best of 16 grids of four spacings, each moved to legal ground, patched and thinned."""
    ground = Ground(case)
    shifts = np.random.default_rng(1).random((16, 2))
    grids = [honeycomb(ground.size, (0.98 - 0.06 * (trial % 4)) * ground.range, shift, trial >= 8)
             for trial, shift in enumerate(shifts)]
    return ground.in_metres(min((patched(ground, ground.snapped(grid)) for grid in grids), key=len))


def timed(peer, *arguments):
    start = time.perf_counter()
    return peer(*arguments), time.perf_counter() - start
