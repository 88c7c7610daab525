#include "processing/feedback.h"

#include <qgsapplication.h>
#include <qgsexception.h>

#include <QThread>

#include "engine/input/files/address.h"
#include "engine/jobs/messages.h"

namespace stationlayout::processing {

// qgis_process runs algorithms on its main thread, where Ctrl-C waits as an event. Anywhere else,
// handling events in the middle of a run would let them pull its inputs away.
FeedbackMonitor::FeedbackMonitor(QgsProcessingFeedback& feedback)
    : feedback_(feedback),
      run_(dynamic_cast<RunFeedback*>(&feedback)),
      ownsEventLoop_(QgsApplication::platform() == QLatin1String("qgis_process") &&
                     QThread::currentThread() == QCoreApplication::instance()->thread()) {}

Request FeedbackMonitor::poll() {
  constexpr int kMillisecondsBetween = 20;
  if (ownsEventLoop_ &&
      (!sinceListening_.isValid() || sinceListening_.hasExpired(kMillisecondsBetween))) {
    QCoreApplication::processEvents();
    sinceListening_.start();
  }
  if (feedback_.isCanceled()) return Request::cancel;
  return run_ && run_->keepBest ? Request::keepBest : Request::proceed;
}

void FeedbackMonitor::inform(const std::string& message) {
  feedback_.pushInfo(QString::fromStdString(message));
}

void FeedbackMonitor::showStep(const std::string& text) {
  feedback_.setProgressText(QString::fromStdString(text));
}

void FeedbackMonitor::showBestCount(int stations) {
  if (run_) run_->bestCount = stations;
}

void FeedbackMonitor::showWarning(const std::string& message) {
  feedback_.pushWarning(QString::fromStdString(message));
}

QString explainCurrentException() {
  try {
    throw;
  } catch (const QgsException& error) {
    // A provider that cannot create a table repeats its whole address.
    return QString::fromStdString(engine::withoutPassword(error.what().toStdString()));
  } catch (...) {
    return QString::fromStdString(engine::explainCurrentException());
  }
}

}  // namespace stationlayout::processing
