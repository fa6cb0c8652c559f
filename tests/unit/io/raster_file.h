// Rasters read and written by GDAL and OpenEXR, which share no code with Craton's own writers.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace craton::test {

struct RasterFile {
  int width = 0;
  int height = 0;
  int bands = 1;
  std::string type = "Float32";
  std::vector<double> values;  ///< Interleaved, in the file's row order.
  std::optional<std::array<double, 6>> transform;
  std::string projection;
  std::optional<double> nodata;
  double scale = 1;
  double offset = 0;
  std::vector<short> gray_palette;

  [[nodiscard]] double at(int column, int row, int band = 0) const {
    return values.at((static_cast<size_t>(row) * width + column) * bands + band);
  }
};

/// A file with no header is read as its sidecar describes it.
RasterFile read_raster(const std::filesystem::path& path);

void write_with_gdal(const std::filesystem::path& path, const char* driver, RasterFile raster,
                     std::vector<const char*> options = {});

/// Channel Y alone, or R, G, B and A as far as the file has them.
RasterFile read_with_openexr(const std::filesystem::path& path);

/// One channel, as halves in PIZ tiles, or as floats in plain rows from the bottom up.
void write_with_openexr(const std::filesystem::path& path, const RasterFile& raster, bool tiled);

}  // namespace craton::test
