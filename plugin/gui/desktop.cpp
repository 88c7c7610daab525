#include "gui/desktop.h"

#include <qgisinterface.h>
#include <qgsmapcanvas.h>
#include <qgsmessagebar.h>
#include <qgsmessagebaritem.h>
#include <qgsreferencedgeometry.h>
#include <qgsvectorlayer.h>

#include <QAction>
#include <QDesktopServices>
#include <QPushButton>
#include <algorithm>

#include "gui/request.h"

namespace stationlayout::gui {
namespace {

QString title() { return QObject::tr("Station Layout"); }

}  // namespace

QWidget* Desktop::window() const { return qgis_.mainWindow(); }

QgsMapCanvas& Desktop::canvas() const { return *qgis_.mapCanvas(); }

QgsMapLayer* Desktop::activeLayer() const { return qgis_.activeLayer(); }

void Desktop::showError(const QString& message) const {
  clearErrors();
  const QString text = withTitles(message);
  const QString html = text.toHtmlEscaped();
  // The bar has one line, so a long message also gets a button that shows all of it.
  if (window()->fontMetrics().horizontalAdvance(text) < canvas().width() / 2) {
    qgis_.messageBar()->pushMessage(title(), html, Qgis::MessageLevel::Critical, 0);
  } else {
    qgis_.messageBar()->pushMessage(title(), html, "<p>" + html + "</p>",
                                    Qgis::MessageLevel::Critical, 0);
  }
}

void Desktop::clearErrors() const {
  for (QgsMessageBarItem* item : qgis_.messageBar()->items()) {
    if (item->title() == title() && item->level() == Qgis::MessageLevel::Critical) {
      qgis_.messageBar()->popWidget(item);
    }
  }
}

void Desktop::showNote(const QString& message) const {
  qgis_.messageBar()->pushInfo(title(), message.toHtmlEscaped());
}

void Desktop::showWritten(const QString& message, const QString& folder) const {
  auto* open = new QPushButton(QObject::tr("Open folder"));
  QObject::connect(open, &QPushButton::clicked,
                   [folder] { QDesktopServices::openUrl(QUrl::fromLocalFile(folder)); });
  qgis_.messageBar()->pushItem(
      new QgsMessageBarItem(title(), message.toHtmlEscaped(), open, Qgis::MessageLevel::Success));
}

void Desktop::bringIntoView(QgsVectorLayer& layer) const {
  qgis_.setActiveLayer(&layer);
  if (layer.featureCount() <= 0) return;
  QgsRectangle extent = canvas().mapSettings().layerExtentToOutputExtent(&layer, layer.extent());
  if (!canvas().extent().intersects(extent)) canvas().zoomToFeatureExtent(extent);
}

void Desktop::zoomTo(const QgsReferencedGeometry& place) const {
  // Enough to show the buildings and stations around the smallest gap.
  constexpr double kLeastMargin = 60;
  QgsRectangle box = place.boundingBox();
  box.grow(std::max(kLeastMargin, std::max(box.width(), box.height()) / 4));
  try {
    canvas().setReferencedExtent({box, place.crs()});
  } catch (const QgsCsException&) {
    return;  // The map's CRS does not reach that far.
  }
  canvas().refresh();
  canvas().flashGeometries({place}, place.crs());
}

void Desktop::startEditing(QgsVectorLayer& layer) const {
  qgis_.setActiveLayer(&layer);
  if (!layer.isEditable()) qgis_.actionToggleEditing()->trigger();
  if (layer.isEditable()) qgis_.actionVertexToolActiveLayer()->trigger();
}

}  // namespace stationlayout::gui
