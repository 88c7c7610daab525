#include "gui/run_bar.h"

#include <QGridLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

#include "engine/base/text.h"
#include "gui/runner.h"

namespace stationlayout::gui {

RunBar::RunBar(Runner& runner) {
  auto* status = new QLabel;
  status->setObjectName("runStatus");
  status->setTextFormat(Qt::PlainText);
  status->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* bar = new QProgressBar;
  auto* keepBest = new QPushButton(tr("Stop and keep the best"));
  keepBest->setObjectName("keepBest");
  keepBest->setToolTip(tr("End the search. The best layout so far is checked and saved."));
  auto* cancel = new QPushButton(tr("Cancel"));
  cancel->setObjectName("cancel");

  auto* grid = new QGridLayout(this);
  grid->setContentsMargins({});
  grid->addWidget(status, 0, 0, 1, 2);
  grid->addWidget(bar, 1, 0, 1, 2);
  grid->addWidget(keepBest, 2, 0);
  grid->addWidget(cancel, 2, 1);
  hide();

  connect(&runner, &Runner::started, this, [=, this](const QString& algorithm) {
    status->setText(tr("Starting…"));
    bar->setValue(0);
    keepBest->setVisible(algorithm == "place" || algorithm == "replan" ||
                         algorithm == "leastrange");
    keepBest->setEnabled(true);
    cancel->setEnabled(true);
    show();
  });
  connect(&runner, &Runner::progressed, this, [=](const RunProgress& progress) {
    bar->setValue(static_cast<int>(progress.percent));
    if (progress.stations) {
      status->setText(tr("Best so far: %1")
                          .arg(QString::fromStdString(engine::stationsText(*progress.stations))));
    } else if (!progress.step.isEmpty()) {
      status->setText(progress.step);
    }
  });
  connect(&runner, &Runner::ended, this, &QWidget::hide);
  connect(keepBest, &QPushButton::clicked, &runner, [keepBest, &runner] {
    keepBest->setEnabled(false);
    runner.stopAndKeepBest();
  });
  connect(cancel, &QPushButton::clicked, &runner, [keepBest, cancel, &runner] {
    keepBest->setEnabled(false);
    cancel->setEnabled(false);
    runner.cancel();
  });
}

}  // namespace stationlayout::gui
