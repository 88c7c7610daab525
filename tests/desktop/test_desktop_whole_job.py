"""From the first plan to the second export, in the real desktop."""

import shutil
from pathlib import Path

from qgis.core import QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtCore import QDate
from shapely.geometry import LineString, Point

import sites
from desktop_session import in_desktop
from field_team import by_number, counted, enter
from harness import ROOT
from planner import at, pause
from sites import point

ROAD = LineString([point(200, 0), point(200, 400)])
GROUND = sites.rectangle(25, 30, 375, 370)


def fill_in(package, entries):
    """As a team does in QGIS: by each station's turn, a step to the east and the form's values."""
    layer = QgsVectorLayer(f"{package}|layername=stations")
    layer.startEditing()
    numbers = []
    for station, (step, values) in zip(list(layer.getFeatures()), entries):
        if step:
            place = station.geometry().asPoint().project(step, 90)
            layer.changeGeometry(station.id(), QgsGeometry.fromPointXY(place))
        for name, value in values.items():
            layer.changeAttributeValue(station.id(), layer.fields().indexOf(name), value)
        numbers.append(station["station"])
    assert layer.commitChanges()
    return numbers


def package_of(layout):
    return layout["Stations"].source().split("|")[0]


def play_the_whole_job(planner):
    planner.load_shapes("rivers", [LineString([point(0, 100), point(400, 100)])] * 2)
    planner.load_shapes("streets", [ROAD])
    planner.open_town()
    assert planner.combo("ROADS").currentText() == "streets"
    assert planner.widget("TOLERANCE").isVisible()
    planner.set(TOLERANCE=2)
    planned = by_number(package_of(planner.plan()))

    pack = planner.export(TEAMS=2, TEAM_FILES=True)
    first, second = (pack / f"stations_team{team}.gpkg" for team in (1, 2))
    built = {"status": "built", "surveyed": QDate(2026, 5, 17)}
    moved, other = fill_in(first, [(1.5, {**built, "notes": "Beside the hydrant"}), (0, built)])
    (refused,) = fill_in(second, [(0, {"status": "problem", "notes": "The owner says no"})])
    assert by_number(first)[moved]["in_siting"] == "yes"

    layout = planner.replan(first, second)
    assert planner.groups()[:2] == ["Layout 2", "Layout 1"]
    assert f"Station {refused}: rejected" in planner.faults()
    assert "tolerance 2 m" in planner.text("details")
    after = by_number(package_of(layout))
    assert all(after[number]["name"] == row["name"] for number, row in planned.items())
    assert after[moved]["geometry"] == by_number(first)[moved]["geometry"]
    assert after[moved]["geometry"] != planned[moved]["geometry"]
    assert [after[moved][key] for key in ("status", "notes", "surveyed")] == [
        "built", "Beside the hydrant", "2026/05/17"]
    assert (after[other]["status"], after[refused]["notes"]) == ("built", "The owner says no")
    planner.click("check")
    planner.wait_for_check(lambda: planner.text("details").startswith("No gaps, no violations"))

    again = by_number(planner.export(ONLY_TO_VISIT=True, PDF=False) / "stations.gpkg")
    assert again.keys() == after.keys() - {moved, other, refused}
    for row in again.values():
        assert row["geometry"].distance(after[refused]["geometry"]) >= 15
        assert row["geometry"].distance(ROAD) >= 5.999
    sites.assert_safe_and_complete(counted(package_of(layout)), sites.town(), GROUND, 100, 10)
    return counted(package_of(layout))


def test_the_whole_job_ends_in_a_layout_that_passes_the_checker(desktop, check_layout, tmp_path):
    places = desktop.run(play_the_whole_job, tmp_path)
    stations = sites.write_layer(tmp_path / "final.gpkg", map(Point, places))
    verdict = check_layout(stations, tmp_path / "buildings.gpkg", epsg=sites.EPSG, range=100,
                           setback=10,
                           box=",".join(map(str, GROUND.bounds)))
    assert verdict["ok"], verdict


@in_desktop
def test_returned_files_need_no_project_and_no_settings(planner):
    planner.open_town()
    planner.set(TOLERANCE=2)
    planner.plan()
    returned = planner.export(PDF=False) / "stations.gpkg"
    enter(returned, 1, status="problem")
    planner.new_project()
    planner.project.setPresetHomePath(str(planner.folder))
    layout = planner.replan(returned)
    sites.assert_safe_and_complete(counted(package_of(layout)), sites.town(), GROUND, 100, 10)
    assert planner.widget("TOLERANCE").value() == 2
    layout["Stations"].startEditing()
    layout["Stations"].changeGeometry(2, QgsGeometry.fromPointXY(at(150, 150)))
    planner.click("check")
    planner.wait_for_check(lambda: "Station 2: inside building 6" in planner.faults())


@in_desktop
def test_packages_of_format_1_go_through_the_job(planner):
    stored = ROOT / "tests" / "fixtures" / "format_1" / "field_package.gpkg"
    first, second = (shutil.copy(stored, planner.folder / name) for name in ("a.gpkg", "b.gpkg"))
    enter(first, 1, status="built", notes="Done")
    enter(second, 2, status="problem", notes="Refused")
    planner.open_town()
    planner.load(f"{first}|layername=stations", "returned")
    planner.click_toolbar("check")
    planner.wait_for_check(planner.faults)
    after = by_number(package_of(planner.replan(second)))
    assert after[1]["notes"] == "Done"
    assert (after[2]["notes"], after[2]["change"]) == ("Refused", "rejected")
    assert "100% covered" in planner.text("summary")
    assert not {1, 2} & by_number(
        planner.export(ONLY_TO_VISIT=True, PDF=False) / "stations.gpkg").keys()


@in_desktop
def test_the_first_save_takes_the_layout_into_the_projects_folder(planner):
    planner.project.setPresetHomePath("")
    planner.open_town()
    layout = planner.plan()
    unsaved, title = Path(package_of(layout)), planner.groups()[0]
    assert planner.project.write(str(planner.folder / "job.qgs"))
    pause(0.1)
    settled = planner.folder / "station_layouts" / unsaved.name
    assert Path(package_of(layout)) == settled and settled.with_suffix(".html").exists()
    assert not unsaved.exists() and planner.errors() == []
    planner.new_project()
    assert planner.project.read(str(planner.folder / "job.qgs"))
    assert all(layer.isValid() for layer in planner.layers(title).values())
    planner.plan()
    assert len(set(planner.groups())) == 2
