"""Runs the program `stationlayout`, with no shell between."""

import json
import os
import sys
from contextlib import suppress
from typing import Any, Callable, Optional

from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtCore import QCoreApplication, QProcess, QThread

from . import FOLDER, tr

PROGRAM = FOLDER / "bin" / ("stationlayout.exe" if sys.platform == "win32" else "stationlayout")
HEARTBEAT_MS = 40

# A part of what `stationlayout --describe` prints.
Description = dict[str, Any]


def failure(translated: str, **values: object) -> Exception:
    error: Exception = QgsProcessingException(translated.format(**values))
    return error


def describe() -> Description:
    # "Install from ZIP" drops the permission. If it cannot be given back, starting fails below.
    with suppress(OSError):
        if not os.access(PROGRAM, os.X_OK):
            PROGRAM.chmod(0o755)
    return dict(json.loads(run(["--describe"])))


def is_cancelled(feedback: QgsProcessingFeedback) -> bool:
    # In qgis_process, Ctrl-C waits as an event. Elsewhere, events could pull a run's inputs away.
    is_main_thread = QThread.currentThread() == QCoreApplication.instance().thread()
    if is_main_thread and QgsApplication.platform() == "qgis_process":
        QCoreApplication.processEvents()
    return bool(feedback.isCanceled())


def cancellation() -> Exception:
    return failure(tr("The run was cancelled. No output was changed."))


def event_of(line: str) -> tuple[str, Any]:
    """A line of `--events`. Any other line is from the system, and may explain a failure."""
    try:
        (kind, value), = json.loads(line).items()
    except (ValueError, AttributeError):
        return "error", line
    return kind, value


def run(arguments: list[str], feedback: Optional[QgsProcessingFeedback] = None,
        store: Optional[Callable[[str], None]] = None) -> str:
    """Returns what it prints, or raises QgsProcessingException. `store` takes a layer over."""
    feedback = feedback or QgsProcessingFeedback(False)
    process = QProcess()
    process.setReadChannel(QProcess.ProcessChannel.StandardError)
    process.start(str(PROGRAM), arguments)
    if not process.waitForStarted(-1):
        raise failure(tr("The program {program} cannot be started ({reason}). Install Station "
                         "Layout again."), program=PROGRAM, reason=process.errorString())
    errors: list[str] = []

    def take_over(name: str) -> None:
        try:
            if store is not None:
                store(name)
        except Exception:
            process.closeWriteChannel()
            process.waitForFinished(-1)
            raise
        process.write(b"stored\n")

    handlers = {"progress": feedback.setProgress, "step": feedback.setProgressText,
                "warning": feedback.pushWarning, "error": errors.append, "written": take_over}
    is_running, is_stopping = True, False
    while is_running:
        process.waitForFinished(HEARTBEAT_MS)
        is_running = process.state() != QProcess.ProcessState.NotRunning
        while process.canReadLine() or (not is_running and process.bytesAvailable()):
            kind, value = event_of(process.readLine().data().decode(errors="replace").strip())
            handlers.get(kind, feedback.pushInfo)(value)
        if not is_stopping and is_cancelled(feedback):
            is_stopping = True
            # Windows has no signal for this. Outputs are staged, so killing loses nothing.
            (process.kill if sys.platform == "win32" else process.terminate)()

    has_exited = process.exitStatus() == QProcess.ExitStatus.NormalExit
    status = process.exitCode() if has_exited else None
    # A run that finished before the signal came has written its outputs, and says so.
    if status == 0:
        return str(process.readAllStandardOutput().data().decode())
    if is_stopping or status == 130:
        raise cancellation()
    if status == 1 and errors:
        raise QgsProcessingException("\n".join(errors))
    if status is None:
        raise failure(tr("The program {program} crashed or was killed, perhaps for want of memory. "
                         "{reason}"), program=PROGRAM, reason=" ".join(errors))
    raise failure(tr("The program {program} cannot run here ({reason}). Install the library that "
                     "it lacks, or build it again."), program=PROGRAM, reason=" ".join(errors))
