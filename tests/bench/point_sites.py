"""Sites whose demand is points: published ones, and ones made from a seed."""

from dataclasses import dataclass, replace
from typing import Optional

import numpy as np

from inputs import rows_of
from sites import ORIGIN, open_layer, write_layer

# The least range for each count, as published: rounded to the metre.
PR439_RADII = {5: 3197, 10: 1972, 20: 1186, 40: 672}
# Each takes about as many stations for the capacity alone as for the range alone.
CITY_CAPACITIES = {"NewYork": 12_000, "SanFrancisco": 7_000}
SMALL_SEEDS = range(1, 6)
SMALL_CAPACITY = 400
CROWD_SIZES = (100_000, 1_000_000)
MARGIN = 100


@dataclass(frozen=True)
class PointCase:
    """Open ground about a layer of points in metres. Without a `range`, it is for `leastrange`."""

    source: str
    range: Optional[float] = None
    weight_field: Optional[str] = None
    budget: Optional[int] = None
    capacity: Optional[int] = None
    points_are_candidates: bool = True

    def bounds(self):
        _dataset, layer = open_layer(self.source)
        x0, x1, y0, y1 = layer.GetExtent()
        return x0 - MARGIN, y0 - MARGIN, x1 + MARGIN, y1 + MARGIN

    def epsg(self):
        _dataset, layer = open_layer(self.source)
        return int(layer.GetSpatialRef().GetAuthorityCode(None))

    def read(self):
        """The points, and their weights, which are whole numbers."""
        _dataset, layer = open_layer(self.source)
        rows = np.array([(*feature.GetGeometryRef().GetPoint_2D(),
                          feature.GetField(self.weight_field) if self.weight_field else 1)
                         for feature in layer])
        return rows[:, :2], rows[:, 2].astype(np.int64)

    def parameters(self):
        x0, y0, x1, y1 = self.bounds()
        given = {"EXTENT": f"{x0},{x1},{y0},{y1} [EPSG:{self.epsg()}]", "SETBACK": 0,
                 "RANGE": self.range, "DEMAND": self.source, "DEMAND_WEIGHT": self.weight_field,
                 "CANDIDATES": self.source if self.points_are_candidates else None,
                 "MAX_STATIONS": self.budget, "CAPACITY": self.capacity}
        return {name: value for name, value in given.items() if value is not None}


def pr439(inputs):
    return PointCase(str(inputs.data / "published" / "pr439.geojson"))


def census(inputs):
    """By "city/budget": the case, and the most people that anyone has covered on it."""
    file = inputs.data / "published" / "census.gpkg"
    return {f"{row['city']}/{row['stations']}": (
        PointCase(f"{file}|layername={row['city']}", float(row["range"]), "people",
                  int(row["stations"])), int(row["record"]))
            for row in rows_of(file.with_suffix(".tsv"))}


def cities_with_capacity(inputs):
    cases = {name.partition("/")[0]: case for name, (case, _) in census(inputs).items()}
    return {city: replace(cases[city], budget=None, capacity=capacity)
            for city, capacity in CITY_CAPACITIES.items()}


def small_site(inputs, seed):
    file = inputs.made(f"small_{seed}.gpkg", write_settlement, (seed, 80, 1000))
    return PointCase(str(file), 200, "people", capacity=SMALL_CAPACITY)


def crowd(inputs, size):
    file = inputs.made(f"crowd_{size}.gpkg", write_settlement, (1, size, 5000))
    return PointCase(str(file), 200, "people", points_are_candidates=False)


def write_settlement(recipe, target):
    """Points of 1 to 99 people in a square: half spread evenly, and half about four centres."""
    seed, size, side = recipe
    random = np.random.default_rng(seed)
    centres = random.uniform(0.2, 0.8, (4, 2))
    clustered = random.normal(random.choice(centres, size // 2), 0.06) % 1
    points = ORIGIN + side * np.vstack([clustered, random.random((size - size // 2, 2))])
    write_layer(target, (f"POINT ({x:.2f} {y:.2f})" for x, y in random.permutation(points)),
                name="demand", fields={"people": random.integers(1, 100, size).tolist()})
