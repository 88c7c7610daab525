// The PDF for field teams: an overview, then a sheet for each station.
#pragma once

#include <QList>

#include "engine/fieldwork/plan.h"
#include "formats/staging/staged_file.h"

class QgsMapLayer;

namespace stationlayout::maps {

/// Only on the main thread, as QGIS's layouts require. The caller commits `file`. Returns warnings.
/// The maps are drawn on `base`, which may be empty. Throws `Refusal` or `Cancelled`.
engine::Words writePdf(formats::StagedFile& file, const engine::FieldPlan& plan,
                       const QList<QgsMapLayer*>& base, const Control& control);

}  // namespace stationlayout::maps
