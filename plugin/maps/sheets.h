// The PDF for field teams: an overview, then a sheet for each station.
#pragma once

#include "engine/fieldwork/plan.h"
#include "formats/staging/staged_file.h"

namespace stationlayout::maps {

/// Only on the main thread, as QGIS's layouts require. The caller commits `file`. Returns warnings.
/// Throws `Refusal` or `Cancelled`.
engine::Words writePdf(formats::StagedFile& file, const engine::FieldPlan& plan,
                       const Control& control);

}  // namespace stationlayout::maps
