"""The sections on demand, capacity and the least range. All run the program."""

from dataclasses import replace
from functools import partial

import demand_peers
import point_sites
from demand_judge import covering_radius, covers_footprints, covers_what_lamps_reach, judge_points
from harness import Program
from inputs import RECORD_GROUNDS, RECORD_SCALE, Case
from measure import apart
from sites import positions

CENSUS_EFFORTS = ("balanced", "thorough")
CENSUS_LIMIT = 10
PEER_LIMIT = 60
CROWD_GOALS = {"all": None, "budget": 100}
WRITING_ERROR = 0.001  # metres, as in check_layout.py


def layout(bench, case, **options):
    """A timed run on a PointCase, with the judge's verdict."""
    stations = bench.folder() / "stations.gpkg"
    row = bench.timed("place" if case.range else "leastrange", Program, **case.parameters(),
                      **options, STATIONS=stations)
    verdict = apart(judge_points, case, positions(stations, crs=case.epsg()))
    claims = [row["STATION_COUNT"] == verdict["STATION_COUNT"],
              abs(row["DEMAND_PERCENT"] - 100 * verdict["served"] / verdict["total"]) <= 0.001,
              case.range or verdict["radius"] <= row["RANGE_FOUND"] + WRITING_ERROR]
    return {**row, **verdict, "ok": verdict["ok"] and all(claims)}


def peer(method, case, limit=PEER_LIMIT):
    return apart(demand_peers.judged, method, case, limit)


def pr439(bench):
    """TSPLIB's pr439: the fewest stations, and the least range"""
    for count, radius in point_sites.PR439_RADII.items():
        cover = replace(point_sites.pr439(bench.inputs), range=radius + 0.5)
        budget = replace(cover, range=None, budget=count)
        yield f"{count}/place", partial(layout, bench, cover)
        yield f"{count}/place/peer", partial(peer, demand_peers.set_cover, cover)
        yield f"{count}/leastrange", partial(layout, bench, budget)
        yield f"{count}/leastrange/peer", partial(peer, demand_peers.least_range, budget)


def census(bench):
    """the most people within a budget, in New York and San Francisco"""
    for name, (case, _) in point_sites.census(bench.inputs).items():
        for effort in CENSUS_EFFORTS:
            yield f"{name}/{effort}", partial(layout, bench, case, EFFORT=effort)
        yield f"{name}/peer", partial(peer, demand_peers.maximal_cover, case, CENSUS_LIMIT)


def districts(bench):
    """Helsinki's lamps as candidates, and Munich's footprints as demand"""
    def place(case, is_complete, **options):
        stations = bench.folder() / "stations.gpkg"
        row = bench.place(case, complete=False, stations=stations, runner=Program, **options)
        return {**row, "ok": row["ok"] and apart(
            is_complete, case, positions(stations, crs=case.epsg), bench.inputs.checker)}

    helsinki, munich = map(bench.inputs.case, ("helsinki", "munich"))
    yield "lamps", partial(place, helsinki, covers_what_lamps_reach,
                           CANDIDATES=helsinki.layer("lamps"))
    yield "footprints", partial(place, munich, covers_footprints, DEMAND=munich.layer(),
                                TARGET_PERCENT=100)


def capacity(bench):
    """stations with a capacity, on small sites and in the census cities"""
    cases = {f"seed {seed}": point_sites.small_site(bench.inputs, seed)
             for seed in point_sites.SMALL_SEEDS}
    for name, case in {**cases, **point_sites.cities_with_capacity(bench.inputs)}.items():
        yield f"{name}/balanced", partial(layout, bench, case)
        yield f"{name}/peer", partial(peer, demand_peers.capacitated_cover, case)


def least_range(bench):
    """`leastrange` on the covering records; ranges only, so the machine may be busy"""
    def attempt(record):
        ground, count = RECORD_GROUNDS[record["shape"]], int(record["n"])
        site = Case(ground.wkt, range=None).parameters(bench.folder())
        stations = bench.folder() / "stations.gpkg"
        row = bench.timed("leastrange", Program, **site, MAX_STATIONS=count, EFFORT="thorough",
                          STATIONS=stations)
        found = positions(stations)
        radius = covering_radius(ground, found)
        return {**row, "radius": radius, "record": RECORD_SCALE * float(record["radius"]),
                "ok": len(found) <= count and radius <= row["RANGE_FOUND"] + WRITING_ERROR}

    for record in bench.inputs.records:
        yield f"{record['shape']}/{record['n']}", partial(attempt, record)


def million(bench):
    """a million demand points against 100,000"""
    def run(size, budget):
        return layout(bench, replace(point_sites.crowd(bench.inputs, size), budget=budget))

    for goal, budget in CROWD_GOALS.items():
        for size in point_sites.CROWD_SIZES:
            yield f"{goal}/{size}", partial(run, size, budget)


SECTIONS = {"pr439": pr439, "census": census, "districts": districts, "capacity": capacity,
            "least_range": least_range, "million": million}
