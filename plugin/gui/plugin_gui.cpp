#include "gui/plugin_gui.h"

#include <qgisinterface.h>

#include <QAction>
#include <QCoreApplication>
#include <QToolBar>
#include <memory>

#include "gui/desktop.h"
#include "gui/dock.h"
#include "gui/widgets.h"

/// A static library's resources must be asked for, and from outside any namespace.
static void loadIcons() { Q_INIT_RESOURCE(stationlayout_icons); }

namespace stationlayout::gui {
namespace {

class PluginGui {
  Q_DECLARE_TR_FUNCTIONS(stationlayout::gui::PluginGui)

 public:
  explicit PluginGui(QgisInterface& qgis)
      : qgis_(qgis),
        desktop_(qgis),
        dock_(desktop_),
        toolBar_(qgis.addToolBar(tr("Station Layout"))) {
    toolBar_->setObjectName("StationLayoutToolBar");
    addAction("plan", tr("Plan stations"), &Dock::openToPlan);
    addAction("check", tr("Check layout"), &Dock::openToCheck);
    addAction("export", tr("Export for field teams"), &Dock::openExport);
    addAction("replan", tr("Replan after a survey"), &Dock::openReplan);
    qgis.addDockWidget(Qt::RightDockWidgetArea, &dock_);
    dock_.hide();
  }

  ~PluginGui() {
    for (QAction* action : toolBar_->actions()) qgis_.removePluginVectorMenu(menu_, action);
    qgis_.removeDockWidget(&dock_);
  }

 private:
  void addAction(const QString& name, const QString& title, void (Dock::*open)()) {
    QAction* action = toolBar_->addAction(iconNamed(name), title, &dock_, open);
    action->setObjectName("stationlayout_" + name);
    qgis_.addPluginToVectorMenu(menu_, action);
  }

  QgisInterface& qgis_;
  Desktop desktop_;
  Dock dock_;
  std::unique_ptr<QToolBar> toolBar_;
  QString menu_ = tr("&Station Layout");
};

/// Never destroyed at exit, when QGIS is gone: only `unload` ends it.
PluginGui* loaded = nullptr;

}  // namespace

void load(QObject* iface) {
  auto* qgis = qobject_cast<QgisInterface*>(iface);
  if (!qgis || loaded) return;
  loadIcons();
  loaded = new PluginGui(*qgis);
}

void unload() { delete std::exchange(loaded, nullptr); }

}  // namespace stationlayout::gui
