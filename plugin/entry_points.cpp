// What the loader, __init__.py, calls.
#include <qgsconfig.h>

#include <QObject>

#include "gui/plugin_gui.h"
#include "processing/provider.h"

extern "C" {

Q_DECL_EXPORT int stationlayout_qgis_version() { return _QGIS_VERSION_INT; }

Q_DECL_EXPORT void stationlayout_register_provider() {
  stationlayout::processing::registerProvider();
}

Q_DECL_EXPORT void stationlayout_start_gui(QObject* iface) { stationlayout::gui::load(iface); }

Q_DECL_EXPORT void stationlayout_stop_gui() { stationlayout::gui::unload(); }
}
