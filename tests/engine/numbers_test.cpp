#include "engine/input/numbers.h"

#include <gmock/gmock.h>

namespace stationlayout::engine {
namespace {

/// The first of a column's cells.
NumberReader::Reading firstOf(std::initializer_list<std::string> column,
                              std::optional<char> tableMark = {}) {
  NumberReader reader(tableMark);
  for (const std::string& cell : column) reader.note(cell);
  return reader.read(*column.begin());
}

TEST(Numbers, AreReadAsPeopleWriteThem) {
  for (const char* text : {"1200.5", "1200,5", "1 200,5", "1,200.5", "1.200,5", "1’200.5",
                           "€1200.50", "1200.5 m", "1.2005e3", "'1200.5", "１２００．５"}) {
    EXPECT_EQ(firstOf({text}).number, 1200.5) << text;
  }
  for (const char* text : {"far", "50 ft", "1,2,3", "12-5", "-", ".", "nan", "1.20.0"})
    EXPECT_THAT(firstOf({text}).fault, testing::HasSubstr("is not a number")) << text;
}

TEST(Numbers, TheirNeighboursSettleWhatCouldBeThousands) {
  EXPECT_EQ(firstOf({"1.200E+03"}).number, 1200);
  EXPECT_EQ(firstOf({"1.200", "0.5"}).number, 1.2);
  EXPECT_EQ(firstOf({"1.200", "0,5"}).number, 1200);
  EXPECT_EQ(firstOf({"1.200", "1.000.000"}).number, 1200);
  EXPECT_EQ(firstOf({"1.200", "300"}, ',').number, 1200);
  EXPECT_EQ(firstOf({"200.000", "150.000"}, '.').number, 200);
  for (const auto& doubtful : {firstOf({"1.200", "300"}), firstOf({"1.200", "300"}, '.'),
                               firstOf({"1.200", "0.5", "0,5"})}) {
    EXPECT_THAT(doubtful.fault, testing::HasSubstr("could be 1.2 or 1200"));
  }
}

TEST(Angles, TakeMinutesSecondsAndHemispheres) {
  for (const std::string text : {"-9.51", "-9,51", "9.51°W", "W 9,51", "9°30'36\"W", "9° 30′ 36″ W",
                                 "9º30’36,0’’w", "-9 30 36", "-9:30:36", "S9°30.6'", "−9°30.6"}) {
    EXPECT_NEAR(angleOf(text).value_or(Angle()).degrees, -9.51, 1e-12) << text;
  }
  EXPECT_NEAR(angleOf("-0°30'").value_or(Angle()).degrees, -0.5, 1e-12);
  for (const std::string text :
       {"9°60'", "9.5°30'", "N9°30'E", "-9°30'N", "9°30'O", "565060,4", ""})
    EXPECT_FALSE(angleOf(text)) << text;
}

}  // namespace
}  // namespace stationlayout::engine
