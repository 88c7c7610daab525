// The dock's lower part: the summary of a layout or a preview, and its gaps and violations.
#pragma once

#include <QWidget>

#include "gui/summary.h"

class QLabel;
class QListWidget;
class QToolButton;

namespace stationlayout::gui {

class LayerBox;

class ResultPanel : public QWidget {
  Q_OBJECT

 public:
  /// All text is plain.
  struct Content {
    QString summary;
    QString details;
    QStringList warnings;
    QList<Fault> faults;
    /// Whether there are stations to edit, report on and export.
    bool isLayout = false;
    bool isUnsafe = false;
  };

  ResultPanel();

  LayerBox& stations() const { return *stations_; }
  void setContent(const Content& content);

 signals:
  void checkWanted();
  void editWanted();
  void reportWanted();
  void exportWanted();
  void replanWanted();
  void faultChosen(const stationlayout::gui::Fault& fault);

 private:
  LayerBox* stations_;
  QLabel* summary_;
  QLabel* details_;
  QToolButton* warnings_;
  QListWidget* list_;
  QWidget* actions_;
  QList<Fault> faults_;
};

}  // namespace stationlayout::gui
