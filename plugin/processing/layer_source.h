// A layer of QGIS's as the engine reads it.
#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsexpressioncontext.h>
#include <qgsfeaturerequest.h>

#include <memory>
#include <optional>

#include "engine/input/layer_choice.h"
#include "engine/input/source.h"

class QgsAbstractFeatureSource;
class QgsProcessingContext;
class QgsVectorLayer;

namespace stationlayout::processing {

/// Empty for an invalid CRS.
std::string wktOf(const QgsCoordinateReferenceSystem& crs);

/// A snapshot, with the layer's filter, selection and unsaved edits. It is taken on the layer's
/// thread, and outlives the layer.
class LayerSource : public engine::Source {
 public:
  /// Of a parameter's value. Appends what it assumes to `notes`. Throws `Refusal`.
  LayerSource(const engine::LayerWanted& wanted, const QVariant& value,
              QgsProcessingContext& context, const QgsExpressionContext& variables,
              engine::Words& notes);
  LayerSource(const std::string& name, QgsVectorLayer& layer);

 private:
  class Evaluator;

  void takeSnapshot(QgsVectorLayer& layer);
  void restrictTo(const QVariant& definition, const QgsVectorLayer& layer, engine::Words& notes);
  void forEach(const Query& query, const std::function<void(Record&)>& visit) const override;

  QgsFields fields_;
  QgsExpressionContext variables_;
  std::shared_ptr<QgsAbstractFeatureSource> features_;
  QgsFeatureRequest request_;
  std::optional<QgsFeatureIds> selection_;
};

}  // namespace stationlayout::processing
