// An A4 page of QGIS's layout engine. Positions are millimetres from its top left corner.
#pragma once

#include <qgslayout.h>

#include <QColor>
#include <QList>
#include <QRectF>
#include <string>

#include "formats/palette.h"
#include "formats/qml.h"
#include "maps/qgis_compat.h"
#include "stationlayout/geometry.h"

class QgsLayoutItemLabel;
class QgsLayoutItemMap;
class QgsLayoutItemPicture;
class QgsLayoutItemScaleBar;
class QgsMapLayer;
class QgsProject;

namespace stationlayout::maps {

namespace palette = formats::palette;
namespace qml = formats::qml;

struct Lettering {
  double points = 10;
  bool bold = false;
  QColor colour = palette::kInk;
  Qt::AlignmentFlag alignment = Qt::AlignLeft;
};

/// Shows `text` as it is. A label's own text would be searched for expressions and dates.
void setPlainText(QgsLayoutItemLabel& label, const std::string& text);
void setLettering(QgsLayoutItemLabel& label, const Lettering& lettering);

void setQrCode(QgsLayoutItemPicture& picture, const std::string& text);

class Page {
 public:
  explicit Page(QgsProject& project);

  QgsLayout& layout() { return layout_; }

  QgsLayoutItemLabel& addLabel(const QRectF& place, const Lettering& lettering,
                               const std::string& text = {});
  void addBox(const QRectF& place, const qml::Colour& inside,
              const qml::Pen& outline = qml::kNoOutline);
  void addMarker(QPointF place, const formats::Xml& symbol);

  QgsLayoutItemPicture& addPicture(const QRectF& place);

  /// The page's one map, with a north arrow in it and a scale bar below. `layers` go from the top.
  void addMap(const QRectF& place, const QList<QgsMapLayer*>& layers);
  /// At the scale 1 : `scale`.
  void showOnMap(Point centre, double scale);

  /// A small map on top of that, with its caption. An empty `place` hides it.
  void showInset(const QRectF& place, Point centre, double scale, const std::string& caption);

 private:
  template <class Item>
  Item& add(const QRectF& place);

  QgsLayoutItemMap& addFramedMap(const QRectF& place, const QList<QgsMapLayer*>& layers);

  QgsLayout layout_;
  QgsLayoutItemMap* map_ = nullptr;
  QgsLayoutItemMap* inset_ = nullptr;
  QgsLayoutItemLabel* insetCaption_ = nullptr;
  QgsLayoutItemScaleBar* scaleBar_ = nullptr;
  QgsLayoutItemLabel* scaleText_ = nullptr;
};

}  // namespace stationlayout::maps
