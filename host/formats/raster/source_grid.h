// A heightmap as a format's reader delivers it, before `read_heightmap` converts it to metres.
// A reader's errors and warnings leave out the path, which `read_heightmap` puts in front.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "craton/recipe.h"
#include "host/base/input_file.h"

namespace craton {

/// The most samples along a side of any grid that is read or written.
inline constexpr int64_t max_grid_side = (int64_t{1} << 20) + 1;
/// 4 GB of floats, or a square 32768 on a side.
inline constexpr int64_t max_heightmap_samples = int64_t{1} << 30;
/// No deflate stream grows by more than this when it is unpacked.
inline constexpr uint64_t max_deflate_ratio = 1032;
inline constexpr float void_sample = std::numeric_limits<float>::quiet_NaN();

inline constexpr double earth_equator_radius = 6378137;  ///< Metres, like the next two.
inline constexpr double plain_foot = 0.3048;
inline constexpr double us_survey_foot = 1200.0 / 3937;
inline constexpr const char* heights_may_be_feet =
    "has its cells in feet and no unit for its heights, which were read as metres. If they are "
    "feet too, set surface.elevation to 0.3048.";

struct SourceGrid {
  int64_t width = 0;
  int64_t height = 0;
  std::vector<float> samples;  ///< In the file's order. A void is NaN.
  /// The largest code where the samples are integers with no unit, and 0 where they are metres.
  uint32_t top_code = 0;
  std::optional<std::array<double, 2>> spacing;  ///< Metres between columns, then between rows.
  bool south_first = false;
  bool east_first = false;
  std::vector<std::string> warnings;

  /// Throws an input Error for a size that is too small or past the limits. Allocates nothing.
  void set_size(int64_t columns, int64_t rows);
  /// Room for more rows at the end. Memory is touched only as rows arrive, so a header that
  /// promises more than its file holds costs little.
  std::span<float> add_rows(int64_t count);
};

/// Turns pixels of 1 to 4 channels (grey or RGB, then perhaps alpha) into samples, and fully
/// transparent ones into voids. Throws an input Error for colours that `encoding` does not explain.
void add_pixel_row(SourceGrid& grid, std::span<const uint16_t> pixels, int channels, int bits,
                   std::optional<HeightEncoding> encoding);

/// The spacing in metres, on the Earth, of cells given in degrees.
std::array<double, 2> degrees_to_metres(const std::array<double, 2>& degrees, double latitude);

/// For a file that names no system of coordinates: whether cells this wide, at this place, are more
/// likely degrees than metres. If so, it adds a warning.
bool guess_degrees(SourceGrid& grid, double cell, double west, double latitude);

}  // namespace craton
