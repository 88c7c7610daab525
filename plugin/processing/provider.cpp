#include "processing/provider.h"

#include <qgsapplication.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

namespace stationlayout::processing {
namespace {

constexpr const char* kProviderId = "stationlayout";

class Provider : public QgsProcessingProvider {
 public:
  QString id() const override { return kProviderId; }
  QString name() const override { return QObject::tr("Station Layout"); }
  QString versionInfo() const override { return STATIONLAYOUT_VERSION; }

 protected:
  void loadAlgorithms() override {
    addAlgorithm(newPlaceAlgorithm());
    addAlgorithm(newAuditAlgorithm());
    addAlgorithm(newFeasibilityAlgorithm());
    addAlgorithm(newPlaceAlongLineAlgorithm());
    addAlgorithm(newExportAlgorithm());
  }
};

}  // namespace

void registerProvider() {
  QgsProcessingRegistry* registry = QgsApplication::processingRegistry();
  if (!registry->providerById(kProviderId)) registry->addProvider(new Provider);
}

}  // namespace stationlayout::processing
