"""Fixtures for all tests that use the city data."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real cities and awkward files, which is not part of the project."""
    folder = os.environ.get("STATIONLAYOUT_DATA")
    if not folder:
        pytest.skip("STATIONLAYOUT_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def check_layout(shared_data):
    """`check_layout(stations, buildings, epsg=32635, box="0,0,9,9", range=100, setback=10)`.

    Returns the verdict of the independent checker that comes with the data; see its "ok".
    """

    def check(stations, buildings, **options):
        checker = shared_data.parent / "tools" / "check_layout.py"
        adapter = Path(__file__).parent / "end_to_end" / "run_checker.py"
        flags = [f"--{name}={value}" for name, value in options.items()]
        finished = subprocess.run(
            [sys.executable, adapter, checker, stations, buildings or "-", *flags],
            capture_output=True, text=True,
        )
        assert finished.stdout, finished.stderr
        return json.loads(finished.stdout)

    return check


@pytest.fixture(scope="session")
def check_sight(shared_data):
    """As `check_layout`, where buildings block. See the verdict's "ok" and "percent"."""

    def check(stations, buildings, **options):
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        checker = shared_data.parent / "tools" / "check_sight.py"
        finished = subprocess.run([sys.executable, checker, stations, buildings, *flags],
                                  capture_output=True, text=True)
        assert finished.stdout, finished.stderr
        return json.loads(finished.stdout)

    return check
