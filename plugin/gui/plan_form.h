// The dock's inputs: the few that every plan needs, and the rest of `place` in collapsed groups.
#pragma once

#include <QWidget>

#include "gui/parameter_form.h"
#include "gui/project_settings.h"

class QFormLayout;
class QgsFileWidget;
class QgsMapCanvas;

namespace stationlayout::gui {

class AreaPicker;

class PlanForm : public QWidget {
  Q_OBJECT

 public:
  explicit PlanForm(QgsMapCanvas& canvas);

  /// The inputs of `place`. Throws `QgsProcessingException` if the area is unfinished.
  Request request() const;
  QString resultsFolder() const;
  LayerBox& buildings() const;
  LayerBox& roads() const;

  Choices choices() const;
  void setChoices(const Choices& choices);
  /// Shows the numbers and choices of these inputs of `place`, and leaves the layers as they are.
  void takeNumbers(const Request& rules);
  /// Call it when the project has moved.
  void showDefaultFolder();

 signals:
  void changed();
  void leastRangeWanted();

 private:
  QFormLayout& addGroup(const QString& title, const QStringList& parameters);

  ParameterForm parameters_{algorithms::place()};
  AreaPicker* area_;
  QgsFileWidget* folder_;
};

}  // namespace stationlayout::gui
