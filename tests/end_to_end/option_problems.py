"""Small random problems with any of the options of `place`, and their layouts."""

import math
import random
from dataclasses import dataclass, field
from typing import NamedTuple, Optional

from osgeo import ogr
from shapely import affinity
from shapely.geometry import Point, Polygon
from shapely.ops import unary_union

from sites import point, read_layer, rectangle, write_layer


class Kind(NamedTuple):
    name: str
    range: float
    setback: float
    cost: float


class Station(NamedTuple):
    position: Point
    range: float
    setback: float = 0
    cost: float = 1


@dataclass
class Problem:
    area: Polygon
    buildings: list
    kinds: list
    shape: str = "circle"
    own_setbacks: Optional[list] = None
    no_go: list = field(default_factory=list)
    avoid_courtyards: bool = False
    existing: list = field(default_factory=list)
    candidates: Optional[list] = None
    max_stations: Optional[int] = None
    target_percent: Optional[float] = None
    demand: list = field(default_factory=list)  # pairs of a shape and its weight
    redundancy: int = 1
    separation: float = 10
    max_overlap: Optional[int] = None

    resolution = 0.5

    @property
    def partial(self):
        return bool(self.demand) or (self.max_stations, self.target_percent) != (None, None)

    def closed_ground(self):
        blocks = parts_of(unary_union(self.buildings)) if self.avoid_courtyards else []
        return self.no_go + [Polygon(ring) for block in blocks for ring in block.interiors]

    def setbacks_for(self, setback):
        """Each building's, from a station whose own is `setback`."""
        least = setback if len(self.kinds) > 1 else 0
        own = self.own_setbacks or [None] * len(self.buildings)
        return [setback if value is None else max(least, value) for value in own]

    def parameters(self, folder):
        """Writes the layers, and returns the parameters that `place` and `audit` share."""
        def layer(name, shapes, kind=None, **fields):
            return write_layer(folder / f"{name}.gpkg", shapes, fields=fields, kind=kind)

        values = {"AREA": layer("area", [self.area]), "SHAPE": self.shape}
        if self.own_setbacks:
            values["BUILDINGS"] = layer("buildings", self.buildings, keep=self.own_setbacks)
            values["SETBACK_EXPRESSION"] = '"keep"'
        else:
            values["BUILDINGS"] = layer("buildings", self.buildings)
        if len(self.kinds) > 1:
            rows = [Kind._fields, *self.kinds]
            values["STATION_TYPES"] = folder / "types.csv"
            values["STATION_TYPES"].write_text("\n".join(",".join(map(str, r)) for r in rows))
        else:
            values.update(RANGE=self.kinds[0].range, SETBACK=self.kinds[0].setback)
        if self.no_go:
            values["NO_GO"] = layer("no_go", self.no_go)
        if self.existing:
            values["EXISTING"] = layer("existing", [s.position for s in self.existing],
                                       reach=[float(s.range) for s in self.existing])
            values["EXISTING_RANGE"] = "reach"
        if self.candidates is not None:
            values["CANDIDATES"] = layer("poles", self.candidates, ogr.wkbPoint,
                                         pole=list(range(len(self.candidates))))
        if self.demand:
            shapes, weights = zip(*self.demand)
            values.update(DEMAND=layer("demand", shapes, people=weights), DEMAND_WEIGHT="people")
        if self.redundancy > 1:
            values.update(REDUNDANCY=self.redundancy, SEPARATION=self.separation)
        return {**values, "AVOID_COURTYARDS": self.avoid_courtyards,
                "MAX_OVERLAP": self.max_overlap}


@dataclass
class Layout:
    parameters: dict
    result: object
    rows: list
    gaps: list
    new: list


def place(pyqgis, problem, folder, effort="fast"):
    parameters = problem.parameters(folder)
    package = folder / "layout.gpkg"
    result = pyqgis("place", **parameters, RESOLUTION=problem.resolution, EFFORT=effort,
                    MAX_STATIONS=problem.max_stations, TARGET_PERCENT=problem.target_percent,
                    PACKAGE=package)
    if not result.ok:
        assert not package.exists()
        return Layout(parameters, result, [], [], [])
    rows = read_layer(package, "stations")
    kinds = {kind.name: kind for kind in problem.kinds}
    new = [Station(row["geometry"], *kinds[row["type"] if len(kinds) > 1 else "mast"][1:])
           for row in rows if row["status"] == "new"]
    return Layout(parameters, result, rows, read_layer(package, "gaps"), new)


def parts_of(shape):
    return [part for part in getattr(shape, "geoms", [shape]) if part.area > 0]


class Dice(random.Random):
    """Makes a town in a square of `side` metres, and adds options to it one by one."""

    def __init__(self, seed, side=300):
        super().__init__(seed)
        self.side = side

    def spot(self, margin=0):
        return point(*(self.uniform(-margin, self.side + margin) for _ in "xy"))

    def block(self, least, most):
        width, depth = self.uniform(least, most), self.uniform(least, most)
        centre = self.spot()
        shape = Polygon.from_bounds(centre.x - width / 2, centre.y - depth / 2,
                                    centre.x + width / 2, centre.y + depth / 2)
        return affinity.rotate(shape, self.uniform(0, 90))

    def town(self, shape="circle"):
        area = rectangle(0, 0, self.side, self.side).difference(self.block(20, 60))
        buildings = [self.block(8, 30) for _ in range(self.side ** 2 // 6000)]
        return Problem(max(parts_of(area), key=lambda part: part.area), buildings,
                       [Kind("mast", self.randint(75, 95), self.randint(4, 10), 1)], shape)

    def own_setbacks(self, problem):
        choices = [None, 0.0, 15.0, 30.0]
        problem.own_setbacks = [30.0] + [self.choice(choices) for _ in problem.buildings[1:]]

    def no_go(self, problem):
        problem.no_go = [self.block(30, 110) for _ in range(3)]

    def courtyards(self, problem):
        """Blocks of four wings, with yards wide enough to stand in."""
        problem.avoid_courtyards = True
        for _ in range(2):
            x, y = (self.randint(0, self.side - 90) for _ in "xy")
            wings = [rectangle(x + a, y + b, x + c, y + d) for a, b, c, d in
                     [(0, 0, 90, 8), (0, 82, 90, 90), (0, 8, 8, 82), (82, 8, 90, 82)]]
            problem.buildings += wings
            if problem.own_setbacks:
                problem.own_setbacks += [None] * len(wings)

    def existing(self, problem):
        """One is on a roof, one is listed twice, and some may be outside the area."""
        spots = [problem.buildings[0].centroid, self.spot(40), self.spot(40)]
        problem.existing = [Station(spot, self.randint(50, 110)) for spot in spots]
        problem.existing.append(problem.existing[-1])

    def candidates(self, problem, spacing=40):
        """A jittered grid, so that no two are within the separation."""
        count = math.ceil(self.side / spacing)
        pitch = self.side / count
        problem.candidates = [
            point(*((cell + self.uniform(0.15, 0.85)) * pitch for cell in (i, j)))
            for i in range(count) for j in range(count)
        ]

    def budget(self, problem):
        problem.max_stations = self.randint(2, 4)

    def target(self, problem):
        problem.target_percent = self.choice([50, 70, 85])

    def demand(self, problem, count=60):
        polygons = self.random() < 0.5
        problem.demand = [(self.block(10, 60) if polygons else self.spot(10), self.randint(1, 50))
                          for _ in range(count)]

    def redundancy(self, problem):
        problem.redundancy = self.randint(2, 3)

    def overlap(self, problem):
        problem.max_overlap = problem.redundancy + 2

    def types(self, problem):
        problem.kinds = [problem.kinds[0]._replace(setback=14), Kind("pico", 50, 3, 0.4)]
