#include "maps/page.h"

#include <fmt/format.h>
#include <qgsexpressioncontextutils.h>
#include <qgsfillsymbol.h>
#include <qgslayoutitemlabel.h>
#include <qgslayoutitemmap.h>
#include <qgslayoutitemmarker.h>
#include <qgslayoutitempage.h>
#include <qgslayoutitempicture.h>
#include <qgslayoutitemscalebar.h>
#include <qgslayoutitemshape.h>
#include <qgslayoutpagecollection.h>
#include <qgsmarkersymbol.h>
#include <qgsproject.h>
#include <qgssymbollayerutils.h>

#include <QDomDocument>
#include <qrcodegen.hpp>

#include "formats/text.h"

namespace stationlayout::maps {
namespace {

constexpr const char* kNorthArrow =
    R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40" width="40" height="40">)"
    R"(<circle cx="20" cy="20" r="19" fill="#fff" stroke="#1c2733" stroke-width=".6"/>)"
    R"(<path d="M20 15l7 19-7-4-7 4z" fill="#1c2733"/>)"
    R"(<path d="M17 13V5l6 8V5" fill="none" stroke="#1c2733" stroke-width="1.4" stroke-linejoin="bevel"/></svg>)";

QgsTextFormat formatOf(const Lettering& lettering) {
  QFont font;
  font.setBold(lettering.bold);
  QgsTextFormat format;
  format.setFont(font);
  format.setSize(lettering.points);
  format.setColor(lettering.colour);
  return format;
}

template <class Symbol>
std::unique_ptr<Symbol> load(const formats::Xml& symbol) {
  QDomDocument document;
  document.setContent(QByteArray::fromStdString(documentOf(symbol)));
  return std::unique_ptr<Symbol>(
      QgsSymbolLayerUtils::loadSymbol<Symbol>(document.documentElement(), QgsReadWriteContext()));
}

/// Returns the size of the ground that it shows.
QSizeF zoom(QgsLayoutItemMap& map, Point centre, double scale) {
  const QSizeF ground = map.rect().size() * scale / 1000;
  map.zoomToExtent(
      QgsRectangle::fromCenterAndSize({centre.x, centre.y}, ground.width(), ground.height()));
  return ground;
}

}  // namespace

void setPlainText(QgsLayoutItemLabel& label, const std::string& text) {
  QgsExpressionContextUtils::setLayoutItemVariable(&label, "plain_text",
                                                   QString::fromStdString(text));
  label.setText("[% coalesce(@plain_text, '') %]");
}

void setLettering(QgsLayoutItemLabel& label, const Lettering& lettering) {
  compat::setTextFormat(label, formatOf(lettering));
  label.setHAlign(lettering.alignment);
}

void setQrCode(QgsLayoutItemPicture& picture, const std::string& text) {
  constexpr int kQuietZone = 2;
  const auto code = qrcodegen::QrCode::encodeText(text.c_str(), qrcodegen::QrCode::Ecc::MEDIUM);
  std::string path;
  for (int y = 0; y < code.getSize(); ++y) {
    for (int x = 0; x < code.getSize(); ++x) {
      if (code.getModule(x, y))
        path += fmt::format("M{} {}h1v1h-1z", x + kQuietZone, y + kQuietZone);
    }
  }
  const std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {0}" width="{0}" height="{0}"><path d="{1}"/></svg>)",
      code.getSize() + 2 * kQuietZone, path);
  compat::setSvg(picture, "base64:" + QByteArray::fromStdString(svg).toBase64());
}

Page::Page(QgsProject& project) : layout_(&project) {
  auto page = std::make_unique<QgsLayoutItemPage>(&layout_);
  page->setPageSize(QgsLayoutSize(210, 297));
  layout_.pageCollection()->addPage(page.release());
}

template <class Item>
Item& Page::add(const QRectF& place) {
  auto* item = new Item(&layout_);
  layout_.addLayoutItem(item);
  item->attemptSetSceneRect(place);
  return *item;
}

QgsLayoutItemLabel& Page::addLabel(const QRectF& place, const Lettering& lettering,
                                   const std::string& text) {
  auto& label = add<QgsLayoutItemLabel>(place);
  setLettering(label, lettering);
  setPlainText(label, text);
  return label;
}

void Page::addBox(const QRectF& place, const qml::Colour& inside, const qml::Pen& outline) {
  add<QgsLayoutItemShape>(place).setSymbol(load<QgsFillSymbol>(qml::fill(inside, outline)).get());
}

void Page::addMarker(QPointF place, const formats::Xml& symbol) {
  auto& item = add<QgsLayoutItemMarker>({});
  item.setSymbol(load<QgsMarkerSymbol>(symbol).release());
  item.attemptMove(QgsLayoutPoint(place));
}

QgsLayoutItemPicture& Page::addPicture(const QRectF& place) {
  return add<QgsLayoutItemPicture>(place);
}

QgsLayoutItemMap& Page::addFramedMap(const QRectF& place, const QList<QgsMapLayer*>& layers) {
  auto& map = add<QgsLayoutItemMap>(place);
  map.setCrs(layout_.project()->crs());
  map.setLayers(layers);
  map.setKeepLayerSet(true);
  map.setFrameEnabled(true);
  map.setFrameStrokeColor(palette::kInk);
  map.setFrameStrokeWidth(QgsLayoutMeasurement(0.25));
  return map;
}

void Page::addMap(const QRectF& place, const QList<QgsMapLayer*>& layers) {
  map_ = &addFramedMap(place, layers);

  auto& arrow = add<QgsLayoutItemPicture>({place.right() - 16, place.top() + 3, 13, 13});
  compat::setSvg(arrow, "base64:" + QByteArray(kNorthArrow).toBase64());
  arrow.setLinkedMap(map_);
  arrow.setNorthMode(QgsLayoutItemPicture::TrueNorth);

  scaleBar_ = &add<QgsLayoutItemScaleBar>({place.left() - 1, place.bottom() + 1, 60, 8});
  scaleBar_->setLinkedMap(map_);
  scaleBar_->setUnits(compat::kMetres);
  scaleBar_->setUnitLabel(QString::fromStdString(engine::tr("m")));
  scaleBar_->setNumberOfSegments(2);
  scaleBar_->setNumberOfSegmentsLeft(0);
  scaleBar_->setHeight(1.5);
  scaleBar_->setLabelBarSpace(1);
  scaleBar_->setTextFormat(formatOf({.points = 8}));
  scaleText_ = &addLabel({place.right() - 80, place.bottom() + 2, 80, 5},
                         {.points = 8, .alignment = Qt::AlignRight});
}

void Page::showOnMap(Point centre, double scale) {
  const QSizeF ground = zoom(*map_, centre, scale);
  scaleBar_->setUnitsPerSegment(formats::roundStep(ground.width() / 6));
  scaleBar_->resizeToMinimumWidth();
  setPlainText(*scaleText_, engine::tr("1 : %1 on A4", engine::number(scale)));
}

void Page::showInset(const QRectF& place, Point centre, double scale, const std::string& caption) {
  if (!inset_) {
    inset_ = &addFramedMap({0, 0, 1, 1}, map_->layers());
    insetCaption_ = &addLabel({}, {.points = 7});
    insetCaption_->setBackgroundEnabled(true);
    insetCaption_->setFrameEnabled(true);
    insetCaption_->setFrameStrokeWidth(QgsLayoutMeasurement(0.25));
    insetCaption_->setMargin(0.6);
  }
  inset_->setVisibility(!place.isEmpty());
  insetCaption_->setVisibility(!place.isEmpty());
  if (place.isEmpty()) return;
  constexpr double kCaption = 4.4;
  inset_->attemptSetSceneRect(place.adjusted(0, kCaption, 0, 0));
  insetCaption_->attemptSetSceneRect({place.left(), place.top(), place.width(), kCaption});
  zoom(*inset_, centre, scale);
  setPlainText(*insetCaption_, caption);
}

}  // namespace stationlayout::maps
