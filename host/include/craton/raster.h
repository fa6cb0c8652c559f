// A raster in the caller's memory, with the same floats as an exported .f32 file.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "craton/export.h"

namespace craton {

/// Each member means what it does in ExportOptions.
struct RasterOptions {
  Map map = Map::height;
  std::optional<Resolution> resolution;
  std::optional<Region> region;
  std::optional<double> detail;
  /// A planet as six faces, in the order +X, -X, +Y, -Y, +Z, -Z, not one equirectangular map.
  bool cube_faces = false;
  BackendOptions backend;
  ProgressCallback progress;
};

/// The floats are indexed [face][row][column][channel], with no padding. Row 0 is north.
struct RasterShape {
  int faces = 1;
  int64_t width = 0;
  int64_t height = 0;
  int channels = 1;  ///< Of `Map::splat`, the number of materials, rounded up to a multiple of 4.
  /// Metres between columns and between rows; on a planet at a face's centre or the equator.
  std::array<double, 2> spacing{};

  /// How many floats there are.
  [[nodiscard]] size_t size() const {
    return static_cast<size_t>(width * height * faces * channels);
  }
};

/// What `make_raster` would make. It evaluates nothing. Throws an input Error for bad options.
RasterShape raster_shape(const Terrain& terrain, const RasterOptions& options);

/// Fills the first `raster_shape(terrain, options).size()` floats of `pixels`, and returns the
/// lowest and highest height sampled. Throws Error: before any write if `pixels` is too short.
Range make_raster(const Terrain& terrain, const RasterOptions& options, std::span<float> pixels);

}  // namespace craton
