// Runs one Processing algorithm at a time, as a background task if the algorithm allows that.
#pragma once

#include <QObject>
#include <QPointer>
#include <QStringList>
#include <QTimer>
#include <functional>
#include <optional>

#include "gui/request.h"

class QgsProcessingAlgRunnerTask;

namespace stationlayout::algorithms {
struct Outcome;
}

namespace stationlayout::gui {

struct RunProgress {
  double percent = 0;
  QString step;
  /// In the best layout so far.
  std::optional<int> stations;
};

struct RunResult {
  const algorithms::Outcome& outcome;
  /// Where each output is.
  QVariantMap values;
  QStringList warnings;
  /// Holds the temporary layers.
  QgsProcessingContext& context;
};

class Runner : public QObject {
  Q_OBJECT

 public:
  using Deliver = std::function<void(const RunResult&)>;

  Runner();
  /// Cancels the run, and waits for its end.
  ~Runner() override;

  bool isRunning() const { return feedback_ != nullptr; }

  /// Calls `deliver` if the run succeeds. Requires `!isRunning()`. Throws as `withParameters` does.
  void start(const QString& algorithm, const Request& request, Deliver deliver);
  /// Nothing is delivered after this, even if the run is complete already.
  void cancel();
  void stopAndKeepBest();

 signals:
  void started(const QString& algorithm);
  void progressed(const stationlayout::gui::RunProgress& progress);
  /// Comes before the delivery or `failed`.
  void ended();
  void failed(const QString& message);

 private:
  class Feedback;

  void runOnThisThread(QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                       Feedback& feedback);
  void finish(bool succeeded, const QVariantMap& values);

  QPointer<QgsProcessingAlgRunnerTask> task_;
  /// Belongs to the run, and is null between runs.
  Feedback* feedback_ = nullptr;
  Deliver deliver_;
  Request request_;
  QTimer poll_;
};

}  // namespace stationlayout::gui
