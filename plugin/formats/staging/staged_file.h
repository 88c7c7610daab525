// Replaces a file only with a complete one. Paths are UTF-8.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "engine/input/files/address.h"

namespace stationlayout::formats {

std::filesystem::path nativePath(std::string_view utf8);
std::string utf8Of(const std::filesystem::path& path);
using engine::endingOf;

/// Until `commit`, the destination is untouched and the new content is in a hidden `.part` file
/// beside it. A symbolic link is followed, and an earlier file's permissions are kept. Every
/// member throws `Refusal`.
class StagedFile {
 public:
  /// Refuses a place where no file could be put.
  explicit StagedFile(std::string destination);
  /// Discards what was not committed.
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  const std::string& destination() const { return destination_; }
  /// The destination, with links followed.
  const std::filesystem::path& target() const { return target_; }
  /// The `.part` file, for a library that writes by name. It does not exist at first.
  std::string path() const { return utf8Of(part_); }
  bool isWritten() const;

  void write(std::string_view content);
  /// Flushes the file to the disk, then renames it.
  void commit();

 private:
  void checkTarget() const;

  std::string destination_;
  std::filesystem::path target_;
  std::filesystem::path part_;
};

/// The `Refusal` for a write to `destination` that failed for `cause`, as the system words it.
[[noreturn]] void failToWrite(const std::string& destination, const std::string& cause);

/// Hexadecimal digits that make a temporary name unique.
std::string randomName();

}  // namespace stationlayout::formats
