#include "engine/base/tasks.h"
#include "formats/field/formats.h"
#include "formats/text.h"
#include "formats/version.h"
#include "formats/xml.h"

namespace stationlayout::formats {
namespace {

Xml point(const char* tag, const engine::Stop& stop) {
  // The schema allows -180 but not 180.
  const double lon = degrees(stop.place.lon) == degrees(180) ? -180 : stop.place.lon;
  return {tag,
          {{"lat", degrees(stop.place.lat)}, {"lon", degrees(lon)}},
          {textElement("name", stop.name)}};
}

}  // namespace

void writeGpx(StagedFile& file, const engine::FieldPlan& plan, const Control& control) {
  Xml gpx{"gpx",
          {{"xmlns", "http://www.topografix.com/GPX/1/1"},
           {"version", "1.1"},
           {"creator", fmt::format("Station Layout {}", pluginVersion())}}};
  for (const engine::Team& team : plan.teams) {
    for (const engine::Stop& stop : team.stops) {
      engine::throwIfCancelled(control);
      Xml waypoint = point("wpt", stop);
      if (!stop.notes.empty()) waypoint.add(textElement("cmt", stop.notes));
      waypoint.add(textElement("desc", engine::join(describe(stop, plan), "\n")));
      waypoint.add(textElement("type", team.name));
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
