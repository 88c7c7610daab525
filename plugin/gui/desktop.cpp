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

#include "gui/wording.h"

namespace stationlayout::gui {
namespace {

QString title() { return QObject::tr("Station Layout"); }

void showLasting(QgisInterface& qgis, const QStringList& messages, Qgis::MessageLevel level) {
  QStringList texts;
  for (const QString& message : messages) texts << withTitles(message).toHtmlEscaped();
  const QString line = texts.join(' ');
  // The bar has one line, so a long message also gets a button that shows all of it.
  if (qgis.mainWindow()->fontMetrics().horizontalAdvance(line) < qgis.mapCanvas()->width() / 2) {
    qgis.messageBar()->pushMessage(title(), line, level, 0);
  } else {
    qgis.messageBar()->pushMessage(title(), line, "<p>" + texts.join("</p><p>") + "</p>", level, 0);
  }
}

}  // namespace

QWidget* Desktop::window() const { return qgis_.mainWindow(); }

QgsMapCanvas& Desktop::canvas() const { return *qgis_.mapCanvas(); }

QgsMapLayer* Desktop::activeLayer() const { return qgis_.activeLayer(); }

void Desktop::showError(const QString& message) const {
  clearErrors();
  showLasting(qgis_, {message}, Qgis::MessageLevel::Critical);
}

void Desktop::showWarnings(const QStringList& warnings) const {
  if (!warnings.isEmpty()) showLasting(qgis_, warnings, Qgis::MessageLevel::Warning);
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

bool Desktop::startEditing(QgsVectorLayer& layer) const {
  qgis_.setActiveLayer(&layer);
  if (!layer.isEditable()) qgis_.actionToggleEditing()->trigger();
  return layer.isEditable();
}

}  // namespace stationlayout::gui
