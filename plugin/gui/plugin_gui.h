// The plugin's part in the QGIS desktop: a toolbar, a menu and a dock.
#pragma once

class QObject;

namespace stationlayout::gui {

/// `iface` is the `QgisInterface`. The Processing provider must be registered already.
void load(QObject* iface);
/// Cancels what is running, and waits for it. Does nothing if not loaded.
void unload();

}  // namespace stationlayout::gui
