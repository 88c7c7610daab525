"""Runs in the QGIS desktop, and calls the functions that desktop_session.py names."""

import faulthandler
import importlib
import os
import reprlib
import sys
import traceback
from multiprocessing.connection import Connection

from qgis.PyQt.QtCore import QTimer

from desktop_session import TIMEOUT

pipe = Connection(int(os.environ["DESKTOP_PIPE"]))


def give_up(*error):
    """QGIS would show a dialog, and wait for ever."""
    traceback.print_exception(*error, file=sys.__stderr__)
    os._exit(1)


def describe(error):
    """pytest does not rewrite these asserts, so the variables stand in for its explanation."""
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    brief = reprlib.Repr()
    brief.maxstring = brief.maxother = 500
    values = [f"  {name} = {brief.repr(value)}\n" for name, value in frame.f_locals.items()]
    return traceback.format_exc() + "".join(values)


def serve():
    if pipe.poll():
        module, function, folder = pipe.recv()
        # So that the log of a hang shows where it was.
        faulthandler.dump_traceback_later(TIMEOUT - 5, file=sys.__stderr__)
        try:
            planner = importlib.import_module("planner").Planner(folder)
            pipe.send((None, getattr(importlib.import_module(module), function)(planner)))
        except Exception as error:
            pipe.send((describe(error), None))
        faulthandler.cancel_dump_traceback_later()
    QTimer.singleShot(20, serve)


sys.excepthook = give_up
QTimer.singleShot(0, serve)
