#include "formats/report/drawings.h"

#include <cpl_string.h>
#include <gdal_alg.h>

#include <algorithm>
#include <array>
#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/shapes.h"
#include "formats/palette.h"
#include "formats/staging/gdal.h"

namespace stationlayout::formats {
namespace {

constexpr int kPictureWidth = 2500;
/// Four shades look as smooth as 256, in a third of the bytes.
constexpr int kShades = 4;

GDALDatasetUniquePtr blankImage(int width, int height, const GdalErrors& errors) {
  GDALDatasetUniquePtr image(driverNamed("MEM").Create("", width, height, 1, GDT_Byte, nullptr));
  errors.check(image != nullptr);
  return image;
}

/// Sets to 1 each pixel whose centre is in an outline.
void burn(GDALDataset& image, std::span<const Polygon* const> outlines, const GdalErrors& errors) {
  std::vector<std::unique_ptr<OGRGeometry>> geometries;
  std::vector<OGRGeometryH> handles;
  for (const Polygon* outline : outlines) {
    geometries.push_back(geometryOf(engine::toWkb(*outline), errors));
    handles.push_back(OGRGeometry::ToHandle(geometries.back().get()));
  }
  int band = 1;
  std::vector<double> ones(handles.size(), 1);
  errors.check(GDALRasterizeGeometries(&image, 1, &band, static_cast<int>(handles.size()),
                                       handles.data(), nullptr, nullptr, ones.data(), nullptr,
                                       nullptr, nullptr) == CE_None);
}

/// A pixel's shade is how many of its 2 by 2 `samples` are set.
void shade(GDALRasterBand& picture, GDALRasterBand& samples, const char* colour,
           const GdalErrors& errors) {
  constexpr int kAcross = 2 * kPictureWidth;
  std::vector<GByte> twoRows(std::size_t{2} * kAcross);
  std::vector<GByte> row(kPictureWidth);
  for (int y = 0; y < picture.GetYSize(); ++y) {
    errors.check(GDALRasterIO(&samples, GF_Read, 0, 2 * y, kAcross, 2, twoRows.data(), kAcross, 2,
                              GDT_Byte, 0, 0) == CE_None);
    for (std::size_t x = 0; x < row.size(); ++x) {
      const GByte* at = &twoRows[2 * x];
      row[x] = std::min(at[0] + at[1] + at[kAcross] + at[kAcross + 1], kShades - 1);
    }
    errors.check(picture.WriteBlock(0, y, row.data()) == CE_None);
  }
  const auto [red, green, blue] = palette::channelsOf(colour);
  GDALColorTable colours;
  const GDALColorEntry clear{red, green, blue, 0};
  const GDALColorEntry solid{red, green, blue, 255};
  colours.CreateColorRamp(0, &clear, kShades - 1, &solid);
  picture.SetColorTable(&colours);
}

}  // namespace

std::string pictureOf(std::span<const Polygon* const> outlines, const char* colour,
                      const engine::Box& ground, const Control& control) {
  const GdalErrors errors("REPORT");
  const int height = static_cast<int>(kPictureWidth * ground.size().y / ground.size().x);
  const GDALDatasetUniquePtr samples = blankImage(2 * kPictureWidth, 2 * height, errors);
  std::array<double, 6> pixelToGround = {ground.low.x,
                                         ground.size().x / (2 * kPictureWidth),
                                         0,
                                         ground.high.y,
                                         0,
                                         -ground.size().y / (2 * height)};
  GDALSetGeoTransform(samples.get(), pixelToGround.data());
  // Each call copies the whole image, so it takes many outlines at once.
  constexpr std::size_t kAtOnce = 50000;
  for (std::size_t first = 0; first < outlines.size(); first += kAtOnce) {
    engine::throwIfCancelled(control);
    burn(*samples, outlines.subspan(first, std::min(kAtOnce, outlines.size() - first)), errors);
  }
  const GDALDatasetUniquePtr picture = blankImage(kPictureWidth, height, errors);
  shade(*picture->GetRasterBand(1), *samples->GetRasterBand(1), colour, errors);

  const MemoryFolder folder;
  const std::array<const char*, 2> options = {"NBITS=2", nullptr};
  GDALClose(GDALCreateCopy(&driverNamed("PNG"), folder.pathOf("map.png").c_str(), picture.get(),
                           FALSE, options.data(), nullptr, nullptr));
  errors.check();
  const std::string_view png = folder.contentOf("map.png");
  const std::unique_ptr<char, decltype(&VSIFree)> base64(
      CPLBase64Encode(static_cast<int>(png.size()), reinterpret_cast<const GByte*>(png.data())),
      VSIFree);
  return std::string("data:image/png;base64,") + base64.get();
}

}  // namespace stationlayout::formats
