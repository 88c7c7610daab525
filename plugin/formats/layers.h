// The output layers: their columns, and their rows. See docs/formats.md.
//
// Geometry is in the scene's metric CRS. A function that takes a `Control` throws `Cancelled`.
#pragma once

#include <map>
#include <span>
#include <string>

#include "engine/lines/along_lines.h"
#include "formats/run.h"
#include "formats/table.h"

namespace stationlayout::formats {

/// Geometry type and columns, without rows.
Table emptyTable(LayerKind kind);

/// `keepOut` is empty without a layout. `unreachable` is always empty: use `gapTable`.
Table tableOf(LayerKind kind, const Run& run, const Control& control = {});

/// The layers `gaps` and `unreachable`.
Table gapTable(std::span<const engine::Gap> gaps);
Table areaTable(std::span<const Polygon> area);
Table keepOutTable(const Survey& survey, const Control& control = {});

/// The layers of `placealongline`. `lines` has the attributes of every line.
Table lineStationTable(const engine::Scene& scene, const engine::LineFindings& findings,
                       const engine::Attributes& lines);
Table lineGapTable(const engine::LineFindings& findings, const engine::Attributes& lines);

/// Every station's own or default name, by its number.
std::map<int, std::string> namesOf(const engine::Findings& findings);

}  // namespace stationlayout::formats
