#include "processing/monitor.h"

#include <qgsapplication.h>

#include <QThread>
#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>

#include "processing/search_feedback.h"

namespace stationlayout::processing {
namespace {

constexpr std::chrono::milliseconds kHeartbeat{40};

/// qgis_process runs algorithms on its main thread, where Ctrl-C waits as an event. Anywhere else,
/// handling events in the middle of a run would let them pull its inputs away.
bool isMainThreadOfQgisProcess() {
  return QgsApplication::platform() == QLatin1String("qgis_process") &&
         QThread::currentThread() == QCoreApplication::instance()->thread();
}

}  // namespace

Monitor::Monitor(QgsProcessingFeedback& feedback)
    : feedback_(feedback), ownsEventLoop_(isMainThreadOfQgisProcess()) {}

void Monitor::beginStep(const QString& text, double endPercent) {
  throwIfCancelled();
  stepBegin_ = stepEnd_;
  stepEnd_ = endPercent;
  feedback_.setProgressText(text);
  setProgress(0);
}

void Monitor::setProgress(double fraction) {
  const double percent = stepBegin_ + std::clamp(fraction, 0.0, 1.0) * (stepEnd_ - stepBegin_);
  feedback_.setProgress(std::max(percent, feedback_.progress()));
}

void Monitor::listenForInterrupt() {
  if (!ownsEventLoop_) return;
  if (sinceListening_.isValid() && !sinceListening_.hasExpired(kHeartbeat.count() / 2)) return;
  QCoreApplication::processEvents();
  sinceListening_.start();
}

void Monitor::throwIfCancelled() {
  listenForInterrupt();
  if (feedback_.isCanceled()) throw Cancelled();
}

void Monitor::work(const std::function<void(const Control&)>& job) {
  throwIfCancelled();
  auto* search = dynamic_cast<SearchFeedback*>(&feedback_);
  std::atomic<bool> cancelled = false;
  std::atomic<double> fraction = 0;

  Control control{.threads = threads_};
  control.poll = [&] {
    if (cancelled) return Request::cancel;
    return search && search->keepBest_ ? Request::keepBest : Request::proceed;
  };
  control.report = [&](const Progress& progress) {
    fraction = progress.fraction;
    if (search && progress.stations) search->bestCount_ = *progress.stations;
  };

  std::future<void> done = std::async(std::launch::async, [&] { job(control); });
  while (done.wait_for(kHeartbeat) != std::future_status::ready) {
    listenForInterrupt();
    setProgress(fraction);
    cancelled = feedback_.isCanceled();
  }
  done.get();
}

void Monitor::inform(const QString& message) { feedback_.pushInfo(message); }

void Monitor::warn(const QString& message) {
  warnings_.append(message);
  feedback_.pushWarning(message);
}

}  // namespace stationlayout::processing
