// A run's link to the user: the log, the progress bar and cancelling.
#pragma once

#include <functional>
#include <string>

#include "engine/base/text.h"
#include "stationlayout/control.h"

namespace stationlayout::engine {

/// Belongs to the thread that runs the job, and calls its virtual functions on that thread only.
/// As it stands it shows nothing and never cancels.
class Monitor {
 public:
  virtual ~Monitor() = default;

  /// Starts a step, which takes the progress bar from where the last one ended to `endPercent`.
  void beginStep(const std::string& text, double endPercent);
  /// How much of the step is done, from 0 to 1.
  void setProgress(double fraction);
  /// Throws `Cancelled`. Cheap enough for inner loops.
  void throwIfCancelled();

  /// Runs `job` on another thread, while this one passes on its progress and listens to the user.
  /// The job must poll its `Control`, and must not use the monitor. Rethrows what it throws.
  void work(const std::function<void(const Control&)>& job);
  /// For a job that must stay on this thread.
  Control controlOnThisThread();
  /// For the jobs that follow. 0: every core.
  void limitThreads(int threads) { threads_ = threads; }

  virtual void inform(const std::string& /*message*/) {}
  void warn(const std::string& message);
  const Words& warnings() const { return warnings_; }

 protected:
  virtual Request poll() { return Request::proceed; }
  virtual void showStep(const std::string& /*text*/) {}
  /// It never falls.
  virtual void showProgress(double /*percent*/) {}
  /// The new stations in the best valid layout so far.
  virtual void showBestCount(int /*stations*/) {}
  virtual void showWarning(const std::string& /*message*/) {}

 private:
  int threads_ = 0;
  double stepBegin_ = 0;
  double stepEnd_ = 0;
  double percent_ = 0;
  Words warnings_;
};

}  // namespace stationlayout::engine
