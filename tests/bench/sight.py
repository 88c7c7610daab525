"""The sections in which buildings block, with their tables and their targets."""

import json
import subprocess
import sys
from dataclasses import replace
from functools import partial

from shapely.geometry import box

from cells import measured, seconds, whole, yes
from judge import around, footprints_near
from sites import read_layer, write_layer

RUNS = {"greedy": {"METHOD": "greedy"}, "fast": {"EFFORT": "fast"},
        "balanced": {"EFFORT": "balanced"}}
WINDOW = 300


def checked(bench, case, stations, buildings):
    site = case.site
    area = write_layer(bench.folder() / "area.gpkg", [site.ground], site.epsg)
    flags = {"epsg": site.epsg, "area": area, "range": site.range, "setback": site.setback,
             "blocked-range": case.blocked_range, "station-height": case.station_height,
             "height-field": case.height_field, "target": case.target}
    command = [sys.executable, bench.inputs.checker / "check_sight.py", stations, buildings,
               *(f"--{name}={value}" for name, value in flags.items() if value != "")]
    return json.loads(subprocess.run(command, capture_output=True, text=True).stdout)


def place(bench, case, **options):
    stations = bench.folder() / "stations.gpkg"
    row = bench.timed("place", **case.parameters(bench.folder()), **options, STATIONS=stations)
    verdict = checked(bench, case, stations, case.site.layer())
    return {**row, "ok": verdict["ok"], "apart": abs(verdict["percent"] - row["COVERED_PERCENT"])}


def sight(bench):
    """five cities where buildings block, against a greedy cover"""
    for name, case in bench.inputs.sight_cases().items():
        for run, options in RUNS.items():
            yield f"{name}/{run}", partial(place, bench, case, **options)


def maps(bench):
    """published maps where buildings block"""
    for name, case in bench.inputs.maps().items():
        yield name, partial(place, bench, case)


def tokyo(bench):
    """Tokyo where buildings block, against native:buffer"""
    case = bench.inputs.tokyo_in_sight()

    def judge_window(stations, x, y):
        """The checker and `audit` on one window, with the stations and footprints about it."""
        window = box(x, y, x + WINDOW, y + WINDOW)
        near = around(window, case.site.range + 1)
        folder = bench.folder()
        places = write_layer(folder / "near.gpkg", filter(box(*near).intersects, stations),
                             case.site.epsg)
        buildings = footprints_near(case.site, [around(window, 2 * case.site.range + 2)], folder)
        part = replace(case, site=replace(case.site, area=window.wkt))
        verdict = checked(bench, part, places, buildings)
        rules = {key: value
                 for key, value in part.parameters(folder).items() if key != "TARGET_PERCENT"}
        audit = bench.timed("audit", **rules, STATIONS=places)
        return verdict["unsafe"], abs(verdict["percent"] - audit["COVERED_PERCENT"])

    def run():
        path = bench.folder() / "stations.gpkg"
        row = bench.timed("place", **case.parameters(bench.folder()), EFFORT="fast", STATIONS=path)
        stations = [station["geometry"] for station in read_layer(path)]
        x0, y0, x1, y1 = case.site.ground.bounds
        unsafe, apart = zip(*(judge_window(stations, x0 + share * (x1 - x0), y0 + share * (y1 - y0))
                              for share in (0.2, 0.5, 0.8)))
        is_met = row["COVERED_PERCENT"] >= case.target
        return {**row, "ok": is_met and not any(unsafe) and max(apart) < 0.01, "apart": max(apart)}

    yield "buffer", partial(bench.buffer, case.site)
    yield "fast", run


def outcome(row):
    return [whole(row["STATION_COUNT"]), f"{row['COVERED_PERCENT']:.3f}%", seconds(row["seconds"]),
            yes(row["ok"])]


OUTCOME = ["Stations", "Seen", "Time", "Checked"]


def sight_table(results, inputs):
    rows = measured(results, "sight")
    yield ["Case", "Reference", "Run", *OUTCOME]
    for name, case in inputs.sight_cases().items():
        lead = [name, whole(case.reference)]
        for run in RUNS:
            if row := rows.get(f"{name}/{run}"):
                yield [*lead, run, *outcome(row)]
                lead = ["", ""]


def maps_table(results, inputs):
    rows = measured(results, "maps")
    yield ["Map and range", "Published", *OUTCOME]
    for name, case in inputs.maps().items():
        if name in rows:
            yield [name, whole(case.reference), *outcome(rows[name])]


def rules(results, inputs):
    cities, published, city = (measured(results, name)
                               for name in ("sight", "maps", "tokyo_in_sight"))
    names = list(inputs.sight_cases())

    def total(run, key):
        return sum(cities[f"{name}/{run}"][key] for name in names)

    def none_above(rows, cases, suffix=""):
        over = {name: rows[name + suffix]["STATION_COUNT"] - case.reference
                for name, case in cases.items()}
        name = max(over, key=over.get)
        return f"{over[name]:+d} ({name})", over[name] <= 0

    def count(run, limit):
        return str(total(run, "STATION_COUNT")), total(run, "STATION_COUNT") <= limit

    def slowest():
        time = max(cities[f"{name}/balanced"]["seconds"] for name in names)
        return seconds(time), time <= 37.5

    def ratio(time, other, limit):
        return f"{time / other:.2f} ×", time / other <= limit

    def saved():
        cases = inputs.maps()
        share = 1 - (sum(published[name]["STATION_COUNT"] for name in cases)
                     / sum(case.reference for case in cases.values()))
        return f"{share:.1%}", share >= 0.2

    def agreement():
        apart = max(row["apart"] for row in [*cities.values(), *published.values(), city["fast"]])
        return f"{apart:.4f}", apart <= 0.01

    return {
        "sight, `balanced`: none above the reference": partial(none_above, cities,
                                                               inputs.sight_cases(), "/balanced"),
        "sight, `balanced`: at most 863 in all": partial(count, "balanced", 863),
        "sight, `balanced`: about 30 s": slowest,
        "sight, `fast`: at most 935 in all": partial(count, "fast", 935),
        "sight, `fast`: at most the greedy cover's time": lambda: ratio(
            total("fast", "seconds"), total("greedy", "seconds"), 1),
        "maps: none above the published count": partial(none_above, published, inputs.maps()),
        "maps: 20% fewer in all": saved,
        "Tokyo in sight: 15 times the buffer's time": lambda: ratio(city["fast"]["seconds"],
                                                                    city["buffer"]["seconds"], 15),
        "Tokyo in sight: at most 4 GB": lambda: (f"{city['fast']['peak_gb']:.2f} GB",
                                                 city["fast"]["peak_gb"] <= 4),
        "sight: the audit within 0.01 points of the checker": agreement,
    }


def tokyo_table(results, _inputs):
    rows = measured(results, "tokyo_in_sight")
    yield ["Run", *OUTCOME, "Peak memory"]
    for name, row in rows.items():
        cells = outcome(row) if "ok" in row else ["", "", seconds(row["seconds"]), ""]
        yield ["`native:buffer`" if name == "buffer" else f"`{name}`", *cells,
               f"{row['peak_gb']:.2f} GB"]


SECTIONS = {"sight": sight, "maps": maps, "tokyo_in_sight": tokyo}
TABLES = {"sight": sight_table, "maps": maps_table, "tokyo_in_sight": tokyo_table}
