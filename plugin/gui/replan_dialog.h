// Asks for the files that have come back from the field.
#pragma once

#include <QDialog>

#include "gui/parameter_form.h"

class QgsFileWidget;

namespace stationlayout::gui {

class ReplanDialog : public QDialog {
  Q_OBJECT

 public:
  /// `layout` names the stations to replan. If it is empty, the files alone tell the layout.
  ReplanDialog(QWidget* parent, const QString& layout, const QString& folder);

  QStringList files() const;
  /// REJECT_RADIUS.
  Request values() const { return inputs_.values(); }

 private:
  ParameterForm inputs_{algorithms::replan()};
  QgsFileWidget* files_;
};

}  // namespace stationlayout::gui
