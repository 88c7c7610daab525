"""A plugin whose library does not fit the running QGIS."""

import os
import shutil
import zipfile
from pathlib import Path

# Set by `scripts/test-debian13 --built-in`: packages that really were made for another QGIS.
OTHER_PACKAGES = os.environ.get("STATIONLAYOUT_OTHER_PACKAGES")
REMEDY = "To rebuild it, run scripts/install"


def outdate(profile):
    """Makes the profile's plugin one that was built for another QGIS. Returns the profile."""
    if OTHER_PACKAGES:
        shutil.rmtree(profile.plugin)
        (package,) = Path(OTHER_PACKAGES).glob("*.zip")
        with zipfile.ZipFile(package) as archive:
            archive.extractall(profile.plugin.parent)
    else:
        (profile.plugin / "built_for.txt").write_text("QGIS 3.16.4 on Qt 5\n")
        # As "Install from ZIP" leaves it.
        (profile.plugin / "bin/stationlayout").chmod(0o644)
    return profile
