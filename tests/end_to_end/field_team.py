"""What a team does to its field package."""

from osgeo import ogr

from sites import read_layer, to_ogr


def enter(package, station, place=None, **values):
    """With a `place`, it empties the coordinates as the form does."""
    dataset = ogr.Open(str(package), update=True)
    layer = dataset.GetLayerByName("stations")
    layer.SetAttributeFilter(f"station = {station}")
    feature = layer.GetNextFeature() or ogr.Feature(layer.GetLayerDefn())
    layer.ResetReading()
    if place is not None:
        feature.SetGeometry(to_ogr(place))
        values = {"lon": None, "lat": None, **values}
    for name, value in {"station": station, **values}.items():
        if feature.GetFieldIndex(name) < 0:
            raise KeyError(name)
        feature.SetField(name, value)
    layer.SetFeature(feature) if feature.GetFID() >= 0 else layer.CreateFeature(feature)


def delete(package, station):
    ogr.Open(str(package),
             update=True).ExecuteSQL(f"DELETE FROM stations WHERE station = {station}")


def by_number(package):
    return {row["station"]: row for row in read_layer(package, "stations")}


def counted(package):
    """The places of the stations that count."""
    return [row["geometry"].coords[0]
            for row in by_number(package).values() if row["status"] != "problem"]
