#include "gui/export_dialog.h"

#include <qgscollapsiblegroupbox.h>
#include <qgsexception.h>
#include <qgsfilewidget.h>
#include <qgsprocessingalgorithm.h>

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QDir>
#include <QFormLayout>
#include <QVBoxLayout>

#include "gui/desktop.h"
#include "gui/project_settings.h"
#include "gui/run_bar.h"
#include "gui/widgets.h"

namespace stationlayout::gui {

ExportDialog::ExportDialog(const Desktop& desktop)
    : QDialog(desktop.window()), desktop_(desktop), folder_(new QgsFileWidget) {
  setObjectName("StationLayoutExport");
  setWindowTitle(tr("Export for field teams"));
  setWindowIcon(iconNamed("export"));
  folder_->setObjectName("folder");
  folder_->setStorageMode(QgsFileWidget::GetDirectory);
  folder_->setToolTip(tr("Each export makes a new folder in this one."));

  auto* form = new QWidget;
  auto* rows = new QFormLayout(form);
  rows->setContentsMargins({});
  for (const char* name : {"STATIONS", "BUILDINGS", "ROADS", "TITLE", "TEAMS", "TEAM_FILES",
                           "ONLY_TO_VISIT", "BASE_MAP"})
    inputs_.addRow(*rows, name);
  auto* formats = new QVBoxLayout;
  for (const auto* file : algorithmNamed("export").destinationParameterDefinitions()) {
    auto* box = new QCheckBox(file->description());
    box->setObjectName(file->name());
    box->setToolTip(toolTipOf(file->help()));
    box->setChecked(true);
    formats->addWidget(box);
  }
  rows->addRow(tr("Files"), formats);
  rows->addRow(tr("Save in"), folder_);
  auto* advanced = new QgsCollapsibleGroupBoxBasic(tr("Advanced"));
  auto* advancedRows = new QFormLayout(advanced);
  for (const QString& name : inputs_.inputsLeft()) {
    // Those of the stations' own package are taken.
    if (name != "SITING") inputs_.addRow(*advancedRows, name);
  }
  inputs_.setValues({{"DECIMAL_COMMA", QString(QLocale().decimalPoint()) == ","}});
  advanced->setCollapsed(true);
  rows->addRow(advanced);

  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
  buttons->addButton(newButton("start", tr("Export"), {}, this, &ExportDialog::start),
                     QDialogButtonBox::AcceptRole);
  connect(buttons, &QDialogButtonBox::rejected, this, &ExportDialog::reject);

  auto* column = new QVBoxLayout(this);
  column->addWidget(form);
  column->setSizeConstraint(QLayout::SetFixedSize);
  column->addWidget(new RunBar(runner_));
  column->addWidget(buttons);
  form->setMinimumWidth(60 * fontMetrics().averageCharWidth());

  const auto showRunning = [=, this] {
    form->setDisabled(runner_.isRunning());
    buttons->setHidden(runner_.isRunning());
  };
  connect(&runner_, &Runner::started, this, showRunning);
  connect(&runner_, &Runner::ended, this, showRunning);
  // Only an empty folder can be removed, which is what a failed or cancelled run leaves.
  connect(&runner_, &Runner::ended, this, [this] { QDir().rmdir(pack_); });
  connect(&runner_, &Runner::failed, this,
          [this](const QString& message) { desktop_.showError(message); });
}

void ExportDialog::propose(const Request& proposal, const QString& resultsFolder) {
  Request values = inputs_.values();
  values.insert(proposal);
  inputs_.setValues(values);
  if (folder_->filePath().isEmpty()) folder_->setFilePath(resultsFolder);
}

void ExportDialog::reject() {
  runner_.cancel();
  QDialog::reject();
}

void ExportDialog::start() try {
  desktop_.clearErrors();
  if (folder_->filePath().trimmed().isEmpty()) {
    throw QgsProcessingException(tr("There is no folder to save in. Choose one."));
  }
  const QDir pack(freshName(folder_->filePath(), "field_pack").path);
  Request files;
  for (const auto* file : algorithmNamed("export").destinationParameterDefinitions()) {
    if (findChild<QCheckBox*>(file->name())->isChecked()) {
      const auto* typed = static_cast<const QgsProcessingDestinationParameter*>(file);
      files[file->name()] = pack.filePath("stations." + typed->defaultFileExtension());
    }
  }
  if (files.isEmpty()) throw QgsProcessingException(tr("No file is ticked. Tick at least one."));

  Request request = inputs_.values();
  request.insert(files);
  if (!files.contains("PDF")) request.remove("BASE_MAP");
  pack.mkpath(".");
  pack_ = pack.path();
  runner_.start("export", request, [this](const RunResult& result) {
    const QString done =
        tr("The files for field teams are in %1.").arg(QDir::toNativeSeparators(pack_));
    desktop_.showWritten(done, pack_);
    desktop_.showWarnings(result.warnings);
    accept();
  });
} catch (const QgsProcessingException& error) {
  desktop_.showError(error.what());
}

}  // namespace stationlayout::gui
