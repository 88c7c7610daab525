"""The README's first commands, in a clone of the last commit whose path has spaces and accents."""

import shutil
import subprocess

import pytest
from osgeo import gdal
from shapely.geometry import MultiPoint
from shapely.ops import unary_union

from harness import ROOT
from shipping_support import MAIN_JOB, SAMPLE, User, check_sample_layout, shapes
from sites import positions

pytestmark = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")


def test_a_clone_runs_the_demo_and_installs_a_plugin_that_outlives_it(tmp_path):
    user = User(tmp_path)
    clone = tmp_path / "Téléchargements/station layout"
    subprocess.run(["git", "clone", "--quiet", ROOT.as_uri(), clone], check=True)
    # The real user's compiler cache spares most of the build.
    cache = subprocess.check_output(["ccache", "--get-config", "cache_dir"], text=True).strip()
    user.environment.update(CLONE=str(clone), CCACHE_DIR=cache)

    summary = user.run('"$CLONE/scripts/demo"')
    stations = positions(clone / "out/layout.gpkg", "stations")
    check_sample_layout(stations)
    assert MultiPoint(stations).distance(unary_union(shapes(SAMPLE / "roads.gpkg"))) >= 5.999
    assert f"{len(stations)} stations cover 100% of the area" in summary
    picture = gdal.Open(str(clone / "out/layout.png"))
    assert len(set(picture.GetRasterBand(1).ReadRaster(200, 300, 800, 400))) > 100, "a blank map"
    assert not user.profile.exists(), "the demo touched the user's profile"
    assert user.run('git -C "$CLONE" status --porcelain') == ""

    user.environment["QGIS_CUSTOM_CONFIG_PATH"] = str(user.home / "my settings")
    user.run('"$CLONE/scripts/install"')
    assert (user.home / "my settings/profiles/default/python/plugins/stationlayout").is_dir()
    assert not user.profile.exists()

    shutil.rmtree(clone)
    user.run_without_source(MAIN_JOB)
    user.check_main_job()
