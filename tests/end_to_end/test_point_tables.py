"""Stations, poles and demand as tables, and the files of `export` read back."""

import csv

import pytest
from osgeo import gdal, ogr
from shapely.geometry import Point

from sites import extent, point, read_layer, write_layer

PLACES = [(24.93, 60.16), (24.9325, 60.161), (24.935, 60.1625)]
PLAIN = ("name,lon,lat,range_m\nNorth,24.93,60.16,200\nSüd,24.9325,60.161,87.5\n"
         "Mill,24.935,60.1625,150\n")
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
SEXAGESIMAL = ("Name;Longitude;Latitude;range_m\nNorth;24°55'48\"E;60°09'36\"N;200\n"
               "Süd;E 24° 55,95′;N 60° 9,66′;87,5\nMill;24 56 06;60:09:45;150\n")
WKT = ("name,shape,range_m\nNorth,POINT (24.93 60.16),200\nSüd,POINT (24.9325 60.161),87.5\n"
       "Mill,POINT (24.935 60.1625),150\n")
FORMS = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16 with tabs": EUROPEAN.replace(";", "\t").encode("utf-16"),
    "code page": EUROPEAN.encode("cp1252"),
    "bars": PLAIN.replace(",", "|"),
    "spaces": PLAIN.replace(",", "   "),
    "headings in words": PLAIN.replace("range_m", "Range (m)"),
    "quoted decimal commas": "".join(f'"{line}"\n'.replace(";", '","')
                                     for line in EUROPEAN.split()),
    "letter case": PLAIN.replace("name,lon,lat,range_m", "NAME, GPS_Lon (WGS84) ,GpsLat,Range_M"),
    "x and y": PLAIN.replace("lon,lat", "POINT_X,POINT_Y"),
    "german": EUROPEAN.replace("lon;lat", "Längengrad;Breitengrad"),
    "title and empty rows": 'sep=;\nMasts, 2025;;;\n\n' + EUROPEAN.replace("\r\n", "\r\n;;;\r\n"),
    "repeated heading": PLAIN.replace("Mill", "name,lon,lat,range_m\nMill"),
    "totals": PLAIN + "Total,74.7975,180.4835,437.5\n",
    "footnote": PLAIN + "\nSurveyed in May\n",
    "minutes and seconds": SEXAGESIMAL,
    "minutes and seconds in a code page": SEXAGESIMAL.replace("′", "'").encode("cp1252"),
    "wkt": WKT,
    "wkt with its crs": WKT.replace("POINT", "SRID=4326;POINT"),
}


@pytest.fixture
def export(run, tmp_path):
    def of(table, name="masts.csv", **options):
        if isinstance(table, (str, bytes)) and "|layername" not in str(table):
            content, table = table, tmp_path / name
            table.write_bytes(content.encode() if isinstance(content, str) else content)
        return run("export", STATIONS=table, SETBACK=10, FIELD_PACKAGE=tmp_path / "out.gpkg",
                   **options)

    return of


def assert_read_rightly(result):
    rows = sorted(read_layer(result["FIELD_PACKAGE"], "stations"), key=lambda row: row["station"])
    assert [(row["name"], row["range_m"]) for row in rows] == [
        ("North", 200), ("Süd", 87.5), ("Mill", 150)]
    assert [(row["lon"], row["lat"]) for row in rows] == [
        pytest.approx(place, abs=1e-7) for place in PLACES]


@pytest.mark.parametrize("form", FORMS)
def test_text_form(export, form):
    assert_read_rightly(export(FORMS[form]))


@pytest.mark.parametrize("title", [False, True])
@pytest.mark.parametrize("ending, driver", [("xlsx", "XLSX"), ("ods", "ODS"), ("gpkg", "GPKG")])
def test_workbook(export, tmp_path, ending, driver, title):
    fields = {"Name": ["North", "Süd", "Mill"], "Lat": [lat for _, lat in PLACES],
              "Lon": [lon for lon, _ in PLACES], "range_m": [200.0, 87.5, 150.0]}
    if title:
        fields = {f"Field{i + 1}": ["Masts" if i == 0 else None, name, *map(str, cells)]
                  for i, (name, cells) in enumerate(fields.items())}
    book = write_layer(tmp_path / "book.gpkg", [None] * (5 if title else 3), kind=ogr.wkbNone,
                       fields=fields)
    if ending != "gpkg":
        write_layer(book, [None], kind=ogr.wkbNone, name="about", fields={"note": ["2025"]})
    gdal.VectorTranslate(str(tmp_path / f"masts.{ending}"), str(book), format=driver)
    assert_read_rightly(export(tmp_path / f"masts.{ending}"))


def test_other_numbers_than_degrees_need_their_crs(export, tmp_path):
    grid = write_layer(tmp_path / "grid.gpkg", map(Point, PLACES), 3067, given_in=4326)
    rows = [f"{name};{row['geometry'].x:,.4f};{row['geometry'].y:,.4f};{reach}"
            .replace(",", " ").replace(".", ",") for row, name, reach
            in zip(read_layer(grid), ["North", "Süd", "Mill"], [200, 87.5, 150])]
    table = "\n".join(["name;Easting;Northing;range_m", *rows])
    error = export(table).error
    assert "STATIONS has no CRS" in error and "INPUT_CRS" in error
    assert_read_rightly(export(table, INPUT_CRS="EPSG:3067"))
    assert_read_rightly(
        export(table.replace("\n", ";3067\n").replace(";3067", ";EPSG", 1) + ";3067"))


@pytest.mark.parametrize("table, words", [
    (PLAIN.replace("lon,lat", "a,b"), "no columns of coordinates or of WKT (it has: name, a, b"),
    (PLAIN.replace("range_m", "Longitude"), "all look like coordinates"),
    ("Masts\n\n" + PLAIN.replace("24.935", "east"), "row 6: the lon “east” is not a number"),
    (PLAIN.replace("24.935", ""), "row 4: the lon is empty"),
    (PLAIN.replace("24.935", "24,935"), "row 4: it has more cells than the heading"),
    (PLAIN.replace("24.935", "2493.5"), "row 4: the coordinates 2493.5, 60.1625"),
    (SEXAGESIMAL.replace("Longitude;Latitude", "lat;lon"), "row 2: the lon “60°09'36\"N” is in"),
    (WKT.replace("60.161)", "60.161"), "row 3: “POINT (24.9325 60.161” is no WKT"),
    ("name,lon,lat\nNorth,,\n", "no feature of"),
], ids=lambda value: value[-30:])
def test_doubtful_table_is_refused(export, table, words):
    assert words in export(table).error


@pytest.mark.parametrize("place, word",
                         [("60.161,24.9325", "swapped"), ("25.9325,60.161", "stray")])
def test_a_point_out_of_place_is_named_by_its_row(run, export, tmp_path, place, word):
    table = PLAIN.replace("24.9325,60.161", place)
    results = [export(table)]
    for name in ("EXISTING", "CANDIDATES"):
        results.append(run("feasibility", EXTENT="24.93,24.94,60.16,60.165 [EPSG:4326]",
                           **{name: tmp_path / "masts.csv"}))
    for result in results:
        assert any("row 3" in line and word in line for line in result.warnings), result.error


def test_weights_follow_the_tables_decimal_mark_or_are_refused(run, tmp_path):
    def share(text):
        (tmp_path / "homes.csv").write_text(text)
        return run("audit",
                   STATIONS=write_layer(tmp_path / f"{len(text)}.gpkg", [Point(PLACES[0])], 4326),
                   RANGE=50, EXTENT="24.92,24.94,60.15,60.17 [EPSG:4326]",
                   DEMAND=tmp_path / "homes.csv", DEMAND_WEIGHT="People")

    assert share("x;y;people\n24,93;60,16;1.200\n24,935;60,1625;300")["DEMAND_PERCENT"] == 80
    error = share("x,y,people\n24.93,60.16,1.200\n24.935,60.1625,300\n").error
    assert "“1.200” for row 2" in error and "one more decimal" in error
    assert share("x,y,people\n24.93,60.16,1.2000\n24.935,60.1625,4.8\n")["DEMAND_PERCENT"] == 20


def test_a_table_in_the_project_is_read_and_dropped_rows_are_named(pyqgis, tmp_path):
    (tmp_path / "masts.csv").write_text(PLAIN.replace("24.935", "\"24,935\""))

    def export(options):
        return pyqgis.script("""
layer = QgsVectorLayer(f"file://{path}?delimiter=,&{options}", "masts", "delimitedtext")
result = run("export", STATIONS=layer, SETBACK=10, FIELD_PACKAGE=out)
""", as_run=True, path=tmp_path / "masts.csv", options=options, out=tmp_path / "out.gpkg")

    (warning,) = export("xField=lon&yField=lat&crs=EPSG:4326").warnings
    assert "only 2 of the 3 rows" in warning
    assert_read_rightly(export("geomType=none"))


@pytest.mark.parametrize("output, name, options", [
    ("GPX", "a.gpx", {}), ("KML", "a.kmz", {}), ("KML", "a.kml", {}), ("CSV", "a.csv", {}),
    ("CSV", "a.csv", {"DECIMAL_COMMA": "true"}),
])
def test_an_export_reads_back_whole_and_passes_its_audit(run, small_site, tmp_path, output, name,
                                                         options):
    site = {"BUILDINGS": small_site["BUILDINGS"], "EXTENT": extent(0, 0, 400, 400)}
    old = write_layer(tmp_path / "old.gpkg", [point(100, 100)], fields={"reach": [33.125]})
    planned = read_layer(run("place", **site, RANGE=250 / 3, SETBACK=10, EFFORT="fast",
                             EXISTING=old,
                             EXISTING_RANGE="reach", STATIONS=tmp_path / "plan.gpkg")["STATIONS"])
    fields = {key: [row[key] for row in planned]
              for key in ("station", "status", "range_m", "setback_m")}
    for key, first in [("name", "=Süd & <b>"), ("type", "pole"), ("notes", 'a; "b",\nc'),
                       ("surveyed", "2026-05-17"), ("owner", "-007")]:
        fields[key] = [first] + [None] * (len(planned) - 1)
    layout = write_layer(tmp_path / "layout.gpkg", [row["geometry"] for row in planned],
                         fields=fields)
    sent = run("export", STATIONS=layout, TEAMS=3, **options, **{output: tmp_path / name},
               FIELD_PACKAGE=tmp_path / "sent.gpkg")
    verdict = run("audit", **site, STATIONS=sent[output])
    assert (verdict["VIOLATION_COUNT"], verdict["UNCOVERED_AREA"], verdict.warnings) == (0, 0, [])

    back = run("export", STATIONS=sent[output], TEAMS=3, FIELD_PACKAGE=tmp_path / "back.gpkg")
    before, after = (sorted(read_layer(each["FIELD_PACKAGE"], "stations"),
                            key=lambda row: row["station"])
                     for each in (sent, back))
    for was, now in zip(before, after, strict=True):
        assert now.pop("geometry").distance(was.pop("geometry")) < 1e-5
        for key in ("team", "order"):
            del was[key], now[key]
        was["src_fid"] = str(was["src_fid"])
        for key in was.keys() | now.keys():
            assert now[key] == pytest.approx(was[key], abs=1e-6), key


def test_decimal_commas_go_with_semicolons(export, tmp_path):
    path = export(PLAIN, CSV=tmp_path / "teams.csv", DECIMAL_COMMA="true")["CSV"]
    with open(path, encoding="utf-8-sig", newline="") as file:
        rows = {row["name"]: row for row in csv.DictReader(file, delimiter=";")}
    assert (rows["Süd"]["latitude"], rows["Süd"]["range_m"]) == ("60,16100000", "87,500")
