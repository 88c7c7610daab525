// Where features come from: a file that GDAL reads, or a layer of QGIS's.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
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
    /// Only in a table: the row that a spreadsheet shows.
    std::uint32_t row = 0;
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
  bool hasGeometry = true;
  /// That of a table's coordinates, if they show it.
  std::optional<char> decimalMark;
  /// What was doubtful in opening it.
  Words warnings;

  bool isWhole() const { return isWhole_; }
  bool isOnServer() const { return isOnServer_; }
  /// Empty for a formula that is no column's name, with or without quotes.
  std::optional<std::size_t> columnNamedBy(const Formula& formula) const;
  Refusal noSuchField(const Formula& formula, const std::string& field) const;

 protected:
  virtual void forEach(const Query& query, const std::function<void(Record&)>& visit) const = 0;

  /// Without QGIS, a formula is a column or a number. Returns the column, or else the value of
  /// every feature. Throws `Refusal`.
  std::variant<std::size_t, Value> resolve(const Formula& formula) const;
  /// Throws if fewer were read than the source says it has.
  void requireAll(std::int64_t read, std::int64_t stated) const;
  Refusal cutShort(const std::string& evidence) const;

  /// GDAL's path and driver, if it is GDAL that reads it.
  std::string path_;
  std::string driver_;
  bool isOnServer_ = false;
  /// No filter, selection or unsaved edit stands between the file and its features.
  bool isWhole_ = true;
};

using SharedSource = std::shared_ptr<const Source>;

/// The most features that a run reads from one layer.
inline constexpr std::int64_t kMostFeatures = 10'000'000;

/// Leaves out the features that lie outside the query's box. Each feature's value is what the
/// query's formula gives it. If `attributes` is given, it gets all of them, by the features' ids in
/// the layer. Throws `Refusal` or `Cancelled`.
Layer readLayer(const Source& source, Role role, Source::Query query, Monitor& monitor,
                Attributes* attributes = nullptr);

}  // namespace stationlayout::engine
