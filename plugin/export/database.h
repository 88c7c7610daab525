// An earlier GeoPackage at an output's place, seen as the SQLite database that it is.
//
// QGIS may have the file open, with changes in a log beside it. Renaming another file over it would
// damage both, so its content is copied out and back through SQLite, which honours locks and logs.
#pragma once

#include <QString>
#include <QStringList>
#include <memory>

#include "stationlayout/control.h"

struct sqlite3;

namespace stationlayout::exports {

/// Every member throws `WriteError`.
class Database {
 public:
  /// Null if `path` is missing, empty or no database. Throws if it is locked or damaged.
  static std::unique_ptr<Database> open(const QString& path);

  /// The first column of the result.
  QStringList query(const char* sql);

  /// Throws `Cancelled` too.
  void copyTo(const QString& copy, const Control& control);
  /// One transaction. It is refused if anyone has changed the database since `copyTo`.
  void replaceWith(const QString& copy);

 private:
  using Connection = std::unique_ptr<sqlite3, int (*)(sqlite3*)>;

  explicit Database(const QString& path);
  Connection connect(const QString& file, int flags) const;
  void transfer(sqlite3* from, sqlite3* to, const Control& control) const;
  void check(int result) const;

  QString path_;
  Connection connection_;
  QStringList versionCopied_;
};

}  // namespace stationlayout::exports
