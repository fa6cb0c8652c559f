// SRTM tiles: one degree square of big-endian metres, named after the south-west corner.
#include <cmath>

#include "host/base/error.h"
#include "host/base/words.h"
#include "host/formats/raster/source_grid.h"

namespace craton {
namespace {

std::array<int64_t, 2> hgt_size(uint64_t bytes) {
  // Tiles near the poles may have half as many columns.
  if (bytes == uint64_t{1801} * 3601 * 2) return {1801, 3601};
  const auto side = static_cast<int64_t>(std::sqrt(static_cast<double>(bytes) / 2));
  if (static_cast<uint64_t>(side * side * 2) != bytes) {
    fail_input(
        "is truncated or no SRTM tile: it has {} bytes, where a tile has 2884802 or 25934402. "
        "Give any other size with @input_size WxH.",
        bytes);
  }
  return {side, side};
}

/// Of the tile's centre, from a name such as N37W123.
std::optional<double> hgt_latitude(const std::filesystem::path& path) {
  const std::string name = lower_case(path.stem().string());
  for (size_t i = 0; i + 7 <= name.size(); ++i) {
    const auto is_digit = [&](size_t at) { return name[i + at] >= '0' && name[i + at] <= '9'; };
    const bool north = name[i] == 'n';
    if ((north || name[i] == 's') && is_digit(1) && is_digit(2) &&
        (name[i + 3] == 'e' || name[i + 3] == 'w') && is_digit(4)) {
      const int degrees = (name[i + 1] - '0') * 10 + (name[i + 2] - '0');
      return (north ? degrees : -degrees) + 0.5;
    }
  }
  return std::nullopt;
}

}  // namespace

SourceGrid read_hgt(const InputFile& file, const HeightmapSource& source) {
  const auto [width, height] = source.input_size ? *source.input_size : hgt_size(file.size());
  SourceGrid grid;
  grid.set_size(width, height);
  file.require_size(width * height * 2);
  if (file.size() > static_cast<uint64_t>(width * height * 2)) {
    fail_input("has more than {} x {} samples. Correct @input_size.", width, height);
  }

  const std::optional<double> latitude = hgt_latitude(file.path());
  if (!latitude && !source.spacing) {
    fail_input(
        "is not named like N37W123.hgt, so its latitude and cell size are unknown. Restore its "
        "name, or give @spacing.");
  }
  grid.spacing =
      degrees_to_metres({1 / static_cast<double>(width - 1), 1 / static_cast<double>(height - 1)},
                        latitude.value_or(0));

  std::vector<uint8_t> stored(width * 2);
  for (int64_t row = 0; row < height; ++row) {
    file.read_at(row * stored.size(), std::as_writable_bytes(std::span(stored)));
    const std::span<float> samples = grid.add_rows(1);
    for (int64_t i = 0; i < width; ++i) {
      const auto metres = static_cast<int16_t>(stored[2 * i] << 8 | stored[2 * i + 1]);
      samples[i] = metres == INT16_MIN ? void_sample : static_cast<float>(metres);
    }
  }
  return grid;
}

}  // namespace craton
