#include "formats/staging/staged_file.h"

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>
#include <utility>

#ifndef _WIN32
#include <fcntl.h>
#include <unistd.h>
#endif

#include "engine/base/refusal.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() { return {errno, std::generic_category()}; }

/// A file that cannot be looked at has an unknown type, and opening it then tells why.
fs::file_status statusOf(const fs::path& path) {
  std::error_code ignored;
  return fs::status(path, ignored);
}

/// Unlike `canonical`, it also follows a link to a file that does not exist yet.
fs::path followLinks(const fs::path& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path file = fs::absolute(path, error);
  for (int link = 0; link < kMostLinks && fs::is_symlink(file, error); ++link) {
    file = file.parent_path() / fs::read_symlink(file, error);
  }
  return file;
}

/// It does not open the file: closing it would release this process's SQLite locks on it.
bool isWritable(const fs::path& path) {
#ifdef _WIN32
  return (statusOf(path).permissions() & fs::perms::owner_write) != fs::perms::none;
#else
  return access(path.c_str(), W_OK) == 0;
#endif
}

/// Without it, a power cut soon after the rename could leave an empty file under the real name.
std::error_code flushToDisk([[maybe_unused]] const fs::path& path) {
  std::error_code error;
#ifndef _WIN32
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return lastError();
  if (fsync(file) != 0 && errno != EINVAL) error = lastError();
  close(file);
#endif
  return error;
}

}  // namespace

fs::path nativePath(std::string_view utf8) { return std::u8string(utf8.begin(), utf8.end()); }

std::string utf8Of(const fs::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

std::string randomName() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}", random(), random());
}

void failToWrite(const std::string& destination, const std::string& cause) {
  throw engine::Refusal(
      tr("Cannot write %1 (%2). Check that the disk has room and that you may write there, or "
         "choose another place.",
         destination, cause));
}

StagedFile::StagedFile(std::string destination)
    : destination_(std::move(destination)), target_(followLinks(nativePath(destination_))) {
  checkTarget();
  // The name is cut so that it stays within the file system's limit.
  const std::string name = engine::leftOf(utf8Of(target_.filename()), 40);
  part_ = target_.parent_path() / nativePath('.' + name + '.' + randomName() + ".part");
  write({});
  std::error_code ignored;
  fs::remove(part_, ignored);
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  fs::remove(part_, ignored);
}

bool StagedFile::isWritten() const { return fs::exists(statusOf(part_)); }

void StagedFile::checkTarget() const {
  if (!fs::is_directory(statusOf(target_.parent_path()))) {
    throw engine::Refusal(
        tr("Cannot write %1: the folder %2 does not exist. Create it, or choose another place.",
           destination_, utf8Of(target_.parent_path())));
  }
  if (!fs::exists(statusOf(target_))) return;
  // Renaming would put a file in the place of a device or a pipe.
  if (!fs::is_regular_file(statusOf(target_))) {
    throw engine::Refusal(
        tr("Cannot write %1: it is a folder or a device. Give the name of a file.", destination_));
  }
  if (!isWritable(target_)) {
    throw engine::Refusal(
        tr("Cannot write %1: it is read-only. Make it writable, or choose another name.",
           destination_));
  }
}

void StagedFile::write(std::string_view content) {
  std::ofstream file(part_, std::ios::binary);
  if (file << content) file.close();
  if (!file) failToWrite(destination_, lastError().message());
}

void StagedFile::commit() {
  checkTarget();
  std::error_code error;
  // Some file systems have no permissions to set, which is no reason to fail.
  const fs::file_status earlier = statusOf(target_);
  if (fs::exists(earlier)) fs::permissions(part_, earlier.permissions(), error);
  error = flushToDisk(part_);
  if (!error) fs::rename(part_, target_, error);
  if (error) failToWrite(destination_, error.message());
}

}  // namespace stationlayout::formats
