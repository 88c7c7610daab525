"""The cases, and the files made from the city data. Each file is made once and kept."""

import csv
import lzma
import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

from osgeo import gdal
from shapely import wkt
from shapely.geometry import box

from measure import apart
from sites import EPSG, point, read_layer, rectangle, write_layer

RECORD_SCALE = 1000
RECORD_GROUNDS = {"unit_square": rectangle(0, 0, RECORD_SCALE, RECORD_SCALE),
                  "unit_disc": point(0, 0).buffer(RECORD_SCALE, 180)}


@dataclass(frozen=True)
class Case:
    """A site. `area` is well-known text in the CRS `epsg`; without buildings it is open ground."""

    area: str
    range: Optional[float]
    resolution: Optional[float] = None
    setback: float = 0
    shape: str = "circle"
    epsg: int = EPSG
    buildings: Optional[Path] = None
    table: str = "buildings"

    @property
    def ground(self):
        return wkt.loads(self.area)

    def layer(self, name=None):
        return f"{self.buildings}|layername={name or self.table}"

    def parameters(self, scratch):
        """The site parameters that `place`, `audit` and `feasibility` share."""
        given = {"SETBACK": self.setback, "SHAPE": self.shape}
        if self.range:
            given["RANGE"] = self.range
        if self.resolution:
            given["RESOLUTION"] = self.resolution
        if self.buildings:
            given["BUILDINGS"] = self.layer()
        x0, y0, x1, y1 = self.ground.bounds
        if self.ground.equals(box(x0, y0, x1, y1)):
            given["EXTENT"] = f"{x0},{x1},{y0},{y1} [EPSG:{self.epsg}]"
        else:
            given["AREA"] = write_layer(scratch / "area.gpkg", [self.ground], self.epsg)
        return given


@dataclass(frozen=True)
class SightCase:
    """A site on which buildings block, with the count that others have reached on it."""

    site: Case
    target: float
    reference: Optional[int] = None
    blocked_range: float = 0
    station_height: float = 6
    height_field: str = ""

    def parameters(self, scratch):
        heights = {"BUILDING_HEIGHT": self.height_field} if self.height_field else {}
        return {**self.site.parameters(scratch), **heights, "LINE_OF_SIGHT": "true",
                "TARGET_PERCENT": self.target, "BLOCKED_RANGE": self.blocked_range,
                "STATION_HEIGHT": self.station_height}


def rows_of(path):
    with open(path) as table:
        return list(csv.DictReader(table, delimiter="\t"))


class Inputs:
    def __init__(self, data, folder):
        self.data = data
        self.folder = folder
        self.checker = data.parent / "tools"
        self.references = {row["case"]: row for row in rows_of(data / "cases.tsv")}
        self.small_cases = [name for name in self.references if name != "tokyo"]
        with open(data / "covering_records.csv") as table:
            self.records = list(csv.DictReader(table))

    def case(self, name):
        row = self.references[name]
        file = self.data / "sites" / row["file"]
        if file.suffix == ".xz":
            file = self.made(file.stem, unpack, file)
        return Case(
            area=box(*map(float, row["box"].split(","))).wkt, range=float(row["range"]),
            resolution=float(row["resolution"]), setback=float(row["setback"]),
            shape=row["shape"], epsg=int(row["epsg"]), buildings=file,
        )

    def sight_cases(self):
        def case(row):
            site = Case(box(*map(float, row["box"].split(","))).wkt, float(row["range"]),
                        setback=float(row["setback"]), epsg=int(row["epsg"]),
                        buildings=self.data / "sites" / row["file"])
            return SightCase(site, float(row["target"]), int(row["stations"]),
                             float(row["blocked_range"]),
                             float(row["station_height"]), row["height_field"])

        return {row["case"]: case(row) for row in rows_of(self.data / "sight_cases.tsv")}

    def maps(self):
        file = self.data / "published" / "maps.gpkg"

        def case(row):
            (area,) = read_layer(file, f"area_{row['map']}")
            site = Case(area["geometry"].wkt, float(row["range"]), epsg=32632, buildings=file,
                        table=f"buildings_{row['map']}")
            return SightCase(site, 99.9, int(row["stations"]))

        return {f"{row['map']} at {row['range']}": case(row)
                for row in rows_of(file.with_suffix(".tsv"))}

    def tokyo_in_sight(self):
        site = replace(self.case("tokyo"), range=150, setback=3, resolution=None)
        return SightCase(site, 90, blocked_range=40, station_height=25, height_field="height")

    def nine_tokyos(self):
        tokyo = self.case("tokyo")
        x0, y0, x1, y1 = tokyo.ground.bounds
        return replace(
            tokyo, area=box(x0, y0, x0 + 3 * (x1 - x0), y0 + 3 * (y1 - y0)).wkt,
            buildings=self.made("tokyo_3x3.gpkg", repeat, tokyo),
        )

    def made(self, name, make, source):
        path = self.folder / name
        if not path.exists():
            print(f"Preparing {path}", flush=True)
            self.folder.mkdir(exist_ok=True)
            partial = path.with_stem("partial")
            partial.unlink(missing_ok=True)
            apart(make, source, partial)
            partial.rename(path)
        return path


def unpack(packed, target):
    with lzma.open(packed) as source, open(target, "wb") as sink:
        shutil.copyfileobj(source, sink)


def repeat(case, target):
    """The case's box three times each way, in Web Mercator like the original."""
    x0, y0, x1, y1 = case.ground.bounds
    gdal.PushErrorHandler("CPLQuietErrorHandler")  # A geometry collection draws warnings.
    zone = case.epsg - 32600
    tile = gdal.VectorTranslate(
        "", str(case.buildings), format="Memory", layers=["buildings"], dstSRS=f"EPSG:{case.epsg}",
        spatFilter=(x0, y0, x1, y1), spatSRS=f"EPSG:{case.epsg}",
    )
    for copy in range(9):
        shift = f"+xoff={copy % 3 * (x1 - x0)} +yoff={copy // 3 * (y1 - y0)}"
        steps = [f"+proj=affine {shift}", f"+inv +proj=utm +zone={zone}", "+proj=webmerc"]
        options = ["-f", "GPKG", "-nln", "buildings", "-t_srs", "EPSG:3857", "-unsetFid",
                   "-ct", " +step ".join(["+proj=pipeline +ellps=WGS84", *steps])]
        options += ["-append"] if copy else ["-lco", "SPATIAL_INDEX=NO"]
        gdal.VectorTranslate(str(target), tile, options=options)
    written = gdal.OpenEx(str(target), gdal.OF_UPDATE)
    column = written.GetLayer(0).GetGeometryColumn()
    answer = written.ExecuteSQL(f"SELECT CreateSpatialIndex('buildings', '{column}')")
    written.ReleaseResultSet(answer)
