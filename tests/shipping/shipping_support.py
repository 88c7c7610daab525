"""Runs commands as a new user would: in an empty home, with nothing of the build in reach."""

import json
import os
import re
import shutil
import subprocess

import pytest
from shapely.geometry import MultiPolygon

from harness import BUILD, LAUNCHER, ROOT
from sites import assert_safe_and_complete, positions, read_layer

SAMPLE = ROOT / "sample_data"

MAIN_JOB = """
./qgis-process run stationlayout:place --json -- BUILDINGS=sample_data/buildings.gpkg \
  AREA=sample_data/area.gpkg RANGE=200 SETBACK=20 EFFORT=fast PACKAGE=layout.gpkg >run.json
"""


class User:
    """An empty home folder that holds only the sample data and the launcher."""

    def __init__(self, folder):
        self.home = folder / "new user"
        shutil.copytree(SAMPLE, self.home / "sample_data")
        shutil.copy(LAUNCHER, self.home)
        self.profile = self.home / ".local/share/QGIS/QGIS3/profiles/default"
        self.environment = {
            "HOME": str(self.home),
            "PATH": "/usr/sbin:/usr/bin",
            "LANG": "C.UTF-8",
            "CHECKOUT": str(ROOT),
            "BUILD": str(BUILD),
        }

    def run(self, script, wrapper=(), **variables):
        done = subprocess.run(
            [*wrapper, "bash", "-euo", "pipefail", "-c", script], cwd=self.home,
            env={**self.environment, **{name: str(value) for name, value in variables.items()}},
            stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=1500)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def run_without_source(self, script, **variables):
        """Hides the checkout and the build under empty mounts that only this script sees."""
        unshare = ["unshare", "--mount"] + ([] if os.geteuid() == 0 else ["--map-root-user"])
        if subprocess.run([*unshare, "true"], capture_output=True).returncode != 0:
            pytest.skip("this system allows no private mounts")
        hide = 'mount -t tmpfs none "$BUILD"; mount -t tmpfs none "$CHECKOUT"\n'
        return self.run(hide + script, unshare, **variables)

    def check_main_job(self):
        results = json.loads((self.home / "run.json").read_text())["results"]
        stations = positions(self.home / "layout.gpkg", "stations")
        assert len(stations) == results["STATION_COUNT"]
        check_sample_layout(stations)


def shapes(path):
    return [row["geometry"] for row in read_layer(path)]


def check_sample_layout(stations, area=None):
    """The contract, for a range of 200 m and a setback of 20 m among the sample's buildings."""
    assert_safe_and_complete(stations, [MultiPolygon(shapes(SAMPLE / "buildings.gpkg"))],
                             area or shapes(SAMPLE / "area.gpkg")[0], 200, 20)


def example(page, heading, language):
    """The first code block in that language under a heading of a page."""
    section = (ROOT / page).read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.search(f"```{language}\n(.*?)```", section, re.DOTALL).group(1)
