// REPORT: one HTML page that needs no network and runs no script.
#pragma once

#include "export/run.h"
#include "export/staged_file.h"
#include "stationlayout/control.h"

namespace stationlayout::exports {

/// The caller commits `file`. Safe on any thread. Throws `WriteError` or `Cancelled`.
void writeReport(StagedFile& file, const Run& run, const Control& control = {});

}  // namespace stationlayout::exports
