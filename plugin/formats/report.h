// REPORT: one HTML page that needs no network and runs no script.
#pragma once

#include "formats/run.h"
#include "formats/staging/staged_file.h"

namespace stationlayout::formats {

/// The caller commits `file`. Throws `Refusal` or `Cancelled`.
void writeReport(StagedFile& file, const Run& run, const Control& control);

}  // namespace stationlayout::formats
