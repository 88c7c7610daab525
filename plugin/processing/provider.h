// The Processing provider `stationlayout`, and its algorithms.
#pragma once

class QgsProcessingAlgorithm;

namespace stationlayout::processing {

/// Does nothing if QGIS has the provider already.
void registerProvider();

// One for each algorithm's file. The caller owns the result.
QgsProcessingAlgorithm* newPlaceAlgorithm();
QgsProcessingAlgorithm* newAuditAlgorithm();
QgsProcessingAlgorithm* newFeasibilityAlgorithm();
QgsProcessingAlgorithm* newPlaceAlongLineAlgorithm();
QgsProcessingAlgorithm* newExportAlgorithm();

}  // namespace stationlayout::processing
