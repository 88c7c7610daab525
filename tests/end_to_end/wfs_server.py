"""A small WFS 2.0 on the loopback address, which can be told to fail."""

import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from shapely.geometry import box

from sites import EPSG

NAMESPACES = ('xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns:town="urn:example:town" '
              'xmlns:gml="http://www.opengis.net/gml/3.2" '
              'xmlns:fes="http://www.opengis.net/fes/2.0" '
              'xmlns:ows="http://www.opengis.net/ows/1.1"')
CRS = f"urn:ogc:def:crs:EPSG::{EPSG}"
SCHEMA = f"""<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" {NAMESPACES}
  targetNamespace="urn:example:town" elementFormDefault="qualified">
<xs:complexType name="housesType"><xs:complexContent><xs:extension base="gml:AbstractFeatureType">
<xs:sequence><xs:element name="n" type="xs:int"/>
<xs:element name="shape" type="gml:SurfacePropertyType"/></xs:sequence>
</xs:extension></xs:complexContent></xs:complexType>
<xs:element name="houses" type="town:housesType" substitutionGroup="gml:AbstractFeature"/>
</xs:schema>"""


def constraint(name, value):
    return (f'<ows:Constraint name="{name}"><ows:NoValues/>'
            f"<ows:DefaultValue>{value}</ows:DefaultValue></ows:Constraint>")


def collection(numbered, matched):
    members = "".join(
        f'<wfs:member><town:houses gml:id="houses.{n}"><town:n>{n}</town:n><town:shape>'
        f'<gml:Polygon gml:id="p{n}" srsName="{CRS}"><gml:exterior><gml:LinearRing><gml:posList>'
        + " ".join(f"{x} {y}" for x, y in shape.exterior.coords)
        + "</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></town:shape></town:houses>"
        "</wfs:member>" for n, shape in numbered)
    return (f'<wfs:FeatureCollection {NAMESPACES} numberMatched="{matched}" '
            f'numberReturned="{len(numbered)}">{members}</wfs:FeatureCollection>')


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        query = {key.upper(): value for key, value in parse_qsl(urlsplit(self.path).query)}
        self.server.queries.append(query)
        answer = self.server.answer(query)
        body = (answer or "The server has failed.").encode()
        self.send_response(200 if answer else 500)
        self.send_header("Content-Type", "text/xml")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Wfs(ThreadingHTTPServer):
    """Serves `shapes` in pages. `fault` is one of:

    "second page": each page but the first fails. "cap": one page is all that it gives, and it says
    so. "quiet cap": the same, but its capabilities name no limit.
    """

    def __init__(self, shapes, page, fault=None):
        super().__init__(("127.0.0.1", 0), Handler)
        self.shapes, self.page, self.fault, self.queries = shapes, page, fault, []
        self.url = f"http://127.0.0.1:{self.server_port}/wfs"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def answer(self, query):
        request = query.get("REQUEST", "GetCapabilities")
        if request == "GetCapabilities":
            return self.capabilities()
        return SCHEMA if request == "DescribeFeatureType" else self.features(query)

    def capabilities(self):
        limits = constraint("ImplementsResultPaging",
                            "FALSE" if self.fault in ("cap", "quiet cap") else "TRUE")
        if self.fault != "quiet cap":
            limits += constraint("CountDefault", self.page)
        return f"""<wfs:WFS_Capabilities version="2.0.0" {NAMESPACES}>
<ows:OperationsMetadata><ows:Operation name="GetFeature"><ows:Parameter name="resultType">
<ows:AllowedValues><ows:Value>results</ows:Value><ows:Value>hits</ows:Value></ows:AllowedValues>
</ows:Parameter></ows:Operation>{limits}</ows:OperationsMetadata>
<wfs:FeatureTypeList><wfs:FeatureType><wfs:Name>town:houses</wfs:Name><wfs:Title>Houses</wfs:Title>
<wfs:DefaultCRS>{CRS}</wfs:DefaultCRS><ows:WGS84BoundingBox>
<ows:LowerCorner>24.9 60.1</ows:LowerCorner><ows:UpperCorner>25.3 60.4</ows:UpperCorner>
</ows:WGS84BoundingBox></wfs:FeatureType></wfs:FeatureTypeList></wfs:WFS_Capabilities>"""

    def features(self, query):
        matching = list(enumerate(self.shapes))
        corners = re.findall(r"\d{6,}\.?\d*", query.get("BBOX", "") + query.get("FILTER", ""))
        if corners:
            window = box(*map(float, corners[:4]))
            matching = [(n, shape) for n, shape in matching if window.intersects(shape)]
        if query.get("RESULTTYPE", "").lower() == "hits":
            return collection([], len(matching))
        start = int(query.get("STARTINDEX", 0))
        if start > 0 and self.fault == "second page":
            return None
        count = min(int(query.get("COUNT", self.page)), self.page)
        return collection(matching[start:start + count], len(matching))
