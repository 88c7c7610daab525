"""Judges a layout with check_layout.py, which shares no code with the plugin.

The checker would spend minutes reading a city, so it is given only the footprints that it can ask
for: those near a station, and those near a gap. It sees every station and every gap.
"""

import sys
from types import SimpleNamespace

from osgeo import osr
from shapely.geometry import Point
from shapely.ops import unary_union

from sites import open_layer, reference, write_layer


def footprints_near(case, windows, scratch):
    """Returns a new file. It has the heights too, if the case has any."""
    _dataset, layer = open_layer(case.layer())
    projection = osr.CoordinateTransformation(reference(case.epsg), layer.GetSpatialRef())
    found, heights = {}, []
    for window in windows:
        layer.SetSpatialFilterRect(*projection.TransformBounds(*window, 5))
        for feature in layer:
            if feature.GetFID() not in found:
                found[feature.GetFID()] = feature.GetGeometryRef().Clone()
                heights.append(feature.items().get("height"))
    return write_layer(scratch / "footprints.gpkg", found.values(),
                       layer.GetSpatialRef().ExportToWkt(),
                       fields={"height": heights}, options=["SPATIAL_INDEX=NO"])


def around(shape, distance):
    x0, y0, x1, y1 = shape.bounds
    return x0 - distance, y0 - distance, x1 + distance, y1 + distance


def load_checker(folder):
    sys.path.append(str(folder))
    sys.dont_write_bytecode = True
    import check_layout

    return check_layout


def judge(case, positions, complete, checker, scratch):
    """The checker's verdict. Without `complete` it judges safety alone."""
    check_layout = load_checker(checker)
    stations = [Point(position) for position in positions]
    square = case.shape == "square"
    options = SimpleNamespace(range=case.range, setback=case.setback, shape=case.shape,
                              resolution=case.resolution or 1)
    margin = case.setback + 4 * options.resolution + 5
    windows = [around(station, margin) for station in stations]
    if complete:
        reach = case.range + check_layout.TOLERANCE
        zones = unary_union([check_layout.zone(station, reach, square) for station in stations])
        left = case.ground.difference(zones)
        margin += (1 + check_layout.FRINGE) * case.range
        windows += [around(gap, margin) for gap in getattr(left, "geoms", [left]) if gap.area > 0]
    near = case.buildings and footprints_near(case, windows, scratch)
    buildings = check_layout.read(str(near), case.epsg) if near else []
    if complete:
        return check_layout.judge(stations, buildings, case.ground, options)

    tree = check_layout.STRtree(buildings)
    inside = case.ground.buffer(check_layout.TOLERANCE)
    return {"ok": all(inside.contains(station)
                      and check_layout.is_safe(station, tree, case.setback, square)
                      for station in stations)}
