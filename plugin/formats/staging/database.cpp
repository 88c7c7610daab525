#include "formats/staging/database.h"

#include <sqlite3.h>

#include "engine/base/refusal.h"
#include "engine/base/tasks.h"
#include "formats/staging/staged_file.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

/// Long enough for a map that is being drawn from the file to finish.
constexpr int kLockWaitMilliseconds = 3000;

constexpr std::uintmax_t kSmallestPage = 512;

int execute(sqlite3* connection, const char* sql) {
  return sqlite3_exec(connection, sql, nullptr, nullptr, nullptr);
}

}  // namespace

Database::Database(const std::string& path)
    : path_(path), connection_(connect(path, SQLITE_OPEN_READWRITE)) {}

std::unique_ptr<Database> Database::open(const std::string& path) {
  std::error_code missing;
  const std::uintmax_t size = std::filesystem::file_size(nativePath(path), missing);
  if (size == 0 || missing) return nullptr;
  std::unique_ptr<Database> database(new Database(path));
  const int result = execute(database->connection_.get(), "BEGIN IMMEDIATE; ROLLBACK");
  if (result == SQLITE_NOTADB && size < kSmallestPage) return nullptr;
  database->check(result);
  return database;
}

Words Database::query(const char* sql) {
  Words values;
  const auto collect = [](void* list, int /*columns*/, char** row, char** /*names*/) {
    static_cast<Words*>(list)->emplace_back(row[0] ? row[0] : "");
    return 0;
  };
  check(sqlite3_exec(connection_.get(), sql, collect, &values, nullptr));
  return values;
}

void Database::copyTo(const std::string& copy, const Control& control) {
  versionCopied_ = query("PRAGMA data_version");
  const Connection target = connect(copy, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
  check(execute(target.get(), "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF"));
  transfer(connection_.get(), target.get(), control);
}

void Database::replaceWith(const std::string& copy) {
  const Connection source = connect(copy, SQLITE_OPEN_READONLY);
  if (query("PRAGMA data_version") != versionCopied_) check(SQLITE_BUSY);
  transfer(source.get(), connection_.get(), {});
}

bool Database::emptyLog() {
  int logged = 0;
  int moved = 0;
  sqlite3_wal_checkpoint_v2(connection_.get(), "main", SQLITE_CHECKPOINT_FULL, &logged, &moved);
  // Both are -1 without a log, and also if another program was emptying it.
  return logged == moved && (logged >= 0 || sqlite3_errcode(connection_.get()) == SQLITE_OK);
}

Database::Connection Database::connect(const std::string& file, int flags) const {
  sqlite3* handle = nullptr;
  // A relative path that starts with "file:" would be read as a URI.
  const std::string absolute = utf8Of(std::filesystem::absolute(nativePath(file)));
  const int result = sqlite3_open_v2(absolute.c_str(), &handle, flags, nullptr);
  Connection connection(handle, sqlite3_close);
  check(result);
  sqlite3_busy_timeout(handle, kLockWaitMilliseconds);
  return connection;
}

void Database::transfer(sqlite3* from, sqlite3* to, const Control& control) const {
  constexpr int kPagesAtOnce = 4096;
  // Finishing a backup that is not done rolls it back.
  const std::unique_ptr<sqlite3_backup, int (*)(sqlite3_backup*)> backup(
      sqlite3_backup_init(to, "main", from, "main"), sqlite3_backup_finish);
  if (!backup) check(sqlite3_errcode(to));
  int result = SQLITE_OK;
  while (result == SQLITE_OK) {
    engine::throwIfCancelled(control);
    result = sqlite3_backup_step(backup.get(), kPagesAtOnce);
  }
  if (result != SQLITE_DONE) check(result);
}

void Database::check(int result) const {
  if (result == SQLITE_OK) return;
  if (result == SQLITE_BUSY || result == SQLITE_LOCKED) {
    throw engine::Refusal(
        tr("Cannot write %1: it is locked by a program that is using it. "
           "Close it there, or choose another name.",
           path_));
  }
  if (result == SQLITE_CORRUPT || result == SQLITE_NOTADB) {
    throw engine::Refusal(
        tr("Cannot write %1: the file that is there is damaged, and may hold "
           "other layers. Move it away, or choose another name.",
           path_));
  }
  failToWrite(path_, sqlite3_errstr(result));
}

}  // namespace stationlayout::formats
