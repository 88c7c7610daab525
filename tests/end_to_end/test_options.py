"""Each option of `place`, alone and combined, keeps the contract on random towns."""

import pytest

from option_judge import assert_excused, check, covered_ground, legal, offers, outer_zone
from option_problems import Dice, Kind, Problem, Station, place
from sites import point, read_layer, rectangle

# In the order in which they can be added to a problem.
OPTIONS = ["own_setbacks", "no_go", "courtyards", "existing", "candidates", "budget", "target",
           "demand", "redundancy", "overlap", "types"]
NO_LAYOUT_FOUND = "may still exist"


def problem_with(options, seed):
    dice = Dice(f"{options} {seed}")
    problem = dice.town("square" if seed % 3 == 2 else "circle")
    for option in options:
        getattr(dice, option)(problem)
    return problem


def assert_audit_agrees(pyqgis, problem, layout, folder):
    """On every gap and its reason, but that `audit` knows of no budget."""
    audit = pyqgis("audit", **layout.parameters, RESOLUTION=problem.resolution,
                   STATIONS=folder / "layout.gpkg", GAPS=folder / "audited.gpkg")
    gaps = read_layer(audit["GAPS"])
    assert [gap["area_m2"] for gap in gaps] == pytest.approx(
        [gap["area_m2"] for gap in layout.gaps], abs=1e-3)
    for audited, placed in zip(gaps, layout.gaps):
        unexcused = audited["reason"] in ("uncovered", "too few stations")
        assert placed["reason"] == ("budget" if unexcused else audited["reason"])
        assert problem.partial or not unexcused
    assert audit["VIOLATION_COUNT"] == len(read_layer(folder / "layout.gpkg", "violations"))


def existing_use_up_the_cap(problem):
    """Somewhere they leave fewer places under the cap than the redundancy may ask for."""
    zones = [outer_zone(station, problem.shape) for station in problem.existing]
    depth = problem.max_overlap - problem.redundancy + 1
    return bool(zones) and covered_ground(zones, depth).intersects(problem.area)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("options", [*OPTIONS, "budget demand", "target demand"])
def test_each_option_keeps_the_contract(pyqgis, tmp_path, options, seed):
    problem = problem_with(options.split(), seed)
    layout = place(pyqgis, problem, tmp_path)
    check(problem, layout)
    assert_audit_agrees(pyqgis, problem, layout, tmp_path)


@pytest.mark.parametrize("seed", range(30))
def test_combinations_keep_the_contract_or_are_refused_by_name(pyqgis, tmp_path, seed):
    dice = Dice(seed)
    options = [name for name in OPTIONS if dice.random() < 0.35]
    problem = problem_with(options, seed)
    layout = place(pyqgis, problem, tmp_path)
    error = layout.result.error
    if "budget" in options and "target" in options:
        assert "MAX_STATIONS" in error and "TARGET_PERCENT" in error
    elif "budget" in options and "types" in options:
        assert "MAX_STATIONS" in error and "STATION_TYPES" in error
    elif problem.max_overlap and not layout.result.ok:
        assert "found no cover within MAX_OVERLAP" in error and existing_use_up_the_cap(problem)
        problem.existing = []
        (tmp_path / "without").mkdir()
        check(problem, place(pyqgis, problem, tmp_path / "without"))
    else:
        check(problem, layout)
        assert_audit_agrees(pyqgis, problem, layout, tmp_path)


def test_no_redundancy_is_excused_that_the_audit_would_not_excuse(pyqgis, tmp_path_factory):
    """Legal ground is so scarce here that some sites have no cover with stations 10 m apart."""
    planned = 0
    for seed in range(8):
        problem = problem_with(["no_go", "courtyards", "redundancy"], seed)
        problem.kinds = [problem.kinds[0]._replace(range=50, setback=22)]
        folder = tmp_path_factory.mktemp("scarce")
        layout = place(pyqgis, problem, folder)
        if not layout.result.ok:
            assert "no layout whose stations stand far enough apart" in layout.result.error
            continue
        planned += 1
        assert "too few can reach" in {gap["reason"] for gap in layout.gaps}
        assert_audit_agrees(pyqgis, problem, layout, folder)
    assert planned >= 6


@pytest.mark.parametrize("options", ["no_go", "candidates", "redundancy"])
def test_the_judge_excuses_no_missing_station(pyqgis, tmp_path, options):
    problem = problem_with([options], 0)
    zones = [outer_zone(s, problem.shape) for s in place(pyqgis, problem, tmp_path).new[1:]]
    missed = problem.area - covered_ground(zones, problem.redundancy)
    with pytest.raises(AssertionError, match="could be covered"):
        assert_excused(problem, missed, problem.redundancy)


def open_square(side, reach, **options):
    """With one shed, just outside."""
    return Problem(rectangle(0, 0, side, side), [rectangle(-30, -30, -20, -20)],
                   [Kind("mast", reach, 5, 1)], **options)


def test_a_complete_network_gets_no_station(pyqgis, tmp_path):
    existing = [Station(point(x, y), 71) for x in (50, 150) for y in (50, 150)]
    problem = open_square(200, 60, existing=existing)
    layout = place(pyqgis, problem, tmp_path)
    check(problem, layout)
    assert layout.new == []


def test_an_existing_station_near_a_building_is_reported_and_counts(pyqgis, tmp_path):
    problem = open_square(100, 60, existing=[Station(point(-18, -25), 200)])
    layout = place(pyqgis, problem, tmp_path)
    assert layout.result["STATION_COUNT"] == 0
    assert any("existing" in text.lower() for text in layout.result.warnings)


def test_unsafe_candidates_are_counted(pyqgis, tmp_path):
    problem = problem_with(["no_go", "candidates"], 0)
    poles = offers(problem, problem.candidates)
    unsafe = len(poles) - len(legal(problem, poles, 0))
    assert unsafe > 0
    assert f"{unsafe} of {len(poles)}" in place(pyqgis, problem, tmp_path).result.log


def test_ground_that_too_few_can_reach_has_that_reason(pyqgis, tmp_path):
    problem = open_square(100, 80, candidates=[point(50, 50), point(10, 50)], redundancy=2)
    layout = place(pyqgis, problem, tmp_path)
    check(problem, layout)
    assert {gap["reason"] for gap in layout.gaps} == {"too few can reach"}
    assert not layout.result["FEASIBLE"]


def test_a_cap_that_no_cover_keeps_writes_nothing_and_claims_nothing(pyqgis, tmp_path):
    result = place(pyqgis, open_square(200, 60, max_overlap=1), tmp_path).result
    assert not result.ok
    assert "MAX_OVERLAP" in result.error and NO_LAYOUT_FOUND in result.error


def test_a_cap_below_the_redundancy_is_refused_by_name(pyqgis, tmp_path):
    result = place(pyqgis, open_square(200, 60, max_overlap=1, redundancy=2), tmp_path).result
    assert "MAX_OVERLAP" in result.error and "REDUNDANCY" in result.error


def test_a_small_type_serves_a_street_too_narrow_for_a_large_one(pyqgis, tmp_path):
    street = [rectangle(150, -20, 520, 46), rectangle(150, 54, 520, 120)]
    problem = Problem(rectangle(0, 10, 500, 90), street,
                      [Kind("mast", 100, 10, 1), Kind("pico", 60, 3, 0.7)])
    layout = place(pyqgis, problem, tmp_path)
    check(problem, layout)
    assert layout.result["UNCOVERED_AREA"] == 0
    assert {row["type"] for row in layout.rows} == {"mast", "pico"}


@pytest.mark.parametrize("seed", range(3))
def test_types_are_never_dearer_than_one_of_them_alone(pyqgis, tmp_path_factory, seed):
    problem = problem_with(["types"], seed)
    mixed = place(pyqgis, problem, tmp_path_factory.mktemp("mixed")).result
    compared = 0
    for kind in list(problem.kinds):
        problem.kinds = [kind._replace(name="mast")]
        alone = place(pyqgis, problem, tmp_path_factory.mktemp("alone")).result
        if alone["UNCOVERED_AREA"] <= mixed["UNCOVERED_AREA"]:
            assert mixed["TOTAL_COST"] <= alone["STATION_COUNT"] * kind.cost + 1e-9
            compared += 1
    assert compared > 0
