"""The way back from the field: merging the teams' files, and mending the layout."""

import shutil
from types import SimpleNamespace

import pytest
from shapely.affinity import translate
from shapely.geometry import LineString, Point

from field_team import by_number, counted, delete, enter
from harness import ROOT
from sites import (
    assert_safe_and_complete, extent, point, read_layer, rectangle, town, write_layer,
)

ROAD = LineString([point(200, -20), point(200, 420)])


def assert_sound(package):
    assert_safe_and_complete(counted(package), town(), rectangle(0, 0, 400, 400), 100, 10)


@pytest.fixture
def job(program, small_site, tmp_path):
    """A layout, and the packages of two teams with the numbers of their stations."""
    site = {**small_site, "ROADS": write_layer(tmp_path / "roads.gpkg", [ROAD]), "TOLERANCE": 2}
    layout = program("place", **site, EFFORT="fast", PACKAGE=tmp_path / "layout.gpkg")["PACKAGE"]
    whole = program("export", STATIONS=layout, TEAMS=2, TEAM_FILES="true",
                    FIELD_PACKAGE=tmp_path / "field.gpkg")["FIELD_PACKAGE"]
    files = [tmp_path / f"field_team{team}.gpkg" for team in (1, 2)]
    return SimpleNamespace(site=site, layout=layout, whole=whole, files=files,
                           planned=by_number(layout),
                           numbers=[sorted(by_number(file)) for file in files],
                           out={"EFFORT": "fast", "PACKAGE": tmp_path / "second.gpkg"})


def test_untouched_files_change_nothing(run, job):
    result = run("replan", STATIONS=job.layout, RETURNED=";".join(map(str, job.files)), **job.out)
    assert (result["MOVED_COUNT"], result["ADDED_COUNT"], result.warnings) == (0, 0, [])
    after = by_number(result["PACKAGE"])
    assert {row["change"] for row in after.values()} == {"kept"}
    assert [row["geometry"] for row in after.values()] == [row["geometry"]
                                                           for row in job.planned.values()]


@pytest.mark.parametrize("runner", ["qgis_process", "program", "fallback"])
def test_the_teams_files_alone_are_enough(request, runner, job, tmp_path):
    built, refused = job.numbers[0][0], job.numbers[1][0]
    where = translate(job.planned[built]["geometry"], 1, 1)
    enter(job.files[0], built, where, status="built", notes="Pole 7", surveyed="2026-05-17")
    enter(job.files[1], refused, status="problem", notes="The owner says no")
    result = request.getfixturevalue(runner)("replan", STATIONS=job.files[0], RETURNED=job.files[1],
                                             REPORT=tmp_path / "report.html", **job.out)
    after = by_number(result["PACKAGE"])
    assert_sound(result["PACKAGE"])
    assert [after[built][key] for key in ("status", "notes", "surveyed", "change", "geometry")] == [
        "built", "Pole 7", "2026/05/17", "kept", where]
    assert [after[refused][key] for key in ("notes", "change")] == ["The owner says no", "rejected"]
    assert all(after[number]["name"] == row["name"] for number, row in job.planned.items())
    changes = [row["change"] for row in after.values()]
    assert (result["MOVED_COUNT"], result["ADDED_COUNT"]) == (changes.count("moved"),
                                                              changes.count("added"))
    for number, row in after.items():
        assert (row["change"] == "added") == (number > max(job.planned))
        assert (f"Station {number} at" in result.log) == (row["change"] != "kept")
        if row["status"] == "new":
            assert row["geometry"].distance(after[refused]["geometry"]) >= 15
            assert row["geometry"].distance(ROAD) >= 5.999 and row["room_m"] >= 1.999
    assert "<h2>Changes</h2>" in (tmp_path / "report.html").read_text()


def test_a_refused_site_stays_closed_and_its_number_stays_taken(run, job, tmp_path):
    last = max(job.planned)
    enter(job.whole, last, status="problem")
    first = run("replan", STATIONS=job.whole, REJECT_RADIUS=40, **job.out)["PACKAGE"]
    site = by_number(first)[last]["geometry"]
    again = run("export", STATIONS=first, ONLY_TO_VISIT="true",
                FIELD_PACKAGE=tmp_path / "again.gpkg")
    visits = by_number(again["FIELD_PACKAGE"])
    assert last not in visits
    nearest = min(visits, key=lambda number: visits[number]["geometry"].distance(site))
    enter(again["FIELD_PACKAGE"], nearest, status="problem")
    second = run("replan", STATIONS=again["FIELD_PACKAGE"], EFFORT="fast",
                 PACKAGE=tmp_path / "third.gpkg")
    after = by_number(second["PACKAGE"])
    assert (after[last]["change"], after[last]["reject_m"]) == ("rejected", 40)
    assert min(site.distance(Point(at)) for at in counted(second["PACKAGE"])) >= 40
    assert_sound(second["PACKAGE"])
    verdict = run("audit", **job.site, STATIONS=second["PACKAGE"])
    assert (verdict["VIOLATION_COUNT"], verdict["UNCOVERED_AREA"], verdict.warnings) == (0, 0, [])


def test_a_deleted_stations_number_is_not_used_again(run, job):
    last = max(job.planned)
    for number in (1, 2, last):
        delete(job.layout, number)
    after = by_number(run("replan", STATIONS=job.layout, **job.out)["PACKAGE"])
    assert min(number for number, row in after.items() if row["change"] == "added") == last + 1


def test_a_station_that_breaks_a_rule_moves_unless_it_is_built(run, job):
    enter(job.whole, 1, point(50, 75), status="surveyed")
    enter(job.whole, 2, point(150, 75), status="built")
    result = run("replan", STATIONS=job.whole, **job.out)
    after = by_number(result["PACKAGE"])
    assert (after[1]["change"], after[1]["status"]) == ("moved", "surveyed")
    assert after[2]["change"] == "kept"
    assert after[1]["clear_m"] >= 12 and "needs a new survey" in result.log
    assert [row["station"] for row in read_layer(result["PACKAGE"], "violations")] == [2]


def test_conflicts_are_reported_and_nothing_entered_is_lost(run, job, tmp_path):
    other = shutil.copy(job.whole, tmp_path / "other.gpkg")
    enter(job.whole, 1, status="problem", notes="Locked gate")
    enter(other, 1, status="built", notes="Gate was open")
    enter(job.whole, 2, notes="Dog")
    enter(other, 2, status="surveyed")
    new = max(job.planned) + 1
    enter(job.whole, new, point(100, 100), status="built", notes="first")
    enter(other, new, point(300, 300), status="built", notes="second")
    result = run("replan", STATIONS=job.layout, RETURNED=f"{job.whole};{other}", **job.out)
    after = by_number(result["PACKAGE"])
    (conflict,) = (warning for warning in result.warnings if "Conflict" in warning)
    assert all(word in conflict
               for word in ("station 1", "problem", "field.gpkg", "built", "other.gpkg"))
    assert after[1]["status"] == "built"
    assert all(word in after[1]["notes"] for word in ("Locked gate", "Gate was open", "problem"))
    assert (after[2]["status"], after[2]["notes"]) == ("surveyed", "Dog")
    assert [after[new]["notes"], after[new + 1]["notes"]] == ["first", "second"]


def test_a_csv_comes_back_too(run, job, tmp_path):
    table = tmp_path / "teams.csv"
    run("export", STATIONS=job.layout, CSV=table)
    table.write_text(table.read_text().replace('"new"', "Problem", 1))
    result = run("replan", STATIONS=job.layout, RETURNED=table, **job.out)
    assert [row["change"] for row in by_number(result["PACKAGE"]).values()].count("rejected") == 1
    assert result.warnings == []
    assert_sound(result["PACKAGE"])


def test_a_file_of_another_layout_is_refused(run, job, tmp_path):
    places = [translate(row["geometry"], 500, 0) for row in job.planned.values()]
    other = write_layer(tmp_path / "other.gpkg", places, fields={"station": list(job.planned)})
    assert "another layout" in run("replan", STATIONS=job.layout, RETURNED=other).error


def test_a_layer_that_is_gone_is_asked_for(run, job, tmp_path):
    moved = job.site["ROADS"].rename(tmp_path / "streets.gpkg")
    assert "Give ROADS" in run("replan", STATIONS=job.whole).error
    assert run("replan", STATIONS=job.whole, ROADS=moved, **job.out).warnings == []
    site = {key: job.site[key] for key in ("BUILDINGS", "EXTENT")}
    (warning,) = run("replan", STATIONS=job.whole, **site, **job.out).warnings
    assert "planned with ROADS" in warning


def test_a_share_is_met_again(run, small_site, tmp_path):
    layout = run("place", **small_site, TARGET_PERCENT=80, EFFORT="fast",
                 PACKAGE=tmp_path / "a.gpkg")["PACKAGE"]
    enter(layout, 1, status="problem")
    result = run("replan", STATIONS=layout, EFFORT="fast")
    assert 80 <= result["COVERED_PERCENT"] < 100 and result["ADDED_COUNT"] >= 1


def test_existing_stations_keep_all_that_they_have(run, small_site, tmp_path):
    fields = {"station": [21, 3, None], "name": ["S021", "Mill", "S040"],
              "status": ["built", "problem", "active"],
              "notes": ["Pole 7", "No", None], "surveyed": ["2026-05-17", None, None],
              "owner": ["City", None, "Us"]}
    old = write_layer(tmp_path / "old.gpkg", [point(100, 100), point(300, 300), point(100, 300)],
                      fields=fields)
    result = run("place", **small_site, EXISTING=old, EFFORT="fast", PACKAGE=tmp_path / "out.gpkg")
    assert any("“problem” were counted: 1 (numbers 3)" in warning for warning in result.warnings)
    sent = run("export", STATIONS=result["PACKAGE"], FIELD_PACKAGE=tmp_path / "field.gpkg")
    for after in (by_number(result["PACKAGE"]), by_number(sent["FIELD_PACKAGE"])):
        assert [after[21][key] for key in ("name", "status", "notes", "surveyed", "owner")] == [
            "S021", "built", "Pole 7", "2026/05/17", "City"]
        assert (after[3]["name"], after[3]["status"]) == ("Mill", "problem")
        assert [after[max(after)][key]
                for key in ("name", "status", "src_status")] == ["S040", "existing", "active"]
        assert min(number for number, row in after.items() if row["status"] == "new") == 41
    assert any("“problem”" in warning
               for warning in run("audit", **small_site, STATIONS=old).warnings)


def test_packages_of_format_1_are_merged_and_replanned(run, small_site, tmp_path):
    stored = ROOT / "tests" / "fixtures" / "format_1"
    layout = shutil.copy(stored / "package.gpkg", tmp_path)
    first, second = (shutil.copy(stored / "field_package.gpkg", tmp_path / name)
                     for name in ("a.gpkg", "b.gpkg"))
    where = translate(by_number(first)[1]["geometry"], 0, 0.5)
    enter(first, 1, where, status="built", notes="Done")
    enter(second, 2, status="problem", notes="Refused")
    site = {"BUILDINGS": small_site["BUILDINGS"], "EXTENT": extent(0, 0, 400, 400)}
    for given in ({"STATIONS": first, "RETURNED": second, **site},
                  {"STATIONS": layout, "RETURNED": f"{first};{second}",
                   "BUILDINGS": site["BUILDINGS"]}):
        result = run("replan", **given, EFFORT="fast", PACKAGE=tmp_path / "out.gpkg")
        after = by_number(result["PACKAGE"])
        assert (after[1]["status"], after[1]["notes"]) == ("built", "Done")
        assert after[1]["geometry"] == where
        assert (after[2]["change"], after[2]["notes"]) == ("rejected", "Refused")
        assert "Conflict" not in result.log
        # Only the layout's own package knows of its budget.
        assert (result["COVERED_PERCENT"] == 100) == (given["STATIONS"] == first)
