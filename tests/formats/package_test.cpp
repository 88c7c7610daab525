#include "formats/package.h"

#include <cpl_minixml.h>

#include "formats/layers.h"
#include "formats/styles.h"
#include "formats/support.h"

namespace stationlayout::formats {
namespace {

using testing::IsSupersetOf;

class PackageTest : public InFolder, protected SmallRun {
 protected:
  std::string write() const {
    Outputs outputs({{"PACKAGE", path("a.gpkg")}}, {});
    outputs.package("PACKAGE", layoutFormat());
    writePackage(outputs.package("PACKAGE", layoutFormat()), run, {});
    return outputs.commit().at("PACKAGE");
  }
};

TEST_F(PackageTest, HoldsTheLayersOfTheRun) {
  const std::string file = write();
  EXPECT_THAT(layerNames(file), ElementsAre("stations", "violations", "unserved", "siting", "gaps",
                                            "hazard", "planned_area", "coverage", "keep_out",
                                            "stationlayout_run", "layer_styles"));
  EXPECT_EQ(readLayer(file, "stations").at(0), (Record{{"station", "1"},
                                                       {"name", "S001"},
                                                       {"status", "new"},
                                                       {"lon", "24.93"},
                                                       {"lat", "60.16"},
                                                       {"range_m", "150"},
                                                       {"setback_m", "10"},
                                                       {"clear_m", "56.5"},
                                                       {"wkt", "POINT (385100 6671100)"}}));
  const Record violation = readLayer(file, "violations").at(0);
  EXPECT_EQ(violation.at("name") + ", " + violation.at("building"), "Old mast, 31");
  EXPECT_FALSE(violation.contains("no_go"));
  EXPECT_EQ(readLayer(file, "gaps").at(0).at("area_m2"), "20000");
  const std::vector<Record> zones = readLayer(file, "hazard");
  EXPECT_TRUE(zones.at(0).contains("wkt"));
  EXPECT_FALSE(zones.at(1).contains("wkt"));
}

TEST_F(PackageTest, RecordsTheRun) {
  Layout layout;
  layout.survey.feasible = false;
  run.layout = &layout;
  run.parameters = {{"RANGE", "Range", "150"}};
  run.warnings = {"It's far"};
  Record facts;
  for (const Record& row : readLayer(write(), "stationlayout_run")) {
    facts[row.at("section") + ' ' + row.at("name")] = row.at("value");
  }
  EXPECT_THAT(facts, IsSupersetOf(Record{{"format kind", "layout"},
                                         {"format format_version", "1"},
                                         {"parameter RANGE", "150"},
                                         {"result STATION_COUNT", "1"},
                                         {"result COVERED_PERCENT", "75"},
                                         {"result FEASIBLE", "false"},
                                         {"warning text", "It's far"}}));
  EXPECT_FALSE(facts.contains("result LOWER_BOUND"));
}

TEST_F(PackageTest, ASecondRunReplacesLayersAndStyles) {
  write();
  findings.gaps.clear();
  const std::string file = write();
  EXPECT_THAT(readLayer(file, "gaps"), IsEmpty());
  const std::vector<Record> styles = readLayer(file, "layer_styles");
  ASSERT_EQ(styles.size(), kPackageLayers.size());
  for (const Record& style : styles) {
    EXPECT_EQ(style.at("useAsDefault"), "1");
    const CPLXMLTreeCloser qml(CPLParseXMLString(style.at("styleQML").c_str()));
    EXPECT_NE(CPLGetXMLNode(qml.get(), "=qgis.renderer-v2.symbols.symbol.layer"), nullptr);
  }
}

TEST_F(PackageTest, AUsersLayerOfTheSameNameIsRefused) {
  writeLayer("a.gpkg|layername=Gaps", gapTable(findings.gaps));
  const auto earlier = files();
  EXPECT_THAT([&] { write(); }, refuses("has a layer “gaps”"));
  EXPECT_EQ(files(), earlier);
}

TEST_F(PackageTest, AStationsOwnFieldsTakeNoNameOfOurs) {
  findings.ledger.columns = {{"NAME"}, {"fid"}, {"src_NAME"}};
  findings.stations.at(0).fields = {{"NAME", "a"}, {"fid", "b"}, {"src_NAME", "c"}};
  const std::vector<Record> rows = readLayer(write(), "stations");
  EXPECT_THAT(rows.at(0),
              IsSupersetOf(Record{{"src_NAME2", "a"}, {"src_fid", "b"}, {"src_NAME", "c"}}));
  EXPECT_FALSE(rows.at(1).contains("src_fid"));
}

TEST_F(PackageTest, LineLayersCarryTheLinesAttributes) {
  const engine::LineFindings along{
      findings, {12.5, 80}, {{.line = 7, .vertices = {at(0, 0), at(9, 0)}, .from = 3, .to = 12}}};
  const engine::Attributes roads{{{"line"}}, {{7, {"E18"}}}};
  const Table stations = lineStationTable(scene, along, roads);
  EXPECT_EQ(stations.columns.size(), stations.rows.at(0).values.size());
  EXPECT_THAT(readLayer(writeLayer("stations.gpkg", stations)).at(0),
              IsSupersetOf(Record{{"line", "7"}, {"chainage", "12.5"}, {"src_line", "E18"}}));
  EXPECT_THAT(readLayer(writeLayer("gaps.gpkg", lineGapTable(along, roads))).at(0),
              IsSupersetOf(Record{{"gap", "1"},
                                  {"reason", "unreachable"},
                                  {"to_m", "12"},
                                  {"src_line", "E18"},
                                  {"wkt", "LINESTRING (385000 6671000,385009 6671000)"}}));
}

TEST(LayerStyle, ATypesNameStaysText) {
  const std::string type = "') OR (1=1 \\ <\"&>\n";
  const CPLXMLTreeCloser qml(CPLParseXMLString(layerStyle({.types = {"", type}}).c_str()));
  EXPECT_STREQ(CPLGetXMLValue(qml.get(), "=qgis.renderer-v2.rules.rule.filter", ""),
               R"(coalesce("status", '') NOT IN ('existing', 'built', 'problem') )"
               R"(AND "type" IS ''') OR (1=1 \\ <"&>\n')");
}

}  // namespace
}  // namespace stationlayout::formats
