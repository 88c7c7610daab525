// The Station Layout panel: it hands the form's inputs to the algorithms, and shows what they give.
#pragma once

#include <QDockWidget>
#include <memory>

#include "gui/layouts.h"
#include "gui/runner.h"

namespace stationlayout::gui {

class Desktop;
class ExportDialog;
class PlanForm;
class ResultPanel;
class StationTool;

class Dock : public QDockWidget {
  Q_OBJECT

 public:
  explicit Dock(const Desktop& desktop);
  ~Dock() override;

  // The toolbar's actions.
  void openToPlan();
  void openToCheck();
  void openExport();
  void openReplan();

 private:
  QWidget* newRunButtons();
  void connectResults();
  void connectProject();

  void plan();
  void findLeastRange();
  void replan(const QStringList& files, Request request);
  /// Runs `place`, `leastrange` or `replan` into a new package, and shows that. Empty `rules` are
  /// those of the run.
  void startLayout(const QString& algorithm, Request request, const Request& rules);
  void moveStations();
  void preview();
  void copyCommand();
  void check();
  void openReport();
  void exportStations(const QgsVectorLayer* stations);
  /// What `action` throws goes to the message bar.
  void attempt(const std::function<void()>& action);

  void guessLayers();
  /// The active layer if it has points, or else those that the dock shows, or else a guess.
  QgsVectorLayer* stationsAtHand() const;
  LiveLayout* shownLayout() const;
  void showLayout();
  void showPreview(const RunResult& result);

  void noteChange();
  void readProject();
  void writeProject() const;

  const Desktop& desktop_;
  Runner runner_;
  Layouts layouts_;
  PlanForm* form_;
  ResultPanel* results_;
  /// Made when first needed, for each project.
  std::unique_ptr<ExportDialog> exportDialog_;
  /// It belongs to the canvas, which may go first.
  QPointer<StationTool> tool_;
  /// Once a road layer has been offered, an empty box is the user's choice.
  bool hasOfferedRoads_ = false;
  /// A project in which the plugin was not used is left without its settings.
  bool isUsed_ = false;
  /// The form is being filled in by the plugin, not by the user.
  bool isFilling_ = false;
};

}  // namespace stationlayout::gui
