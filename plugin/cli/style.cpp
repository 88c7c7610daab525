#include "cli/style.h"

#include "algorithms/algorithm.h"
#include "engine/input/crs.h"
#include "engine/input/files/open_file.h"
#include "engine/input/numbers.h"
#include "formats/styles.h"

namespace stationlayout::cli {
namespace {

using namespace engine;

formats::LayerKind kindNamed(const std::string& name) {
  for (const algorithms::Algorithm& algorithm : algorithms::all()) {
    for (const algorithms::Parameter& sink : algorithm.parameters) {
      if (sink.type == algorithms::Parameter::Type::sink && nameOf(sink.layer) == name)
        return sink.layer;
    }
  }
  throw Refusal(tr("--layer is “%1”. Give a kind of layer, such as stations or gaps.", name));
}

}  // namespace

std::string styleOf(const std::string& address, const std::string& kind) {
  using enum formats::Table::Geometry;
  formats::StyleSubject subject{.kind = kindNamed(kind)};
  Words notes;
  const SharedSource layer = openFile({"--style", {GeometryKind::table}}, address, notes);
  if (const auto crs = Crs::read(layer->crs)) subject.crsCode = crs->code();
  // Only gaps come in two geometries, and only those along lines have a length.
  subject.geometry = findColumn(layer->columns, "length_m") ? line : polygon;
  const auto type = findColumn(layer->columns, "type");
  if (type && subject.kind == formats::LayerKind::stations) {
    layer->read({.wantsAttributes = true}, [&](Source::Record& station) {
      if (!isNull(station.attributes[*type]))
        subject.types.insert(textOf(station.attributes[*type]));
    });
  }
  const auto load = findColumn(layer->columns, "load");
  if (load && findColumn(layer->columns, "capacity") &&
      subject.kind == formats::LayerKind::stations) {
    layer->read({.wantsAttributes = true}, [&](Source::Record& station) {
      subject.greatestLoad = std::max(subject.greatestLoad, numberOf(station.attributes[*load]));
    });
  }
  return layerStyle(subject);
}

}  // namespace stationlayout::cli
