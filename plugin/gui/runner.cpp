#include "gui/runner.h"

#include <qgsapplication.h>
#include <qgsprocessingalgrunnertask.h>
#include <qgsprocessingcontext.h>

#include <mutex>

#include "gui/wording.h"
#include "maps/qgis_compat.h"
#include "processing/feedback.h"

namespace stationlayout::gui {

/// Written by the task's thread and read by the main one. It also keeps the run's context, as both
/// must live as long as the task.
class Runner::Feedback : public processing::RunFeedback {
 public:
  struct Heard {
    QString step;
    QStringList warnings;
    QString error;
  };

  void setProgressText(const QString& text) override {
    const std::scoped_lock lock(mutex_);
    heard_.step = text;
  }
  void pushWarning(const QString& warning) override {
    RunFeedback::pushWarning(warning);
    const std::scoped_lock lock(mutex_);
    heard_.warnings << warning;
  }
  void reportError(const QString& error, bool /*fatal*/) override {
    const std::scoped_lock lock(mutex_);
    heard_.error = error;
  }
  Heard heard() const {
    const std::scoped_lock lock(mutex_);
    return heard_;
  }

  QgsProcessingContext context;

 private:
  mutable std::mutex mutex_;
  Heard heard_;
};

Runner::Runner() {
  poll_.setInterval(100);
  connect(&poll_, &QTimer::timeout, this, [this] {
    const int count = feedback_->bestCount;
    emit progressed({task_ ? task_->progress() : feedback_->progress(), feedback_->heard().step,
                     count < 0 ? std::nullopt : std::optional(count)});
  });
}

Runner::~Runner() {
  if (task_) task_->disconnect(this);
  cancel();
  if (task_) task_->waitForFinished();
}

void Runner::start(const QString& algorithm, const Request& request, Deliver deliver) {
  const QgsProcessingAlgorithm& prototype = algorithmNamed(algorithm);
  auto feedback = std::make_unique<Feedback>();
  std::unique_ptr<QgsProcessingAlgorithm> here;
  QVariantMap parameters;
  withParameters(request, feedback->context, [&](const QVariantMap& opened) {
    parameters = opened;
    if (prototype.flags().testFlag(compat::kNoThreading)) {
      here.reset(prototype.create());
      here->prepare(parameters, feedback->context, feedback.get());
    } else {
      task_ =
          new QgsProcessingAlgRunnerTask(&prototype, parameters, feedback->context, feedback.get());
    }
  });
  feedback_ = feedback.get();
  deliver_ = std::move(deliver);
  request_ = request;
  emit started(algorithm);
  poll_.start();

  if (here) return runOnThisThread(*here, parameters, *feedback);
  feedback.release()->setParent(task_);
  connect(task_, &QgsProcessingAlgRunnerTask::executed, this, &Runner::finish);
  QgsApplication::taskManager()->addTask(task_);
}

void Runner::runOnThisThread(QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                             Feedback& feedback) {
  // The events that keep the window alive may also destroy the runner.
  const QPointer<Runner> self(this);
  connect(&feedback, &QgsFeedback::progressChanged, [] { QCoreApplication::processEvents(); });
  std::optional<QVariantMap> values;
  try {
    values = algorithm.runPrepared(parameters, feedback.context, &feedback);
    algorithm.postProcess(feedback.context, &feedback);
  } catch (const QgsProcessingException& error) {
    feedback.reportError(error.what(), true);
  }
  if (self) finish(values.has_value(), values.value_or(QVariantMap()));
}

void Runner::finish(bool succeeded, const QVariantMap& values) {
  Feedback& feedback = *std::exchange(feedback_, nullptr);
  const Deliver deliver = std::exchange(deliver_, {});
  task_.clear();
  poll_.stop();
  emit ended();
  if (feedback.isCanceled()) return;
  if (succeeded)
    return deliver({feedback.outcome, values, withNames(feedback.heard().warnings, request_),
                    feedback.context});
  emit failed(withNames(feedback.heard().error, request_));
}

void Runner::cancel() {
  if (feedback_) feedback_->cancel();
  if (task_) task_->cancel();
}

void Runner::stopAndKeepBest() {
  if (feedback_) feedback_->keepBest = true;
}

}  // namespace stationlayout::gui
