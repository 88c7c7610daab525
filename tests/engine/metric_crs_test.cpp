#include <geodesic.h>
#include <gmock/gmock.h>
#include <ogr_spatialref.h>

#include <cmath>
#include <future>
#include <utility>

#include "engine/input/crs.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr LonLat kHelsinki{24.94, 60.17};

/// The place so many ground metres east and north of another.
LonLat walk(LonLat from, Point metres) {
  geod_geodesic ellipsoid{};
  geod_init(&ellipsoid, 6378137, 1 / 298.257223563);
  LonLat to;
  geod_direct(&ellipsoid, from.lat, from.lon, std::atan2(metres.x, metres.y) * 180 / M_PI,
              norm(metres), &to.lat, &to.lon, nullptr);
  return to;
}

/// Polygons given in ground metres from `place`, as GDAL would store them in `crs`.
Layer layerAt(LonLat place, Role role, std::vector<Polygon> polygons, const std::string& crs) {
  OGRSpatialReference degrees;
  OGRSpatialReference target;
  degrees.importFromEPSG(4326);
  target.SetFromUserInput(crs.c_str());
  degrees.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  target.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const std::unique_ptr<OGRCoordinateTransformation> transform(
      OGRCreateCoordinateTransformation(&degrees, &target));
  for (Polygon& polygon : polygons) {
    for (Point& vertex : polygon.rings[0]) {
      const LonLat there = walk(place, vertex);
      vertex = {there.lon, there.lat};
      transform->Transform(1, &vertex.x, &vertex.y);
    }
  }
  return layerOf(role, polygons, crs);
}

/// One building on `place`, and one 500 m to each of the west, the east and the north.
Inputs hamletAt(LonLat place, const std::string& crs) {
  return {.buildings = layerAt(place, Role::buildings,
                               {rectangle(-10, -10, 10, 10), rectangle(-510, -10, -490, 10),
                                rectangle(490, -10, 510, 10), rectangle(-10, 490, 10, 510)},
                               crs)};
}

double mapDistance(const Scene& scene, std::size_t a, std::size_t b) {
  return distance(scene.site.footprints[a].outline.rings[0][0],
                  scene.site.footprints[b].outline.rings[0][0]);
}

struct Case {
  const char* name;
  LonLat place;
  const char* crs;
  MetricCrs::Origin origin;
  const char* code;
};

void PrintTo(const Case& c, std::ostream* out) { *out << c.name; }

class Choices : public testing::TestWithParam<Case> {};

TEST_P(Choices, MeasureGroundMetres) {
  const Case& c = GetParam();
  const Scene scene = prepare(hamletAt(c.place, c.crs), {});
  EXPECT_EQ(scene.crs.origin, c.origin);
  EXPECT_EQ(scene.crs.code, c.code);
  EXPECT_THAT(scene.warnings, IsEmpty());
  ASSERT_EQ(scene.site.footprints.size(), 4);
  EXPECT_NEAR(mapDistance(scene, 1, 2), 1000, 1);
  EXPECT_NEAR(mapDistance(scene, 0, 3), 500, 0.5);
  for (const Footprint& footprint : scene.site.footprints) {
    EXPECT_NEAR(areaOf(footprint.outline), 400, 0.8);
  }
  EXPECT_LT(areaOf(scene.site.area.at(0)), 1e6);
  const LonLat corner = toLonLat(scene.crs, scene.site.footprints[2].outline.rings[0]).at(0);
  EXPECT_NEAR(corner.lat, walk(c.place, {490, -10}).lat, 1e-6);
  EXPECT_NEAR(corner.lon, walk(c.place, {490, -10}).lon, 1e-6);
}

using enum MetricCrs::Origin;

const Case kCases[] = {
    {"Degrees", kHelsinki, "EPSG:4326", utm, "EPSG:32635"},
    {"Grads", {2.35, 48.85}, "EPSG:4807", utm, "EPSG:32631"},
    {"DegreesWithHeight", kHelsinki, "EPSG:4979", utm, "EPSG:32635"},
    {"WebMercator", kHelsinki, "EPSG:3857", utm, "EPSG:32635"},
    {"WebMercatorOnTheEquator", {32.6, 0.3}, "EPSG:3857", utm, "EPSG:32636"},
    {"NationalGrid", kHelsinki, "EPSG:3067", layer, "EPSG:3067"},
    {"NorthingFirst", kHelsinki, "EPSG:3879", layer, "EPSG:3879"},
    {"SouthingAndWesting", {14.42, 50.08}, "EPSG:5513", layer, "EPSG:5513"},
    {"Compound", kHelsinki, "EPSG:3067+3900", layer, "EPSG:3067"},
    {"UsFeet", {-73.98, 40.75}, "EPSG:2263", utm, "EPSG:32618"},
    {"NoCode", kHelsinki, "+proj=tmerc +lon_0=25 +x_0=1000 +ellps=GRS80", layer, ""},
    {"WithADatumShift", kHelsinki, "+proj=tmerc +lon_0=24 +ellps=intl +towgs84=-96,-82,-122", layer,
     ""},
    {"EqualArea", kHelsinki, "EPSG:3035", utm, "EPSG:32635"},
    {"AnotherZone", {30.5, 10}, "EPSG:32635", utm, "EPSG:32636"},
    {"AcrossAZoneBorder", {24.001, 60}, "EPSG:4326", utm, "EPSG:32635"},
    {"AcrossTheEquator", {32.6, -0.001}, "EPSG:4326", utm, "EPSG:32636"},
    {"South", {151.2, -33.9}, "EPSG:4326", utm, "EPSG:32756"},
    {"AcrossTheAntimeridian", {179.99999, -16.8}, "EPSG:4326", utm, "EPSG:32760"},
    {"AcrossTheEdgeOfMercator", {179.99999, 0.5}, "EPSG:3395", utm, "EPSG:32660"},
    {"NearTheNorthPole", {10, 89.9}, "EPSG:4326", local, ""},
    {"AroundTheSouthPole", {0, -89.999}, "EPSG:4326", local, ""},
    {"PolarStereographic", {0, -89.999}, "EPSG:3031", local, ""},
};

INSTANTIATE_TEST_SUITE_P(Places, Choices, testing::ValuesIn(kCases),
                         testing::PrintToStringParamName());

TEST(Crs, IsReadAndUsedOnSeveralThreadsAtOnce) {
  const auto centralEasting = [](int zone) {
    const Crs utm = Crs::read("EPSG:" + std::to_string(32600 + zone)).value();
    return Transform::between(Crs::wgs84(), utm).value()({6.0 * zone - 183, 45}).x;
  };
  std::vector<std::future<double>> eastings;
  for (int zone = 1; zone <= 60; ++zone)
    eastings.push_back(std::async(std::launch::async, centralEasting, zone));
  for (std::future<double>& easting : eastings) EXPECT_NEAR(easting.get(), 500000, 1e-3);
}

TEST(MetricCrs, BringsLayersOfDifferentCrssTogether) {
  Inputs inputs = hamletAt(kHelsinki, "EPSG:3857");
  inputs.area = layerAt(kHelsinki, Role::area, {rectangle(-10, -10, 600, 600)}, "EPSG:3879");
  inputs.noGo = layerAt(kHelsinki, Role::noGo, {rectangle(-10, -10, 30, 30)}, "EPSG:4326");
  const Scene scene = prepare(std::move(inputs), {});
  const Point corner = scene.site.footprints[0].outline.rings[0][0];
  EXPECT_LT(distance(corner, scene.site.area[0].rings[0][0]), 0.001);
  EXPECT_LT(distance(corner, scene.site.noGo[0].rings[0][0]), 0.001);
}

TEST(MetricCrs, IsLocalWhereAZoneIsNotTrueEnough) {
  const Scene scene =
      prepare({.area = layerOf(Role::area, {rectangle(22, 0, 25.5, 1)}, "EPSG:4326")}, {});
  EXPECT_EQ(scene.crs.origin, local);
  EXPECT_LT(scene.crs.scaleError, 0.001);
}

TEST(MetricCrs, ANamedCrsIsCorrectedToTheSafeSide) {
  // Web Mercator on the equator is true from west to east, and 0.67% long from south to north.
  for (const auto& [place, crs] :
       {std::pair(LonLat{32.6, 0.3}, "EPSG:3857"), {kHelsinki, "EPSG:3035"}}) {
    const Scene scene =
        prepare(hamletAt(place, "EPSG:4326"), {.types = {{500, 500}}, .metricCrs = crs});
    EXPECT_EQ(scene.crs.code, crs);
    EXPECT_THAT(scene.warnings, ElementsAre(ContainsRegex("off by up to 0.[1-9][0-9]%")));
    for (const std::size_t other : {1, 2, 3}) {
      EXPECT_LE(scene.site.types[0].range, mapDistance(scene, 0, other) + 1e-4);
      EXPECT_GE(scene.site.types[0].setback, mapDistance(scene, 0, other) - 1e-4);
    }
    EXPECT_NEAR(scene.site.types[0].range, 500, 5);
    EXPECT_NEAR(scene.site.types[0].setback, 500, 5);
  }
}

TEST(MetricCrs, TheAuditAgreesWithTheSolverInACorrectedCrs) {
  const Auditor auditor = auditorOf(hamletAt({32.6, 0.3}, "EPSG:4326"),
                                    {.types = {{150, 30}}, .metricCrs = "EPSG:3857"});
  const Layout layout = solve(auditor.scene().site, {.effort = Effort::fast});
  const Findings findings = auditor.judge(recordsOf(auditor.scene(), layout));
  EXPECT_THAT(findings.gaps, IsEmpty());
  EXPECT_THAT(findings.violations, IsEmpty());
  EXPECT_NEAR(findings.figures.area, 1020 * 520, 50);
}

TEST(MetricCrs, ANamedCrsMustBeMetricAndTrue) {
  const auto refusal = [](const char* crs) {
    return refusalOf(hamletAt(kHelsinki, "EPSG:4326"), {.metricCrs = crs});
  };
  EXPECT_THAT(refusal("EPSG:4326"), HasSubstr("(EPSG:4326) is not a projected CRS in metres"));
  EXPECT_THAT(refusal("EPSG:2263"), HasSubstr("(EPSG:2263) is not a projected CRS in metres"));
  EXPECT_THAT(refusal("EPSG:3857"), ContainsRegex("EPSG:3857. is untrue.* Use EPSG:32635"));
  EXPECT_THAT(refusal("EPSG:32618"), ContainsRegex("EPSG:32618. is untrue.* Use EPSG:32635"));
}

TEST(MetricCrs, CoordinatesMustSuitTheirCrs) {
  const auto refusal = [](const Polygon& building, const char* crs) {
    return refusalOf({.buildings = layerOf(Role::buildings, {building}, crs)});
  };
  const Polygon metres = rectangle(2776000, 8437000, 2776020, 8437020);
  EXPECT_THAT(refusal(metres, ""), HasSubstr("has no CRS"));
  EXPECT_THAT(refusal(metres, R"(LOCAL_CS["Site",UNIT["metre",1]])"), HasSubstr("has no CRS"));
  EXPECT_THAT(refusal(metres, "EPSG:4326"), HasSubstr("2776000, 8437000 cannot be degrees"));
  EXPECT_THAT(refusal(metres, "EPSG:32635"), HasSubstr("cannot be in it"));
  EXPECT_THAT(refusal(rectangle(35.7, 139.6, 35.7001, 139.6001), "EPSG:4326"),
              HasSubstr("cannot be degrees"));
  EXPECT_THAT(refusal(rectangle(24.94, 60.17, 24.9402, 60.1701), "EPSG:3857"),
              HasSubstr("look like degrees"));
}

TEST(MetricCrs, AContinentIsRefused) {
  EXPECT_THAT(refusalOf({.area = layerOf(Role::area, {rectangle(-10, 35, 40, 70)}, "EPSG:4326")}),
              ContainsRegex("spans [4-9][0-9]{3} km, too far"));
}

TEST(MetricCrs, LongEdgesInDegreesFollowTheirParallel) {
  const Scene scene =
      prepare({.area = layerOf(Role::area, {rectangle(24.5, 60, 25.5, 60.2)}, "EPSG:4326")}, {});
  const Ring& ring = scene.site.area.at(0).rings.at(0);
  std::vector<Point> middles(ring.size());
  for (std::size_t i = 0; i < ring.size(); ++i) middles[i] = edgeOf(ring, i).at(0.5);
  for (const auto [lon, lat] : toLonLat(scene.crs, middles)) {
    // The straight chord would miss the parallel by 100 m, or 1e-3 degrees.
    EXPECT_NEAR(signedDistance({lon, lat}, rectangle(24.5, 60, 25.5, 60.2)), 0, 3e-8);
  }
}

TEST(MetricCrs, AnAreaAcrossTheAntimeridianIsOnePiece) {
  const auto areaFrom = [](const std::vector<Polygon>& parts) {
    const Scene scene = prepare({.area = layerOf(Role::area, parts, "EPSG:4326")}, {});
    EXPECT_EQ(scene.site.area.size(), 1);
    EXPECT_EQ(scene.site.area[0].rings.size(), 1);
    return areaOf(scene.site.area[0]);
  };
  const double runningOn = areaFrom({rectangle(179.98, -17, 180.01, -16.99)});
  EXPECT_NEAR(runningOn, 3195 * 1107, 5000);
  EXPECT_NEAR(areaFrom({rectangle(179.98, -17, -179.99, -16.99)}), runningOn, 5);
  EXPECT_NEAR(
      areaFrom({rectangle(179.98, -17, 180, -16.99), rectangle(-180, -17, -179.99, -16.99)}),
      runningOn, 5);
}

TEST(MetricCrs, AnAreaMayCapAPole) {
  const Scene scene =
      prepare({.area = layerOf(Role::area, {rectangle(-180, -90, 180, -89.99)}, "EPSG:4326")}, {});
  EXPECT_NEAR(areaOf(scene.site.area.at(0)), M_PI * 1116.94 * 1116.94, 100);
}

TEST(Strays, StayOutOfTheDefaultAreaAndTheChoiceOfCrs) {
  for (const LonLat place : {kHelsinki, LonLat{139.6, 35.7}, LonLat{93, 1}}) {
    const Scene clean = prepare(hamletAt(place, "EPSG:4326"), {});
    Inputs inputs = hamletAt(place, "EPSG:4326");
    inputs.buildings->add(99, wkbOf("POLYGON((0 0,0.0001 0,0 0.0001,0 0))"));
    const Scene scene = prepare(std::move(inputs), {});
    EXPECT_EQ(scene.crs.code, clean.crs.code);
    EXPECT_EQ(scene.site.area[0].rings, clean.site.area[0].rings);
    EXPECT_THAT(scene.warnings,
                testing::Contains(ContainsRegex(
                    "stray footprints lie ([6-9]|1[0-9])[0-9]{3} km .*feature ids 99.\\.")));
  }
}

TEST(Strays, OneStrayVertexKeepsItsFootprintButNotItsBox) {
  Inputs inputs = hamletAt(kHelsinki, "EPSG:4326");
  inputs.buildings->add(99, wkbOf("POLYGON((24.94 60.171,24.9401 60.171,0 0,24.94 60.171))"));
  const Scene scene = prepare(std::move(inputs), {});
  EXPECT_LT(areaOf(scene.site.area[0]), 1e6);
  EXPECT_EQ(scene.footprintIds.back(), 99);
  EXPECT_THAT(scene.warnings, testing::Contains(HasSubstr("out of the area: 1 (feature ids 99)")));
}

TEST(Strays, ASecondVillageIsNone) {
  std::vector<Polygon> houses;
  for (int i = 0; i < 30; ++i) {
    const double x = 30 * i + (i < 20 ? 0 : 40000);
    houses.push_back(rectangle(x, 0, x + 10, 10));
  }
  const Scene scene = prepare({.buildings = layerOf(Role::buildings, houses)}, {});
  EXPECT_THAT(scene.warnings, IsEmpty());
  EXPECT_EQ(boxOf(scene.site.area[0]).high.x, 40880);
}

TEST(Strays, BuildingsFarFromTheAreaAreWarnedOf) {
  Inputs inputs = hamletAt(walk(kHelsinki, {0, 20000}), "EPSG:4326");
  inputs.area = layerAt(kHelsinki, Role::area, {rectangle(0, 0, 500, 500)}, "EPSG:3067");
  EXPECT_THAT(prepare(inputs, {}).warnings,
              ElementsAre(ContainsRegex("BUILDINGS: every feature lies far .* about (19|20) km")));
}

}  // namespace
}  // namespace stationlayout::engine
