// A finished run of `place` or `audit`, and its output layers.
#pragma once

#include <QString>
#include <QStringList>
#include <map>
#include <span>
#include <vector>

#include "export/table.h"
#include "engine/audit/findings.h"
#include "engine/input/scene.h"
#include "stationlayout/solve.h"

namespace stationlayout::exports {

/// A station farther than this from its `lon` and `lat`, about 2 cm, has been moved by hand.
inline constexpr double kUnmovedDegrees = 2e-7;

struct Parameter {
  /// As on the command line: "RANGE".
  QString name;
  /// As in the dialog.
  QString label;
  /// As on the command line, but without passwords: packages and reports are passed around.
  QString value;
};

/// Owns neither the scene, nor the findings, nor the layout.
struct Run {
  const engine::Scene& scene;
  const engine::Findings& findings;
  /// Null for an audit.
  const Layout* layout = nullptr;
  /// The inputs and options that had a value.
  std::vector<Parameter> parameters;
  /// The log's warnings, as plain text.
  QStringList warnings;
  /// For new stations, by `StationRecord::source`: the attributes of the candidates.
  Attributes carried;
};

/// Geometry type and columns, without rows.
Table emptyTable(LayerKind kind);

/// In the scene's metric CRS. `keepOut` needs a layout, and `unreachable` is `gapTable`'s to make.
/// Throws `Cancelled`.
Table tableOf(LayerKind kind, const Run& run, const Control& control = {});

/// The layers `gaps` and `unreachable`.
Table gapTable(std::span<const engine::Gap> gaps);
/// Throws `Cancelled`.
Table keepOutTable(const Survey& survey, const Control& control = {});

/// A station's name when it has none: "S007". It is padded for `highestNumber`, so that names sort.
QString defaultName(int number, int highestNumber);
/// Every station's own or default name, by its number.
std::map<int, QString> namesOf(const engine::Findings& findings);

}  // namespace stationlayout::exports
