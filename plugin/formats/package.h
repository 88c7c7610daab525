// PACKAGE: one GeoPackage with a run's layers, styles and parameters. See docs/formats.md.
#pragma once

#include <array>

#include "formats/run.h"
#include "formats/staging/staged_package.h"
#include "formats/table.h"

namespace stationlayout::formats {

/// From the top of the map down.
inline constexpr std::array kPackageLayers = {
    LayerKind::stations, LayerKind::violations, LayerKind::unserved,
    LayerKind::siting,   LayerKind::gaps,       LayerKind::hazard,
    LayerKind::area,     LayerKind::coverage,   LayerKind::keepOut};

PackageFormat layoutFormat();

/// Copies a GeoPackage that may be open elsewhere. Throws `Refusal`.
void copyPackage(const std::string& from, const std::string& to);

/// `package` has the `layoutFormat`, and the caller commits it. Throws `Refusal` or `Cancelled`.
void writePackage(StagedPackage& package, const Run& run, const Control& control);

}  // namespace stationlayout::formats
