// CityGML 1.0 to 3.0, read as a stream. A reference to a surface is not followed: the surface
// itself stands somewhere in the same building.
#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <expat.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <exception>
#include <set>

#include "engine/input/crs.h"
#include "engine/input/files/city_model.h"
#include "engine/input/files/crs_names.h"
#include "engine/input/files/memory_source.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

std::string_view localName(std::string_view name) { return name.substr(name.rfind(':') + 1); }

bool isOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

const char* attributeOf(const char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (localName(attributes[0]) == name) return attributes[1];
  }
  return nullptr;
}

/// A URN or an address follows the CRS's own order of axes, but many files do not. So where only
/// one order puts the point on the ground that the CRS is made for, that one counts.
bool hasNorthFirst(const std::string& name, const std::string& wkt, Point first) {
  const std::optional<Crs> crs = Crs::read(wkt);
  const auto toDegrees = crs ? Transform::between(*crs, Crs::wgs84()) : std::nullopt;
  if (!toDegrees) return false;
  const auto fits = [&](Point point) {
    const Point place = (*toDegrees)(point);
    return isFinite(place) && std::abs(place.y) <= 90 && crs->isMadeFor({place.x, place.y}, 2);
  };
  if (fits(first) != fits({first.y, first.x})) return !fits(first);
  const OGRSpatialReference axes(wkt.c_str());
  return (name.starts_with("urn:") || name.find("/def/crs") != name.npos) &&
         (axes.EPSGTreatsAsLatLong() != 0 || axes.EPSGTreatsAsNorthingEasting() != 0);
}

class CityGmlReader {
 public:
  CityGmlReader(const std::string& parameter, const std::string& path)
      : path_(path), model_(std::make_shared<MemorySource>(parameter)) {}

  std::shared_ptr<Source> read() {
    const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(path_.c_str(), "rb"),
                                                             VSIFCloseL);
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), &relay<&CityGmlReader::open, const char*, const char**>,
                          &relay<&CityGmlReader::close, const char*>);
    XML_SetCharacterDataHandler(parser_.get(), &relay<&CityGmlReader::addText, const char*, int>);
    XML_SetUnknownEncodingHandler(parser_.get(), takeAsLatin1, nullptr);
    std::string bytes(1 << 20, '\0');
    for (bool isLast = false; !isLast;) {
      const std::size_t size = file ? VSIFReadL(bytes.data(), 1, bytes.size(), file.get()) : 0;
      isLast = size < bytes.size();
      if (XML_Parse(parser_.get(), bytes.data(), static_cast<int>(size), isLast ? 1 : 0) ==
          XML_STATUS_OK) {
        continue;
      }
      if (failure_) std::rethrow_exception(failure_);
      fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
    }
    requireBuildings(*model_, path_);
    return model_;
  }

 private:
  struct Element {
    std::string name;
    /// Of coordinates, as this element or one around it has it.
    std::string crsName;
    int dimension = 3;
    /// The `name` of a generic attribute.
    std::string title;
    /// Its polygons are not where a building is.
    bool isAside = false;
  };

  /// No exception may pass through Expat.
  template <auto member, class... Arguments>
  static void relay(void* reader, Arguments... arguments) {
    auto& self = *static_cast<CityGmlReader*>(reader);
    try {
      if (!self.failure_) (self.*member)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  /// Expat lacks Windows-1252, which differs from Latin-1 in a few signs only.
  static int takeAsLatin1(void* /*data*/, const char* name, XML_Encoding* encoding) {
    for (int byte = 0; byte < 256; ++byte) encoding->map[byte] = byte;
    return lowerCase(name) == "windows-1252" ? XML_STATUS_OK : XML_STATUS_ERROR;
  }

  [[noreturn]] void fail(const std::string& cause) const {
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
    const auto line = XML_GetCurrentLineNumber64(parser_.get());
#else
    const auto line = XML_GetCurrentLineNumber(parser_.get());
#endif
    throw damagedCityModel(model_->parameter, path_, tr("line %1: %2", line, cause));
  }

  void open(const char* tag, const char** attributes) {
    Element element = open_.back();
    element.name = localName(tag);
    const std::string& name = element.name;
    if (const char* crs = attributeOf(attributes, "srsName")) {
      element.crsName = crs;
      if (name == "Envelope" && (buildingDepth_ == 0 || envelopeCrs_.empty())) envelopeCrs_ = crs;
    }
    if (const char* dimension = attributeOf(attributes, "srsDimension"))
      element.dimension = std::string_view(dimension) == "2" ? 2 : 3;
    if (const char* title = attributeOf(attributes, "name")) element.title = title;
    element.isAside = element.isAside || name.ends_with("TerrainIntersection") ||
                      isOneOf(name, {"ImplicitGeometry", "appearance", "ReliefFeature"});
    if (buildingDepth_ == 0 && isOneOf(name, {"Building", "BuildingPart"})) {
      buildingDepth_ = open_.size();
      const char* id = attributeOf(attributes, "id");
      cells_ = {{{"gml_id"}, id ? Value(id) : Value()}};
    }
    if (isOneOf(name, {"Polygon", "PolygonPatch", "Triangle", "Rectangle"})) face_ = {};
    if (isOneOf(name, {"LinearRing", "Ring"})) ring_.emplace();
    open_.push_back(std::move(element));
    text_.clear();
  }

  void addText(const char* text, int length) {
    if (buildingDepth_ != 0) text_.append(text, length);
  }

  void close(const char* /*tag*/) {
    const Element element = std::move(open_.back());
    open_.pop_back();
    const std::string& name = element.name;
    if (buildingDepth_ == 0 || element.isAside) {
      ring_.reset();
    } else if (open_.size() == buildingDepth_) {
      model_->add(wkbOfFaces(faces_), cells_);
      faces_.clear();
      buildingDepth_ = 0;
    } else if (ring_ && isOneOf(name, {"posList", "pos", "coordinates"})) {
      addVertices(element);
    } else if (ring_ && isOneOf(name, {"LinearRing", "Ring"})) {
      if (!ring_->empty()) face_.rings.push_back(std::move(*ring_));
      ring_.reset();
    } else if (isOneOf(name, {"Polygon", "PolygonPatch", "Triangle", "Rectangle"})) {
      if (!face_.rings.empty()) faces_.push_back(std::exchange(face_, {}));
    } else {
      addAttribute(element);
    }
    text_.clear();
  }

  void addAttribute(const Element& element) {
    const std::size_t depth = open_.size() - buildingDepth_;
    const bool isGeneric = depth == 2 && element.name == "value" && !element.title.empty();
    if ((depth != 1 && !isGeneric) || isBlank(text_)) return;
    const bool isNumber = element.name == "measuredHeight" || element.name.starts_with("storeys") ||
                          isOneOf(open_.back().name, {"doubleAttribute", "intAttribute"});
    const std::optional<double> number = isNumber ? numberOf(text_) : std::nullopt;
    cells_.emplace_back(Column{isGeneric ? element.title : element.name,
                               number ? Column::Type::real : Column::Type::text},
                        number ? Value(*number) : Value(trimmed(text_)));
  }

  void addVertices(const Element& element) {
    const auto isGap = [](char letter) { return (letter > 0 && letter <= ' ') || letter == ','; };
    const std::size_t tupleEnd = text_.find_first_of(" \n", text_.find(','));
    const auto commas = std::ranges::count(std::string_view(text_).substr(0, tupleEnd), ',');
    std::vector<double> numbers;
    for (const char* at = text_.c_str(); *at != '\0';) {
      char* end = nullptr;
      if (isGap(*at)) {
        ++at;
        continue;
      }
      numbers.push_back(CPLStrtod(at, &end));
      if (end == at) fail(tr("a coordinate is no number"));
      at = end;
    }
    std::size_t dimension = commas > 0 ? commas + 1 : element.dimension;
    if (element.name == "pos") dimension = std::max<std::size_t>(2, numbers.size());
    // A ring ends where it began, which shows a flat one that does not say so.
    const auto closesIn = [&](std::size_t step) {
      return numbers.size() > step && numbers.size() % step == 0 &&
             std::equal(numbers.begin(), numbers.begin() + 2,
                        numbers.end() - static_cast<int>(step));
    };
    if (!closesIn(dimension) && closesIn(2)) dimension = 2;
    if (numbers.size() % dimension != 0) fail(tr("a list of coordinates ends within a point"));
    for (std::size_t i = 0; i < numbers.size(); i += dimension) {
      if (i == 0)
        takeCrs(element.crsName.empty() ? envelopeCrs_ : element.crsName, {numbers[0], numbers[1]});
      ring_->push_back(isNorthFirst_ ? Point{numbers[i + 1], numbers[i]}
                                     : Point{numbers[i], numbers[i + 1]});
    }
  }

  void takeCrs(const std::string& name, Point first) {
    if (name.empty() || !crsNames_.insert(name).second) return;
    const std::string wkt = wktOfName(name, first.x);
    if (crsNames_.size() == 1) {
      model_->crs = wkt;
      isNorthFirst_ = hasNorthFirst(name, wkt, first);
    } else if (wkt != model_->crs) {
      throw Refusal(tr("%1: the city model “%2” mixes CRSs (%3). Export it in one.",
                       model_->parameter, path_, join(Words(crsNames_.begin(), crsNames_.end()))));
    }
  }

  std::string path_;
  std::shared_ptr<MemorySource> model_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr),
                                                                  XML_ParserFree};
  std::exception_ptr failure_;

  /// The first stands for the document.
  std::vector<Element> open_{1};
  /// The place in `open_` of the building that is being read. 0 outside one.
  std::size_t buildingDepth_ = 0;
  std::string text_;
  std::optional<Ring> ring_;
  Polygon face_;
  std::vector<Polygon> faces_;
  MemorySource::Cells cells_;

  std::string envelopeCrs_;
  std::set<std::string> crsNames_;
  bool isNorthFirst_ = false;
};

}  // namespace

std::shared_ptr<Source> readCityGml(const std::string& parameter, const std::string& path) {
  return CityGmlReader(parameter, path).read();
}

}  // namespace stationlayout::engine
