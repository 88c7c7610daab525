// An algorithm's inputs as plain data, which can be saved, run or written as a command.
#pragma once

#include <QString>
#include <QVariantMap>
#include <functional>

#include "algorithms/algorithm.h"

class QgsCoordinateReferenceSystem;
class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsVectorLayer;

namespace stationlayout::gui {

/// Values by parameter name; all of it fits JSON. A layer's value is a map, in one of two forms:
///
///   {layer: ID}, with {selected: true}, and then perhaps {features: [FID...]}
///   {wkt: POLYGON, crs: CRS}
using Request = QVariantMap;

inline const QString kLayerKey = "layer";
inline const QString kSelectedKey = "selected";
inline const QString kFeaturesKey = "features";
inline const QString kWktKey = "wkt";
inline const QString kCrsKey = "crs";

/// One of the provider's algorithms: "place".
const QgsProcessingAlgorithm& algorithmNamed(const QString& name);

/// Null if the project has no such layer.
QgsVectorLayer* projectLayer(const QString& id);
/// Null unless the value stands for a layer that the project has.
QgsVectorLayer* layerOf(const QVariant& value);

/// As a parameter takes it. Empty if the CRS is invalid.
QString textOf(const QgsCoordinateReferenceSystem& crs);

/// The inputs that `algorithm` takes.
Request narrowed(const Request& request, const QString& algorithm);

/// Notes the features that are selected now, so that a later run sees the same ones.
Request withSelectionsFixed(Request request);

/// Sets `context` up for the project, and calls `open` with the request as Processing parameters.
/// They hold only during the call. Throws `QgsProcessingException` if a layer has left the project.
void withParameters(const Request& request, QgsProcessingContext& context,
                    const std::function<void(const QVariantMap&)>& open);

/// A line for a POSIX shell. What another process could not read as QGIS shows it (a selection,
/// unsaved edits, a drawn shape, a database, setbacks that depend on the project) is first copied
/// to the GeoPackage `copies`. Throws `QgsProcessingException`.
QString commandFor(const algorithms::Algorithm& described, Request request, const QString& copies);

}  // namespace stationlayout::gui
