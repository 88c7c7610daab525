"""Demand, capacity, the least range and service areas in the dock."""

import re
from contextlib import contextmanager

from qgis.PyQt.QtWidgets import QGroupBox

from desktop_session import in_desktop
from planner import pause
from sites import point, rectangle


@contextmanager
def open_group(planner, title):
    """Closes it again, as the dock outlives the test."""
    groups = planner.dock.findChildren(QGroupBox)
    (group,) = [group for group in groups if group.title().startswith(title)]
    group.setProperty("collapsed", False)
    pause(0)
    try:
        yield
    finally:
        group.setProperty("collapsed", True)


@in_desktop
def test_loads_and_unserved_demand_follow_an_edit(planner):
    planner.open_town()
    homes = [point(100, 100), point(110, 100), point(100, 110), point(300, 300)]
    planner.set(DEMAND=planner.load_shapes("homes", homes), CAPACITY=2)
    layout = planner.plan()
    stations, unserved = layout["Stations"], layout["Unserved demand"]
    assert re.fullmatch(r"3 stations.*, 100% of the demand", planner.text("summary"))
    assert planner.text("details").startswith("All demand served") and planner.faults() == []
    assert "Full" in [rule.label() for rule in stations.renderer().rootRule().children()]

    stations.startEditing()
    west = min(stations.getFeatures(), key=lambda station: station.geometry().asPoint().x())
    stations.deleteFeature(west.id())
    planner.wait_for_check(lambda: unserved.featureCount() == 1)
    assert planner.faults() == ["Demand of 1 unserved: the stations in range are full"]
    assert stations.commitChanges() and planner.errors() == []
    assert sorted(station["load"] for station in stations.getFeatures()) == [1, 2]
    assert unserved.providerType() == "ogr" and unserved.featureCount() == 1


@in_desktop
def test_the_least_range_becomes_the_range_and_service_areas_replace_it(planner):
    planner.open_town()
    planner.set(MAX_STATIONS=4)
    with open_group(planner, "Budget or share"):
        planner.click("leastRange")
    planner.wait_for_run()
    assert planner.errors() == [] and planner.text("summary") == "4 stations, 100% covered"
    found = {station["range_m"] for station in planner.layers("Layout 1")["Stations"].getFeatures()}
    assert found == {planner.widget("RANGE").value()} != {100}

    keys = {"mast": [1, 2]}
    masts = planner.load_shapes("masts", [point(100, 100), point(300, 300)], fields=keys)
    areas = [rectangle(0, 0, 200, 400), rectangle(0, 0, 100, 400)]
    planner.set(CANDIDATES=masts, SERVICE_AREAS=planner.load_shapes("areas", areas, fields=keys),
                SERVICE_KEY="mast", MAX_STATIONS=1)
    layout = planner.plan()
    assert re.fullmatch(r"1 station, 50% covered \(at most 50(\.\d+)?% is possible\)",
                        planner.text("summary"))
    planner.click("check")
    planner.wait_for_check(lambda: planner.text("summary") == "1 station, 50% covered")
    assert [zone.geometry().area() for zone in layout["Coverage"].getFeatures()] == [200 * 400]
