#include "host/formats/raster/source_grid.h"

#include <algorithm>
#include <cmath>

#include "cuda/math/trigonometry.h"
#include "host/base/error.h"
#include "host/base/huge_pages.h"
#include "host/formats/raster/height_code.h"

namespace craton {

void SourceGrid::set_size(int64_t columns, int64_t rows) {
  if (columns < 2 || rows < 2) {
    fail_input("is {} x {} samples, and a heightmap needs at least 2 x 2.", columns, rows);
  }
  if (std::max(columns, rows) > max_grid_side || columns * rows > max_heightmap_samples) {
    fail_input(
        "claims {} x {} samples, past the limit of {} in all and {} on a side. "
        "Crop or shrink it first.",
        columns, rows, max_heightmap_samples, max_grid_side);
  }
  width = columns;
  height = rows;
}

std::span<float> SourceGrid::add_rows(int64_t count) {
  if (samples.empty()) reserve_more(samples, width * height);
  samples.resize(samples.size() + width * count);
  return std::span(samples).last(width * count);
}

void add_pixel_row(SourceGrid& grid, std::span<const uint16_t> pixels, int channels, int bits,
                   std::optional<HeightEncoding> encoding) {
  const bool has_color = channels >= 3;
  const bool has_alpha = channels % 2 == 0;
  const bool packed = encoding.value_or(HeightEncoding::gray) != HeightEncoding::gray;
  if (packed && (!has_color || bits != 8)) {
    fail_input(
        "is {}-bit {}, but Terrain-RGB and Terrarium are 8-bit RGB. Use @heightmap.encoding gray.",
        bits, has_color ? "RGB" : "grey");
  }
  const HeightCode code = rgb_code(encoding.value_or(HeightEncoding::gray));
  grid.top_code = packed ? 0 : (1U << bits) - 1;

  if (channels == 1) {
    std::ranges::copy(pixels, grid.add_rows(1).begin());
    return;
  }
  const uint16_t* pixel = pixels.data();
  for (float& sample : grid.add_rows(1)) {
    if (has_alpha && pixel[channels - 1] == 0) {
      sample = void_sample;
    } else if (packed) {
      sample = static_cast<float>(code.metres(pixel[0] << 16 | pixel[1] << 8 | pixel[2]));
    } else if (!has_color || (pixel[0] == pixel[1] && pixel[1] == pixel[2])) {
      sample = pixel[0];
    } else if (encoding) {
      sample = static_cast<float>(pixel[0] + pixel[1] + pixel[2]) / 3;
    } else {
      fail_input(
          "is a colour image, and does not say how its colours hold heights. Give "
          "@heightmap.encoding "
          "terrain-rgb or @heightmap.encoding terrarium, or @heightmap.encoding gray to take its "
          "brightness "
          "(in a recipe: the layer's encoding key).");
    }
    pixel += channels;
  }
}

std::array<double, 2> degrees_to_metres(const std::array<double, 2>& degrees, double latitude) {
  if (!(std::abs(latitude) < 90)) fail_input("is centred on latitude {}, past a pole.", latitude);
  // The WGS 84 ellipsoid's radii of curvature, across the meridian and along it.
  constexpr double eccentricity_squared = 6.69437999014e-3;
  const double cosine = sine_cosine(latitude).cosine;
  const double squash = 1 - eccentricity_squared * (1 - cosine * cosine);
  const double across = earth_equator_radius / std::sqrt(squash);
  const double along = across * (1 - eccentricity_squared) / squash;
  return {degrees[0] * radians_per_degree * across * cosine,
          degrees[1] * radians_per_degree * along};
}

bool guess_degrees(SourceGrid& grid, double cell, double west, double latitude) {
  if (!(std::abs(cell) < 0.05 && std::abs(west) <= 360 && std::abs(latitude) < 90)) return false;
  grid.warnings.push_back(format_message(
      "names no projection, and its cell size of {} was taken as degrees. If it is in "
      "metres, give it with @spacing.",
      cell));
  return true;
}

}  // namespace craton
