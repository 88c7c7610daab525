#include "engine/jobs/jobs.h"
#include "engine/jobs/summaries.h"
#include "engine/jobs/unreachable.h"

namespace stationlayout::engine {

FeasibilityResult feasibility(const SiteRequest& request, Monitor& monitor) {
  requireArea(request);
  FeasibilityResult result{
      loadSite(request, monitor, 50, [](const Scene& scene) { validate(scene.site); }).scene};

  monitor.beginStep(tr("Rasterizing and finding unreachable ground"), 90);
  result.survey = surveyOf(*result.scene, monitor);
  result.unreachable = unreachableOf(*result.scene, result.survey, {}, monitor);
  describeSurvey(*result.scene, result.survey, result.unreachable, monitor);
  if (result.survey.feasible) monitor.inform(tr("All of the area can be covered."));
  return result;
}

}  // namespace stationlayout::engine
