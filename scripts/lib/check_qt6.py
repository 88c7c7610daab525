"""The checks of scripts/check-qt6. Usage: check_qt6.py CHECKOUT BUILD CORES"""

import ast
import functools
import importlib
import json
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Qt 6 has dropped them, and the code that names them is for QGIS before 3.38.
ONLY_FOR_OLD_QGIS = {"QVariant.LongLong", "QVariant.String"}


def compiles(entry: dict[str, str]) -> bool:
    command = [*shlex.split(entry["command"]), "-fsyntax-only", "-Werror=deprecated-declarations"]
    return subprocess.run(command, cwd=entry["directory"]).returncode == 0


def names_missing_from_pyqt6(source: Path) -> list[str]:
    """Such as `Qt.white`, which PyQt6 knows only as `Qt.GlobalColor.white`."""
    nodes = list(ast.walk(ast.parse(source.read_text(encoding="utf-8"))))
    modules = {
        alias.name: importlib.import_module(node.module.replace("qgis.PyQt", "PyQt6"))
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module and node.module.startswith("qgis.PyQt.")
        for alias in node.names
    }
    used = {ast.unparse(node) for node in nodes if isinstance(node, (ast.Attribute, ast.Name))}
    missing = []
    for name in sorted(used - ONLY_FOR_OLD_QGIS):
        parts = name.split(".")
        if parts[0] in modules and all(part.isidentifier() for part in parts):
            try:
                functools.reduce(getattr, parts, modules[parts[0]])
            except AttributeError:
                missing.append(f"{source}: PyQt6 has no {name}")
    return missing


def main(checkout: Path, build: Path, cores: int) -> None:
    scripts = [*checkout.glob("plugin/*.py"), *checkout.glob("scripts/lib/*.py")]
    faults = [fault for script in scripts for fault in names_missing_from_pyqt6(script)]

    entries = [
        entry for entry in json.loads((build / "compile_commands.json").read_text())
        if "-DQT_CORE_LIB" in entry["command"] and Path(entry["file"]).exists()
    ]
    if not entries or not all("qt6/QtCore" in entry["command"] for entry in entries):
        faults.append("CMake did not take Qt 6.")
    with ThreadPoolExecutor(cores) as pool:
        faults += [f"{entry['file']} does not compile."
                   for entry, is_fine in zip(entries, pool.map(compiles, entries)) if not is_fine]
    if faults:
        sys.exit("\n".join(faults))
    print(f"{len(entries)} C++ files that use Qt, and {len(scripts)} Python files, fit Qt 6.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
