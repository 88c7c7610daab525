// What goes wrong in a PDF without a word from Qt.
#pragma once

#include <QString>
#include <QStringList>

#include "engine/fieldwork/plan.h"

namespace stationlayout::exports {

/// False if a write failed. A whole PDF ends with the true offset of its index.
bool isWholePdf(const QString& path);

/// A warning if a name has letters that no installed font can draw.
QStringList fontWarnings(const FieldPlan& plan);

}  // namespace stationlayout::exports
