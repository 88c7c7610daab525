// What the loader, __init__.py, calls.
#include <qgsconfig.h>

#include <QObject>

#include "processing/provider.h"

#ifdef STATIONLAYOUT_HAS_GUI
#include "gui/plugin_gui.h"
#endif

extern "C" {

Q_DECL_EXPORT int stationlayout_qgis_version() { return _QGIS_VERSION_INT; }

Q_DECL_EXPORT void stationlayout_register_provider() {
  stationlayout::processing::registerProvider();
}

Q_DECL_EXPORT void stationlayout_start_gui([[maybe_unused]] QObject* iface) {
#ifdef STATIONLAYOUT_HAS_GUI
  stationlayout::gui::load(iface);
#endif
}

Q_DECL_EXPORT void stationlayout_stop_gui() {
#ifdef STATIONLAYOUT_HAS_GUI
  stationlayout::gui::unload();
#endif
}
}
