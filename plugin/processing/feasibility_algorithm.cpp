// `feasibility`: whether an area can be covered at all, without solving.
#include <utility>

#include "export/run.h"
#include "processing/algorithm.h"
#include "processing/provider.h"
#include "processing/site_loader.h"
#include "processing/site_parameters.h"
#include "processing/summaries.h"
#include "engine/audit/auditor.h"

namespace stationlayout::processing {
namespace {

using exports::LayerKind;

class FeasibilityAlgorithm : public Algorithm {
 public:
  QString name() const override { return "feasibility"; }
  QString displayName() const override { return QObject::tr("Check feasibility"); }
  QStringList tags() const override {
    return QObject::tr("unreachable,keep-out,range,preview,coverage").split(',');
  }
  QString shortDescription() const override {
    return QObject::tr("Finds out whether an area can be covered at all, and at what range.");
  }
  QString shortHelpString() const override {
    return QObject::tr(
        "Shows where stations may not stand, and which ground no permitted position can reach, "
        "without placing any. It also gives the least range at which all of the area can be "
        "covered.\n"
        "Run it before “Place stations” to try a range and a setback quickly.");
  }

 protected:
  QgsProcessingAlgorithm* createInstance() const override { return new FeasibilityAlgorithm; }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    for (const char* name :
         {"BUILDINGS", "AREA", "EXTENT", "RANGE", "SETBACK", "SHAPE", "RESOLUTION", "METRIC_CRS",
          "SETBACK_EXPRESSION", "NO_GO", "AVOID_COURTYARDS", "EXISTING", "EXISTING_RANGE",
          "CANDIDATES", "REDUNDANCY", "SEPARATION", "STATION_TYPES"}) {
      add(siteParameter(name));
    }
    add(sink({"UNREACHABLE", exports::titleOf(LayerKind::unreachable),
              QObject::tr("The ground that no permitted position reaches, or too few for the "
                          "redundancy, with its area.")},
             compat::kPolygonSource, InDialog::created));
    add(siteParameter("KEEP_OUT"));
    for (const char* name : {"FEASIBLE", "NEEDED_RANGE"}) addOutput(siteValue(name));
  }

  QVariantMap execute(const Inputs& inputs, Monitor& monitor, Outputs& outputs) override {
    requireArea(inputs);
    const LoadedSite loaded =
        loadSite(inputs, monitor, 50, [](const engine::Scene& scene) { validate(scene.site); });
    const engine::Scene& scene = *loaded.scene;

    monitor.beginStep(QObject::tr("Rasterizing and finding unreachable ground"), 90);
    Survey reach;
    std::vector<engine::Gap> unreachable;
    workOn(scene, monitor, [&](const Control& control) {
      reach = survey(scene.site, control);
      unreachable = engine::unreachableGround(scene, reach, control);
    });
    describeSurvey(scene, reach, unreachable, monitor);
    if (reach.feasible) monitor.inform(QObject::tr("All of the area can be covered."));

    monitor.beginStep(QObject::tr("Writing"), 100);
    if (outputs.wanted("UNREACHABLE")) {
      outputs.setLayer("UNREACHABLE", LayerKind::unreachable, exports::gapTable(unreachable),
                       scene.crs);
    }
    if (outputs.wanted("KEEP_OUT")) {
      exports::Table keepOut;
      monitor.work(
          [&](const Control& control) { keepOut = exports::keepOutTable(reach, control); });
      outputs.setLayer("KEEP_OUT", LayerKind::keepOut, std::move(keepOut), scene.crs);
    }
    return valuesOf(scene, reach);
  }
};

}  // namespace

QgsProcessingAlgorithm* newFeasibilityAlgorithm() { return new FeasibilityAlgorithm; }

}  // namespace stationlayout::processing
