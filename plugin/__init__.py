"""Loads the Station Layout library: qgis_process starts only plugins written in Python."""

import ctypes
import sys
from pathlib import Path
from typing import Optional

from qgis.core import Qgis, QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QObject, QTranslator

FOLDER = Path(__file__).parent
LIBRARY_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def install_translation() -> None:
    """The application owns it, because the provider outlives the plugin."""
    translator = QTranslator(QCoreApplication.instance())
    if translator.load(f"stationlayout_{QgsApplication.locale()}", str(FOLDER / "i18n")):
        QCoreApplication.installTranslator(translator)


def load_library() -> ctypes.CDLL:
    """Opens the library, which works only with the very version of QGIS that it was built for."""
    try:
        library = ctypes.CDLL(str(FOLDER / f"libstationlayout{LIBRARY_SUFFIX}"))
        built_for = library.stationlayout_qgis_version()
        if built_for != Qgis.QGIS_VERSION_INT:
            raise OSError(f"built for QGIS version number {built_for}")
    except OSError as error:
        message = QCoreApplication.translate(
            "StationLayout",
            "Station Layout was not built for this QGIS ({version}). To rebuild it, run "
            "scripts/install in its source folder, or install the package made for this version. "
            "Then restart QGIS. ({reason})",
        )
        raise ImportError(message.format(version=Qgis.QGIS_VERSION, reason=error)) from None
    library.stationlayout_start_gui.argtypes = [ctypes.c_void_p]
    return library


class Plugin:
    def __init__(self, iface: Optional[QObject]) -> None:
        self.iface = iface
        install_translation()
        self.library = load_library()

    def initProcessing(self) -> None:
        self.library.stationlayout_register_provider()

    def initGui(self) -> None:
        self.initProcessing()
        if self.iface is not None:
            self.library.stationlayout_start_gui(sip.unwrapinstance(self.iface))

    def unload(self) -> None:
        # The provider stays: removing it under an open dialog or a running task crashes QGIS.
        self.library.stationlayout_stop_gui()


def classFactory(iface: Optional[QObject]) -> Plugin:
    return Plugin(iface)
