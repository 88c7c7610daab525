// How it shows that a file holds less than it should. GDAL and QGIS just end the read.
//
// `path` and `driver` are GDAL's. Either may be empty.
#pragma once

#include <cstdint>
#include <string>

namespace stationlayout::engine {

/// While it lives, it keeps the first failure that GDAL reports on this thread.
class ReadFailure {
 public:
  ReadFailure();
  ~ReadFailure();
  ReadFailure(const ReadFailure&) = delete;
  ReadFailure& operator=(const ReadFailure&) = delete;

  /// Empty if there was none.
  const std::string& message() const { return message_; }

 private:
  mutable std::string message_;
};

/// What the file itself shows to be missing, as a saved page of a server's answer does. Else empty.
std::string whatFileLacks(const std::string& path, const std::string& driver);

/// How many features the file says it has. Negative if it says nothing exact: a shapefile counts
/// its deleted rows, and other formats estimate.
std::int64_t countStatedBy(const std::string& path, const std::string& driver);

/// An index in a file of its own stays behind when the layer is replaced, and dates prove nothing.
bool mayHaveStaleIndex(const std::string& path, const std::string& driver);

}  // namespace stationlayout::engine
