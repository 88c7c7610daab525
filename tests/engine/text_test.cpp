#include "engine/base/text.h"

#include <gmock/gmock.h>

#include "engine/input/files/address.h"
#include "engine/input/files/text_table.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

using namespace std::string_literals;

TEST(Text, AUsersPlaceholderStaysText) {
  EXPECT_EQ(tr("%2 of “%1” is %3%", "100%2 {}", 7, 0.5), "7 of “100%2 {}” is 0.5%");
}

TEST(Text, NumbersAreGroupedAndNeverFlatter) {
  EXPECT_EQ(number(-1234567.891, 2), "-1,234,567.89");
  EXPECT_EQ(number(2.5), "3");
  EXPECT_EQ(number(-0.001, 1), "0");
  EXPECT_EQ(percent(99.9999), "99.99%");
  EXPECT_EQ(metresUp(130.01), "131 m");
}

TEST(Text, KeepsLettersOfAnyScriptAndNothingThatSteersAReader) {
  EXPECT_EQ(printable("a\x1b[2J\xff\n東"), "a[2J\uFFFD\n東");
  EXPECT_EQ(simplified("\u3000 École \u00A0\tnord\n"), "École nord");
  EXPECT_EQ(leftOf("😀école", 2), "😀é");
}

TEST(Numbers, AreWholeOrNotAtAll) {
  EXPECT_EQ(numberOf(" +1e2 "s), 100);
  for (const Value& other : Values{{}, true, ""s, "12,5"s, "12 m"s, "+-1"s, "0x10"s}) {
    EXPECT_EQ(numberOf(other), std::nullopt) << textOf(other);
  }
}

TEST(TextTables, AQuoteThatEnclosesNoCellSwallowsNoRow) {
  EXPECT_EQ(splitCells("\"a;\"\"b\"\"\" ; =\"1\"\n\"5 inch;x\n\"y\"z;", ';'),
            (std::vector<Values>{{"a;\"b\""s, "1"s}, {"\"5 inch"s, "x"s}, {"\"y\"z"s, ""s}}));
}

TEST(TextTables, SayWhenTheirEncodingIsAGuess) {
  EXPECT_THAT(decode("\xFF\xFE\xE9\0\r\0\n\0"s), testing::FieldsAre("é\n", false));
  EXPECT_THAT(decode("é\n\xE9"), testing::FieldsAre("é\né", true));
}

TEST(Addresses, LoseTheirPasswords) {
  EXPECT_EQ(withoutPassword("/vsicurl/https://me:s@cret@example.org/a.fgb"),
            "/vsicurl/https://example.org/a.fgb");
  EXPECT_EQ(withoutPassword(R"(PG:user=me password='a \' b' dbname=city)"),
            "PG:user=me dbname=city");
  for (const char* address :
       {"postgresql://me:secret@db/city", "url='https://me:secret@example.org/wfs' typename='a:b'",
        R"(PG:password="a secret" dbname=city)", "MySQL:city,user=me,password=secret",
        "MSSQL:server=db;UID=me;PWD={a;secret};", "OCI:me/secret@db", "https://a.org/?token=secret",
        "?layer=postgres:user%3Dme%20password%3Dsecret",
        "?layer=WFS:http%3A%2F%2Fme%3Asecret%40a"}) {
    EXPECT_EQ(withoutPassword(address).find("secret"), std::string::npos) << address;
  }
  for (const char* address : {"/data/token/a.gpkg|layername=x", "http://example.org:8080/a@2x.fgb"})
    EXPECT_EQ(withoutPassword(address), address);
}

}  // namespace
}  // namespace stationlayout::engine
