#include <algorithm>
#include <span>

#include "engine/base/tasks.h"
#include "formats/field/formats.h"
#include "formats/field/stop_fields.h"
#include "formats/palette.h"
#include "formats/staging/gdal.h"
#include "formats/text.h"
#include "formats/xml.h"

namespace stationlayout::formats {
namespace {

using engine::FieldPlan;
using engine::Stop;
using engine::Team;

/// KML puts the channels in the order alpha, blue, green, red.
Xml colourOf(const char* colour, int alpha = 255) {
  const auto [red, green, blue] = palette::channelsOf(colour);
  return textElement("color", fmt::format("{:02x}{:02x}{:02x}{:02x}", alpha, blue, green, red));
}

Xml lineStyle(const char* colour) {
  return parentElement("LineStyle", {colourOf(colour), textElement("width", "2")});
}

std::string styleId(const Team& team) { return fmt::format("team{}", team.stops.front().team); }

Xml teamStyle(const Team& team) {
  const char* colour = palette::seriesColour(team.stops.front().team - 1);
  return {"Style",
          {{"id", styleId(team)}},
          {parentElement("IconStyle", {colourOf(colour)}), lineStyle(colour),
           // The default balloon would show the name as HTML.
           parentElement("BalloonStyle", {textElement("text", "$[description]")})}};
}

Xml fillStyle(const char* id, const char* colour) {
  return {"Style",
          {{"id", id}},
          {lineStyle(colour), parentElement("PolyStyle", {colourOf(colour, 64)})}};
}

Xml coordinates(std::span<const engine::LonLat> places) {
  Words tuples;
  for (const engine::LonLat& at : places) tuples.push_back(degrees(at.lon) + ',' + degrees(at.lat));
  return textElement("coordinates", engine::join(tuples, " "));
}

Xml named(const char* tag, const std::string& name) {
  return parentElement(tag, {textElement("name", name)});
}

Xml placemark(const std::string& name, const std::string& styleId, Xml geometry) {
  Xml mark = named("Placemark", name);
  mark.add(textElement("styleUrl", '#' + styleId));
  mark.add(std::move(geometry));
  return mark;
}

Xml stopsOf(const Team& team, const FieldPlan& plan, const Control& control) {
  Xml folder = named("Folder", team.name);
  for (const Stop& stop : team.stops) {
    engine::throwIfCancelled(control);
    // Viewers show a description as HTML, so it is escaped once more than XML needs.
    std::string description = "<b>" + escaped(stop.name) + "</b>";
    for (const std::string& line : describe(stop, plan)) description += "<br>" + escaped(line);
    if (!stop.notes.empty()) description += "<br>" + escaped(stop.notes);
    const std::string place = exactDegrees(stop.place.lon) + ',' + exactDegrees(stop.place.lat);
    Xml mark = placemark(stop.name, styleId(team),
                         parentElement("Point", {textElement("coordinates", place)}));
    Xml data{"ExtendedData"};
    for (const auto& [name, text] : fieldsOf(stop, plan))
      data.add({"Data", {{"name", name}}, {textElement("value", text)}});
    // The schema sets their order.
    mark.children.insert(mark.children.begin() + 2, std::move(data));
    mark.children.insert(mark.children.begin() + 1, textElement("description", description));
    folder.add(std::move(mark));
  }
  return folder;
}

Xml routes(const FieldPlan& plan) {
  Xml folder = named("Folder", tr("Routes"));
  for (const Team& team : plan.teams) {
    if (team.stops.size() < 2) continue;
    std::vector<engine::LonLat> places(team.stops.size());
    std::ranges::transform(team.stops, places.begin(), &Stop::place);
    folder.add(placemark(
        team.name, styleId(team),
        parentElement("LineString", {textElement("tessellate", "1"), coordinates(places)})));
  }
  return folder;
}

/// `kind` is `hazard` or `siting`.
void addPolygons(Xml& document, LayerKind kind, const FieldPlan& plan, const Control& control) {
  const bool isHazard = kind == LayerKind::hazard;
  // All rings go to degrees in one call, since setting that up takes milliseconds.
  std::vector<Point> vertices;
  std::vector<std::pair<int, std::size_t>> ringSizes;
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      Polygon zone = isHazard ? hazardZoneOf(stop, plan) : stop.siting;
      if (zone.rings.empty()) continue;
      Ring& ring = zone.rings.front();
      if (ring.front() != ring.back()) ring.push_back(ring.front());
      vertices.insert(vertices.end(), ring.begin(), ring.end());
      ringSizes.emplace_back(stop.number, ring.size());
    }
  }
  if (vertices.empty()) return;

  const std::vector<engine::LonLat> places = engine::toLonLat(plan.scene->crs, vertices);
  std::span rest(places);
  Xml folder = named("Folder", titleOf(kind));
  for (const auto& [station, size] : ringSizes) {
    engine::throwIfCancelled(control);
    const Xml ring = parentElement("LinearRing", {coordinates(rest.first(size))});
    folder.add(placemark(
        isHazard ? tr("Hazard zone of station %1", station) : tr("Siting of station %1", station),
        nameOf(kind), parentElement("Polygon", {parentElement("outerBoundaryIs", {ring})})));
    rest = rest.subspan(size);
  }
  document.add(std::move(folder));
}

void writeZipped(StagedFile& file, const std::string& kml) {
  const GdalErrors errors(file.destination());
  const MemoryFolder folder;
  void* archive = CPLCreateZip(folder.pathOf("doc.kmz").c_str(), nullptr);
  errors.check(archive != nullptr);
  const bool written =
      CPLCreateFileInZip(archive, "doc.kml", nullptr) == CE_None &&
      CPLWriteFileInZip(archive, kml.data(), static_cast<int>(kml.size())) == CE_None &&
      CPLCloseFileInZip(archive) == CE_None;
  errors.check(CPLCloseZip(archive) == CE_None && written);
  file.write(folder.contentOf("doc.kmz"));
}

}  // namespace

void writeKml(StagedFile& file, const FieldPlan& plan, const Control& control) {
  Xml document = named("Document", plan.title.empty() ? titleOf(LayerKind::stations) : plan.title);
  for (const Team& team : plan.teams) document.add(teamStyle(team));
  document.add(fillStyle("hazard", palette::kHazard));
  document.add(fillStyle("siting", palette::kSiting));
  for (const Team& team : plan.teams) document.add(stopsOf(team, plan, control));
  document.add(routes(plan));
  for (const LayerKind kind : {LayerKind::hazard, LayerKind::siting})
    addPolygons(document, kind, plan, control);
  Xml kml{"kml", {{"xmlns", "http://www.opengis.net/kml/2.2"}}};
  kml.add(std::move(document));
  if (endingOf(file.destination()) == ".kmz") return writeZipped(file, documentOf(kml));
  file.write(documentOf(kml));
}

}  // namespace stationlayout::formats
