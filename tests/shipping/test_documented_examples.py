"""Runs the code blocks of the pages in docs/ as they show them."""

import json
import re

import pytest
from shapely.geometry import box
from shapely.ops import unary_union

from harness import ROOT
from shipping_support import SAMPLE, User, check_sample_layout, example, shapes
from sites import assert_safe_and_complete, positions, read_layer


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    """Has run scripts/install over an older copy, with a desktop that opens another profile."""
    user = User(tmp_path_factory.mktemp("examples"))
    for folder in ("scripts", "docs"):
        (user.home / folder).symlink_to(ROOT / folder)
    other = user.profile.with_name("field work")
    (other / "python/plugins/stationlayout").mkdir(parents=True)
    (other / "python/plugins/stationlayout/stale.py").touch()
    (other / "QGIS").mkdir()
    (other / "QGIS/QGIS3.ini").write_text("[PythonPlugins]\nanother=true\n")
    (other.parent / "profiles.ini").write_text("[core]\ndefaultProfile=field work\n")
    user.run('STATIONLAYOUT_BUILD=$BUILD "$CHECKOUT/scripts/install"')
    return user


def test_install_replaces_an_older_copy_in_the_desktops_profile(user):
    profile = user.profile.with_name("field work")
    plugins = profile / "python/plugins"
    assert [folder.name for folder in plugins.iterdir()] == ["stationlayout"]
    assert (plugins / "stationlayout/libstationlayout.so").exists()
    assert not (plugins / "stationlayout/stale.py").exists()
    assert (profile / "QGIS/QGIS3.ini").read_text().split() == [
        "[PythonPlugins]", "another=true", "stationlayout=true"]


def test_command_line(user):
    user.run(example("docs/automation.md", "The command line", "bash"))
    assert json.loads((user.home / "out/run.json").read_text())["results"]["FEASIBLE"] is True
    check_sample_layout(positions(user.home / "out/layout.gpkg", "stations"))


def test_batch_over_districts(user):
    user.run(example("docs/automation.md", "Many districts with GNU parallel", "bash"))
    districts = shapes(SAMPLE / "districts.gpkg")
    assert len(districts) == 4
    for number, district in enumerate(districts, 1):
        package = user.home / f"out/layouts/{number}.gpkg"
        stations = positions(package, "stations")
        check_sample_layout(stations, district)
        results = json.loads(package.with_suffix(".json").read_text())["results"]
        assert results["STATION_COUNT"] == len(stations)


def test_the_program(user):
    programs = user.profile / "python/plugins/stationlayout/bin"
    printed = user.run(example("docs/program.md", "Use", "bash"), PATH=f"{programs}:/usr/bin")
    stations = positions(user.home / "layout.gpkg", "stations")
    check_sample_layout(stations)
    assert f"STATION_COUNT: {len(stations)}\n" in printed


def test_pyqgis(user):
    (user.home / "script.py").write_text(example("docs/automation.md", "PyQGIS", "python"))
    heading, *rows = user.run("QT_QPA_PLATFORM=offscreen /usr/bin/python3 script.py").splitlines()
    assert rows and heading == f"{len(rows)} stations"
    for _, latitude, longitude, clearance in (map(float, row.split()) for row in rows):
        assert (latitude, longitude) == pytest.approx((51.19, 71.40), abs=0.03)
        assert clearance >= 20


def test_model(user):
    user.run(example("docs/automation.md", "In a Processing model", "bash"))
    schools = [row["geometry"] for row in read_layer(SAMPLE / "buildings.gpkg")
               if row["building"] == "school"]
    assert len(schools) == 4
    check_sample_layout(positions(user.home / "out/school_stations.gpkg"),
                        unary_union([school.buffer(300, 16) for school in schools]))


def run_page(user, page, **variables):
    """Runs a page's examples in one shell. Gives the prose after each, and what it printed."""
    sections = [text for text in (ROOT / page).read_text().split("\n## ") if "```bash" in text]
    script = "".join(re.search("```bash\n(.*?)```", section, re.DOTALL).group(1) + "echo NEXT\n"
                     for section in sections)
    prose = [section.split("```")[2] for section in sections]
    return list(zip(prose, user.run(script, **variables).split("NEXT\n")))


def count_named(sections, value):
    """How often the examples print a value. Their prose must name each, to within 2."""
    checked = 0
    for prose, printed in sections:
        named = [float(number) for number in re.findall(r"\b\d+(?:\.\d+)?\b", prose)]
        for figure in re.findall(rf"^{value}:\s(\d[\d.]*)", printed, re.MULTILINE):
            assert any(abs(float(figure) - number) <= 2 for number in named), (figure, prose)
            checked += 1
    return checked


def test_options_give_about_the_counts_that_the_page_names(user):
    runs = re.findall("^place ", (ROOT / "docs/options.md").read_text(), re.MULTILINE)
    assert count_named(run_page(user, "docs/options.md"), "STATION_COUNT") == len(runs)


def test_demand_gives_about_the_figures_that_the_page_names(user):
    programs = user.profile / "python/plugins/stationlayout/bin"
    sections = run_page(user, "docs/demand.md", PATH=f"{programs}:/usr/bin")
    _, _, bounds, _, _, hills = sections
    assert count_named(sections, "STATION_COUNT") == 7
    for value in ("LOWER_BOUND", "BEST_POSSIBLE_PERCENT", "COST_BOUND"):
        assert count_named([bounds], value) == 1
    assert count_named([hills], "COVERED_PERCENT") == 2

    (area,) = shapes(SAMPLE / "area.gpkg")
    views = {}
    for row in read_layer(user.home / "out/seen.gpkg"):
        views.setdefault(row["mast"], []).append(row["geometry"].buffer(0))
    chosen = [row["mast"] for row in read_layer(user.home / "out/hills.gpkg", "stations")]
    seen = unary_union([part for mast in chosen for part in views[mast]])
    unseen = sum(gap.area for gap in shapes(user.home / "out/unseen.gpkg"))
    assert len(chosen) == 4 and unseen == pytest.approx((area - seen).area)


def test_a_program_builds_against_the_installed_solver(tmp_path):
    user = User(tmp_path)
    heading = "The solver alone, as a CMake package"
    (user.home / "CMakeLists.txt").write_text(example("docs/install.md", heading, "cmake"))
    (user.home / "main.cpp").write_text(example("docs/install.md", heading, "cpp"))
    user.run('cmake --install "$BUILD" --prefix ~/.local')
    printed = user.run_without_source("""
        cmake -S . -B build -G Ninja -DCMAKE_PREFIX_PATH=~/.local >&2
        cmake --build build >&2
        build/planner""")

    stations = [tuple(map(float, line.split())) for line in printed.splitlines()]
    assert_safe_and_complete(stations, [box(400, 250, 500, 350)], box(0, 0, 900, 600), 200, 20)
