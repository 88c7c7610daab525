"""City models, extracts and downloads give the footprints of a plain layer, and nothing else."""

import gzip
import json
import re
import subprocess
import zipfile

import pytest
from shapely import wkt
from shapely.geometry import box, mapping
from shapely.ops import transform

from sites import extent, point, read_layer, rectangle, town, write_layer

TERRAIN = rectangle(0, 0, 400, 400)
# On the roofs of the first block's two halves, and 8 m from the sixth block.
PROBES = [point(30, 50), point(70, 50), point(117, 150), point(100, 100)]


@pytest.fixture
def audit(tmp_path):
    probes = write_layer(tmp_path / "probes.gpkg", PROBES)

    def of(run, buildings, **options):
        return run("audit", BUILDINGS=buildings, STATIONS=probes, EXTENT=extent(0, 0, 400, 400),
                   SETBACK=10, RANGE=500, VIOLATIONS=tmp_path / "violations.gpkg", **options)

    return of


def assert_is_the_town(result):
    found = [(row["station"], round(row["distance_m"], 1))
             for row in read_layer(result["VIOLATIONS"])]
    assert found == [(1, -5), (2, -5), (3, 8)] and len(result.warnings) == 3
    assert "Footprints: 16." in result.log


def projected(shapes, crs, folder):
    path = write_layer(folder / "projected.gpkg", shapes, crs, given_in=32635)
    rows = read_layer(path)
    path.unlink()
    return [row["geometry"] for row in rows]


def halves(block):
    x0, y0, x1, y1 = block.bounds
    return [box(x0, y0, (x0 + x1) / 2, y1), box((x0 + x1) / 2, y0, x1, y1)]


def faces(ground):
    """Those of a prism, as lists of x, y and z."""
    ring = list(ground.exterior.coords)
    walls = [[(*a, 0), (*b, 0), (*b, 9), (*a, 9), (*a, 0)] for a, b in zip(ring, ring[1:])]
    return [[(*corner, height) for corner in ring] for height in (0, 9)] + walls


def polygons(ground, first_id=None):
    return "".join(
        f'<gml:surfaceMember><gml:Polygon gml:id="{first_id}_{i}"><gml:exterior><gml:LinearRing>'
        f"<gml:posList>{' '.join(str(n) for corner in face for n in corner)}</gml:posList>"
        "</gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>"
        for i, face in enumerate(faces(ground)))


def solid(members, level=1):
    return (f"<bldg:lod{level}Solid><gml:Solid><gml:exterior><gml:CompositeSurface>{members}"
            f"</gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod{level}Solid>")


def in_parts(n, block):
    return "".join(
        f"<bldg:consistsOfBuildingPart><bldg:BuildingPart>{solid(polygons(half, f'p{n}{i}'))}"
        "</bldg:BuildingPart></bldg:consistsOfBuildingPart>"
        for i, half in enumerate(halves(block)))


def by_reference(n, block):
    links = "".join(f'<gml:surfaceMember xlink:href="#p{n}_{i}"/>' for i in range(6))
    return solid(links, 2) + (
        "<bldg:boundedBy><bldg:WallSurface><bldg:lod2MultiSurface><gml:MultiSurface>"
        f"{polygons(block, f'p{n}')}</gml:MultiSurface></bldg:lod2MultiSurface></bldg:WallSurface>"
        "</bldg:boundedBy>")


def city_gml(blocks, form, crs="EPSG:32635"):
    buildings = "".join(
        f'<cityObjectMember><bldg:Building gml:id="b{n}"><bldg:measuredHeight>{9 + n}.125'
        f"</bldg:measuredHeight>{form(n, block)}</bldg:Building></cityObjectMember>"
        for n, block in enumerate(blocks))
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<CityModel xmlns="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml"
 xmlns:bldg="http://www.opengis.net/citygml/building/2.0" xmlns:xlink="http://www.w3.org/1999/xlink"
 xmlns:dem="http://www.opengis.net/citygml/relief/2.0">
<gml:boundedBy><gml:Envelope srsName="{crs}" srsDimension="3"/></gml:boundedBy>
<cityObjectMember><dem:ReliefFeature gml:id="terrain"><dem:extent><gml:MultiSurface>
{polygons(TERRAIN, "t")}</gml:MultiSurface></dem:extent></dem:ReliefFeature></cityObjectMember>
{buildings}</CityModel>"""


@pytest.mark.parametrize("form", [in_parts, by_reference])
@pytest.mark.parametrize("name", ["city.gml", "city.xml", "city.gml.gz", "city.zip"])
def test_city_gml(run, audit, tmp_path, form, name):
    path, text = tmp_path / name, city_gml(town(), form).encode()
    if name.endswith(".zip"):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("tile/city.gml", text)
            archive.writestr("readme.txt", "A city.")
    else:
        path.write_bytes(gzip.compress(text) if name.endswith(".gz") else text)
    assert_is_the_town(audit(run, path))


def test_city_gml_with_latitude_first(run, audit, tmp_path):
    blocks = [transform(lambda x, y: (y, x), each) for each in projected(town(), 4326, tmp_path)]
    text = city_gml(blocks, by_reference, "http://www.opengis.net/def/crs/EPSG/0/4979")
    (tmp_path / "city.gml").write_text(text)
    assert_is_the_town(audit(run, tmp_path / "city.gml"))


def test_city_gml_that_qgis_has_loaded_is_read_whole_or_refused(qgis, audit, tmp_path):
    (tmp_path / "city.gml").write_text(city_gml(town(), in_parts))

    def as_layer(choice):
        return lambda algorithm, **job: qgis.script(f"""
layer = QgsVectorLayer(job["BUILDINGS"] + "|layername=Building")
QgsProject.instance().addMapLayer(layer).selectAll()
result = run("audit", **{{**job, "BUILDINGS": {choice}}})
""", as_run=True, job=job)

    assert_is_the_town(audit(as_layer("layer"), tmp_path / "city.gml"))
    chosen = as_layer("QgsProcessingFeatureSourceDefinition(layer.id(), True)")
    assert "a selection" in audit(chosen, tmp_path / "city.gml").error


def test_setbacks_from_a_city_model(pyqgis, program, audit, tmp_path):
    (tmp_path / "city.gml").write_text(city_gml(town(), in_parts))
    for run, expression, first in [(program, "measuredHeight", 9.125),
                                   (pyqgis, "$area / 100 + measuredHeight", 29.125)]:
        result = audit(run, tmp_path / "city.gml", SETBACK_EXPRESSION=expression)
        assert read_layer(result["VIOLATIONS"])[0]["required_m"] == pytest.approx(first)


@pytest.mark.parametrize("as_sequence", [False, True])
def test_city_json(run, audit, tmp_path, as_sequence):
    def document(objects):
        vertices = []

        def indexes(face):
            vertices.extend([round((x - 385000) * 1000), round((y - 6671000) * 1000), z]
                            for x, y, z in face[:-1])
            return [list(range(len(vertices) - len(face) + 1, len(vertices)))]

        for each in objects.values():
            if ground := each.pop("ground", None):
                each["geometry"] = [{"type": "Solid", "lod": "1",
                                     "boundaries": [[indexes(face) for face in faces(ground)]]}]
        return {"CityObjects": objects, "vertices": vertices}

    def building(n, block):
        parts = {f"{n}-{i}": {"type": "BuildingPart", "parents": [f"{n}"], "ground": half}
                 for i, half in enumerate(halves(block))}
        return {f"{n}": {"type": "Building", "children": list(parts)}, **parts}

    head = {"type": "CityJSON", "version": "2.0",
            "transform": {"scale": [0.001, 0.001, 1], "translate": [385000, 6671000, 0]},
            "metadata": {"referenceSystem": "https://www.opengis.net/def/crs/EPSG/0/32635"}}
    groups = [building(*each) for each in enumerate(town())]
    groups.append({"land": {"type": "TINRelief", "ground": TERRAIN}})
    if as_sequence:
        lines = [{**head, **document({})}, *({"type": "CityJSONFeature", **document(group)}
                                             for group in groups)]
    else:
        lines = [{**head, **document({k: v for group in groups for k, v in group.items()})}]
    path = tmp_path / ("a.city.jsonl" if as_sequence else "a.city.json")
    path.write_text("\n".join(map(json.dumps, lines)))
    assert_is_the_town(audit(run, path))


def osm(folder, ways_first=False):
    tagged = [(block, "building", "yes") for block in town()]
    tagged += [(TERRAIN, "landuse", "residential"), (rectangle(90, 90, 110, 110), "building", "no")]
    nodes, ways = [], []
    for shape, (_, key, value) in zip(projected([each[0] for each in tagged], 4326, folder),
                                      tagged):
        ids = range(len(nodes) + 1, len(nodes) + 5)
        nodes += [f'<node id="{n}" version="1" lon="{x:.7f}" lat="{y:.7f}"/>'
                  for n, (x, y) in zip(ids, shape.exterior.coords)]
        refs = "".join(f'<nd ref="{n}"/>' for n in [*ids, ids[0]])
        ways.append(
            f'<way id="{len(ways) + 1}" version="1">{refs}<tag k="{key}" v="{value}"/></way>')
    # Editors write nodes in any order.
    lines = ways + nodes if ways_first else nodes[::-1] + ways
    path = folder / "map.osm"
    path.write_text('<?xml version="1.0"?>\n<osm version="0.6">\n' + "\n".join(lines) + "\n</osm>")
    return path


@pytest.mark.parametrize("option", ["", "|layername=multipolygons"])
def test_only_buildings_count_in_an_extract(run, audit, tmp_path, option):
    assert_is_the_town(audit(run, f"{osm(tmp_path)}{option}"))


def test_extract_with_its_ways_first_is_read_or_refused_until_it_is_sorted(run, audit, tmp_path):
    path = osm(tmp_path, ways_first=True)
    assert_is_the_town(audit(run, path))
    path.write_text(path.read_text().replace("<way ", " " * 500_000 + "<way "))
    assert "osmium sort" in audit(run, path).error
    subprocess.run(["osmium", "sort", "map.osm", "-o", "map.osm.pbf"], cwd=tmp_path, check=True)
    assert_is_the_town(audit(run, tmp_path / "map.osm.pbf"))


def test_extract_without_nodes_is_no_open_ground(run, audit, tmp_path):
    path = osm(tmp_path)
    path.write_text(re.sub("<node .*", "", path.read_text()))
    assert "holds no whole building" in audit(run, path).error


def download(kind, folder):
    blocks = projected(town(), 4326, folder)
    if kind == "microsoft":
        return "".join(json.dumps({"type": "Feature", "properties": {"height": -1.0},
                                   "geometry": mapping(block)}) + "\n" for block in blocks)
    rows = [f'{block.centroid.y},{block.centroid.x},0.8,"{wkt.dumps(block)}"\n' for block in blocks]
    return ("latitude,longitude,confidence,geometry\n" if kind == "google" else "") + "".join(rows)


@pytest.mark.parametrize("name", ["part.csv", "part.csv.gz"])
@pytest.mark.parametrize("kind", ["microsoft", "google", "google with no heading"])
def test_downloads(run, audit, tmp_path, kind, name):
    text = download(kind, tmp_path).encode()
    (tmp_path / name).write_bytes(gzip.compress(text) if name.endswith(".gz") else text)
    assert_is_the_town(audit(run, tmp_path / name))


@pytest.mark.parametrize("name", ["city.gml", "map.osm", "microsoft.csv", "microsoft.csv.gz",
                                  "google.csv", "google.csv.gz"])
def test_half_a_file_is_an_error(run, audit, tmp_path, name):
    kind = name.partition(".")[0]
    text = (city_gml(town(), in_parts) if kind == "city" else
            osm(tmp_path).read_text() if kind == "map" else download(kind, tmp_path)).encode()
    whole = gzip.compress(text) if name.endswith(".gz") else text
    (tmp_path / name).write_bytes(whole[:len(whole) * 9 // 10])
    assert "cut short" in audit(run, tmp_path / name).error


@pytest.mark.parametrize("name, code", [("urn:adv:crs:ETRS89_UTM33*DE_DHHN2016_NH", 25833),
                                        ("urn:adv:crs:ETRS89_UTM32", 4647),
                                        ("urn:adv:crs:DE_DHDN_3GK3_NW177", 31467)])
def test_german_crs_names(run, tmp_path, name, code):
    blocks = [box(10.5 + i / 1000, 52, 10.5005 + i / 1000, 52.0005) for i in range(3)]
    plain = write_layer(tmp_path / "plain.gpkg", blocks, code, given_in=4326)
    members = "".join(
        f'<gml:featureMember><a:House><a:at><gml:Polygon srsName="{name}"><gml:exterior>'
        "<gml:LinearRing><gml:posList>"
        + " ".join(f"{x} {y}" for x, y in row["geometry"].exterior.coords)
        + "</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></a:at></a:House>"
        "</gml:featureMember>" for row in read_layer(plain))
    (tmp_path / "alkis.gml").write_text('<gml:FeatureCollection xmlns:a="urn:example:a" xmlns:gml='
                                        f'"http://www.opengis.net/gml">{members}'
                                        "</gml:FeatureCollection>")
    found, expected = (
        [(row["lon"], row["lat"]) for row in read_layer(
            run("place", BUILDINGS=path, RANGE=100, SETBACK=5, EFFORT="fast",
                STATIONS=tmp_path / "out.gpkg")["STATIONS"])]
        for path in (tmp_path / "alkis.gml", plain))
    assert found == [pytest.approx(place, abs=1e-7) for place in expected]
