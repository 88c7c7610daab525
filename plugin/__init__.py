"""Loads the Station Layout library: qgis_process starts only plugins written in Python.

The library fits only the very QGIS that it was built for. In any other, fallback.py offers the same
algorithms through the program.
"""

import ctypes
import sys
from pathlib import Path
from typing import Optional

from qgis import utils
from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsProcessingException
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QT_VERSION, QCoreApplication, QObject, QTranslator

FOLDER = Path(__file__).parent
LIBRARY_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
PROVIDER_ID = "stationlayout"


def tr(text: str) -> str:
    return str(QCoreApplication.translate("StationLayout", text))


def install_translation() -> None:
    """The application owns it, because the provider outlives the plugin."""
    translator = QTranslator(QCoreApplication.instance())
    if translator.load(f"stationlayout_{QgsApplication.locale()}", str(FOLDER / "i18n")):
        QCoreApplication.installTranslator(translator)


def load_library() -> ctypes.CDLL:
    """Raises OSError. Merely opening another QGIS's library may load a second QGIS or Qt."""
    built_for = (FOLDER / "built_for.txt").read_text(encoding="utf-8").strip()
    if built_for != f"QGIS {Qgis.version().partition('-')[0]} on Qt {QT_VERSION >> 16}":
        raise OSError(tr("it was built for {qgis}").format(qgis=built_for))
    library = ctypes.CDLL(str(FOLDER / f"libstationlayout{LIBRARY_SUFFIX}"))
    if library.stationlayout_qgis_version() != Qgis.versionInt():
        raise OSError(tr("its last build did not finish"))
    library.stationlayout_start_gui.argtypes = [ctypes.c_void_p]
    return library


def how_to_rebuild(reason: OSError) -> str:
    return tr(
        "Station Layout does not fit QGIS {version} ({reason}). To rebuild it, run scripts/install "
        "in its source folder, or install the package made for this version. Then restart QGIS."
    ).format(version=Qgis.version(), reason=reason)


class Plugin:
    def __init__(self, iface: Optional[QObject], library: ctypes.CDLL) -> None:
        self.iface = iface
        self.library = library

    def initProcessing(self) -> None:
        self.library.stationlayout_register_provider()

    def initGui(self) -> None:
        self.initProcessing()
        if self.iface is not None:
            self.library.stationlayout_start_gui(sip.unwrapinstance(self.iface))

    def unload(self) -> None:
        # The provider stays: removing it under an open dialog or a running task crashes QGIS.
        self.library.stationlayout_stop_gui()


class PluginWithoutDock:
    """Registers the fallback's provider and shows the notice, each once in a run of QGIS."""

    def __init__(self, iface: Optional[QObject], provider: Optional[QObject], headline: str,
                 notice: str) -> None:
        self.iface = iface
        self.provider = provider
        self.headline = headline
        self.notice = notice

    def initProcessing(self) -> None:
        registry = QgsApplication.processingRegistry()
        if self.provider is not None:
            if registry.providerById(PROVIDER_ID) is not None:
                return
            registry.addProvider(self.provider)
            # The registry keeps only its C++ half, and this module is dropped on unloading.
            utils.stationlayout_fallback = self.provider
        QgsMessageLog.logMessage(self.notice, "Station Layout", Qgis.MessageLevel.Warning, False)
        if self.iface is not None:
            self.iface.messageBar().pushMessage(
                tr("No dock"), self.headline, self.notice, Qgis.MessageLevel.Warning, 0)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        """The provider stays, as the library's does."""


def classFactory(iface: Optional[QObject]) -> object:
    install_translation()
    try:
        library = load_library()
    except OSError as reason:
        return fall_back(iface, how_to_rebuild(reason))
    if hasattr(utils, "stationlayout_fallback"):
        # Installed over a running fallback, whose algorithms the dock cannot use.
        notice = tr("Restart QGIS to get Station Layout's dock back.")
        return PluginWithoutDock(iface, None, notice, notice)
    return Plugin(iface, library)


def fall_back(iface: Optional[QObject], remedy: str) -> PluginWithoutDock:
    from . import fallback, fallback_program

    try:
        provider = fallback.Provider(fallback_program.describe())
    except QgsProcessingException as failure:
        raise ImportError(f"{remedy} {failure}") from None
    # The message bar has room for one line.
    headline = tr("Station Layout works only in the Processing Toolbox. To rebuild it, run "
                  "scripts/install.")
    notice = tr("{remedy} Until then, its algorithms still work in the Processing Toolbox.")
    return PluginWithoutDock(iface, provider, headline, notice.format(remedy=remedy))
