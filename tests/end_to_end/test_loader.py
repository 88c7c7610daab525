"""The loader, in qgis_process and in PyQGIS."""

from harness import LAUNCHER, Profile, QgisProcess


def test_qgis_process_shows_the_help(qgis_process):
    finished = qgis_process.raw(LAUNCHER, "help", "stationlayout:place")
    assert finished.returncode == 0
    assert "SETBACK: Setback" in finished.stdout and "not a safety rule" in finished.stdout


def test_loading_twice_and_unloading_keep_one_provider(pyqgis):
    providers = pyqgis.script(
        """
import stationlayout
plugin = stationlayout.classFactory(None)
plugin.initGui()
plugin.unload()
result = [provider.id() for provider in QgsApplication.processingRegistry().providers()]
"""
    )
    assert providers.count("stationlayout") == 1


def test_library_for_another_qgis_says_how_to_rebuild(tmp_path):
    profile = Profile(tmp_path)
    library = profile.plugin / "libstationlayout.so"
    # After an upgrade, the QGIS library that it names is gone.
    library.write_bytes(library.read_bytes().replace(b"libqgis_core.so.3", b"libqgis_core.so.0"))
    finished = QgisProcess(profile).raw(LAUNCHER, "run", "stationlayout:place")
    assert finished.returncode != 0
    assert "To rebuild it, run scripts/install" in finished.stderr
