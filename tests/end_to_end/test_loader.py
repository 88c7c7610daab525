"""The loader, in qgis_process and in PyQGIS."""

import pytest

from fallback_support import REMEDY, outdate
from harness import LAUNCHER, Profile, PyQgis, QgisProcess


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


def rename_a_library_that_it_needs(file, name):
    """As after an upgrade, when the library that the file names is gone."""
    assert name in file.read_bytes()
    file.write_bytes(file.read_bytes().replace(name, name.replace(b"lib", b"old")))


def test_library_for_another_qgis_is_not_opened_and_the_remedy_is_given_once(tmp_path):
    runner = PyQgis(outdate(Profile(tmp_path)))
    mapped, providers, notices = runner.script("""
from pathlib import Path
import stationlayout
QgsApplication.processingRegistry().removeProvider("stationlayout")
notices = []
QgsApplication.messageLog().messageReceived.connect(lambda text, *_: notices.append(text))
for _ in range(2):
    plugin = stationlayout.classFactory(None)
    plugin.initProcessing()
    plugin.initGui()
    plugin.unload()
providers = [provider.id() for provider in QgsApplication.processingRegistry().providers()]
result = Path("/proc/self/maps").read_text(), providers, notices
QgsApplication.messageLog().messageReceived.disconnect()
""")
    runner.close()
    assert "libqgis_core" in mapped and "libstationlayout" not in mapped
    assert providers.count("stationlayout") == 1
    assert len(notices) == 1 and REMEDY in notices[0] and "it was built for QGIS 3." in notices[0]


@pytest.mark.parametrize("spoil", [
    pytest.param(lambda file: file.unlink(), id="missing"),
    pytest.param(lambda file: rename_a_library_that_it_needs(file, b"libqgis_core.so"),
                 id="fails to load"),
])
def test_library_that_cannot_be_opened_leaves_the_algorithms_working(tmp_path, small_site, spoil):
    profile = Profile(tmp_path)
    spoil(profile.plugin / "libstationlayout.so")
    assert QgisProcess(profile)("feasibility", **small_site)["FEASIBLE"] is True


@pytest.mark.parametrize("spoil, words", [
    pytest.param(lambda file: file.unlink(), "cannot be started", id="missing"),
    pytest.param(lambda file: rename_a_library_that_it_needs(file, b"libgdal.so"), "oldgdal.so",
                 id="fails to load"),
])
def test_with_no_program_either_the_error_gives_the_cause_and_the_remedy(tmp_path, spoil, words):
    profile = outdate(Profile(tmp_path))
    spoil(profile.plugin / "bin/stationlayout")
    finished = QgisProcess(profile).raw(LAUNCHER, "run", "stationlayout:place")
    assert finished.returncode != 0
    assert REMEDY in finished.stderr and words in finished.stderr
