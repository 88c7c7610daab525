#include "engine/input/files/crs_names.h"

#include <ogr_spatialref.h>

#include <array>
#include <map>
#include <memory>

#include "engine/base/text.h"
#include "engine/base/unicode.h"
#include "engine/input/files/address.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

/// "urn:adv:crs:ETRS89_UTM32*DE_DHHN2016_NH" is EPSG:25832, with heights. 0 for any other name.
int codeOfGermanName(const std::string& name, double easting) {
  static const Pattern form(R"((?i)^(?:urn:adv:crs:|adv:)?([\w-]+))");
  static const std::map<std::string, int> codes = {
      {"etrs89_utm31", 25831}, {"etrs89_utm32", 25832}, {"etrs89_utm33", 25833},
      {"de_dhdn_3gk2", 31466}, {"de_dhdn_3gk3", 31467}, {"de_dhdn_3gk4", 31468},
      {"de_dhdn_3gk5", 31469}, {"de_42-83_3gk3", 2397}, {"de_42-83_3gk4", 2398},
      {"de_42-83_3gk5", 2399}, {"de_pd-83_3gk3", 3396}, {"de_pd-83_3gk4", 3397},
      {"de_rd-83_3gk4", 3398}, {"de_rd-83_3gk5", 3399}, {"de_dhdn_soldner_be", 3068}};
  static const std::map<int, int> withZoneInEasting = {{25831, 5649}, {25832, 4647}, {25833, 5650}};
  const Words found = form.find(name);
  const std::string key = found.empty() ? "" : lowerCase(found[1]);
  for (const auto& [known, code] : codes) {
    // A state's name may follow: "DE_DHDN_3GK3_NW177".
    if (!key.starts_with(known)) continue;
    return easting > 3e7 && withZoneInEasting.contains(code) ? withZoneInEasting.at(code) : code;
  }
  return 0;
}

}  // namespace

std::string wktOf(const OGRSpatialReference* crs) {
  if (!crs || !crs->GetName() || std::string_view(crs->GetName()).starts_with("Undefined "))
    return {};
  char* text = nullptr;
  constexpr std::array<const char*, 2> kOptions = {"FORMAT=WKT2_2018", nullptr};
  crs->exportToWkt(&text, kOptions.data());
  const std::unique_ptr<char, void (*)(void*)> owner(text, VSIFree);
  return text ? text : "";
}

std::string wktOfName(const std::string& name, double firstCoordinate) {
  static const Pattern prefix("(?i)^(WKT|PROJ4?):");
  // The first code of a compound CRS is the horizontal one.
  static const Pattern coded(
      R"((?i)^(?:(?:urn:|https?:).*?epsg(?::[\d.]*:|:|/\d+/|\.xml#))?(\d{4,5})\b(?!.*\[))");
  std::string definition = prefix.replaced(trimmed(name), "");
  if (const int code = codeOfGermanName(definition, firstCoordinate); code != 0) {
    definition = "EPSG:" + std::to_string(code);
  } else if (const Words found = coded.find(definition); !found.empty()) {
    definition = "EPSG:" + found[1];
  }
  OGRSpatialReference crs;
  const OGRErr error = crs.SetFromUserInput(
      definition.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get());
  return error == OGRERR_NONE ? wktOf(&crs) : "";
}

std::string crsNamedIn(const std::string& path) {
  static const Pattern name(R"re(srsName\s*=\s*["']([^"']*))re");
  static const Pattern coordinate(R"(<[\w:]*(?:pos|posList|coordinates)\b[^>]*>\s*([\d.]+))");
  const std::string start = startOf(path, 1 << 20);
  const Words named = name.find(start);
  const Words first = coordinate.find(start);
  if (named.empty()) return {};
  return wktOfName(named[1], first.empty() ? 0 : numberOf(first[1]).value_or(0));
}

}  // namespace stationlayout::engine
