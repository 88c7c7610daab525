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
from sites import EPSG, write_layer


@dataclass(frozen=True)
class Case:
    """A site. `area` is well-known text in the CRS `epsg`; without buildings it is open ground."""

    area: str
    range: float
    resolution: Optional[float] = None
    setback: float = 0
    shape: str = "circle"
    epsg: int = EPSG
    buildings: Optional[Path] = None

    @property
    def ground(self):
        return wkt.loads(self.area)

    def layer(self, name="buildings"):
        return f"{self.buildings}|layername={name}"

    def parameters(self, scratch):
        """The site parameters that `place`, `audit` and `feasibility` share."""
        given = {"RANGE": self.range, "SETBACK": self.setback, "SHAPE": self.shape}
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


class Inputs:
    def __init__(self, data, folder):
        self.data = data
        self.folder = folder
        self.checker = data.parent / "tools"
        with open(data / "cases.tsv") as table:
            self.references = {row["case"]: row for row in csv.DictReader(table, delimiter="\t")}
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
