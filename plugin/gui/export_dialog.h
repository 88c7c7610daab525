// Runs `export`, into a new folder each time.
#pragma once

#include <QDialog>

#include "gui/parameter_form.h"
#include "gui/runner.h"

class QgsFileWidget;

namespace stationlayout::gui {

class Desktop;

class ExportDialog : public QDialog {
  Q_OBJECT

 public:
  explicit ExportDialog(const Desktop& desktop);

  /// Takes the inputs of `export` that `proposal` names. The files will go below `resultsFolder`.
  void propose(const Request& proposal, const QString& resultsFolder);

  /// Cancels a running export too.
  void reject() override;

 private:
  void start();

  const Desktop& desktop_;
  ParameterForm inputs_{algorithms::exportForTeams()};
  QgsFileWidget* folder_;
  /// The folder of the latest export.
  QString pack_;
  Runner runner_;
};

}  // namespace stationlayout::gui
