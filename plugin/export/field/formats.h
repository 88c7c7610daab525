// The files that field teams carry. See docs/field-teams.md.
//
// The caller commits each file. Every function throws `WriteError`, and with a `Control` also
// `Cancelled`.
#pragma once

#include <QString>
#include <QStringList>

#include "engine/fieldwork/plan.h"
#include "export/geopackage.h"
#include "export/staged_file.h"
#include "stationlayout/control.h"

namespace stationlayout::exports {

void writeGpx(StagedFile& file, const FieldPlan& plan, const Control& control);

/// Zipped if the destination ends in `.kmz`.
void writeKml(StagedFile& file, const FieldPlan& plan, const Control& control);

void writeCsv(StagedFile& file, const FieldPlan& plan, const Control& control);

/// Only on the main thread, as QGIS's layouts require. Returns warnings.
QStringList writePdf(StagedFile& file, const FieldPlan& plan, const Control& control);

PackageFormat fieldPackageFormat();
void writeFieldPackage(StagedPackage& package, const FieldPlan& plan, const Control& control);

}  // namespace stationlayout::exports
