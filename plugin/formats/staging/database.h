// An earlier GeoPackage at an output's place, opened as an SQLite database.
//
// QGIS may have the file open, with changes in a log beside it. Renaming another file over it would
// damage both, so its content is copied out and back through SQLite, which honours locks and logs.
#pragma once

#include <memory>
#include <string>

#include "engine/base/text.h"
#include "stationlayout/control.h"

struct sqlite3;

namespace stationlayout::formats {

/// Every member throws `Refusal`.
class Database {
 public:
  /// Null if `path` is missing, or too small for a database. Throws if it is locked or damaged.
  static std::unique_ptr<Database> open(const std::string& path);

  /// The first column of the result.
  engine::Words query(const char* sql);

  /// Throws `Cancelled` too.
  void copyTo(const std::string& copy, const Control& control);
  /// One transaction. It is refused if anyone has changed the database since `copyTo`.
  void replaceWith(const std::string& copy);
  /// Moves what is in the write-ahead log into the file itself. False if a reader prevents that.
  bool emptyLog();

 private:
  using Connection = std::unique_ptr<sqlite3, int (*)(sqlite3*)>;

  explicit Database(const std::string& path);
  Connection connect(const std::string& file, int flags) const;
  void transfer(sqlite3* from, sqlite3* to, const Control& control) const;
  void check(int result) const;

  std::string path_;
  Connection connection_;
  engine::Words versionCopied_;
};

}  // namespace stationlayout::formats
