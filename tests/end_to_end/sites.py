"""Small made-up sites, and layers written and read with GDAL alone.

Coordinates are metres from ORIGIN in EPSG:32635, near Helsinki, unless a call says otherwise.
"""

import math
from pathlib import Path

from osgeo import gdal, ogr, osr
from shapely import wkb
from shapely.geometry import Point, box

gdal.UseExceptions()
ogr.UseExceptions()
osr.UseExceptions()

EPSG = 32635
ORIGIN = (385000, 6671000)
DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON", ".fgb": "FlatGeobuf"}
FIELD_TYPES = {int: ogr.OFTInteger64, float: ogr.OFTReal, str: ogr.OFTString}


def point(x, y):
    return Point(ORIGIN[0] + x, ORIGIN[1] + y)


def rectangle(x0, y0, x1, y1):
    return box(ORIGIN[0] + x0, ORIGIN[1] + y0, ORIGIN[0] + x1, ORIGIN[1] + y1)


def extent(x0, y0, x1, y1):
    """The rectangle as a value for EXTENT."""
    x0, y0, x1, y1 = rectangle(x0, y0, x1, y1).bounds
    return f"{x0},{x1},{y0},{y1} [EPSG:{EPSG}]"


def town(columns=4, rows=4):
    """Blocks of 50 by 40 m, one in each square of 100 m."""
    return [
        rectangle(100 * i + 25, 100 * j + 30, 100 * i + 75, 100 * j + 70)
        for j in range(rows)
        for i in range(columns)
    ]


def reference(crs):
    """From an EPSG number or any text that GDAL reads, with longitude or easting first."""
    system = osr.SpatialReference()
    system.SetFromUserInput(f"EPSG:{crs}" if isinstance(crs, int) else crs)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def to_ogr(shape):
    if isinstance(shape, str):
        return ogr.CreateGeometryFromWkt(shape)
    if isinstance(shape, ogr.Geometry):
        return shape.Clone()
    return ogr.CreateGeometryFromWkb(shape.wkb)


def write_layer(path, shapes, crs=EPSG, *, fields=None, name=None, given_in=None, kind=None,
                options=()):
    """Writes a file, or adds the layer `name` to a GeoPackage. Returns the path.

    `shapes` are Shapely or OGR geometries, WKT or None. They are in `crs`, or are projected to it
    from `given_in`. `fields` maps each name to one value for each shape.
    """
    path, fields = Path(path), fields or {}
    shapes = [None if shape is None else to_ogr(shape) for shape in shapes]
    if kind is None:
        kinds = {shape.GetGeometryType() for shape in shapes if shape is not None}
        kind = kinds.pop() if len(kinds) == 1 else ogr.wkbUnknown
    if name and path.exists():
        dataset = ogr.Open(str(path), update=True)
    else:
        dataset = ogr.GetDriverByName(DRIVERS[path.suffix]).CreateDataSource(str(path))
    system = reference(crs) if crs else None
    layer = dataset.CreateLayer(name or path.stem, system, kind, options=list(options))
    for field, values in fields.items():
        sample = next((value for value in values if value is not None), "")
        layer.CreateField(ogr.FieldDefn(field, FIELD_TYPES[type(sample)]))
    projection = given_in and osr.CoordinateTransformation(reference(given_in), system)
    layer.StartTransaction()
    for row, shape in enumerate(shapes):
        feature = ogr.Feature(layer.GetLayerDefn())
        if shape is not None:
            if projection:
                shape.Transform(projection)
            feature.SetGeometry(shape)
        for field, values in fields.items():
            if values[row] is not None:
                feature.SetField(field, values[row])
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


def open_layer(source, name=None):
    """Returns the dataset too, which must outlive the layer."""
    path, _, named = str(source).partition("|layername=")
    dataset = ogr.Open(path)
    layer = dataset.GetLayerByName(name or named) if name or named else dataset.GetLayer(0)
    assert layer is not None, f"{path} has no layer {name or named}"
    return dataset, layer


def read_layer(source, name=None, crs=None):
    """One dict of attributes for each feature, with a Shapely "geometry", in `crs` if given."""
    _dataset, layer = open_layer(source, name)
    projection = crs and osr.CoordinateTransformation(layer.GetSpatialRef(), reference(crs))
    rows = []
    for feature in layer:
        shape = feature.GetGeometryRef()
        if shape is not None and projection:
            shape.Transform(projection)
        geometry = None if shape is None else wkb.loads(bytes(shape.ExportToWkb()))
        rows.append({**feature.items(), "geometry": geometry})
    return rows


def layer_names(path):
    dataset = ogr.Open(str(path))
    return [dataset.GetLayer(i).GetName() for i in range(dataset.GetLayerCount())]


def crs_code(source, name=None):
    _dataset, layer = open_layer(source, name)
    return layer.GetSpatialRef().GetAuthorityCode(None)


def positions(source, name=None, crs=None):
    return [row["geometry"].coords[0] for row in read_layer(source, name, crs)]


def assert_safe_and_complete(stations, buildings, area, reach, setback, slack=0.001):
    """The contract for circles, on a site with no unreachable ground. Needs no shared data."""
    stations = [Point(station) for station in stations]
    uncovered = area
    for station in stations:
        assert area.distance(station) <= slack
        for building in buildings:
            assert building.distance(station) >= setback - slack
        uncovered = uncovered.difference(
            station.buffer((reach + slack) / math.cos(math.pi / 256), 64)
        )
    assert uncovered.is_empty, f"{uncovered.area} m² are uncovered"
