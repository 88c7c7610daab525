// Puts what a run has found in the terms of the public interface.
#pragma once

#include "model/prepared_site.h"

namespace stationlayout {

Survey surveyOf(const PreparedSite& prepared, Watch& watch);
/// For a site whose stations reach no plain range: only where they may stand.
Survey surveyOfPositions(const Site& site, const SiteRaster& raster);

void sortFromNorth(std::vector<Station>& stations);

/// Fills in all that follows from the stations, and reports the end of the run.
void finish(Layout& layout, const Site& site, Survey survey, Watch& watch);
void finish(Layout& layout, const PreparedSite& prepared, Watch& watch);

}  // namespace stationlayout
