"""The table behind STATION_TYPES, as spreadsheets save it. `audit` shows what was read."""

import pytest
from osgeo import gdal, ogr

from sites import extent, point, read_layer, rectangle, write_layer

PLAIN = "name,range,setback,cost\nGroß,1200,10.5,1\nsmall,50,3,0.4\n"
EUROPEAN = "name;range;setback;cost\r\nGroß;1200;10,5;1\r\nsmall;50;3;0,4\r\n"


@pytest.fixture
def audit(pyqgis, tmp_path):
    """One station of each type, 1 m from a wall, at one end of a thin strip of 2,000 m²."""
    site = {
        "BUILDINGS": write_layer(tmp_path / "wall.gpkg", [rectangle(-9, -9, -1, 9)]),
        "STATIONS": write_layer(tmp_path / "two.gpkg", [point(0, 0), point(0, 1)],
                                fields={"type": ["Groß", "small"]}),
        "EXTENT": extent(0, 0, 2000, 1),
        "VIOLATIONS": tmp_path / "violations.gpkg",
    }

    def run(table):
        if isinstance(table, (str, bytes)):
            content, table = table, tmp_path / "types.csv"
            table.write_bytes(content.encode() if isinstance(content, str) else content)
        return pyqgis("audit", **site, STATION_TYPES=table)

    return run


def assert_read_rightly(result):
    assert [row["required_m"] for row in read_layer(result["VIOLATIONS"])] == [10.5, 3]
    assert result["UNCOVERED_AREA"] == pytest.approx(800, abs=0.1)


FORMS = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16": EUROPEAN.replace(";", "\t").encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "code page": EUROPEAN.encode("cp1252"),
    "semicolons and decimal commas": EUROPEAN,
    "quoted decimal commas": PLAIN.replace("10.5", '"10,5"').replace("0.4", '"0,4"'),
    "thousands": EUROPEAN.replace("1200", "1.200"),
    "thousands with a space": EUROPEAN.replace("1200", "1\u202f200"),
    "units": "Name,Range (m),setback_m,Cost (€)\nGroß,1200 m,10.5,€1\nsmall,50,3,0.40 €\n",
    "letter case and order":
        " COST ,Name,SetBack,Range,notes\n1,Groß,10.5,1200,\n0.4,small,3,50,5\" pole",
    "title and empty rows": 'sep=;\n"Types, 2025";;;\n\n' + EUROPEAN.replace("\r\n", "\r\n;;;\r\n"),
    "empty first column": "".join(f",{line}\n" for line in PLAIN.splitlines()),
    "one row in a code page": PLAIN.encode() + "café,9,1,1\n".encode("cp1252"),
    "padding": PLAIN.replace("small", "small\0\xa0 "),
    "old mac line ends": PLAIN.replace("\n", "\r"),
}


@pytest.mark.parametrize("form", FORMS)
def test_csv_form(audit, form):
    assert_read_rightly(audit(FORMS[form]))


def test_guessed_code_page_names_the_row(audit):
    assert any("row 2" in line and "“Groß”" in line for line in audit(FORMS["code page"]).warnings)


@pytest.mark.parametrize("row", ["Total,1250,13.5,1.4", "SUMME:,,,1.4", "Ialt,1250,13.5,1.4",
                                 ",1250,13.5,1.4"])
def test_row_of_totals_is_no_type(audit, row):
    result = audit(PLAIN + row)
    assert_read_rightly(result)
    assert any("row 4" in line and "totals" in line for line in result.warnings)


@pytest.mark.parametrize("ending, driver", [("gpkg", "GPKG"), ("xlsx", "XLSX"), ("ods", "ODS")])
def test_any_layer(audit, tmp_path, ending, driver):
    fields = {"Name": ["Groß", None, "small"], "RANGE": [1200, None, 50],
              "setback": [10.5, None, 3.0], "cost": ["1", None, "0,4"]}
    table = write_layer(tmp_path / "table.gpkg", [None] * 3, kind=ogr.wkbNone, fields=fields)
    gdal.VectorTranslate(str(tmp_path / f"types.{ending}"), str(table), format=driver)
    assert_read_rightly(audit(tmp_path / f"types.{ending}"))


@pytest.mark.parametrize(
    "table, words",
    [
        ("name;range;setback;cost\nlarge;1.200;10;1\n",
         "row 2: the range “1.200” could be 1.2 or 1200"),
        ('name,range,setback,cost\na,100,10,"1,500"\n', "row 2: the cost “1,500” could be"),
        (PLAIN.replace("0.4", "0,4"), "row 3: it has more cells than the heading"),
        ("Types\n\n" + PLAIN.replace("50", "far"), "row 5: the range “far” is not a number"),
        (PLAIN.replace("50", "50 ft"), "row 3: the range “50 ft” is not a number"),
        (PLAIN.replace(",3,", ",,"), "row 3: the setback is empty"),
        (PLAIN.replace(",3,", ",50,"), "row 3: the setback is 50 and the range 50"),
        (PLAIN.replace("0.4", "0"), "row 3: the cost is 0"),
        (PLAIN.replace("small", "Groß"), "row 3: “Groß” is there twice"),
        (PLAIN.replace("range", "range (km)"), "row 1: the heading lacks range"),
        (PLAIN.replace("cost", "cost,Range"), "two columns are called range"),
        ("name,range,setback,cost\n", "has 0 rows"),
        ("", "the heading lacks name, range, setback, cost"),
    ],
    ids=lambda value: value[-40:],
)
def test_doubtful_table_is_refused(audit, table, words):
    assert words in audit(table).error


def test_place_names_the_types_and_sums_their_cost(qgis_process, tmp_path):
    table = tmp_path / "types.csv"
    table.write_bytes("Name;Range;Setback;Cost\nGroß;100;10;1,5\nklein;30;3;0,4\n".encode("utf-16"))
    parts = [rectangle(0, 0, 130, 130), rectangle(900, 0, 930, 30)]
    area = write_layer(tmp_path / "area.gpkg", parts)
    result = qgis_process("place", AREA=area, STATION_TYPES=table, EFFORT="fast",
                          STATIONS=tmp_path / "out.gpkg")
    stations = read_layer(result["STATIONS"])
    types = sorted((row["type"], row["range_m"]) for row in stations)
    assert types == [("Groß", 100), ("klein", 30)]
    assert result["TOTAL_COST"] == pytest.approx(1.9)
