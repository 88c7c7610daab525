#include "processing/provider.h"

#include <qgsapplication.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

#include "formats/version.h"
#include "processing/algorithm.h"

namespace stationlayout::processing {
namespace {

constexpr const char* kProviderId = "stationlayout";

class Provider : public QgsProcessingProvider {
 public:
  QString id() const override { return kProviderId; }
  QString name() const override { return QObject::tr("Station Layout"); }
  QString versionInfo() const override { return formats::pluginVersion(); }

 protected:
  void loadAlgorithms() override {
    for (const algorithms::Algorithm& described : algorithms::all())
      addAlgorithm(new Algorithm(described));
  }
};

}  // namespace

void registerProvider() {
  engine::setTranslator([](const char* english) { return QObject::tr(english).toStdString(); });
  QgsProcessingRegistry* registry = QgsApplication::processingRegistry();
  if (!registry->providerById(kProviderId)) registry->addProvider(new Provider);
}

}  // namespace stationlayout::processing
