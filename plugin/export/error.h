// How writing fails.
#pragma once

#include <QString>
#include <stdexcept>

#include "stationlayout/control.h"

namespace stationlayout::exports {

/// `what()` is a translated message in UTF-8 that names the file, the cause and the remedy.
struct WriteError : std::runtime_error {
  explicit WriteError(const QString& message) : std::runtime_error(message.toStdString()) {}
};

inline void throwIfCancelled(const Control& control) {
  if (control.poll && control.poll() == Request::cancel) throw Cancelled();
}

}  // namespace stationlayout::exports
