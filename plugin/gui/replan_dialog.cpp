#include "gui/replan_dialog.h"

#include <qgsfilewidget.h>

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>

#include "gui/widgets.h"

namespace stationlayout::gui {

ReplanDialog::ReplanDialog(QWidget* parent, const QString& layout, const QString& folder)
    : QDialog(parent), files_(new QgsFileWidget) {
  setObjectName("StationLayoutReplan");
  setWindowTitle(tr("Replan after a survey"));
  setWindowIcon(iconNamed("replan"));
  setAttribute(Qt::WA_DeleteOnClose);

  auto* about = new QLabel(
      layout.isEmpty() ? tr("Choose the field packages that have come back. "
                            "They carry the layout and its settings.")
                       : tr("The teams' entries are merged into a copy of “%1”, which keeps its "
                            "settings. Without files, its own gaps and violations are mended.")
                             .arg(layout));
  about->setTextFormat(Qt::PlainText);
  about->setWordWrap(true);
  files_->setObjectName("returned");
  files_->setStorageMode(QgsFileWidget::GetMultipleFiles);
  files_->setFilter(tr("Files from the field (*.gpkg *.gpx *.kml *.kmz *.csv);;All files (*)"));
  files_->setDefaultRoot(folder);
  files_->setMinimumWidth(45 * fontMetrics().averageCharWidth());

  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  QPushButton* start = newButton("start", tr("Replan"), {}, this, &QDialog::accept);
  buttons->addButton(start, QDialogButtonBox::AcceptRole);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  const auto follow = [=, this] { start->setEnabled(!layout.isEmpty() || !files().isEmpty()); };
  connect(files_, &QgsFileWidget::fileChanged, start, follow);
  follow();

  auto* rows = new QFormLayout(this);
  rows->addRow(about);
  rows->addRow(tr("Returned files"), files_);
  inputs_.addRow(*rows, "REJECT_RADIUS");
  rows->addRow(buttons);
}

QStringList ReplanDialog::files() const {
  QStringList paths = QgsFileWidget::splitFilePaths(files_->filePath());
  paths.removeAll({});
  return paths;
}

}  // namespace stationlayout::gui
