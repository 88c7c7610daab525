#include "engine/base/monitor.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>

namespace stationlayout::engine {

void Monitor::beginStep(const std::string& text, double endPercent) {
  throwIfCancelled();
  stepBegin_ = stepEnd_;
  stepEnd_ = endPercent;
  showStep(text);
  setProgress(0);
}

void Monitor::setProgress(double fraction) {
  const double percent = stepBegin_ + std::clamp(fraction, 0.0, 1.0) * (stepEnd_ - stepBegin_);
  percent_ = std::max(percent_, percent);
  showProgress(percent_);
}

void Monitor::throwIfCancelled() {
  if (poll() == Request::cancel) throw Cancelled();
}

void Monitor::work(const std::function<void(const Control&)>& job) {
  constexpr std::chrono::milliseconds kHeartbeat{40};
  throwIfCancelled();
  std::atomic<Request> request = poll();
  std::atomic<double> fraction = 0;
  std::atomic<int> stations = -1;
  const auto report = [&](const Progress& progress) {
    fraction = progress.fraction;
    if (progress.stations) stations = *progress.stations;
  };
  const Control control{[&] { return request.load(); }, report, threads_};

  std::future<void> done = std::async(std::launch::async, [&] { job(control); });
  while (done.wait_for(kHeartbeat) != std::future_status::ready) {
    setProgress(fraction);
    if (stations >= 0) showBestCount(stations);
    request = poll();
  }
  done.get();
}

Control Monitor::controlOnThisThread() {
  return {[this] { return poll(); }, [this](const Progress& done) { setProgress(done.fraction); },
          1};
}

void Monitor::warn(const std::string& message) {
  warnings_.push_back(message);
  showWarning(message);
}

}  // namespace stationlayout::engine
