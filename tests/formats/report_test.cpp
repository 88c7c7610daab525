#include "formats/report.h"

#include <cpl_string.h>

#include "formats/support.h"

namespace stationlayout::formats {
namespace {

class ReportTest : public InFolder, protected SmallRun {
 protected:
  std::string page() const {
    StagedFile file(path("a.html"));
    writeReport(file, run, {});
    return contentOf(file.path());
  }
};

TEST_F(ReportTest, TellsTheFindings) {
  const std::string html = page();
  EXPECT_THAT(html, HasSubstr("<h1>1 new and 1 existing stations cover 75% of the area</h1>"));
  EXPECT_THAT(html, HasSubstr("<td>4 m from building 31, whose setback is 10 m</td>"));
  EXPECT_THAT(html, HasSubstr("60.160000° N, 24.930000° E"));
}

TEST_F(ReportTest, UsersTextStaysText) {
  const std::string text = "\"><script>%1 {} &\x07";
  findings.stations[0].name = findings.stations[0].type = scene.crs.name = text;
  run.parameters = {{text, text, text}};
  run.warnings = {text};
  const std::string html = page();
  EXPECT_THAT(html, Not(HasSubstr("<script")));
  EXPECT_THAT(html, HasSubstr("<td>&quot;&gt;&lt;script&gt;%1 {} &amp;</td>"));
}

TEST_F(ReportTest, PlotsOnlyTheSharesThatItIsGiven) {
  EXPECT_THAT(page(), Not(HasSubstr("<polyline")));
  run.shares = {{0, 0.25}, {1, 0.75}};
  EXPECT_THAT(page(), HasSubstr(R"(points="55.0,225.0 975.0,95.0")"));
  EXPECT_THAT(page(), HasSubstr("This layout: 75% with 1"));
  findings.figures.demandPercent = 50;
  EXPECT_THAT(page(), HasSubstr("Share of the demand"));
  EXPECT_THAT(page(), HasSubstr("This layout: 50% with 1"));
}

TEST_F(ReportTest, ManyBuildingsBecomeOnePictureTheRightWayUp) {
  scene.site.footprints.assign(60000, {.outline = rectangle(0, 0, 0.1, 0.1)});
  // These two overlap, which must not cancel them out.
  scene.site.footprints.resize(60002, {.outline = rectangle(0, 100, 200, 200)});
  const std::string html = page();
  const std::size_t begin = html.find("base64,") + 7;
  std::string png = html.substr(begin, html.find('"', begin) - begin);
  png.resize(CPLBase64DecodeInPlace(reinterpret_cast<GByte*>(png.data())));
  const GDALDatasetUniquePtr picture(GDALDataset::Open(put("a.png", png).c_str()));
  ASSERT_TRUE(picture);
  GDALRasterBand& band = *picture->GetRasterBand(1);
  const auto opacityAt = [&](int quartersRight, int quartersDown) {
    GByte shade = 0;
    EXPECT_EQ(GDALRasterIO(&band, GF_Read, band.GetXSize() * quartersRight / 4,
                           band.GetYSize() * quartersDown / 4, 1, 1, &shade, 1, 1, GDT_Byte, 0, 0),
              CE_None);
    return band.GetColorTable()->GetColorEntry(shade)->c4;
  };
  EXPECT_THAT((std::vector{opacityAt(1, 1), opacityAt(3, 1), opacityAt(1, 3)}),
              ElementsAre(255, 0, 0));
}

TEST_F(ReportTest, AStationFarAwayDoesNotShrinkTheMap) {
  const auto areaOutline = [&] {
    const std::string html = page();
    const std::size_t begin = html.find(R"(<path class="area")");
    return html.substr(begin, html.find('>', begin) - begin);
  };
  const std::string before = areaOutline();
  findings.stations[1].position = {1e12, -1e12};
  EXPECT_EQ(areaOutline(), before);
}

}  // namespace
}  // namespace stationlayout::formats
