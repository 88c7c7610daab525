"""Times live checking on the Helsinki case: from a station's move to the updated layers and dock.

    STATIONLAYOUT_DATA=... /usr/bin/python3 -m pytest -s tests/desktop/measure_live_check.py

A benchmark, which pytest collects only when it is named. The map is drawn meanwhile, as for a
user, but the time ends before that drawing does.
"""

import os
import random
import statistics
import time
from pathlib import Path

import pytest
from qgis.core import QgsGeometry
from shapely.geometry import box

from planner import wait_until

MOVES = 40


def time_moves(planner, **rules):
    sites = Path(os.environ["STATIONLAYOUT_DATA"]) / "sites"
    planner.load(f"{sites / 'helsinki_centre.gpkg'}|layername=buildings", "buildings")
    area = planner.load_shapes("area", [box(385250, 6671100, 386650, 6672500)])
    planner.view(200, 50, 1700, 1550)
    planner.click_toolbar("plan")
    planner.set(areaSource="A polygon layer", AREA=area, RANGE=100, RESOLUTION=1, EFFORT="Fast",
                **rules)
    layout = planner.plan()
    stations = layout["Stations"]
    updates = []
    layout["Coverage"].repaintRequested.connect(lambda: updates.append(1))

    def seconds_for(action):
        planner.screenshot()
        updates.clear()
        start = time.perf_counter()
        action()
        wait_until(lambda: updates, step=0.001)
        return time.perf_counter() - start

    def move(station):
        place = stations.getGeometry(station).asPoint()
        stations.beginEditCommand("Move")
        moved = place.project(30, chance.uniform(0, 360))
        stations.changeGeometry(station, QgsGeometry.fromPointXY(moved))
        stations.endEditCommand()
        stations.triggerRepaint()

    chance = random.Random(1)
    reading = seconds_for(lambda: planner.click("edit"))
    chosen = chance.sample(sorted(stations.allFeatureIds()), MOVES)
    moves = [seconds_for(lambda: move(station)) for station in chosen]
    summary = f"{planner.text('summary')}; {planner.text('details')}"
    return reading, moves, seconds_for(stations.commitChanges), summary


def with_discs(planner):
    return time_moves(planner, SETBACK=10)


def with_sight(planner):
    return time_moves(planner, SETBACK=2, LINE_OF_SIGHT=True)


@pytest.mark.parametrize("model", [with_discs, with_sight])
def test_measure(desktop, tmp_path, model):
    reading, moves, saving, summary = desktop.run(model, tmp_path)
    print(f"\n{model.__name__}\nStart of editing: {1000 * reading:.0f} ms")
    print(f"{len(moves)} moves: median {1000 * statistics.median(moves):.0f} ms, "
          f"slowest {1000 * max(moves):.0f} ms")
    print(f"Saving the edits: {1000 * saving:.0f} ms\nAt the end: {summary}")
