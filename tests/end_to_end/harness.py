"""Runs the installed plugin, in the real qgis_process or in one long-lived PyQGIS process."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("STATIONLAYOUT_BUILD", ROOT / "build")).resolve()
LAUNCHER = ROOT / "scripts" / "qgis-process"
TIMEOUT = 600

# Keeps a desktop profile off the network. It ends in the section [qgis].
OFFLINE_SETTINGS = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[app]
plugin_installer\checkOnStart=false
[qgis]
checkVersion=false
"""


@dataclass
class Result:
    """One run. `result["STATION_COUNT"]` is a value of a run that succeeded."""

    ok: bool
    values: dict = field(default_factory=dict)
    error: str = ""
    warnings: list = field(default_factory=list)
    log: str = ""

    def __getitem__(self, name):
        assert self.ok, self.error
        return self.values[name]


def algorithm_id(algorithm):
    return algorithm if ":" in algorithm else f"stationlayout:{algorithm}"


def without_privileges(command):
    """Root may write anywhere, unless it gives that up."""
    if os.geteuid() != 0:
        return command
    return ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override", *command]


class Profile:
    """A scratch QGIS profile with a copy of the built plugin, enabled."""

    def __init__(self, folder):
        profile = folder / "profiles" / "default"
        self.plugin = profile / "python" / "plugins" / "stationlayout"
        shutil.copytree(BUILD / "plugins" / "stationlayout", self.plugin)
        (profile / "QGIS").mkdir()
        (profile / "QGIS" / "QGIS3.ini").write_text("[PythonPlugins]\nstationlayout=true\n")
        self.environment = {
            **os.environ,
            "QGIS_CUSTOM_CONFIG_PATH": str(folder),
            "QT_QPA_PLATFORM": "offscreen",
            "LC_ALL": "C.UTF-8",
        }


class QgisProcess:
    """`qgis_process("place", RANGE=100)` starts the real program, which takes two seconds."""

    def __init__(self, profile):
        self.environment = profile.environment

    @staticmethod
    def command(algorithm, parameters, as_json=True):
        words = [str(LAUNCHER), "run", algorithm_id(algorithm), *(["--json"] if as_json else [])]
        return [*words, "--", *(f"{name}={value}" for name, value in parameters.items())]

    def raw(self, *command, **options):
        """Any command, in the profile's environment."""
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=TIMEOUT,
            **options
        )

    def __call__(self, algorithm, **parameters):
        return self.result_of(self.raw(*self.command(algorithm, parameters)))

    @staticmethod
    def result_of(finished):
        assert finished.returncode in (0, 1), f"qgis_process crashed:\n{finished.stderr}"
        if finished.returncode != 0:
            return Result(False, error=finished.stderr + finished.stdout)
        answer = json.loads(finished.stdout)
        log = answer.get("log", {})
        lines = [line for kind in log.values() for line in kind]
        return Result(True, answer["results"], "", log.get("warning", []), "\n".join(lines))


class Program(QgisProcess):
    """`program("place", RANGE=100)` runs the program `stationlayout`, with no QGIS."""

    PATH = BUILD / "plugins" / "stationlayout" / "bin" / "stationlayout"

    def __init__(self):
        self.environment = {"LC_ALL": "C.UTF-8"}

    @staticmethod
    def command(algorithm, parameters, as_json=True):
        words = [f"{name}={value}" for name, value in parameters.items() if value is not None]
        return [str(Program.PATH), algorithm, *words, *(["--json"] if as_json else [])]


class PyQgis:
    """`pyqgis("place", RANGE=100)` goes through `processing.run`, and costs no start-up."""

    def __init__(self, profile):
        self.profile = profile
        self.process = None

    def __call__(self, algorithm, **parameters):
        return self.script("result = run(algorithm, **parameters)",
                           algorithm=algorithm_id(algorithm), parameters=parameters, as_run=True)

    def script(self, code, as_run=False, **variables):
        """Runs Python in QGIS with these variables, and returns what it assigns to `result`.

        The code sees all of qgis.core, `processing`, and `run(algorithm, **parameters)`. With
        `as_run`, `result` is what `run` returned, and comes back as a Result.
        """
        if self.process is None or self.process.poll() is not None:
            self.process = subprocess.Popen(
                [sys.executable, Path(__file__).with_name("pyqgis_worker.py"),
                 self.profile.plugin.parent],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                env=self.profile.environment,
            )
        print(json.dumps([code, variables], default=str), file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        assert line, f"QGIS crashed with status {self.process.wait()}"
        answer = json.loads(line)
        assert "traceback" not in answer, answer["traceback"]
        return Result(**answer["result"]) if as_run else answer["result"]

    def close(self):
        if self.process is not None:
            self.process.communicate(timeout=TIMEOUT)
