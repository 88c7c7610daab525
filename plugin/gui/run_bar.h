// A run's progress and falling count, with the two ways to end it. Hidden while nothing runs.
#pragma once

#include <QWidget>

namespace stationlayout::gui {

class Runner;

class RunBar : public QWidget {
  Q_OBJECT

 public:
  explicit RunBar(Runner& runner);
};

}  // namespace stationlayout::gui
