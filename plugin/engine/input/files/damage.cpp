#include "engine/input/files/damage.h"

#include <ogrsf_frmts.h>

#include <algorithm>

#include "engine/base/text.h"
#include "engine/base/unicode.h"
#include "engine/input/files/address.h"
#include "engine/input/files/text_table.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

void CPL_STDCALL noteFailure(CPLErr severity, CPLErrorNum /*number*/, const char* text) {
  std::string& first = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
  const std::string message = trimmed(text);
  // GEOS objects to broken rings, but they are delivered, and repaired later.
  const bool isAboutShape =
      message.starts_with("IllegalArgumentException") || message.starts_with("TopologyException");
  if (severity >= CE_Failure && !isAboutShape && first.empty()) first = message;
}

/// Through its index, a FlatGeobuf that is cut short just yields fewer features.
bool lacksItsLastFeature(const std::string& path) {
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  OGRLayer* layer = dataset ? dataset->GetLayer(0) : nullptr;
  if (!layer || !layer->TestCapability(OLCRandomRead)) return false;
  const GIntBig count = layer->GetFeatureCount(FALSE);
  return count > 0 && !OGRFeatureUniquePtr(layer->GetFeature(count - 1));
}

/// Servers put their counts before the features, or after them.
std::string bothEndsOf(const std::string& path) {
  constexpr std::size_t kLength = 8192;
  return startOf(path, kLength) + '\n' + endOf(path, kLength);
}

std::string whatExtractLacks(const std::string& path) {
  // GDAL waits for the nodes of 75,000 ways, which take more than this, and drops those before.
  constexpr std::size_t kLargestUnsorted = 8 << 20;
  const std::string start = startOf(path, kLargestUnsorted);
  const std::string end = endOf(path, 1024);
  if (start.substr(0, 4096).find("<osm") == start.npos) return {};
  if (end.find("</osm>") == end.npos) return tr("its end is missing");
  const bool hasWaysFirst =
      start.find("<way ") < start.find("<node ") || end.find("<node ") != end.npos;
  if (start.size() < kLargestUnsorted || !hasWaysFirst) return {};
  return tr("its ways come before their nodes: put it in order with “osmium sort”");
}

std::int64_t countCalled(const std::string& names, const std::string& text) {
  const Words found = Pattern("\\b(?:" + names + R"re()"?\s*[=:]\s*"?(\d{1,15}))re").find(text);
  return found.empty() ? -1 : static_cast<std::int64_t>(numberOf(found[1]).value_or(-1));
}

std::int64_t filledLinesIn(const std::string& path) {
  std::int64_t lines = 0;
  forEachPiece(path, [&](const DecodedText& piece) {
    bool isFilled = false;
    for (const char letter : piece.text) {
      if (letter != '\n' && letter != ' ' && !isFilled) ++lines;
      isFilled = letter != '\n' && (isFilled || letter != ' ');
    }
    return true;
  });
  return lines;
}

}  // namespace

ReadFailure::ReadFailure() { CPLPushErrorHandlerEx(noteFailure, &message_); }
ReadFailure::~ReadFailure() { CPLPopErrorHandler(); }

std::string whatFileLacks(const std::string& path, const std::string& driver) {
  static const Pattern limited(R"("exceededTransferLimit"\s*:\s*true)");
  if (driver == "FlatGeobuf" && lacksItsLastFeature(path)) return tr("its last feature is missing");
  if (driver == "OSM") return whatExtractLacks(path);
  if (driver != "GML" && driver != "GeoJSON" && driver != "ESRIJSON") return {};
  const std::string ends = bothEndsOf(path);
  if (limited.isIn(ends)) return tr("the server that it came from had more than it gave");
  const std::int64_t given = countCalled("numberReturned", ends);
  const std::int64_t had = countCalled("numberMatched|totalFeatures", ends);
  if (given <= 0 || given >= had) return {};
  return tr("the server that it came from gave %1 of %2 features", given, had);
}

std::int64_t countStatedBy(const std::string& path, const std::string& driver) {
  if (driver == "GeoJSON") return countCalled("numberMatched|totalFeatures", bothEndsOf(path));
  if (driver == "MapInfo File" && (endingOf(path) == ".mif" || endingOf(path) == ".mid"))
    return filledLinesIn(sibling(path, ".mid"));
  if (driver != "FlatGeobuf") return -1;
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  return dataset && dataset->GetLayer(0) ? dataset->GetLayer(0)->GetFeatureCount(FALSE) : -1;
}

bool mayHaveStaleIndex(const std::string& path, const std::string& driver) {
  // It may stand for a shapefile.
  if (driver == "OGR_VRT") return true;
  return driver == "ESRI Shapefile" &&
         (endingOf(path) != ".shp" || !sibling(path, ".qix").empty() ||
          !sibling(path, ".sbn").empty());
}

}  // namespace stationlayout::engine
