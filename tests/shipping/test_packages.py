"""The .deb and the zip, each installed by its real installer with the source out of reach."""

import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from fallback_support import OTHER_PACKAGES
from harness import OFFLINE_SETTINGS, ROOT
from shipping_support import MAIN_JOB, User

PLUGIN_FILES = {"metadata.txt", "built_for.txt", "libstationlayout.so", "bin/stationlayout",
                "LICENSE", *(file.name for file in ROOT.glob("plugin/*.py"))}
SYSTEM_FOLDER = "/usr/share/qgis/python/plugins/stationlayout"

# dpkg writes to these layers, which vanish with the script's private mounts.
OVERLAY_SYSTEM = """
mkdir layers; mount -t tmpfs none layers; cd layers
for folder in /usr/bin /usr/share /var/lib/dpkg; do
  mkdir -p ".$folder/upper" ".$folder/work"
  mount -t overlay none -o "lowerdir=$folder,upperdir=.$folder/upper,workdir=.$folder/work" $folder
done
cd ..
"""

INSTALL_FROM_ZIP = """
import os
import pyplugin_installer
from qgis.core import QgsApplication, QgsSettings

try:
    pyplugin_installer.instance().installFromZipFile(os.environ["ZIP"])
    QgsSettings().sync()
    loaded = QgsApplication.processingRegistry().algorithmById("stationlayout:place")
    os._exit(0 if loaded else 1)
finally:
    os._exit(2)
"""


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    if OTHER_PACKAGES:
        return {package.suffix: package for package in Path(OTHER_PACKAGES).iterdir()}
    packer = User(tmp_path_factory.mktemp("packages"))
    packer.run('STATIONLAYOUT_BUILD=$BUILD "$CHECKOUT/scripts/package" out')
    return {package.suffix: package for package in (packer.home / "out").iterdir()}


def test_deb_depends_on_its_libraries_and_on_no_version_of_qgis_or_qt(packages):
    depends = output_of("dpkg-deb", "--field", packages[".deb"], "Depends").strip().split(", ")
    assert [package for package in depends if re.search("qgis|qt", package)] == [
        "qgis", "python3-qgis", "qgis-providers"]
    for library in ("libtbb", "libgdal"):
        assert any(package.startswith(library) for package in depends)


def test_names_give_the_qgis_that_the_packages_were_built_for(packages):
    with zipfile.ZipFile(packages[".zip"]) as archive:
        release = archive.read("stationlayout/built_for.txt").decode().split()[1]
    assert all(f"qgis{release}" in package.name for package in packages.values())
    installed = output_of("dpkg-query", "--show", "--showformat=${Version}", "qgis")
    assert (release == re.search(r"\d+\.\d+\.\d+", installed).group()) == (not OTHER_PACKAGES)


@pytest.mark.skipif(os.geteuid() != 0, reason="dpkg needs root")
def test_deb_runs_the_main_job_and_leaves_nothing_when_removed(packages, tmp_path):
    user = User(tmp_path)
    user.run_without_source(OVERLAY_SYSTEM + f"""
        dpkg --log=/dev/null --install "$DEB"
        find {SYSTEM_FOLDER} -type f -printf '%P\\n' >installed
        grep -q GPL-2 /usr/share/doc/qgis-plugin-stationlayout/copyright
        stationlayout feasibility BUILDINGS=sample_data/buildings.gpkg --json >program.json
        ./qgis-process plugins enable stationlayout
        {MAIN_JOB}
        dpkg --log=/dev/null --remove qgis-plugin-stationlayout
        test ! -e {SYSTEM_FOLDER}
        test ! -L /usr/bin/stationlayout
        """, DEB=packages[".deb"])
    assert set((user.home / "installed").read_text().split()) == PLUGIN_FILES
    assert "FEASIBLE" in json.loads((user.home / "program.json").read_text())["results"]
    user.check_main_job()


def test_zip_holds_the_plugin_folder_and_nothing_else(packages):
    with zipfile.ZipFile(packages[".zip"]) as archive:
        files = {entry.filename for entry in archive.infolist() if not entry.is_dir()}
        assert files == {f"stationlayout/{name}" for name in PLUGIN_FILES}
        assert archive.read("stationlayout/LICENSE") == (ROOT / "LICENSE").read_bytes()


@pytest.mark.desktop
def test_zip_installs_in_the_desktop_and_runs_the_main_job(packages, tmp_path):
    user = User(tmp_path)
    (user.profile / "QGIS").mkdir(parents=True)
    (user.profile / "QGIS/QGIS3.ini").write_text(OFFLINE_SETTINGS)
    (user.home / "install.py").write_text(INSTALL_FROM_ZIP)
    user.run_without_source(
        "xvfb-run -a timeout 300 qgis --noversioncheck --nologo --code install.py" + MAIN_JOB,
        ZIP=shutil.copy(packages[".zip"], user.home))
    user.check_main_job()
