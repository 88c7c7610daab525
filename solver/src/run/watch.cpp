#include "run/watch.h"

#include <algorithm>
#include <utility>

namespace stationlayout {

Watch::Watch(Control control, std::optional<double> timeLimit)
    : control_(std::move(control)), timeLimit_(timeLimit) {}

Watch Watch::withoutReports() const {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  return Watch({.poll = control_.poll, .threads = control_.threads},
               timeLimit_ ? std::optional(*timeLimit_ - elapsed.count()) : std::nullopt);
}

Request Watch::poll() const {
  const Request request = control_.poll ? control_.poll() : Request::proceed;
  if (request == Request::cancel) throw Cancelled();
  return request;
}

void Watch::throwIfCancelled() { poll(); }

bool Watch::shouldStop() {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (poll() == Request::keepBest || (timeLimit_ && elapsed.count() >= *timeLimit_)) {
    stopped_ = true;
  }
  return stopped_;
}

void Watch::report(double fraction, std::optional<int> stations) {
  if (!control_.report) return;
  const std::scoped_lock lock(reporting_);
  progress_.fraction = std::clamp(fraction, progress_.fraction, 1.0);
  if (stations) progress_.stations = stations;
  control_.report(progress_);
}

}  // namespace stationlayout
