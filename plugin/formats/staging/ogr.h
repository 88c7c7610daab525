// Turns what GDAL reports into exceptions.
#pragma once

#include <cpl_error.h>

#include <QObject>
#include <QString>
#include <utility>

#include "formats/staged_file.h"

namespace stationlayout::formats {

/// While it lives, GDAL's messages on this thread come here. Some failures, such as those of
/// closing a file, show in no other way.
class GdalErrors {
 public:
  explicit GdalErrors(QString destination) : destination_(std::move(destination)) {
    CPLPushErrorHandlerEx(record, this);
  }
  ~GdalErrors() { CPLPopErrorHandler(); }
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;

  /// Throws `WriteError` unless `succeeded` holds and GDAL has reported no failure.
  void check(bool succeeded = true) const {
    if (succeeded && failure_.isEmpty()) return;
    failToWrite(destination_, failure_.isEmpty() ? QObject::tr("GDAL gave no reason") : failure_);
  }

 private:
  static void CPL_STDCALL record(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto* self = static_cast<GdalErrors*>(CPLGetErrorHandlerUserData());
    if (level < CE_Failure || !self->failure_.isEmpty()) return;
    // The cause stands last, after a whole SQL statement.
    self->failure_ = QString::fromUtf8(message).section("failed: ", -1).trimmed();
  }

  QString destination_;
  QString failure_;
};

}  // namespace stationlayout::formats
