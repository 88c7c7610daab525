#include "formats/staged_file.h"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <QObject>
#include <QRandomGenerator>
#include <cerrno>
#include <filesystem>
#include <system_error>

#ifdef Q_OS_UNIX
#include <unistd.h>
#endif

#include "formats/error.h"

namespace stationlayout::formats {
namespace {

QString followLinks(const QString& path) {
  constexpr int kMostLinks = 40;
  QFileInfo file(path);
  for (int link = 0; link < kMostLinks && file.isSymLink(); ++link) {
    file.setFile(file.symLinkTarget());
  }
  return file.absoluteFilePath();
}

void checkTarget(const QString& destination, const QFileInfo& target) {
  if (!target.dir().exists()) {
    throw WriteError(QObject::tr("Cannot write %1: the folder %2 does not exist. Create it, or "
                                 "choose another place.")
                         .arg(destination, target.absolutePath()));
  }
  // Renaming would put a file in the place of a device or a pipe.
  if (target.exists() && !target.isFile()) {
    throw WriteError(
        QObject::tr("Cannot write %1: it is a folder or a device. Give the name of a file.")
            .arg(destination));
  }
  if (target.exists() && !target.isWritable()) {
    throw WriteError(
        QObject::tr("Cannot write %1: it is read-only. Make it writable, or choose another name.")
            .arg(destination));
  }
}

std::filesystem::path nativePath(const QString& path) {
#ifdef Q_OS_UNIX
  return QFile::encodeName(path).toStdString();
#else
  return path.toStdWString();
#endif
}

/// Without it, a power cut soon after the rename could leave an empty file under the real name.
std::error_code flushToDisk([[maybe_unused]] const QString& path) {
#ifdef Q_OS_UNIX
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly) || (fsync(file.handle()) != 0 && errno != EINVAL)) {
    return {errno, std::generic_category()};
  }
#endif
  return {};
}

}  // namespace

void failToWrite(const QString& destination, const QString& cause) {
  throw WriteError(QObject::tr("Cannot write %1 (%2). Check that the disk has room and that you "
                               "may write there, or choose another place.")
                       .arg(destination, cause));
}

void checkWritable(const QString& destination) { const StagedFile probe(destination); }

StagedFile::StagedFile(const QString& destination)
    : destination_(destination), target_(followLinks(destination)) {
  const QFileInfo target(target_);
  checkTarget(destination_, target);
  // The name is cut so that it stays within the file system's limit.
  path_ = target.dir().filePath(
      QStringLiteral(".%1.%2.part")
          .arg(target.fileName().left(40),
               QString::number(QRandomGenerator::system()->generate64(), 36)));
  QFile probe(path_);
  if (!probe.open(QIODevice::WriteOnly | QIODevice::NewOnly)) {
    failToWrite(destination_, probe.errorString());
  }
  probe.remove();
}

StagedFile::~StagedFile() { QFile::remove(path_); }

void StagedFile::write(const QByteArray& content) {
  QFile file(path_);
  if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.flush()) {
    failToWrite(destination_, file.errorString());
  }
}

void StagedFile::commit() {
  checkTarget(destination_, QFileInfo(target_));
  if (QFile::exists(target_)) QFile::setPermissions(path_, QFile::permissions(target_));
  std::error_code error = flushToDisk(path_);
  // Unlike QFile::rename, this replaces the earlier file in one step.
  if (!error) std::filesystem::rename(nativePath(path_), nativePath(target_), error);
  if (error) failToWrite(destination_, QString::fromLocal8Bit(error.message().c_str()));
}

}  // namespace stationlayout::formats
