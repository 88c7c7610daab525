"""Each option of `place` against the optimum that Cbc proves."""

import itertools

import numpy as np
import pytest
from shapely.geometry import box
from shapely.ops import unary_union

from option_judge import FRINGE, SLACK, check, legal, offers, outer_zone, reaches
from option_optimum import best, fewest_for
from option_problems import Dice, Problem, Station, parts_of, place
from sites import EPSG, point, read_layer, write_layer

OPTIONS = ["own_setbacks", "no_go", "courtyards", "existing", "budget", "target", "budget demand",
           "target demand", "redundancy", "overlap", "types"]


def solvable(options, seed, shape, positions):
    """The first random problem that has a layout on `positions(dice, problem)`, and its optimum."""
    for attempt in itertools.count():
        dice = Dice(f"{options} {seed} {attempt}", side=240)
        problem = dice.town(shape)
        for option in options.split():
            getattr(dice, option)(problem)
        optimum = best(problem, positions(dice, problem))
        if optimum is not None:
            return problem, optimum


def poles(dice, problem):
    dice.candidates(problem)
    return legal(problem, offers(problem, problem.candidates), 0)


@pytest.mark.parametrize("shape", ["circle", "square"])
@pytest.mark.parametrize("options", ["", *OPTIONS])
def test_on_candidates_each_option_reaches_the_optimum(pyqgis, tmp_path, options, shape):
    problem, optimum = solvable(options, 0, shape, poles)
    layout = place(pyqgis, problem, tmp_path, "balanced")
    check(problem, layout)
    if problem.max_stations is None:
        assert layout.result["TOTAL_COST"] == pytest.approx(optimum)
    else:
        percent = layout.result["DEMAND_PERCENT" if problem.demand else "COVERED_PERCENT"]
        assert 0.995 * optimum <= percent <= optimum + 0.01


def lattice(dice, problem):
    """Legal positions with room for the keep-out's cells."""
    steps = range(5, dice.side, 23)
    spots = [point(x, y) for x in steps for y in steps]
    return legal(problem, offers(problem, spots), 3 * problem.resolution)


@pytest.mark.parametrize("options", ["own_setbacks", "no_go", "courtyards", "existing",
                                     "redundancy", "overlap", "types"])
def test_on_free_ground_no_option_loses_to_the_best_on_a_lattice(pyqgis, tmp_path, options):
    problem, optimum = solvable(options, 1, "square", lattice)
    layout = place(pyqgis, problem, tmp_path, "balanced")
    check(problem, layout)
    assert layout.result["TOTAL_COST"] <= optimum + 1e-9


@pytest.mark.parametrize("budget", [5, 12, 20])
def test_a_budget_comes_within_half_a_percent_of_maximal_covering(pyqgis, tmp_path, budget):
    dice = Dice(budget, side=800)
    problem = dice.town()
    dice.candidates(problem, spacing=60)
    problem.demand = [(dice.spot(), dice.randint(1, 50)) for _ in range(500)]
    problem.max_stations = budget
    layout = place(pyqgis, problem, tmp_path, "balanced")
    check(problem, layout)
    optimum = best(problem, legal(problem, offers(problem, problem.candidates), 0))
    assert 0.995 * optimum <= layout.result["DEMAND_PERCENT"] <= optimum + 1e-6


class Helsinki:
    area = box(385250, 6671100, 386650, 6672500)

    def __init__(self, shared_data):
        file = shared_data / "sites" / "helsinki_centre.gpkg"
        self.buildings_layer = f"{file}|layername=buildings"
        self.lamps_layer = f"{file}|layername=lamps"
        self.parameters = {"BUILDINGS": self.buildings_layer, "RESOLUTION": 1,
                           "EXTENT": "385250,386650,6671100,6672500 [EPSG:32635]"}
        self.buildings = self.shapes(self.buildings_layer)
        self.boxes = np.array([building.bounds for building in self.buildings])

    @staticmethod
    def shapes(layer):
        return [row["geometry"] for row in read_layer(layer, crs=EPSG)]

    def is_safe(self, position, setback):
        xy = position.coords[0]
        apart = np.maximum(self.boxes[:, :2] - xy, xy - self.boxes[:, 2:]).max(axis=1)
        return self.area.distance(position) <= SLACK and all(
            self.buildings[i].distance(position) >= setback
            for i in np.flatnonzero(apart < setback)
        )

    def safe_lamps(self):
        return [Station(p, 100) for p in self.shapes(self.lamps_layer) if self.is_safe(p, 10)]

    def missed_by(self, stations):
        return self.area - unary_union([outer_zone(s, "circle") for s in stations])


@pytest.fixture(scope="module")
def helsinki(shared_data):
    return Helsinki(shared_data)


def fewest_to_cover(ground, lamps, witnesses):
    """Adds a point of each gap to the witnesses, until their optimum leaves no gap."""
    while True:
        chosen = fewest_for(witnesses, lamps)
        gaps = parts_of(ground - unary_union([outer_zone(s, "circle") for s in chosen]))
        if not gaps:
            return len(chosen)
        witnesses += [gap.representative_point().coords[0] for gap in gaps]
        witnesses += [corner for gap in gaps for corner in gap.simplify(1).exterior.coords]


def test_helsinki_lamps_match_the_proven_optimum(pyqgis, helsinki, tmp_path):
    result = pyqgis("place", **helsinki.parameters, RANGE=100, SETBACK=10,
                    CANDIDATES=helsinki.lamps_layer, STATIONS=tmp_path / "stations.gpkg")
    lamps = helsinki.safe_lamps()
    chosen = [Station(position, 100) for position in helsinki.shapes(tmp_path / "stations.gpkg")]
    assert all(min(s.position.distance(lamp.position) for lamp in lamps) < 1e-6 for s in chosen)

    # The fringe is measured from cells of up to half a metre, so it ends between these two lines.
    unreachable = helsinki.missed_by(lamps)
    most, least = (helsinki.area - unreachable.buffer(100 * FRINGE + more) for more in (0, 0.75))
    assert (least & helsinki.missed_by(chosen)).area == 0
    corners = [p for part in parts_of(most) for p in part.simplify(0.2).exterior.coords]
    witnesses = [p for p, by in zip(corners, reaches(lamps, corners, "circle")) if by.any()]
    optimum = fewest_to_cover(most, lamps, witnesses)
    assert result["LOWER_BOUND"] <= result["STATION_COUNT"] <= optimum


def test_helsinki_lamps_serve_nearly_the_most_buildings(pyqgis, helsinki, tmp_path):
    homes = [(b.centroid, round(b.area)) for b in helsinki.buildings
             if helsinki.area.contains(b.centroid)]
    demand = write_layer(tmp_path / "homes.gpkg", [home for home, _ in homes],
                         fields={"floor": [floor for _, floor in homes]})
    result = pyqgis("place", **helsinki.parameters, RANGE=100, SETBACK=10, MAX_STATIONS=20,
                    CANDIDATES=helsinki.lamps_layer, DEMAND=demand, DEMAND_WEIGHT="floor")
    problem = Problem(helsinki.area, [], [], demand=homes, max_stations=20)
    optimum = best(problem, helsinki.safe_lamps())
    assert 0.995 * optimum <= result["DEMAND_PERCENT"] <= optimum + 1e-6


def test_helsinki_costs_less_and_leaves_less_with_two_types(qgis_process, helsinki, tmp_path):
    types = tmp_path / "types.csv"
    types.write_text("name,range,setback,cost\nmast,100,10,1\npico,50,3,0.4\n")
    result = qgis_process("place", **helsinki.parameters, STATION_TYPES=types,
                          STATIONS=tmp_path / "stations.gpkg")
    kinds = {"mast": (100, 10, 1), "pico": (50, 3, 0.4)}
    stations = [Station(row["geometry"], *kinds[row["type"]])
                for row in read_layer(tmp_path / "stations.gpkg")]
    assert all(helsinki.is_safe(s.position, s.setback - SLACK) for s in stations)
    assert result["TOTAL_COST"] == pytest.approx(sum(s.cost for s in stations))
    assert result["TOTAL_COST"] < 108
    assert helsinki.missed_by(stations).area < 3821
