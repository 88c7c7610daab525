#include "engine/input/files/placemarks.h"

#include <cpl_minixml.h>

#include <algorithm>
#include <set>

#include "engine/input/files/crs_names.h"
#include "engine/input/files/damage.h"
#include "engine/input/files/gdal_source.h"
#include "engine/input/files/memory_source.h"
#include "engine/input/numbers.h"
#include "engine/input/wkb_reader.h"

namespace stationlayout::engine {
namespace {

/// Our own extensions of each waypoint, as they are written. GDAL would take “007” for 7.
std::vector<MemorySource::Cells> ownFieldsIn(const std::string& gpx) {
  const std::string prefix = kGpxPrefix + std::string(":");
  const CPLXMLTreeCloser tree(CPLParseXMLFile(gpx.c_str()));
  const CPLXMLNode* root = tree ? CPLGetXMLNode(tree.get(), "=gpx") : nullptr;
  std::vector<MemorySource::Cells> waypoints;
  for (CPLXMLNode* node = root ? root->psChild : nullptr; node; node = node->psNext) {
    if (node->pszValue != std::string_view("wpt")) continue;
    MemorySource::Cells& cells = waypoints.emplace_back();
    const CPLXMLNode* extensions = CPLGetXMLNode(node, "extensions");
    for (CPLXMLNode* field = extensions ? extensions->psChild : nullptr; field;
         field = field->psNext) {
      const std::string tag = field->pszValue;
      if (tag.starts_with(prefix))
        cells.emplace_back(Column{tag.substr(prefix.size())}, CPLGetXMLValue(field, "", ""));
    }
  }
  return waypoints;
}

class Gatherer {
 public:
  explicit Gatherer(const LayerWanted& wanted)
      : wanted_(wanted), source_(std::make_shared<MemorySource>(wanted.parameter)) {
    source_->crs = wktOfName("EPSG:4326");
    source_->decimalMark = '.';
  }

  /// `ownFields` are by feature id.
  void addAllOf(OGRLayer& folder, std::span<const MemorySource::Cells> ownFields) {
    const std::int64_t before = source_->featureCount;
    for (const OGRFeatureUniquePtr& feature : folder) {
      OGRGeometryCollection kept;
      if (feature->GetGeometryRef()) keepWanted(*feature->GetGeometryRef(), kept);
      if (kept.IsEmpty()) continue;
      const auto id = static_cast<std::size_t>(feature->GetFID());
      source_->add(wkbOf(&kept), cellsOf(*feature, id < ownFields.size() ? ownFields[id]
                                                                         : MemorySource::Cells()));
    }
    if (source_->featureCount > before) folders_.emplace_back(folder.GetName());
  }

  std::shared_ptr<Source> finish(const std::string& path, Words& notes) {
    const std::string& parameter = wanted_.parameter;
    const std::string advice =
        tr("If one is meant to enclose ground, close it, or use “Lines to polygons”.");
    if (source_->featureCount == 0) {
      const std::string what = wanted_.takes(GeometryKind::point)  ? tr("points")
                               : wanted_.takes(GeometryKind::line) ? tr("paths")
                                                                   : tr("polygons or closed paths");
      throw Refusal(
          openPaths_ > 0
              ? tr("%1: %2 holds no %3, but open paths. %4", parameter, path, what, advice)
              : tr("%1: %2 holds no %3. Choose another file.", parameter, path, what));
    }
    if (openPaths_ > 0 && !wanted_.takes(GeometryKind::point)) {
      source_->warnings.push_back(
          tr("%1: open paths were passed over: %2. %3", parameter, openPaths_, advice));
    }
    notes.push_back(
        tr("%1: using what is in “%2” of %3.", parameter, join(folders_, "”, “"), path));
    return source_;
  }

 private:
  void keepWanted(const OGRGeometry& geometry, OGRGeometryCollection& kept) {
    if (OGR_GT_IsSubClassOf(wkbFlatten(geometry.getGeometryType()), wkbGeometryCollection)) {
      for (const OGRGeometry* member : *geometry.toGeometryCollection()) keepWanted(*member, kept);
    } else if (isWanted(geometry)) {
      kept.addGeometry(&geometry);
    }
  }

  bool isWanted(const OGRGeometry& geometry) {
    if (geometry.getDimension() == 0) return wanted_.takes(GeometryKind::point);
    if (geometry.getDimension() == 2) return wanted_.takes(GeometryKind::polygon);
    if (!wanted_.takes(GeometryKind::polygon)) return wanted_.takes(GeometryKind::line);
    std::vector<Part> parts;
    readWkb(wkbOf(&geometry), false, parts);
    const bool encloses = !parts.empty() && isClosed(parts.front().shape.rings.front());
    if (!encloses) ++openPaths_;
    return encloses;
  }

  static MemorySource::Cells cellsOf(const OGRFeature& feature, const MemorySource::Cells& own) {
    static const std::set<std::string> kOfViewers = {"altitudeMode", "tessellate", "extrude",
                                                     "visibility",   "drawOrder",  "icon"};
    // A waypoint of our own repeats its fields for people, and its `type` is its team.
    static const std::set<std::string> kRepeated = {"desc", "type"};
    const std::string prefix = kGpxPrefix + std::string("_");
    const auto has = [&](const std::string& name) {
      const int field = feature.GetFieldIndex(name.c_str());
      return field >= 0 && feature.IsFieldSetAndNotNull(field);
    };
    const bool isOwnWaypoint = !own.empty();
    const bool isOwnPlacemark = has("station") && has("team") && has("order");
    MemorySource::Cells cells;
    for (int i = 0; i < feature.GetFieldCount(); ++i) {
      Column column = columnOf(*feature.GetFieldDefnRef(i));
      const Value value = valueOf(feature, i, column.type);
      const bool isRepeated = (isOwnWaypoint && kRepeated.contains(column.name)) ||
                              (isOwnPlacemark && column.name == "description");
      if (isBlank(value) || isRepeated || kOfViewers.contains(column.name)) continue;
      if (column.name.starts_with(prefix)) continue;
      if (isOwnWaypoint && column.name == "cmt") column.name = "notes";
      cells.emplace_back(std::move(column), value);
    }
    cells.insert(cells.end(), own.begin(), own.end());
    return cells;
  }

  const LayerWanted& wanted_;
  std::shared_ptr<MemorySource> source_;
  Words folders_;
  int openPaths_ = 0;
};

}  // namespace

std::shared_ptr<Source> readPlacemarks(const LayerWanted& wanted, const Address& address,
                                       Words& notes) {
  const CPLConfigOptionSetter noPictures("LIBKML_READ_GROUND_OVERLAY", "NO", false);
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(address.path.c_str(), GDAL_OF_VECTOR));
  const std::string& named = address.layerName;
  if (!dataset) throw whyUnopened(wanted.parameter, address.path);
  if (!named.empty() && !dataset->GetLayerByName(named.c_str()))
    throw whyUnopened(wanted.parameter, address.path + "|layername=" + named);
  const bool isGpx = dataset->GetDriverName() == std::string_view("GPX");
  const ReadFailure failure;
  Gatherer gatherer(wanted);
  for (OGRLayer* folder : dataset->GetLayers()) {
    const std::string name = folder->GetName();
    // The points of a route are its waypoints over again, and those of a track are footsteps.
    const bool isVertices = isGpx && name.ends_with("_points");
    if (named.empty() ? isVertices : lowerCase(name) != lowerCase(named)) continue;
    gatherer.addAllOf(*folder, isGpx && name == "waypoints" ? ownFieldsIn(address.path)
                                                            : std::vector<MemorySource::Cells>());
  }
  if (!failure.message().empty()) throw whyUnopened(wanted.parameter, address.path);
  return gatherer.finish(address.path, notes);
}

}  // namespace stationlayout::engine
