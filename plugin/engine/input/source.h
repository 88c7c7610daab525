// Where features come from: a file that GDAL reads, or a layer of QGIS's.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/attributes.h"
#include "engine/base/monitor.h"
#include "engine/base/refusal.h"
#include "engine/geometry/planar.h"
#include "engine/input/layer.h"

namespace stationlayout::engine {

/// What gives each feature a number: a field's name, a number or, in QGIS, any expression.
struct Formula {
  /// The parameter that it is the value of, for messages.
  std::string parameter;
  std::string text;
};

/// It may be read on any thread.
class Source {
 public:
  struct Query {
    bool wantsAttributes = false;
    /// Unused if its text is empty.
    Formula formula;
    /// In the layer's CRS. Features outside it may be left out.
    std::optional<Box> within;
  };

  struct Record {
    FeatureId id = 0;
    /// Empty for a NULL geometry.
    std::span<const unsigned char> wkb;
    /// One for each column, if wanted.
    Values attributes;
    /// What the formula gives.
    Value computed;
  };

  virtual ~Source() = default;

  /// Shows every feature, valid or not. Throws `Refusal` if it cannot be read to its end.
  void read(const Query& query, const std::function<void(Record&)>& visit) const;

  /// The parameter that it is the value of, and what the user calls it, without any password.
  std::string parameter;
  std::string label;
  /// The file or archive that holds it, and its table there. Either may be empty.
  std::string file;
  std::string table;
  /// A table in a text file, with no filter, selection or unsaved edit. GDAL misreads many that
  /// spreadsheets save, so read `file` instead of the features.
  bool isTextTable = false;
  /// As in `Layer`.
  std::string crs;
  std::vector<Column> columns;
  /// Empty if unknown.
  Box extent;
  /// Negative if unknown.
  std::int64_t featureCount = -1;

 protected:
  virtual void forEach(const Query& query, const std::function<void(Record&)>& visit) const = 0;

  Refusal cutShort(const std::string& evidence) const;
  Refusal noSuchField(const Formula& formula, const std::string& field) const;
  Refusal hasNoGeometry() const;

  bool isFlatGeobuf_ = false;
  /// No filter, selection or unsaved edit stands between the file and its features.
  bool isWhole_ = true;
};

using SharedSource = std::shared_ptr<const Source>;

/// The most features that a run reads from one layer.
inline constexpr std::int64_t kMostFeatures = 10'000'000;

/// Each feature's value is what the query's formula gives it. If `attributes` is given, it gets all
/// of them, by the features' ids in the layer. Throws `Refusal` or `Cancelled`.
Layer readLayer(const Source& source, Role role, Source::Query query, Monitor& monitor,
                Attributes* attributes = nullptr);

}  // namespace stationlayout::engine
