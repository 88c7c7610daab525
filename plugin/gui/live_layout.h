// Keeps a layout's coverage, hazard zones, gaps and violations in step with its stations.
//
// While edits are unsaved, those layers show the findings from memory. When the user saves the
// stations of a planned layout, the findings are saved in its package too.
#pragma once

#include <QObject>
#include <QTimer>
#include <memory>
#include <thread>

#include "gui/request.h"
#include "gui/result_layers.h"

class QDomElement;

namespace stationlayout::processing {
class LiveAudit;
}

namespace stationlayout::gui {

/// Saved with the project.
struct LayoutRecord {
  ResultLayers layers;
  /// The inputs of `place` that it is judged by.
  Request rules;
  /// Of the stations in the package.
  std::optional<Tally> tally;
  std::optional<int> lowerBound;
  QStringList warnings;
  /// The dock planned it, so its layers are those of one package.
  bool isPlanned = false;
  /// Stations have been saved since, so the run's report no longer describes it.
  bool isEdited = false;
  /// The sizes, such as SETBACK, that were changed for a check. They overrule the stations' own.
  QStringList typed;
};

class LiveLayout : public QObject {
  Q_OBJECT

 public:
  /// The project must have the stations' layer, for as long as this lives.
  explicit LiveLayout(LayoutRecord record);
  ~LiveLayout() override;

  const LayoutRecord& record() const { return record_; }
  QgsVectorLayer& stations() const;
  /// Empty unless planned.
  QString package() const;
  /// The record's, or that of the last check. Empty if that failed.
  const std::optional<Tally>& tally() const { return tally_; }
  const QList<Fault>& faults() const { return faults_; }
  /// The inputs of `place` that it is judged by, with the package's own area and CRS.
  Request siteRequest() const;
  bool isReadingSite() const { return !audit_ && (job_ || due_.isActive()); }

  /// Reads the site anew, judges the stations by `rules`, and puts back layers that were removed.
  void check(const Request& rules);
  /// With its report. Does nothing while the stations are being edited. Returns whether it is
  /// there.
  bool moveInto(const QString& folder);
  /// Judges the stations again, soon.
  void refresh();
  /// For the time after the plugin: no layer of a package is left showing memory.
  void release();

  /// Judges the stations again, and writes the report of that to `path`.
  void writeReport(const QString& path);

  /// For the time before the first check: the faults of a run, or those in its saved package.
  void listFaults(const engine::AuditResult& result);
  void listStoredFaults();

 signals:
  void changed();
  void reportWritten(const QString& path);
  void failed(const QString& message);

 private:
  struct Job;

  QString storedSource(formats::LayerKind kind) const;
  bool mayShow(formats::LayerKind kind, const Site& site) const;
  void watchSite();
  void forgetSite();
  void stopWork();
  void restartWork();
  void startWork();
  void finishWork(Job& job);
  void show(const engine::AuditResult& result);
  void saveInPackage(const engine::AuditResult& result);
  bool returnLayersToPackage(bool save);
  void followCommit();
  void keepStoredSource(const QgsMapLayer* layer, QDomElement& element) const;

  LayoutRecord record_;
  std::optional<Tally> tally_;
  QList<Fault> faults_;
  /// A report that is wanted and not yet written.
  QString report_;
  /// Null until the site has been read.
  std::shared_ptr<processing::LiveAudit> audit_;
  /// Dropping it ends the connections to the site's layers.
  std::unique_ptr<QObject> siteWatch_;
  QTimer due_;
  std::shared_ptr<Job> job_;
  std::thread worker_;
  bool addsMissingLayers_ = false;
  bool needsSaving_ = false;
  bool needsReturning_ = false;
};

}  // namespace stationlayout::gui
