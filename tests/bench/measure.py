"""Times runs of the real qgis_process and of the program, and keeps what they gave."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from fnmatch import fnmatch
from functools import cache, partial
from pathlib import Path

from harness import LAUNCHER, ROOT, Profile, QgisProcess
from judge import judge
from sites import read_layer

ROUNDS = 5


def apart(function, *arguments):
    """Calls it in a process of its own, so that its memory is given back."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def in_turns(measures, count=ROUNDS):
    """Rows whose times are compared with each other: each is the median run of several rounds.

    They take turns, so that a slow minute of the machine falls on all alike.
    """
    @cache
    def rounds():
        return [{name: measure() for name, measure in measures.items()} for _ in range(count)]

    def median(name):
        runs = sorted((rows[name] for rows in rounds()), key=lambda row: row["seconds"])
        if len({row.get("layout") for row in runs}) > 1:
            raise RuntimeError("The same run gave different layouts.")
        return {**runs[count // 2], "all_seconds": [row["seconds"] for row in runs]}

    return [(name, partial(median, name)) for name in measures]


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def describe_machine(environment):
    def output(*command):
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    qgis = re.search(r"QGIS [\d.]+", output(LAUNCHER, "--version"))
    commit = output("git", "-C", ROOT, "rev-parse", "--short", "HEAD").strip()
    return {
        "hardware": f"{named[1] if named else os.uname().machine}, "
                    f"{len(os.sched_getaffinity(0))} cores, {memory:.0f} GB, "
                    f"{qgis[0] if qgis else 'QGIS'}",
        "commit": commit,
    }


class Results:
    """Rows by section and name. A new row replaces its namesake and is saved at once."""

    def __init__(self, path):
        self.path = path
        self.sections = json.loads(path.read_text()) if path.exists() else {}

    def put(self, section, name, row):
        self.sections.setdefault(section, {})[name] = row
        partial = self.path.with_suffix(".partial")
        partial.write_text(json.dumps(self.sections, indent=1))
        partial.replace(self.path)


class Bench:
    def __init__(self, inputs, results, verdicts, scratch, only, former_program):
        self.inputs = inputs
        self.results = results
        self.verdicts = verdicts
        self.scratch = scratch
        self.only = only
        self.former_program = former_program
        self.profile = Profile(scratch / "profile")
        self.machine = describe_machine(self.profile.environment)
        self.failures = []
        verdicts.mkdir(exist_ok=True)

    def run_section(self, section, rows):
        """`rows(self)` yields a name and a function that measures that row."""
        for name, measure in rows(self):
            if not fnmatch(name, self.only):
                continue
            try:
                row = measure()
            except Exception:  # One failed row must not cost the rest of a long run.
                row = {"error": traceback.format_exc()}
            if "error" in row or row.get("ok") is False:
                self.failures.append(f"{section} {name}")
            print(section, name, row.get("error") or json.dumps(row), flush=True)
            self.results.put(section, name, {**row, **self.machine})
            shutil.rmtree(self.scratch / "row", ignore_errors=True)

    def folder(self):
        """A new folder, which lasts to the end of the row."""
        (self.scratch / "row").mkdir(exist_ok=True)
        return Path(tempfile.mkdtemp(dir=self.scratch / "row"))

    def timed(self, algorithm, runner=QgisProcess, **parameters):
        """The run's numeric outputs, with the whole process's time and peak memory."""
        folder = self.folder()
        # GNU time is a small parent. A child of this process would start from its size.
        command = ["/usr/bin/time", "--quiet", "--format=%M", f"--output={folder / 'kibibytes'}",
                   *runner.command(algorithm, parameters)]
        start = time.perf_counter()
        finished = subprocess.run(command, capture_output=True, text=True,
                                  env=self.profile.environment)
        seconds = time.perf_counter() - start
        result = QgisProcess.result_of(finished)
        if not result.ok:
            raise RuntimeError(result.error)
        values = {key: value for key, value in result.values.items() if not isinstance(value, str)}
        peak = int((folder / "kibibytes").read_text()) * 1024
        return {**values, "seconds": seconds, "peak_gb": peak / 1e9}

    def buffer(self, case):
        """The yardstick for a city's time."""
        return self.timed("native:buffer", INPUT=case.layer(), DISTANCE=10, SEGMENTS=5,
                          OUTPUT=self.folder() / "buffer.gpkg")

    def place(self, case, complete=True, stations=None, **options):
        """A timed and judged run of `place`. Without `complete`, only its safety is judged."""
        stations = stations or self.folder() / "stations.gpkg"
        site = case.parameters(self.folder())
        row = self.timed("place", **site, **options, STATIONS=stations)
        return {**row, **self.verdict(case, stations, complete)}

    def verdict(self, case, stations, complete=True):
        """Layouts are repeatable, so each is judged once, at the least setback that it claims."""
        rows = read_layer(stations, crs=case.epsg)
        positions = [(row["geometry"].x, row["geometry"].y) for row in rows]
        if not complete:
            case = replace(case, setback=min(case.setback, *(row["setback_m"] for row in rows)))
        kept = self.verdicts / f"{digest((case, positions, complete))}.json"
        if not kept.exists():
            verdict = apart(judge, case, positions, complete, self.inputs.checker, self.folder())
            kept.write_text(json.dumps(verdict))
        verdict = json.loads(kept.read_text())
        return {"ok": verdict["ok"], "verdict": verdict, "layout": digest(positions)}
