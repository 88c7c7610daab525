// The files that field teams carry. See docs/field-teams.md.
//
// The caller commits each file. Every writer throws `Refusal` or `Cancelled`.
#pragma once

#include "engine/fieldwork/plan.h"
#include "formats/staging/staged_file.h"
#include "formats/staging/staged_package.h"

namespace stationlayout::formats {

void writeGpx(StagedFile& file, const engine::FieldPlan& plan, const Control& control);

/// Zipped if the destination ends in `.kmz`.
void writeKml(StagedFile& file, const engine::FieldPlan& plan, const Control& control);

/// With a `decimalComma`, semicolons part the cells.
void writeCsv(StagedFile& file, const engine::FieldPlan& plan, bool decimalComma,
              const Control& control);

PackageFormat fieldPackageFormat();
void writeFieldPackage(StagedPackage& package, const engine::FieldPlan& plan,
                       const Control& control);

}  // namespace stationlayout::formats
