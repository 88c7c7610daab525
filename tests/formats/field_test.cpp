#include "formats/field/formats.h"
#include "formats/support.h"

namespace stationlayout::formats {
namespace {

constexpr const char* kMarkup = "R&D <b>\"mast\"</b> ]]>";

/// One team with two stops, of which only the first has a setback.
class FieldTest : public InFolder {
 protected:
  FieldTest() {
    plan.scene = std::make_shared<engine::Scene>(engine::Scene{.crs = kUtm});
    plan.otherColumns = {{"=cmd"}, {"team", engine::Column::Type::real}};
    engine::Stop first{{.position = at(0, 0),
                        .number = 4,
                        .name = kMarkup,
                        .status = "new",
                        .range = 100,
                        .setback = 10,
                        .place = {24.5, 60.25},
                        .otherValues = {" +1", -2.5}},
                       1,
                       1};
    engine::Stop second{{.position = at(0, 50),
                         .number = 9,
                         .name = "＝東京",
                         .status = "built",
                         .notes = "Gate\nis locked",
                         .surveyed = "2024-05-17",
                         .place = {180, -16.8},
                         .otherValues = {{}, {}}},
                        1,
                        2};
    plan.teams = {{"Team 1", {first, second}}};
  }

  std::string write(decltype(writeGpx)* writer, const std::string& name) const {
    StagedFile file(path(name));
    EXPECT_THROW(writer(file, plan, kCancelled), Cancelled);
    writer(file, plan, {});
    file.commit();
    return path(name);
  }

  engine::FieldPlan plan;
};

TEST_F(FieldTest, GpxHasWaypointsAndARoute) {
  const std::string file = write(writeGpx, "a.gpx");
  const std::vector<Record> waypoints = readLayer(file, "waypoints");
  ASSERT_EQ(waypoints.size(), 2U);
  EXPECT_EQ(waypoints[0].at("name"), kMarkup);
  EXPECT_EQ(waypoints[1].at("cmt"), "Gate\nis locked");
  EXPECT_EQ(readLayer(file, "routes").at(0).at("wkt"), "LINESTRING (24.5 60.25,-180 -16.8)");
}

TEST_F(FieldTest, KmlHasStopsRoutesAndHazardZones) {
  const std::string file = write(writeKml, "a.kml");
  EXPECT_THAT(layerNames(file), ElementsAre("Team 1", "Routes", "Hazard zones"));
  const Record stop = readLayer(file, "Team 1").at(0);
  EXPECT_EQ(stop.at("Name"), kMarkup);
  EXPECT_THAT(contentOf(file), HasSubstr("&lt;b&gt;R&amp;amp;D &amp;lt;b&amp;gt;"));
  EXPECT_EQ(readLayer(file, "Hazard zones").size(), 1U);
}

TEST_F(FieldTest, KmzIsTheSameZipped) {
  GByte* bytes = nullptr;
  const std::string inside = "/vsizip/{" + write(writeKml, "a.KMZ") + "}/doc.kml";
  ASSERT_TRUE(VSIIngestFile(nullptr, inside.c_str(), &bytes, nullptr, -1));
  EXPECT_EQ(reinterpret_cast<const char*>(bytes), contentOf(write(writeKml, "a.kml")));
  VSIFree(bytes);
}

TEST_F(FieldTest, CsvQuotesTextAndRunsNoFormula) {
  const auto withPoints = [](StagedFile& file, const auto& plan, const Control& control) {
    writeCsv(file, plan, false, control);
  };
  EXPECT_EQ(contentOf(write(withPoints, "a.csv")),
            "\xEF\xBB\xBFstation,name,team,order,latitude,longitude,easting,northing,crs,clearance,"
            "range_m,setback_m,type,status,surveyed,notes,\"'=cmd\",\"src_team\"\r\n"
            "4,\"R&D <b>\"\"mast\"\"</b> ]]>\",1,1,60.25000000,24.50000000,385000.000,6671000.000,"
            "\"EPSG:32635\",,100.000,10.000,,\"new\",,,\"' +1\",-2.5\r\n"
            "9,\"'＝東京\",1,2,-16.80000000,180.00000000,385000.000,6671050.000,\"EPSG:32635\",,,,,"
            "\"built\",2024-05-17,\"Gate\nis locked\",,\r\n");
}

TEST_F(FieldTest, TheFieldPackageHasTheStopsAndAForm) {
  StagedPackage package(path("a.gpkg"), fieldPackageFormat());
  writeFieldPackage(package, plan, {});
  package.commit();
  const std::vector<Record> stops = readLayer(path("a.gpkg"), "stations");
  EXPECT_EQ(stops.at(0), (Record{{"station", "4"},
                                 {"name", kMarkup},
                                 {"status", "new"},
                                 {"team", "1"},
                                 {"order", "1"},
                                 {"lon", "24.5"},
                                 {"lat", "60.25"},
                                 {"range_m", "100"},
                                 {"setback_m", "10"},
                                 {"=cmd", " +1"},
                                 {"src_team", "-2.5"},
                                 {"wkt", "POINT (385000 6671000)"}}));
  EXPECT_EQ(stops.at(1).at("surveyed"), "2024/05/17");
  EXPECT_THAT(readLayer(path("a.gpkg"), "layer_styles").at(0).at("styleQML"),
              HasSubstr("ValueMap"));
  EXPECT_THAT([&] { StagedPackage(path("a.gpkg"), {"layout", {"stations"}}); },
              refuses("would be lost"));
}

}  // namespace
}  // namespace stationlayout::formats
