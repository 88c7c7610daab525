// The engine's monitor, on Processing's feedback.
#pragma once

#include <qgsprocessingfeedback.h>

#include <QElapsedTimer>
#include <atomic>

#include "algorithms/call.h"

namespace stationlayout::processing {

/// Hand this to an algorithm to follow the falling count, to end the search without losing it, and
/// to get the typed result.
class RunFeedback : public QgsProcessingFeedback {
 public:
  /// New stations in the best valid layout so far. Negative until there is one.
  std::atomic<int> bestCount = -1;
  /// Set it, and the run audits and writes the best layout so far, or the first that it finds.
  std::atomic<bool> keepBest = false;
  /// Read it once the run has succeeded.
  algorithms::Outcome outcome;
};

class FeedbackMonitor : public engine::Monitor {
 public:
  explicit FeedbackMonitor(QgsProcessingFeedback& feedback);

  void inform(const std::string& message) override;

 private:
  Request poll() override;
  void showStep(const std::string& text) override;
  void showProgress(double percent) override { feedback_.setProgress(percent); }
  void showBestCount(int stations) override;
  void showWarning(const std::string& message) override;

  QgsProcessingFeedback& feedback_;
  /// The same object, or null.
  RunFeedback* run_;
  bool ownsEventLoop_;
  QElapsedTimer sinceListening_;
};

/// Call it in a `catch` block, for an exception of any type.
QString explainCurrentException();

}  // namespace stationlayout::processing
