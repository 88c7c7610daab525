// The parts that the layer styles, the field form and the printed maps share.
#pragma once

#include <QColor>
#include <QString>
#include <memory>

class QgsSymbol;
class QgsVectorLayer;

namespace stationlayout::formats {

using Symbol = std::unique_ptr<QgsSymbol>;

QColor withOpacity(QColor colour, double opacity);

/// Sizes and widths are in millimetres.
Symbol marker(const QString& shape, const QColor& colour, double size);
Symbol fill(const QColor& inside, const QColor& outline, double width);
Symbol stroke(const QColor& colour, double width);
Symbol hazardFill();

/// The marker of the `index`th station type or team. Neighbours differ in shape and in colour.
Symbol seriesMarker(int index);

void setSymbol(QgsVectorLayer& layer, Symbol symbol);

/// Labels each feature with its value of `field`, which is shown as it is and never evaluated.
void labelWith(QgsVectorLayer& layer, const QString& field, double distance = 1.6);

/// Numbers a station that is added by hand, and empties `lon`, `lat` and `clear_m` of one that is
/// moved: an outdated clearance would pass for a safe one.
void setStationDefaults(QgsVectorLayer& layer);

}  // namespace stationlayout::formats
