// A run's layers and files. They are held back until all are complete, and then put in place.
#pragma once

#include <QString>
#include <QVariantMap>
#include <map>
#include <memory>

#include "export/run.h"
#include "export/staged_file.h"
#include "export/table.h"
#include "engine/input/metric_crs.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;

namespace stationlayout::processing {

class Inputs;
class Monitor;

class Outputs {
 public:
  /// Refuses, before any work is done, an output that cannot be written, that is also an input, or
  /// that is named twice. Throws `QgsProcessingException` or `exports::WriteError`.
  Outputs(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
          QgsProcessingContext& context, const Inputs& inputs, Monitor& monitor);
  ~Outputs();

  /// Whether the user asked for it. The calls below require that.
  bool wanted(const QString& name) const { return outputs_.contains(name); }

  /// For a sink. Loaded into a project, it gets the style of its `kind`.
  void setLayer(const QString& name, exports::LayerKind kind, exports::Table table,
                const engine::MetricCrs& crs);
  /// The same for each of these sinks that is wanted.
  void setLayers(const std::map<QString, exports::LayerKind>& sinks, const exports::Run& run);
  /// For a file: write it here, and leave the commit to this class.
  exports::StagedFile& file(const QString& name);
  /// For a file whose writer is all-or-nothing by itself. Write it after everything else.
  QString path(const QString& name) const;

  /// Returns where each output is, by name.
  QVariantMap commit();

 private:
  struct Output;

  void refuseClashes(const Output& output, const Inputs& inputs) const;
  void reserve(Output& output);
  QString sendToProvider(const Output& output);
  void styleWhenLoaded(const Output& output, const QString& source);

  QgsProcessingContext& context_;
  Monitor& monitor_;
  std::map<QString, std::unique_ptr<Output>> outputs_;
};

}  // namespace stationlayout::processing
