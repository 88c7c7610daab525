"""What ships beside the code: the sample data and the pages."""

import re

import pytest

from harness import ROOT
from shipping_support import SAMPLE
from sites import read_layer

PAGES = [ROOT / "README.md", SAMPLE / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_sample_is_small():
    assert sum(file.stat().st_size for file in SAMPLE.rglob("*")) < 3e6


@pytest.mark.parametrize("file", ["buildings.gpkg", "shapefile/buildings.shp"])
def test_sample_buildings_keep_only_type_and_name(file):
    buildings = read_layer(SAMPLE / file)
    assert len(buildings) == 3106
    assert list(buildings[0]) == ["building", "name", "geometry"]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


def test_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []
