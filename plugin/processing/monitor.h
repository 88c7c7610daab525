// A run's link to the user: the log, the progress bar and cancelling.
#pragma once

#include <QElapsedTimer>
#include <QString>
#include <QStringList>
#include <functional>

#include "stationlayout/control.h"

class QgsProcessingFeedback;

namespace stationlayout::processing {

/// Belongs to the thread that runs the algorithm.
class Monitor {
 public:
  explicit Monitor(QgsProcessingFeedback& feedback);

  /// Starts a step, which takes the progress bar from where the last one ended to `endPercent`.
  void beginStep(const QString& text, double endPercent);
  /// How much of the step is done, from 0 to 1.
  void setProgress(double fraction);
  /// Throws `Cancelled`. Cheap enough for inner loops, and the only way that Ctrl-C gets through.
  void throwIfCancelled();

  /// Runs `job` on another thread, while this one passes on its progress and listens for Ctrl-C.
  /// The job must poll its `Control`, and must not use the monitor. Rethrows what it throws.
  void work(const std::function<void(const Control&)>& job);
  /// For the jobs that follow. 0: every core.
  void limitThreads(int threads) { threads_ = threads; }

  void inform(const QString& message);
  void warn(const QString& message);
  const QStringList& warnings() const { return warnings_; }

  QgsProcessingFeedback& feedback() const { return feedback_; }

 private:
  void listenForInterrupt();

  QgsProcessingFeedback& feedback_;
  bool ownsEventLoop_;
  QElapsedTimer sinceListening_;
  int threads_ = 0;
  double stepBegin_ = 0;
  double stepEnd_ = 0;
  QStringList warnings_;
};

}  // namespace stationlayout::processing
