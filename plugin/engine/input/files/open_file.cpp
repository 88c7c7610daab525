#include "engine/input/files/open_file.h"

#include "engine/input/files/city_model.h"
#include "engine/input/files/file_kind.h"
#include "engine/input/files/gdal_source.h"
#include "engine/input/files/placemarks.h"
#include "engine/input/files/table_source.h"

namespace stationlayout::engine {
namespace {

/// The one sheet that holds positions.
std::shared_ptr<Source> openWorkbook(const LayerWanted& wanted, const std::string& address,
                                     Words& notes) {
  if (Address(address).namesLayer())
    return withPositions(wanted, openWithGdal(wanted.parameter, address, notes));
  Words fitting;
  const Words sheets = layerNamesOf(address);
  const auto sheet = [&](const std::string& name) {
    return openWithGdal(wanted.parameter, address + "|layername=" + name, notes);
  };
  for (const std::string& name : sheets) {
    if (sheets.size() == 1 || holdsPositions(*sheet(name))) fitting.push_back(name);
  }
  if (sheets.empty()) throw whyUnopened(wanted.parameter, address);
  if (fitting.size() > 1) {
    throw Refusal(
        tr("%1: %2 holds several sheets with positions (%3). Name the one to use, as in "
           "“%2|layername=%4”.",
           wanted.parameter, address, join(fitting), fitting.front()));
  }
  return withPositions(wanted, sheet(fitting.empty() ? sheets.front() : fitting.front()));
}

std::shared_ptr<Source> openNamed(const LayerWanted& wanted, const std::string& named,
                                  Words& notes) {
  const Address address(named);
  const FileKind kind = readerFor(wanted, address);
  switch (kind) {
    case FileKind::textTable:
      return openTextTable(wanted, address.path);
    case FileKind::workbook:
      return openWorkbook(wanted, named, notes);
    case FileKind::jsonLines:
      return openWithGdal(wanted.parameter, "GeoJSONSeq:" + named, notes);
    case FileKind::placemarks:
      return readPlacemarks(wanted, address, notes);
    case FileKind::openStreetMap:
      return openWithGdal(wanted.parameter, address.path + "|layername=multipolygons", notes);
    case FileKind::cityGml:
    case FileKind::cityJson:
      if (!address.subset.empty()) throw partOfCityModel(wanted.parameter);
      return (kind == FileKind::cityGml ? readCityGml : readCityJson)(wanted.parameter,
                                                                      address.path);
    case FileKind::usual:
      break;
  }
  return withPositions(wanted, openWithGdal(wanted.parameter, named, notes));
}

}  // namespace

std::shared_ptr<Source> openFile(const LayerWanted& wanted, const std::string& address,
                                 Words& notes) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const std::string named = withLayerNamed(wanted, address, notes);
  std::shared_ptr<Source> source = openNamed(wanted, named, notes);
  source->label = withoutPassword(named);
  source->file = Address(named).file();
  return source;
}

}  // namespace stationlayout::engine
