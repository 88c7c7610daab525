// The engine's messages name parameters and feature ids, as a script needs. The desktop shows what
// its user sees.
#pragma once

#include <QString>

#include "gui/request.h"

namespace stationlayout::gui {

/// Puts the titles that the user sees in place of the names of parameters, such as MAX_STATIONS.
QString withTitles(const QString& message);

/// Puts a feature's name, where it has one, before its id. `inputs` are those of the run.
QString withNames(const QString& message, const Request& inputs);
QStringList withNames(const QStringList& messages, const Request& inputs);

}  // namespace stationlayout::gui
