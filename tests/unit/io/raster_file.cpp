#include "tests/unit/io/raster_file.h"

#include <fstream>
#include <memory>
#include <stdexcept>

#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_srs_api.h>

namespace craton::test {
namespace {

using GdalDataset = std::unique_ptr<void, decltype(&GDALClose)>;

GdalDataset own_dataset(GDALDatasetH dataset) {
  if (dataset == nullptr) throw std::runtime_error(CPLGetLastErrorMsg());
  return {dataset, GDALClose};
}

void start_gdal() {
  CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");
  GDALAllRegister();
}

void move_values(const GdalDataset& dataset, GDALRWFlag way, RasterFile& raster) {
  const int pixel = raster.bands * static_cast<int>(sizeof(double));
  if (GDALDatasetRasterIO(dataset.get(), way, 0, 0, raster.width, raster.height,
                          raster.values.data(), raster.width, raster.height, GDT_Float64,
                          raster.bands, nullptr, pixel, pixel * raster.width,
                          sizeof(double)) != CE_None) {
    throw std::runtime_error(CPLGetLastErrorMsg());
  }
}

/// Gives a headerless file the header of GDAL's ENVI driver.
void describe_for_gdal(std::filesystem::path path) {
  std::string sidecar;
  std::getline(std::ifstream(path.string() + ".json"), sidecar, '\0');
  const auto number = [&](const std::string& key) {
    return std::stoi(sidecar.substr(sidecar.find('"' + key + "\":") + key.size() + 3));
  };
  const int type = sidecar.find("\"float32\"") == std::string::npos ? 12 : 4;
  std::ofstream(path.replace_extension(".hdr"))
      << "ENVI\nsamples = " << number("width") << "\nlines = " << number("height")
      << "\nbands = " << number("channels") << "\ndata type = " << type
      << "\ninterleave = bip\nbyte order = 0\n";
}

}  // namespace

RasterFile read_raster(const std::filesystem::path& path) {
  const std::string ending = path.extension();
  if (ending == ".exr") return read_with_openexr(path);
  start_gdal();
  if (ending == ".r16" || ending == ".raw" || ending == ".f32") describe_for_gdal(path);
  const GdalDataset dataset = own_dataset(GDALOpen(path.c_str(), GA_ReadOnly));
  RasterFile raster{
      GDALGetRasterXSize(dataset.get()), GDALGetRasterYSize(dataset.get()),
      GDALGetRasterCount(dataset.get()),
      GDALGetDataTypeName(GDALGetRasterDataType(GDALGetRasterBand(dataset.get(), 1)))};
  raster.values.resize(static_cast<size_t>(raster.width) * raster.height * raster.bands);
  move_values(dataset, GF_Read, raster);
  if (ending == ".tif") {
    GDALGetGeoTransform(dataset.get(), raster.transform.emplace().data());
    raster.projection = GDALGetProjectionRef(dataset.get());
  }
  return raster;
}

void write_with_gdal(const std::filesystem::path& path, const char* driver, RasterFile raster,
                     std::vector<const char*> options) {
  start_gdal();
  const GdalDataset memory =
      own_dataset(GDALCreate(GDALGetDriverByName("MEM"), "", raster.width, raster.height,
                             raster.bands, GDALGetDataTypeByName(raster.type.c_str()), nullptr));
  move_values(memory, GF_Write, raster);
  if (raster.transform) GDALSetGeoTransform(memory.get(), raster.transform->data());
  if (!raster.projection.empty()) {
    OGRSpatialReferenceH system = OSRNewSpatialReference(nullptr);
    OSRSetFromUserInput(system, raster.projection.c_str());
    GDALSetSpatialRef(memory.get(), system);
    OSRRelease(system);
  }
  GDALRasterBandH band = GDALGetRasterBand(memory.get(), 1);
  if (raster.nodata) GDALSetRasterNoDataValue(band, *raster.nodata);
  GDALSetRasterScale(band, raster.scale);
  GDALSetRasterOffset(band, raster.offset);
  if (!raster.gray_palette.empty()) {
    GDALColorTableH palette = GDALCreateColorTable(GPI_RGB);
    for (const short gray : raster.gray_palette) {
      const GDALColorEntry entry{gray, gray, gray, 255};
      GDALSetColorEntry(palette, GDALGetColorEntryCount(palette), &entry);
    }
    GDALSetRasterColorTable(band, palette);
    GDALDestroyColorTable(palette);
  }
  options.push_back(nullptr);
  own_dataset(GDALCreateCopy(GDALGetDriverByName(driver), path.c_str(), memory.get(), 0,
                             const_cast<char**>(options.data()), nullptr, nullptr));
}

}  // namespace craton::test
