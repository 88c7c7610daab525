"""Starts the real QGIS desktop under Xvfb, and runs functions inside it.

    @in_desktop
    def test_something(planner):
        planner.click_toolbar("plan")

pytest sees an ordinary test. Its body runs in QGIS, on an empty project, with a planner.Planner.
"""

import inspect
import os
import signal
import subprocess
from multiprocessing import Pipe
from pathlib import Path

from harness import OFFLINE_SETTINGS, Profile

HERE = Path(__file__).resolve().parent
TIMEOUT = 300
QUIET_START = OFFLINE_SETTINGS + r"""
askToSaveProjectChanges=false
digitizing\disable_enter_attribute_values_dialog=true
"""


class Session:
    """One desktop for many tests, as starting takes long. It starts again if it has ended."""

    def __init__(self, folder):
        self.folder = folder
        self.profile = Profile(folder)
        with open(folder / "profiles" / "default" / "QGIS" / "QGIS3.ini", "a") as settings:
            settings.write(QUIET_START)
        # In place of a browser: Qt opens pages through this program.
        opener = folder / "xdg-open"
        opener.write_text('#!/bin/sh\ncd && printf %s "$1" > opening && mv opening opened\n')
        opener.chmod(0o755)
        (folder / "tmp").mkdir()
        self.log = folder / "desktop.log"
        self.process = None

    def start(self):
        self.pipe, other_end = Pipe()
        environment = {
            **self.profile.environment,
            "HOME": str(self.folder),
            "TMPDIR": str(self.folder / "tmp"),
            "XDG_CONFIG_HOME": str(self.folder / ".config"),
            # QGIS embeds the system's Python, and crashes if another one comes first.
            "PATH": f"{self.folder}:/usr/bin:{os.environ['PATH']}",
            "PYTHONPATH": os.pathsep.join([str(HERE), str(HERE.parent / "end_to_end")]),
            "QT_QPA_PLATFORM": "xcb",
            "DESKTOP_PIPE": str(other_end.fileno()),
        }
        command = ["qgis", "--noversioncheck", "--nologo", "--code", HERE / "desktop_agent.py"]
        with open(self.log, "w") as log:
            self.process = subprocess.Popen(
                ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24", *command],
                env=environment, stdout=log, stderr=log, pass_fds=[other_end.fileno()],
                start_new_session=True,
            )
        other_end.close()

    def run(self, function, folder):
        """Calls `function(planner)` in the desktop, and returns its result."""
        if self.process is None or self.process.poll() is not None:
            self.start()
        self.pipe.send((Path(inspect.getfile(function)).stem, function.__name__, folder))
        try:
            if not self.pipe.poll(TIMEOUT):
                raise EOFError
            failure, result = self.pipe.recv()
        except (EOFError, ConnectionError):
            self.close()
            raise AssertionError(f"QGIS crashed or hung:\n{self.log.read_text()[-4000:]}") from None
        assert failure is None, failure
        return result

    def exit_status(self):
        return self.process.wait(TIMEOUT)

    def close(self):
        if self.process is not None and self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGTERM)
            self.process.wait()


def in_desktop(body):
    if "DESKTOP_PIPE" in os.environ:
        return body

    def test(desktop, tmp_path):
        desktop.run(body, tmp_path)

    test.__name__ = body.__name__
    return test
