// PACKAGE: one GeoPackage with a run's layers, their styles and its parameters. See
// docs/formats.md.
#pragma once

#include <QString>
#include <array>

#include "export/run.h"
#include "export/table.h"
#include "stationlayout/control.h"

namespace stationlayout::exports {

/// From the top of the map down.
inline constexpr std::array kPackageLayers = {
    LayerKind::stations, LayerKind::violations, LayerKind::gaps,   LayerKind::hazard,
    LayerKind::area,     LayerKind::coverage,   LayerKind::keepOut};

/// Throws the `WriteError` that `writePackage` would, as far as can be told before a run.
void checkPackage(const QString& path);

/// All or nothing. An earlier package at `path` is replaced in one transaction, and other layers
/// in the file stay. Safe on any thread. Throws `WriteError` or `Cancelled`.
void writePackage(const QString& path, const Run& run, const Control& control = {});

}  // namespace stationlayout::exports
