#include "maps/styles.h"

#include <qgsvectorlayer.h>

#include <QDomDocument>
#include <stdexcept>

#include "engine/input/numbers.h"
#include "formats/styles.h"
#include "maps/features.h"

namespace stationlayout::maps {

void loadStyle(QgsVectorLayer& layer, const std::string& qml) {
  QDomDocument document;
  QString error;
  if (!document.setContent(QByteArray::fromStdString(qml)) ||
      !layer.importNamedStyle(document, error)) {
    throw std::logic_error("QGIS cannot load a style. " + error.toStdString());
  }
}

void applyStyle(QgsVectorLayer& layer, formats::LayerKind kind) {
  formats::StyleSubject subject{.kind = kind, .crsCode = layer.crs().authid().toStdString()};
  if (layer.geometryType() == compat::kLineGeometry) {
    subject.geometry = formats::Table::Geometry::line;
  }
  if (const int field = layer.fields().lookupField("type"); field >= 0) {
    // One more than have a symbol, since one of the values may be NULL.
    for (const QVariant& type : layer.uniqueValues(field, Limits::stationTypes + 1)) {
      subject.types.insert(engine::textOf(valueOf(type)));
    }
  }
  const int load = layer.fields().lookupField("load");
  if (load >= 0 && layer.fields().lookupField("capacity") >= 0)
    subject.greatestLoad = engine::numberOf(valueOf(layer.maximumValue(load)));
  loadStyle(layer, layerStyle(subject));
  layer.triggerRepaint();
}

}  // namespace stationlayout::maps
