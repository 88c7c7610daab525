#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <QColor>
#include <QObject>
#include <QScopeGuard>
#include <QUuid>
#include <QXmlStreamWriter>
#include <algorithm>
#include <span>

#include "formats/error.h"
#include "formats/field/formats.h"
#include "formats/gdal_errors.h"
#include "formats/palette.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

/// An element that ends with its scope.
class Element {
 public:
  Element(QXmlStreamWriter& xml, const char* tag) : xml_(xml) { xml.writeStartElement(tag); }
  ~Element() { xml_.writeEndElement(); }
  Element(const Element&) = delete;
  Element& operator=(const Element&) = delete;

 private:
  QXmlStreamWriter& xml_;
};

/// KML puts the channels in the order alpha, blue, green, red.
QString kmlColour(const QColor& colour, int alpha = 255) {
  return QString::asprintf("%02x%02x%02x%02x", alpha, colour.blue(), colour.green(), colour.red());
}

QString styleOf(const Team& team) { return QStringLiteral("team%1").arg(team.stops.front().team); }

void writeLineStyle(QXmlStreamWriter& xml, const QColor& colour) {
  const Element line(xml, "LineStyle");
  xml.writeTextElement("color", kmlColour(colour));
  xml.writeTextElement("width", "2");
}

void writeStyles(QXmlStreamWriter& xml, const FieldPlan& plan) {
  for (std::size_t i = 0; i < plan.teams.size(); ++i) {
    const QColor colour = palette::kSeries[i % palette::kSeries.size()];
    const Element style(xml, "Style");
    xml.writeAttribute("id", styleOf(plan.teams[i]));
    {
      const Element icon(xml, "IconStyle");
      xml.writeTextElement("color", kmlColour(colour));
    }
    writeLineStyle(xml, colour);
    // The default balloon would show the name as HTML.
    const Element balloon(xml, "BalloonStyle");
    xml.writeTextElement("text", "$[description]");
  }
  const Element style(xml, "Style");
  xml.writeAttribute("id", "hazard");
  writeLineStyle(xml, palette::kHazard);
  const Element polygon(xml, "PolyStyle");
  xml.writeTextElement("color", kmlColour(palette::kHazard, 64));
}

void writeCoordinates(QXmlStreamWriter& xml, std::span<const engine::LonLat> places) {
  QStringList tuples;
  for (const engine::LonLat& place : places)
    tuples.append(degrees(place.lon) + ',' + degrees(place.lat));
  xml.writeTextElement("coordinates", tuples.join(' '));
}

void writeStop(QXmlStreamWriter& xml, const Stop& stop, const FieldPlan& plan) {
  // Viewers show a description as HTML, so it is escaped once more than XML needs.
  QString description = "<b>" + escaped(stop.name) + "</b>";
  for (const QString& line : describe(stop, plan)) description += "<br>" + escaped(line);
  if (!stop.notes.isEmpty()) description += "<br>" + escaped(stop.notes);
  const Element placemark(xml, "Placemark");
  xml.writeTextElement("name", stop.name);
  xml.writeTextElement("description", description);
  xml.writeTextElement("styleUrl", '#' + styleOf(plan.teams[stop.team - 1]));
  const Element point(xml, "Point");
  writeCoordinates(xml, {&stop.place, 1});
}

void writeRoutes(QXmlStreamWriter& xml, const FieldPlan& plan) {
  const Element folder(xml, "Folder");
  xml.writeTextElement("name", QObject::tr("Routes"));
  for (const Team& team : plan.teams) {
    if (team.stops.size() < 2) continue;
    std::vector<engine::LonLat> places(team.stops.size());
    std::ranges::transform(team.stops, places.begin(), &Stop::place);
    const Element placemark(xml, "Placemark");
    xml.writeTextElement("name", team.name);
    xml.writeTextElement("styleUrl", '#' + styleOf(team));
    const Element line(xml, "LineString");
    xml.writeTextElement("tessellate", "1");
    writeCoordinates(xml, places);
  }
}

void writeHazardZones(QXmlStreamWriter& xml, const FieldPlan& plan, const Control& control) {
  std::vector<Point> vertices;
  std::vector<std::pair<const Stop*, std::size_t>> ringSizes;
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      Polygon zone = hazardZoneOf(stop, plan);
      if (zone.rings.empty()) continue;
      Ring& ring = zone.rings.front();
      if (ring.front() != ring.back()) ring.push_back(ring.front());
      vertices.insert(vertices.end(), ring.begin(), ring.end());
      ringSizes.emplace_back(&stop, ring.size());
    }
  }
  if (vertices.empty()) return;

  const std::vector<engine::LonLat> places = engine::toLonLat(plan.scene->crs, vertices);
  std::span rest(places);
  const Element folder(xml, "Folder");
  xml.writeTextElement("name", titleOf(LayerKind::hazard));
  for (const auto& [stop, size] : ringSizes) {
    throwIfCancelled(control);
    const Element placemark(xml, "Placemark");
    xml.writeTextElement("name", QObject::tr("Hazard zone of station %1").arg(stop->number));
    xml.writeTextElement("styleUrl", "#hazard");
    const Element polygon(xml, "Polygon");
    const Element boundary(xml, "outerBoundaryIs");
    const Element ring(xml, "LinearRing");
    writeCoordinates(xml, rest.first(size));
    rest = rest.subspan(size);
  }
}

/// Zips in memory: GDAL does not report every failure to write an archive to a disk.
QByteArray zipped(const QByteArray& kml, const QString& destination) {
  const GdalErrors errors(destination);
  const QByteArray path = "/vsimem/" + QUuid::createUuid().toByteArray(QUuid::Id128) + ".kmz";
  const auto removal = qScopeGuard([&] { VSIUnlink(path); });
  void* archive = CPLCreateZip(path, nullptr);
  errors.check(archive != nullptr);
  const bool written = CPLCreateFileInZip(archive, "doc.kml", nullptr) == CE_None &&
                       CPLWriteFileInZip(archive, kml.data(), kml.size()) == CE_None &&
                       CPLCloseFileInZip(archive) == CE_None;
  errors.check(CPLCloseZip(archive) == CE_None && written);
  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer(path, &size, FALSE);
  return {reinterpret_cast<const char*>(bytes), static_cast<int>(size)};
}

}  // namespace

void writeKml(StagedFile& file, const FieldPlan& plan, const Control& control) {
  QByteArray content;
  QXmlStreamWriter xml(&content);
  xml.setAutoFormatting(true);
  xml.setAutoFormattingIndent(1);
  xml.writeStartDocument();
  xml.writeStartElement("kml");
  xml.writeDefaultNamespace("http://www.opengis.net/kml/2.2");
  xml.writeStartElement("Document");
  xml.writeTextElement("name", titleOf(LayerKind::stations));
  writeStyles(xml, plan);
  for (const Team& team : plan.teams) {
    const Element folder(xml, "Folder");
    xml.writeTextElement("name", team.name);
    for (const Stop& stop : team.stops) {
      throwIfCancelled(control);
      writeStop(xml, stop, plan);
    }
  }
  writeRoutes(xml, plan);
  writeHazardZones(xml, plan, control);
  xml.writeEndDocument();
  const bool isKmz = file.destination().endsWith(".kmz", Qt::CaseInsensitive);
  file.write(isKmz ? zipped(content, file.destination()) : content);
}

}  // namespace stationlayout::formats
