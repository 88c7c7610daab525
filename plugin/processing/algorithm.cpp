#include "processing/algorithm.h"

#include <qgslayertree.h>
#include <qgsproject.h>

#include <qgsexception.h>

#include <algorithm>

#include "maps/features.h"
#include "maps/sheets.h"
#include "maps/styles.h"
#include "processing/arguments.h"
#include "processing/definitions.h"
#include "processing/feedback.h"
#include "processing/sinks.h"

namespace stationlayout::processing {
namespace {

/// The visible layers, from the top, but for the stations and the layers of layouts.
QList<QgsMapLayer*> visibleLayersOf(const QgsProject& project,
                                    const algorithms::Arguments& arguments) {
  QList<QgsMapLayer*> layers;
  for (QgsMapLayer* layer : project.layerTreeRoot()->layerOrder()) {
    QgsLayerTreeLayer* node = project.layerTreeRoot()->findLayer(layer);
    const bool isOurs = node->parent()->customProperty(maps::kGroupRole).isValid() ||
                        layer->publicSource().toStdString() == arguments.source("STATIONS")->label;
    if (layer->isValid() && node->isVisible() && !isOurs) layers << layer;
  }
  return layers;
}

QList<QgsMapLayer*> baseLayersOf(const QgsProject* project,
                                 const algorithms::Arguments& arguments) {
  QList<QgsMapLayer*> layers;
  if (project) layers = visibleLayersOf(*project, arguments);
  if (!layers.isEmpty()) return layers;
  throw engine::Refusal(engine::tr(
      "BASE_MAP needs a project with a visible layer. Show one, or leave BASE_MAP out."));
}

}  // namespace

compat::AlgorithmFlags Algorithm::flags() const {
  // QGIS's layouts, which draw the sheets, work only on the main thread.
  const bool prints = std::ranges::any_of(described_.parameters, &algorithms::Parameter::needsQgis);
  return prints ? QgsProcessingAlgorithm::flags() | compat::kNoThreading
                : QgsProcessingAlgorithm::flags();
}

void Algorithm::initAlgorithm(const QVariantMap& /*configuration*/) {
  for (const algorithms::Parameter& parameter : described_.parameters)
    addParameter(definitionOf(parameter).release());
  for (const algorithms::Figure& figure : described_.figures) {
    const QString name = QString::fromStdString(figure.name);
    const QString title = QString::fromStdString(figure.title);
    if (figure.isFlag) {
      addOutput(new QgsProcessingOutputBoolean(name, title));
    } else {
      addOutput(new QgsProcessingOutputNumber(name, title));
    }
  }
}

bool Algorithm::checkParameterValues(const QVariantMap& parameters, QgsProcessingContext& context,
                                     QString* message) const {
  try {
    valuesOf(described_, *this, parameters, context);
    return true;
  } catch (...) {
    if (message) *message = explainCurrentException();
    return false;
  }
}

bool Algorithm::prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                 QgsProcessingFeedback* /*feedback*/) {
  try {
    arguments_ = argumentsOf(described_, *this, parameters, context);
  } catch (...) {
    // Thrown from here, the message would reach only the log, and not the caller.
    failureToPrepare_ = std::current_exception();
  }
  return true;
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap& parameters,
                                        QgsProcessingContext& context,
                                        QgsProcessingFeedback* feedback) {
  // Any other exception would hang qgis_process and abort the desktop.
  try {
    if (failureToPrepare_) std::rethrow_exception(failureToPrepare_);
    QgsProcessingFeedback unheard(false);
    FeedbackMonitor monitor(feedback ? *feedback : unheard);
    const Sinks sinks{described_, *this, parameters, context};
    arguments_.destinations = sinks.destinations();
    const auto print = [&](formats::StagedFile& file, const engine::FieldPlan& plan,
                           const Control& control) {
      return maps::writePdf(file, plan,
                            arguments_.flag("BASE_MAP")
                                ? baseLayersOf(context.project(), arguments_)
                                : QList<QgsMapLayer*>(),
                            control);
    };
    const algorithms::Host host{print, std::bind_front(&Sinks::write, &sinks)};
    algorithms::Outcome outcome = algorithms::Call(described_, arguments_, monitor, host).run();

    QVariantMap results;
    for (const auto& [name, value] : outcome.values) {
      results[QString::fromStdString(name)] = maps::variantOf(value, engine::Column::Type::integer);
    }
    sinks.styleWhenLoaded(results);
    if (auto* run = dynamic_cast<RunFeedback*>(feedback)) run->outcome = std::move(outcome);
    return results;
  } catch (...) {
    throw QgsProcessingException(explainCurrentException());
  }
}

}  // namespace stationlayout::processing
