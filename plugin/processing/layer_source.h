// A layer of QGIS's as the engine reads it.
#pragma once

#include <qgsfeaturerequest.h>

#include <memory>
#include <optional>

#include "engine/input/source.h"
#include "processing/evaluator.h"

class QgsAbstractFeatureSource;
class QgsVectorLayer;

namespace stationlayout::processing {

/// Whether a parameter's value asks for a selection, a limit or a filter.
bool isRestricted(const QVariant& value);

/// A snapshot, with the layer's filter and unsaved edits. It is taken on the layer's thread, and
/// outlives the layer.
class LayerSource : public engine::Source {
 public:
  LayerSource(const std::string& name, QgsVectorLayer& layer, Scope scope = {});

  /// To what a parameter's value asks for. Appends what it assumes to `notes`. Throws `Refusal`.
  void restrictTo(const QVariant& value, const QgsVectorLayer& layer, engine::Words& notes);

 private:
  void askWhatItHolds(QgsVectorLayer& layer);
  /// Negative if that is not known.
  std::int64_t statedCountIn(const std::optional<engine::Box>& window) const;
  void forEach(const Query& query, const std::function<void(Record&)>& visit) const override;

  QgsFields fields_;
  Scope scope_;
  std::shared_ptr<QgsAbstractFeatureSource> features_;
  QgsFeatureRequest request_;
  std::optional<QgsFeatureIds> selection_;
  /// How many features a read of all must give. Negative if the provider only estimates.
  std::int64_t statedCount_ = -1;
  /// Set for a whole layer of a WFS.
  QString wfsSource_;
};

}  // namespace stationlayout::processing
