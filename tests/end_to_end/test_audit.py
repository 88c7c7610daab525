"""`audit`, on layouts whose faults are known."""

import pytest
from shapely.geometry import Point

from sites import extent, point, read_layer, rectangle, write_layer

CROSSINGS = [(x, y) for x in (0, 100, 200, 300, 400) for y in (0, 100, 200, 300, 400)]


@pytest.fixture
def site(small_site):
    """A station on every crossing covers it, with 0.29 m of range to spare."""
    return {**small_site, "RANGE": 71}


def stations_at(folder, places, **fields):
    return write_layer(folder / "stations.gpkg", [point(*place) for place in places], fields=fields)


def test_sound_layout_passes(pyqgis, site, tmp_path):
    result = pyqgis("audit", **site, STATIONS=stations_at(tmp_path, CROSSINGS))
    assert (result["VIOLATION_COUNT"], result["UNCOVERED_AREA"]) == (0, 0)
    assert result["COVERED_PERCENT"] == 100 and result.warnings == []


def test_removed_and_moved_stations_are_caught(qgis_process, pyqgis, small_site, tmp_path):
    layout = pyqgis("place", **small_site, EFFORT="fast", STATIONS=tmp_path / "layout.gpkg")
    kept = [row["geometry"] for row in read_layer(layout["STATIONS"])]
    removed = kept.pop()
    kept.append(point(125 - 4, 150))
    result = qgis_process(
        "audit", **small_site, STATIONS=write_layer(tmp_path / "edited.gpkg", kept),
        VIOLATIONS=tmp_path / "violations.gpkg", GAPS=tmp_path / "gaps.gpkg",
        REPORT=tmp_path / "report.html",
    )
    (violation,) = read_layer(result["VIOLATIONS"])
    assert result["VIOLATION_COUNT"] == 1
    assert violation["station"] == len(kept)
    assert (violation["kind"], violation["building"]) == ("setback", 6)
    assert violation["short_m"] == pytest.approx(6)
    gaps = read_layer(result["GAPS"])
    assert gaps and all(gap["geometry"].distance(removed) < 100 for gap in gaps)
    assert result["COVERED_PERCENT"] == pytest.approx(100 - result["UNCOVERED_AREA"] / 1600)
    assert "<svg" in (tmp_path / "report.html").read_text()


def test_gaps_of_a_few_square_millimetres_are_found(pyqgis, site, tmp_path):
    result = pyqgis("audit", **{**site, "RANGE": 70.709}, STATIONS=stations_at(tmp_path, CROSSINGS),
                    GAPS=tmp_path / "gaps.gpkg")
    assert len(read_layer(result["GAPS"])) == 16
    assert 0 < result["UNCOVERED_AREA"] < 0.001 and result["COVERED_PERCENT"] < 100


def test_package_is_judged_by_its_own_range_and_setback(pyqgis, small_site, tmp_path):
    package = pyqgis("place", **small_site, EFFORT="fast", PACKAGE=tmp_path / "p.gpkg")["PACKAGE"]
    ground = {"BUILDINGS": small_site["BUILDINGS"], "EXTENT": small_site["EXTENT"]}
    own = pyqgis("audit", **ground, STATIONS=package)
    assert (own["VIOLATION_COUNT"], own["UNCOVERED_AREA"], own.warnings) == (0, 0, [])

    stricter = pyqgis("audit", **ground, STATIONS=package, RANGE=80, SETBACK=45)
    assert stricter["VIOLATION_COUNT"] > 0 and stricter["UNCOVERED_AREA"] > 0
    assert any("judged by RANGE" in warning for warning in stricter.warnings)


def test_station_added_by_hand_is_like_the_others(pyqgis, site, tmp_path):
    count = len(CROSSINGS)
    stations = stations_at(tmp_path, [*CROSSINGS, (22, 50)], station=[*range(1, count + 1), None],
                           range_m=[71.0] * count + [None], setback_m=[5.0] * count + [None])
    result = pyqgis("audit", BUILDINGS=site["BUILDINGS"], EXTENT=site["EXTENT"], STATIONS=stations,
                    VIOLATIONS=tmp_path / "violations.gpkg")
    (violation,) = read_layer(result["VIOLATIONS"])
    assert (violation["station"], violation["required_m"]) == (count + 1, 5)


def test_foreign_type_field_does_not_shield_from_the_setback(pyqgis, site, tmp_path):
    stations = stations_at(tmp_path, [(17, 50)], type=["mast"], setback_m=[5.0])
    assert pyqgis("audit", **site, STATIONS=stations)["VIOLATION_COUNT"] == 1


def test_types_are_taken_from_the_table(pyqgis, small_site, tmp_path):
    table = tmp_path / "types.csv"
    table.write_text("name,range,setback,cost\nlarge,600,10,1\nsmall,50,2,1\n")
    ground = {"BUILDINGS": small_site["BUILDINGS"], "EXTENT": small_site["EXTENT"]}
    stations = stations_at(tmp_path, [(20, 50), (120, 50)], type=["small", "large"])
    result = pyqgis("audit", **ground, STATIONS=stations, STATION_TYPES=table,
                    VIOLATIONS=tmp_path / "violations.gpkg")
    assert [row["station"] for row in read_layer(result["VIOLATIONS"])] == [2]
    assert result["COVERED_PERCENT"] == 100


def test_range_that_is_no_number_names_the_feature(pyqgis, site, tmp_path):
    stations = stations_at(tmp_path, [(0, 0), (100, 0)], range_m=["80", "far"])
    assert "range_m is “far” for feature 2" in pyqgis("audit", **site, STATIONS=stations).error


def test_existing_stations_count_once(pyqgis, site, tmp_path):
    old = write_layer(tmp_path / "old.gpkg", [point(200, 200)], fields={"reach": [300.0]})
    options = {**site, "EXISTING": old, "EXISTING_RANGE": "reach"}
    package = pyqgis("place", **options, PACKAGE=tmp_path / "p.gpkg")["PACKAGE"]
    result = pyqgis("audit", **options, STATIONS=package, MAX_OVERLAP=1)
    assert (result["VIOLATION_COUNT"], result["COVERED_PERCENT"]) == (0, 100)
    others = stations_at(tmp_path, [(0, 0)])
    assert pyqgis("audit", **options, STATIONS=others)["COVERED_PERCENT"] == 100


def test_resolution_only_labels_the_gaps(pyqgis, tmp_path):
    site = {"BUILDINGS": write_layer(tmp_path / "big.gpkg", [rectangle(100, 100, 400, 400)]),
            "EXTENT": extent(0, 0, 500, 500), "RANGE": 100, "SETBACK": 10}
    layout = pyqgis("place", **site, EFFORT="fast", STATIONS=tmp_path / "layout.gpkg")
    audits = [
        pyqgis("audit", BUILDINGS=site["BUILDINGS"], EXTENT=site["EXTENT"], **options,
               STATIONS=layout["STATIONS"], GAPS=tmp_path / f"{i}.gpkg")
        for i, options in enumerate([{}, {"RESOLUTION": 1}])
    ]
    reasons = [read_layer(audit["GAPS"])[0]["reason"] for audit in audits]
    assert reasons == ["uncovered", "unreachable"]
    for audit in audits:
        assert audit["UNCOVERED_AREA"] == pytest.approx(layout["UNCOVERED_AREA"], rel=1e-4)


def test_station_off_the_candidates_is_named(pyqgis, site, tmp_path):
    poles = write_layer(tmp_path / "poles.gpkg", [point(0, 0), point(100, 0)])
    result = pyqgis("audit", **site, CANDIDATES=poles,
                    STATIONS=stations_at(tmp_path, [(0, 0), (100, 1)]))
    assert any("CANDIDATES: 1 (numbers 2)" in warning for warning in result.warnings)


def test_empty_layer_covers_nothing(pyqgis, site, tmp_path):
    result = pyqgis("audit", **site, STATIONS=write_layer(tmp_path / "none.gpkg", [Point()]))
    assert (result["COVERED_PERCENT"], result["UNCOVERED_AREA"]) == (0, pytest.approx(160_000))
    assert any("STATIONS has no points" in warning for warning in result.warnings)
