"""The benchmark's sections. Each yields its rows: a name, and a function that measures it."""

import json
import subprocess
from dataclasses import replace
from functools import partial

from shapely import affinity
from shapely.geometry import MultiPolygon, Point, box

import demand
import pace
import peers
import sight
from harness import BUILD, Program, PyQgis
from inputs import RECORD_GROUNDS, RECORD_SCALE, Case
from measure import apart, in_turns
from sites import point, read_layer, rectangle, write_layer
from street import street

EFFORTS = ("fast", "balanced", "thorough")
RECORD_MARGIN = 1.005
PEER_LIMIT = 60


def feasibility(bench, case):
    return bench.timed("feasibility", **case.parameters(bench.folder()))


def cases(bench):
    """the seven small cases at three efforts"""
    for name in bench.inputs.small_cases:
        case = bench.inputs.case(name)
        yield f"{name}/feasibility", partial(feasibility, bench, case)
        for effort in EFFORTS:
            yield f"{name}/{effort}", partial(bench.place, case, EFFORT=effort)


def records(bench):
    """covering records of the square and the disc; counts only, so the machine may be busy"""
    qgis = PyQgis(bench.profile)

    def attempt(record):
        case = Case(RECORD_GROUNDS[record["shape"]].wkt,
                    RECORD_SCALE * RECORD_MARGIN * float(record["radius"]))
        stations = bench.folder() / "stations.gpkg"
        result = qgis("place", **case.parameters(bench.folder()), EFFORT="thorough",
                      STATIONS=stations)
        counts = {key: result[key] for key in ("STATION_COUNT", "LOWER_BOUND")}
        return {**counts, **bench.verdict(case, stations)}

    for record in bench.inputs.records:
        yield f"{record['shape']}/{record['n']}", partial(attempt, record)
    qgis.close()


def tokyo(bench):
    """Tokyo against native:buffer, and on one thread against two"""
    case = bench.inputs.case("tokyo")
    yield from in_turns({
        "buffer": partial(bench.buffer, case),
        "feasibility": partial(feasibility, bench, case),
        "fast": partial(bench.place, case, EFFORT="fast", THREADS=2),
        "fast, 1 thread": partial(bench.place, case, EFFORT="fast", THREADS=1),
        "balanced": partial(bench.place, case, EFFORT="balanced", THREADS=2),
        "balanced, 1 thread": partial(bench.place, case, EFFORT="balanced", THREADS=1),
    })
    yield "nine", lambda: bench.place(bench.inputs.nine_tokyos(), EFFORT="fast", THREADS=2)


def program(bench):
    """the program against the plugin, on Helsinki"""
    run = partial(bench.place, bench.inputs.case("helsinki"), EFFORT="fast")
    yield from in_turns({"plugin": run, "program": partial(run, runner=Program)})


def areas(bench):
    """a thin area, a scattered one, and ranges from 20 m to 2 km"""
    plots = [rectangle(x, y, x + 500, y + 500)
             for x in range(0, 80_000, 20_000) for y in range(0, 80_000, 20_000)]
    grounds = {
        "square": (rectangle(0, 0, 2000, 2000), 100),
        "strip": (affinity.rotate(rectangle(0, 0, 40_000, 100), 40, point(0, 0)), 100),
        "scattered": (MultiPolygon(plots), 100),
        "short range": (rectangle(0, 0, 400, 400), 20),
        "long range": (rectangle(0, 0, 40_000, 40_000), 2000),
    }
    for name, (ground, reach) in grounds.items():
        yield name, partial(bench.place, Case(ground.wkt, reach), EFFORT="fast")
    yield "sirens", lambda: bench.place(
        replace(bench.inputs.case("tokyo"), range=2000, resolution=None), EFFORT="fast")


def against_peers(bench):
    """a sampled set cover and a patched hexagonal grid, on Helsinki"""
    case = bench.inputs.case("helsinki")

    def audited(stations, seconds):
        gaps = bench.folder() / "gaps.gpkg"
        row = bench.timed("audit", **case.parameters(bench.folder()), STATIONS=stations, GAPS=gaps)
        holes = [gap["area_m2"] for gap in read_layer(gaps) if gap["reason"] == "uncovered"]
        return {**row, "STATION_COUNT": len(read_layer(stations)), "seconds": seconds,
                "holes": len(holes), "holes_m2": sum(holes)}

    def peer(method, *arguments):
        positions, seconds = apart(peers.timed, method, case, *arguments)
        stations = bench.folder() / "stations.gpkg"
        return audited(write_layer(stations, map(Point, positions), case.epsg), seconds)

    def ours(effort):
        stations = bench.folder() / "stations.gpkg"
        return audited(stations, bench.place(case, stations=stations, EFFORT=effort)["seconds"])

    yield "set cover 25", partial(peer, peers.sampled_set_cover, 25, False, PEER_LIMIT)
    yield "set cover 20", partial(peer, peers.sampled_set_cover, 20, True, PEER_LIMIT)
    yield "hexagons", partial(peer, peers.hexagonal_grid)
    for effort in EFFORTS[:2]:
        yield effort, partial(ours, effort)


def paper(bench):
    """the paper's methods and its line solver"""
    def line_solver():
        command = [BUILD / "tests" / "bench" / "line_benchmark", "--benchmark_format=json",
                   "--benchmark_filter=/1000000$"]
        runs = json.loads(subprocess.check_output(command))["benchmarks"]
        return {run["name"].partition("/")[0]: run["real_time"] / 1000
                for run in runs if run["run_type"] == "iteration"}

    for method in ("greedy", "checkerboard"):
        yield method, partial(bench.place, bench.inputs.case("manhattan_square"), METHOD=method)
    yield "line", line_solver


def options(bench):
    """each option of `place` against a plain run, on Helsinki"""
    case = bench.inputs.case("helsinki")
    run = partial(bench.place, case)
    # The checker knows only the plain rules, under which these options may leave gaps.
    run_in_part = partial(bench.place, case, complete=False)

    def with_existing():
        """Every third station of a layout's western half stands already."""
        earlier = bench.folder() / "earlier.gpkg"
        run(stations=earlier, EFFORT="fast")
        x0, y0, x1, y1 = case.ground.bounds
        west = box(x0, y0, (x0 + x1) / 2, y1)
        positions = [row["geometry"] for row in read_layer(earlier, crs=case.epsg)]
        kept = list(filter(west.intersects, positions))[::3]
        return run(EXISTING=write_layer(earlier.with_stem("existing"), kept, case.epsg))

    def with_types():
        table = bench.folder() / "types.csv"
        table.write_text("name,range,setback,cost\nlarge,100,10,1\nsmall,50,3,0.4\n")
        return run_in_part(STATION_TYPES=table)

    yield "plain", run
    yield "SETBACK_EXPRESSION", partial(
        run_in_part, SETBACK_EXPRESSION="if(building = 'school' OR amenity = 'school', 50, NULL)")
    yield "NO_GO", partial(run_in_part, NO_GO=case.layer("water"))
    yield "AVOID_COURTYARDS", partial(run_in_part, AVOID_COURTYARDS="true")
    yield "EXISTING", with_existing
    yield "CANDIDATES", partial(run_in_part, CANDIDATES=case.layer("lamps"))
    yield "MAX_STATIONS", partial(run_in_part, MAX_STATIONS=60)
    yield "DEMAND", partial(run_in_part, MAX_STATIONS=60, DEMAND=case.layer())
    yield "TARGET_PERCENT", partial(run_in_part, TARGET_PERCENT=99)
    yield "REDUNDANCY", partial(run, REDUNDANCY=2)
    yield "MAX_OVERLAP", partial(run, MAX_OVERLAP=4)
    yield "STATION_TYPES", with_types


SECTIONS = {"cases": cases, "tokyo": tokyo, "program": program, "options": options,
            "peers": against_peers, "paper": paper, "areas": areas, "records": records,
            "street": street, **sight.SECTIONS, **demand.SECTIONS, **pace.SECTIONS}
GROUPS = {"demand": list(demand.SECTIONS)}
