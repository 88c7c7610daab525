// The project's layouts: those planned in the dock, and other stations that it has checked.
#pragma once

#include <QObject>
#include <memory>
#include <vector>

#include "gui/live_layout.h"
#include "gui/runner.h"

namespace stationlayout::gui {

/// A layout is forgotten when its stations leave the project.
class Layouts : public QObject {
  Q_OBJECT

 public:
  Layouts();
  ~Layouts() override;

  /// Null if no layout has these stations.
  LiveLayout* find(const QgsVectorLayer* stations) const;
  /// Null if there is none.
  LiveLayout* latest() const;

  /// Loads the package that a run of `place` or `replan` with these rules has written. Throws
  /// `QgsProcessingException`.
  LiveLayout& addPlanned(const RunResult& run, const Request& rules, const QString& title);
  /// A planned layout keeps its area and its selections, and any layer that the project never had.
  void check(const QgsVectorLayer& stations, const Request& rules);

  /// Moves the layouts that were planned before the project had a folder into that.
  void settleIn(const QString& folder);

  QList<LayoutRecord> records() const;
  void setRecords(const QList<LayoutRecord>& records);

 signals:
  void changed(const stationlayout::gui::LiveLayout* layout);
  void reportWritten(const QString& path);
  void failed(const QString& message);

 private:
  LiveLayout& add(const LayoutRecord& record);

  std::vector<std::unique_ptr<LiveLayout>> layouts_;
  /// The ids of their stations.
  QStringList unsettled_;
};

}  // namespace stationlayout::gui
