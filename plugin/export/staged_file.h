// Replaces a file only with a complete one.
//
//   StagedFile report(path);   // before the long work: a bad path fails at once
//   report.write(bytes);
//   report.commit();           // once every other output is complete too
#pragma once

#include <QByteArray>
#include <QString>

namespace stationlayout::exports {

/// Throws `WriteError` unless a file could be put at `destination`. Leaves nothing behind.
void checkWritable(const QString& destination);

/// Until `commit`, the destination is untouched and the new content is in a hidden `.part` file
/// beside it. A symbolic link is followed, and an earlier file's permissions are kept. Every
/// member throws `WriteError`.
class StagedFile {
 public:
  explicit StagedFile(const QString& destination);
  /// Discards what was not committed.
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  const QString& destination() const { return destination_; }
  /// The destination, with links followed.
  const QString& target() const { return target_; }
  /// For a library that writes by name. No such file exists at first.
  const QString& path() const { return path_; }

  void write(const QByteArray& content);
  /// Flushes the file to the disk, then renames it.
  void commit();

 private:
  QString destination_;
  QString target_;
  QString path_;
};

/// The error for a write to `destination` that failed for `cause`, as the system words it.
[[noreturn]] void failToWrite(const QString& destination, const QString& cause);

}  // namespace stationlayout::exports
