#include <QXmlStreamWriter>

#include "formats/error.h"
#include "formats/field/formats.h"
#include "formats/text.h"
#include "formats/version.h"

namespace stationlayout::formats {
namespace {

void startPoint(QXmlStreamWriter& xml, const char* tag, const Stop& stop) {
  xml.writeStartElement(tag);
  xml.writeAttribute("lat", degrees(stop.place.lat));
  // The schema allows -180 but not 180.
  xml.writeAttribute(
      "lon", degrees(stop.place.lon) == degrees(180) ? degrees(-180) : degrees(stop.place.lon));
  xml.writeTextElement("name", stop.name);
}

}  // namespace

void writeGpx(StagedFile& file, const FieldPlan& plan, const Control& control) {
  QByteArray content;
  QXmlStreamWriter xml(&content);
  xml.setAutoFormatting(true);
  xml.setAutoFormattingIndent(1);
  xml.writeStartDocument();
  xml.writeStartElement("gpx");
  xml.writeDefaultNamespace("http://www.topografix.com/GPX/1/1");
  xml.writeAttribute("version", "1.1");
  xml.writeAttribute("creator", QStringLiteral("Station Layout %1").arg(pluginVersion()));
  for (const Team& team : plan.teams) {
    for (const Stop& stop : team.stops) {
      throwIfCancelled(control);
      startPoint(xml, "wpt", stop);
      if (!stop.notes.isEmpty()) xml.writeTextElement("cmt", stop.notes);
      xml.writeTextElement("desc", describe(stop, plan).join('\n'));
      xml.writeTextElement("type", team.name);
      xml.writeEndElement();
    }
  }
  for (const Team& team : plan.teams) {
    xml.writeStartElement("rte");
    xml.writeTextElement("name", team.name);
    xml.writeTextElement("number", QString::number(team.stops.front().team));
    for (const Stop& stop : team.stops) {
      startPoint(xml, "rtept", stop);
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }
  xml.writeEndDocument();
  file.write(content);
}

}  // namespace stationlayout::formats
