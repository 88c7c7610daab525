"""The section on layouts that can be built, with its table and its targets."""

import json
import statistics
import subprocess
import time
from functools import partial

from cells import measured, seconds, whole, yes
from harness import Program
from sites import read_layer

CASES = ("munich", "koenji")
ROADS = "munich, with roads and a tolerance of 2 m"


def seconds_for_room(parameters):
    """From the step “Making room” to the next line of the program's log."""
    command = [*Program.command("place", parameters), "--events"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        events = [(time.perf_counter(), json.loads(line)) for line in process.stderr]
    events = [(when, event) for when, event in events if "progress" not in event]
    start = [event.get("step") for _, event in events].index("Making room")
    return events[start + 1][0] - events[start][0]


def place(bench, case, **options):
    stations = bench.folder() / "stations.gpkg"
    row = bench.place(case, complete=not options, stations=stations, **options)
    rooms = [station["room_m"] for station in read_layer(stations)]
    return {**row, "median": statistics.median(rooms), "least": min(rooms),
            "room_seconds": seconds_for_room({**case.parameters(bench.folder()), **options})}


def street(bench):
    """room to move, roads and a tolerance"""
    for name in CASES:
        yield name, partial(place, bench, bench.inputs.case(name))
    yield ROADS, partial(place, bench, bench.inputs.case("munich"), TOLERANCE=2, ROAD_WIDTH=8,
                         ROADS=bench.inputs.data / "sites" / "munich_roads.gpkg")


def table(results, _inputs):
    yield ["Case", "Stations", "Median room", "Least room", "Time", "Of that, for room", "Checked"]
    for name, row in measured(results, "street").items():
        yield [name, whole(row["STATION_COUNT"]), f"{row['median']:.2f} m", f"{row['least']:.2f} m",
               seconds(row["seconds"]), f"{row['room_seconds']:.2f} s", yes(row["ok"])]


def rules(results, _inputs):
    rows = measured(results, "street")

    def room():
        least = min(rows[name]["median"] for name in CASES)
        return f"{least:.2f} m", least >= 0.8

    def cost():
        most = max(rows[name]["room_seconds"] / (rows[name]["seconds"] - rows[name]["room_seconds"])
                   for name in CASES)
        return f"{most:+.1%}", most <= 0.15

    return {
        f"{ROADS}: at most 49 stations": lambda: (str(rows[ROADS]["STATION_COUNT"]),
                                                  rows[ROADS]["STATION_COUNT"] <= 49),
        "munich and koenji: a median room of 0.8 m": room,
        "munich and koenji: room takes at most 15% more time": cost,
    }
