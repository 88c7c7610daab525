"""REPORT, read back with an HTML parser."""

import re
from collections import defaultdict
from html.parser import HTMLParser
from pathlib import Path

import pytest

from sites import extent, point, read_layer, rectangle, write_layer

NAMES = ["<script>alert(1)</script>", "\"><img src=x> R&D &amp; %1", "=Töölö 東京"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags = defaultdict(list)
        self.tables = defaultdict(list)
        self.text = ""
        self.in_cell = False
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags[tag].append(dict(attributes))
        self.in_cell = tag == "td"
        if tag == "tr" and attributes:
            self.row = []
            self.tables[self.tags["table"][-1]["id"]].append(self.row)
        if self.in_cell:
            self.row.append("")

    def handle_endtag(self, tag):
        self.in_cell = False

    def handle_data(self, data):
        self.text += data + "\n"
        if self.in_cell:
            self.row[-1] += data

    def curve(self):
        """The plot's vertices, with x from 0 to 1 and the share from 0 to 1."""
        (line,) = self.tags["polyline"]
        vertices = [map(float, pair.split(",")) for pair in line["points"].split()]
        return [((x - 55) / 920, (290 - y) / 260) for x, y in vertices]


@pytest.fixture
def audited(pyqgis, small_site, tmp_path):
    stations = write_layer(tmp_path / "a <b> & c.gpkg", [point(21, 50), point(200, 200),
                                                         point(150, 350)], fields={"name": NAMES})
    return pyqgis("audit", **small_site, STATIONS=stations, REPORT=tmp_path / "audit.html",
                  GAPS=tmp_path / "gaps.gpkg")


def test_the_report_of_a_layout(qgis_process, small_site, tmp_path):
    result = qgis_process("place", **small_site, EFFORT="fast", REPORT=tmp_path / "r.html",
                          STATIONS=tmp_path / "stations.gpkg")
    page, stations = Page(result["REPORT"]), read_layer(result["STATIONS"])
    assert f"{len(stations)} stations cover 100% of the area" in page.text
    assert "no layout can have fewer" in page.text and "checks distances only" in page.text
    assert [(row[1], row[3]) for row in page.tables["stations"]] == [
        (s["name"], f"{s['lat']:.6f}° N, {s['lon']:.6f}° E") for s in stations]
    assert ["Range", "100", "RANGE"] in page.tables["parameters"]
    assert "Every point of the area is covered" in page.text and "gaps" not in page.tables
    shares = [share for _, share in page.curve()]
    assert len(shares) == len(stations) + 1 and shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, pytest.approx(1, abs=0.002))


def test_the_report_of_an_audit(audited):
    page = Page(audited["REPORT"])
    assert [row[2:4] for row in page.tables["violations"]] == [
        ["4 m from building 1, whose setback is 10 m", "6 m"],
        ["20 m inside building 14, whose setback is 10 m", "30 m"]]
    assert len(page.tables["gaps"]) == len(read_layer(audited["GAPS"])) > 0
    assert page.curve()[-1][1] == pytest.approx(audited["COVERED_PERCENT"] / 100, abs=0.005)
    assert "checks distances only" in page.text


def test_names_stay_text(audited):
    page = Page(audited["REPORT"])
    assert [row[1] for row in page.tables["stations"]] == NAMES
    assert any("a <b> & c.gpkg" in row[1] for row in page.tables["parameters"])
    assert not {"script", "img", "b"} & set(page.tags)


def test_the_page_refers_to_nothing_outside_itself(audited):
    page = Page(audited["REPORT"])
    elements = [attributes for tag in page.tags.values() for attributes in tag]
    anchors = {"#" + element["id"] for element in elements if "id" in element}
    links = {element["href"] for element in elements if "href" in element}
    assert links and links <= anchors
    assert not re.search(r"https?:|url\(|@import", Path(audited["REPORT"]).read_text())


def test_the_plot_of_a_target_share_marks_the_layout(pyqgis, small_site, tmp_path):
    result = pyqgis("place", **small_site, EFFORT="fast", TARGET_PERCENT=80,
                    REPORT=tmp_path / "r.html")
    page = Page(result["REPORT"])
    share, count = re.search(r"This layout: ([\d.]+)% with (\d+)", page.text).groups()
    assert float(share) == pytest.approx(result["COVERED_PERCENT"], abs=0.01)
    assert int(count) == result["STATION_COUNT"]
    assert "these same stations" in page.text and len(page.curve()) == int(count) + 1


def test_a_sliver_of_a_gap_is_not_rounded_away(pyqgis, tmp_path):
    result = pyqgis("audit", STATIONS=write_layer(tmp_path / "s.gpkg", [point(0, 0)]), RANGE=141.4,
                    EXTENT=extent(0, 0, 100, 100), REPORT=tmp_path / "r.html")
    page = Page(result["REPORT"])
    assert "1 station covers 99.99% of the area" in page.text
    assert page.tables["gaps"][0][1] == "under 0.01 m²"
    assert "#gap1" in [link["href"] for link in page.tags["a"]]


def test_a_city_of_buildings_becomes_one_picture(pyqgis, tmp_path):
    halls = [rectangle(50 * i, 50 * j, 50 * i + 20, 50 * j + 20).buffer(5, 64)
             for i in range(30) for j in range(30)]
    result = pyqgis("audit", BUILDINGS=write_layer(tmp_path / "city.gpkg", halls),
                    STATIONS=write_layer(tmp_path / "s.gpkg", [point(35, 35)]),
                    REPORT=tmp_path / "r.html")
    (picture,) = Page(result["REPORT"]).tags["image"]
    assert picture["href"].startswith("data:image/png;base64,iVBOR")
    assert Path(result["REPORT"]).stat().st_size < 200_000
