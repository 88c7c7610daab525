#include <algorithm>
#include <set>

#include "engine/base/tasks.h"
#include "engine/base/unicode.h"
#include "engine/input/files/placemarks.h"
#include "formats/field/formats.h"
#include "formats/field/stop_fields.h"
#include "formats/text.h"
#include "formats/version.h"
#include "formats/xml.h"

namespace stationlayout::formats {
namespace {

Xml point(const char* tag, const engine::Stop& stop) {
  // The schema allows -180 but not 180.
  const double lon = exactDegrees(stop.place.lon) == degrees(180) ? -180 : stop.place.lon;
  return {tag,
          {{"lat", exactDegrees(stop.place.lat)}, {"lon", exactDegrees(lon)}},
          {textElement("name", stop.name)}};
}

Xml extensionsOf(const engine::Stop& stop, const engine::FieldPlan& plan) {
  static const engine::Pattern unfitInTag(
      R"([^A-Za-z0-9_\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{FF}])");
  Xml extensions{"extensions"};
  std::set<std::string> tags;
  for (auto [name, text] : fieldsOf(stop, plan)) {
    // The notes are the waypoint's comment. GDAL drops the line breaks of an extension.
    if (name == "notes") continue;
    std::ranges::replace(text, '\n', ' ');
    std::string tag = unfitInTag.replaced(name, "_");
    while (tag.empty() || (tag[0] >= '0' && tag[0] <= '9') || !tags.insert(tag).second)
      tag.insert(0, "_");
    extensions.add(textElement(fmt::format("{}:{}", engine::kGpxPrefix, tag), text));
  }
  return extensions;
}

}  // namespace

void writeGpx(StagedFile& file, const engine::FieldPlan& plan, const Control& control) {
  Xml gpx{"gpx",
          {{"xmlns", "http://www.topografix.com/GPX/1/1"},
           {fmt::format("xmlns:{}", engine::kGpxPrefix), "urn:stationlayout:gpx:1"},
           {"version", "1.1"},
           {"creator", fmt::format("Station Layout {}", pluginVersion())}}};
  for (const engine::Team& team : plan.teams) {
    for (const engine::Stop& stop : team.stops) {
      engine::throwIfCancelled(control);
      Xml waypoint = point("wpt", stop);
      if (!stop.notes.empty()) waypoint.add(textElement("cmt", stop.notes));
      waypoint.add(textElement("desc", engine::join(describe(stop, plan), "\n")));
      waypoint.add(textElement("type", team.name));
      waypoint.add(extensionsOf(stop, plan));
      gpx.add(std::move(waypoint));
    }
  }
  for (const engine::Team& team : plan.teams) {
    Xml route{"rte"};
    route.add(textElement("name", team.name));
    route.add(textElement("number", std::to_string(team.stops.front().team)));
    for (const engine::Stop& stop : team.stops) route.add(point("rtept", stop));
    gpx.add(std::move(route));
  }
  file.write(documentOf(gpx));
}

}  // namespace stationlayout::formats
