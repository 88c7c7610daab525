// A layer parameter's value to a source: QGIS's own layer or, where QGIS misreads the file, the
// engine's reading of it.
#pragma once

#include <QVariant>

#include "engine/input/files/layer_choice.h"
#include "processing/evaluator.h"

namespace stationlayout::processing {

/// Call it on the thread that owns the layers. Appends what it assumes to `notes`. Throws
/// `Refusal`.
engine::SharedSource openSource(const engine::LayerWanted& wanted, const QVariant& value,
                                QgsProcessingContext& context, const Scope& scope,
                                engine::Words& notes);

}  // namespace stationlayout::processing
