#include <sqlite3.h>

#include "engine/geometry/shapes.h"
#include "formats/support.h"

namespace stationlayout::formats {
namespace {

namespace fs = std::filesystem;
using enum engine::Column::Type;
using testing::Key;
using OutputsTest = InFolder;

Table masts(const std::string& name = "Töölö") {
  return {Table::Geometry::point,
          {{"name"}, {"height", real}, {"serial", longInteger}, {"built", date}, {"notes"}},
          {{engine::toWkb(at(1, 2)), {name, -2.5, std::int64_t{1} << 40, "2024-05-17", {}}}}};
}

TEST(LayerDestination, ReadsEachSpelling) {
  const auto read = [](const std::string& text) {
    const Destination layer = layerDestination("GAPS", text);
    return layer.path + " # " + layer.table;
  };
  EXPECT_EQ(read("out/a.shp"), "out/a.shp # ");
  EXPECT_EQ(read("v1.2/a"), "v1.2/a.gpkg # ");
  EXPECT_EQ(read("a.gpkg|layername=my gaps"), "a.gpkg # my gaps");
  EXPECT_EQ(read("ogr:a.gpkg"), "a.gpkg # ");
  EXPECT_EQ(read(R"(ogr:dbname='a.gpkg' table="x y" (geom) sql=)"), "a.gpkg # x y");
  EXPECT_EQ(read(R"(ogr:dbname=a.gpkg table="main"."x")"), "a.gpkg # x");
  EXPECT_EQ(read(R"(ogr:dbname='C:\\O\'Hare table=1.gpkg' table="ä")"),
            R"(C:\O'Hare table=1.gpkg # ä)");
}

TEST_F(OutputsTest, NothingChangesWithoutACommit) {
  writeLayer("a.gpkg", masts());
  writeLayer("a.shp", masts());
  put("a.html", "earlier");
  const auto earlier = files();
  {
    Outputs outputs({layerDestination("A", path("a.gpkg")),
                     layerDestination("B", path("a.shp")),
                     {"REPORT", path("a.html")}},
                    {});
    outputs.addLayer("A", masts("later"), kUtm, {});
    outputs.addLayer("B", masts("later"), kUtm, {});
    outputs.file("REPORT").write("later");
    for (const auto& [name, content] : earlier) EXPECT_EQ(contentOf(path(name)), content) << name;
  }
  EXPECT_EQ(files(), earlier);
}

TEST_F(OutputsTest, ACancelledWriteLeavesNothing) {
  for (const char* name : {"a.gpkg", "a.shp"}) {
    Outputs outputs({layerDestination("A", path(name))}, {});
    EXPECT_THROW(outputs.addLayer("A", masts(), kUtm, kCancelled), Cancelled);
  }
  EXPECT_THAT(files(), IsEmpty());
}

TEST_F(OutputsTest, ALinkAndThePermissionsAreKept) {
  constexpr fs::perms kPrivate = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(nativePath(put("real.csv", "earlier")), kPrivate);
  fs::create_symlink("real.csv", nativePath(path("link.csv")));
  Outputs outputs({{"CSV", path("link.csv")}}, {});
  outputs.file("CSV").write("later");
  EXPECT_EQ(outputs.commit().at("CSV"), path("link.csv"));
  EXPECT_TRUE(fs::is_symlink(nativePath(path("link.csv"))));
  EXPECT_EQ(contentOf(path("real.csv")), "later");
  EXPECT_EQ(fs::status(nativePath(path("real.csv"))).permissions(), kPrivate);
}

TEST_F(OutputsTest, AnUnusableDestinationIsRefusedAtOnce) {
  const auto reserve = [&](const std::string& name) {
    return [this, name] { Outputs({layerDestination("GAPS", path(name))}, {}); };
  };
  EXPECT_THAT(reserve("absent/a.gpkg"), refuses("does not exist"));
  EXPECT_THAT(reserve("a.doc"), refuses("names no format"));
  EXPECT_THAT(reserve("a.dbf"), refuses("names no format"));
  EXPECT_THAT(reserve("a.shp|layername=x"), refuses("only a GeoPackage"));
  EXPECT_THAT([&] { Outputs({{"REPORT", path(".")}}, {}); }, refuses("a folder or a device"));
  EXPECT_THAT(files(), IsEmpty());
}

TEST_F(OutputsTest, AnInputIsNeverOverwritten) {
  writeLayer("town.gpkg", masts());
  fs::create_symlink("town.gpkg", nativePath(path("link.gpkg")));
  const std::vector<InputFile> inputs = {{"BUILDINGS", path("town.gpkg"), "town"},
                                         {"NO_GO", put("lake.shp", "")}};
  for (const char* name : {"town.gpkg", "./town.gpkg|layername=TOWN", "link.gpkg", "lake.dbf"}) {
    Destination layer = layerDestination("GAPS", path(name));
    EXPECT_THAT([&] { Outputs({layer}, inputs); }, refuses("GAPS would overwrite")) << name;
  }
  EXPECT_NO_THROW(Outputs({layerDestination("GAPS", path("town.gpkg|layername=gaps"))}, inputs));
}

TEST_F(OutputsTest, TwoOutputsDoNotShareAPlace) {
  const Destination layer = layerDestination("GAPS", path("a.gpkg|layername=x"));
  const Destination appended{"HAZARD", path("a.gpkg"), "X", true, /*byProvider=*/true};
  for (const Destination& other : {Destination{"PACKAGE", path("./a.gpkg")}, appended}) {
    EXPECT_THAT([&] { Outputs({layer, other}, {}); }, refuses("would both be written"));
  }
  EXPECT_FALSE(Outputs({appended}, {}).wanted("HAZARD"));
}

TEST_F(OutputsTest, LayersShareAGeoPackageWithThoseThatWereThere) {
  EXPECT_EQ(writeLayer("a.gpkg", masts("mine")), path("a.gpkg"));
  Outputs outputs({layerDestination("A", path("a.gpkg|layername=one")),
                   layerDestination("B", path("a.gpkg|layername=it's two"))},
                  {});
  outputs.addLayer("A", masts("first"), kUtm, {});
  outputs.addLayer("B", masts("second"), kUtm, {});
  EXPECT_EQ(outputs.commit().at("B"), path("a.gpkg|layername=it's two"));
  EXPECT_THAT(files(), ElementsAre(Key("a.gpkg")));
  EXPECT_EQ(readLayer(path("a.gpkg"), "a").at(0).at("name"), "mine");
  EXPECT_EQ(readLayer(path("a.gpkg"), "one").at(0).at("name"), "first");
  EXPECT_EQ(readLayer(path("a.gpkg"), "it's two").at(0).at("name"), "second");
  EXPECT_EQ(writeLayer("a.gpkg", masts()), path("a.gpkg|layername=a"));
}

TEST_F(OutputsTest, AGeoPackageThatChangedMeanwhileStopsTheWholeCommit) {
  writeLayer("z.gpkg", masts("earlier"));
  Outputs outputs({{"A", put("a.html", "earlier")}, layerDestination("Z", path("z.gpkg"))}, {});
  outputs.file("A").write("later");
  outputs.addLayer("Z", masts("later"), kUtm, {});
  sqlite3* other = nullptr;
  sqlite3_open(path("z.gpkg").c_str(), &other);
  EXPECT_EQ(sqlite3_exec(other, "CREATE TABLE notes (line)", nullptr, nullptr, nullptr), SQLITE_OK);
  sqlite3_close(other);
  EXPECT_THAT([&] { outputs.commit(); }, refuses("locked"));
  EXPECT_EQ(contentOf(path("a.html")), "earlier");
  EXPECT_EQ(readLayer(path("z.gpkg"), "z").at(0).at("name"), "earlier");
}

TEST_F(OutputsTest, ADamagedGeoPackageIsKept) {
  fs::resize_file(nativePath(writeLayer("a.gpkg", masts())), 10000);
  EXPECT_THAT([&] { writeLayer("a.gpkg", masts()); }, refuses("damaged"));
  EXPECT_EQ(contentOf(path("a.gpkg")).size(), 10000U);
}

TEST_F(OutputsTest, EachFormatReadsBackWithItsValuesAndCrs) {
  for (const std::string ending : {".gpkg", ".shp", ".geojson", ".fgb", ".sqlite"}) {
    SCOPED_TRACE(ending);
    const std::string file = writeLayer("kartta ä" + ending, masts());
    const Record row = readLayer(file).at(0);
    EXPECT_EQ(row.at("name"), "Töölö");
    EXPECT_EQ(std::stod(row.at("height")), -2.5);
    EXPECT_EQ(std::stod(row.at("serial")), 1099511627776);
    // FlatGeobuf has no date without a time.
    EXPECT_EQ(row.at("built"), ending == ".fgb" ? "2024/05/17 00:00:00" : "2024/05/17");
    EXPECT_EQ(row.at("wkt"), "POINT (385001 6671002)");
    EXPECT_FALSE(row.contains("notes"));
    EXPECT_STREQ(openDataset(file)->GetLayer(0)->GetSpatialRef()->GetAuthorityCode(nullptr),
                 "32635");
  }
}

TEST_F(OutputsTest, AFormatWithoutLongIntegersGetsThemAsReals) {
  for (const char* name : {"a.tab", "a.mif"}) {
    EXPECT_EQ(std::stod(readLayer(writeLayer(name, masts())).at(0).at("serial")), 1099511627776);
  }
}

TEST_F(OutputsTest, TimesKeepTheirMilliseconds) {
  const Table table{Table::Geometry::point,
                    {{"seen", dateTime}},
                    {{engine::toWkb(at(0, 0)), {"2024-05-17T10:11:12.500"}}}};
  EXPECT_EQ(readLayer(writeLayer("a.gpkg", table)).at(0).at("seen"), "2024/05/17 10:11:12.500+00");
  EXPECT_EQ(readLayer(writeLayer("a.shp", table)).at(0).at("seen"), "2024/05/17 10:11:12.500");
}

TEST_F(OutputsTest, KmlIsInDegrees) {
  EXPECT_THAT(readLayer(writeLayer("a.kml", masts())).at(0).at("wkt"),
              testing::ContainsRegex(R"(\(24\.92[0-9]* 60\.15)"));
}

TEST_F(OutputsTest, SpreadsheetsGetNoFormula) {
  Table table = masts("=1+1");
  table.columns.back().name = "@notes";
  // GDAL 3.6 quotes a 64-bit integer, and 3.10 does not.
  EXPECT_THAT(
      contentOf(writeLayer("a.csv", table)),
      testing::AnyOf("name,height,serial,built,'@notes\n'=1+1,-2.5,\"1099511627776\",2024/05/17,\n",
                     "name,height,serial,built,'@notes\n'=1+1,-2.5,1099511627776,2024/05/17,\n"));
  EXPECT_EQ(readLayer(writeLayer("a.xlsx", table)).at(0).at("name"), "=1+1");
}

TEST_F(OutputsTest, AShapefileLosesItsStaleIndex) {
  put("a.qix", "stale");
  writeLayer("a.shp", masts());
  EXPECT_THAT(files(),
              ElementsAre(Key("a.cpg"), Key("a.dbf"), Key("a.prj"), Key("a.shp"), Key("a.shx")));
}

}  // namespace
}  // namespace stationlayout::formats
