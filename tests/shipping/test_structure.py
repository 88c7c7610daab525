"""What keeps the code in its layers, and each type's name to one type."""

import re
import subprocess

import pytest

from harness import ROOT, Program

PLUGIN = ROOT / "plugin"
# Each may include only itself and those before it.
FOLDERS = ["engine/base", "engine/geometry", "engine/input", "engine/audit", "engine/room",
           "engine/lines", "engine/fieldwork", "engine/jobs", "formats", "algorithms", "cli",
           "maps", "processing", "gui"]
WITHOUT_QGIS = FOLDERS[:FOLDERS.index("maps")]


def sources_of(folder):
    files = [file for file in (PLUGIN / folder).rglob("*") if file.suffix in (".h", ".cpp")]
    assert files
    return files


@pytest.mark.parametrize("folder", FOLDERS)
def test_includes_go_one_way(folder):
    allowed = ("stationlayout/", *(f"{name}/" for name in FOLDERS[:FOLDERS.index(folder) + 1]))
    for file in sources_of(folder):
        text = file.read_text()
        own = re.findall(r'#include "(.*)"', text)
        assert [name for name in own if not name.startswith(allowed)] == [], file
        assert folder not in WITHOUT_QGIS or not re.search("#include <(Q|qg)", text), file


def test_the_program_links_neither_qt_nor_qgis():
    libraries = subprocess.check_output(["ldd", Program.PATH], text=True)
    assert "libgdal" in libraries and not re.search("libqgis|libQt", libraries)


def types_defined_twice(files):
    """Two types of one name in one namespace compile and link, and then corrupt each other.

    Relies on clang-format, which starts what a namespace holds at the margin.
    """
    seen, twice = {}, set()
    for file in files:
        namespaces = []
        for line in file.read_text().splitlines():
            if opened := re.match(r"namespace ?([\w:]*) \{", line):
                namespaces.append(opened[1] or f"({file})")
            elif line.startswith("}  // namespace"):
                namespaces.pop()
            elif named := re.match(r"(?:struct|class|enum class|enum) ([\w:]+)\b[^;]*\{", line):
                name = "::".join([*namespaces, named[1]])
                if seen.setdefault(name, file) != file:
                    twice.add(name)
    return twice


def test_no_two_types_share_a_name():
    files = [file for folder in ("solver", "plugin", "tests")
             for file in (ROOT / folder).rglob("*") if file.suffix in (".h", ".cpp")]
    assert len(files) > 200 and types_defined_twice(files) == set()


def test_a_planted_second_type_is_caught(tmp_path):
    planted = tmp_path / "planted.cpp"
    planted.write_text("namespace stationlayout::engine {\n\nstruct Leg {\n  int curve;\n};\n")
    assert types_defined_twice([*sources_of("engine"), planted]) == {"stationlayout::engine::Leg"}
