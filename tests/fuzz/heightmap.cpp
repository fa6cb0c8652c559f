#include "host/formats/heightmap.h"

#include <algorithm>
#include <cmath>

#include "host/formats/raster/source_grid.h"
#include "host/formats/raster/tiff_file.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/temporary_folder.h"

namespace craton::fuzz {
namespace {

HeightmapSource source_with_options(std::filesystem::path path, unsigned char bits) {
  HeightmapSource source{.path = std::move(path)};
  if ((bits & 3) != 0) source.encoding = static_cast<HeightEncoding>((bits & 3) - 1);
  if ((bits & 4) != 0) source.height_range = {-100, 900};
  if ((bits & 8) != 0) source.spacing = 30;
  if ((bits & 16) != 0) source.input_size = {8, 4};
  return source;
}

/// A sparse TIFF of a few bytes can rightly hold a billion samples, which take too long to fill.
bool is_large_but_lawful_tiff(const std::filesystem::path& path) {
  const InputFile file(path);
  const TiffFile tiff(file);
  const uint64_t samples = uint64_t{tiff.number<uint32_t>(TIFFTAG_IMAGEWIDTH)} *
                           tiff.number<uint32_t>(TIFFTAG_IMAGELENGTH);
  return samples > 1 << 16 && samples <= max_heightmap_samples;
}

void check_heightmap(const HeightmapSource& source) {
  if (source.path.extension() == ".tif" && is_large_but_lawful_tiff(source.path)) return;
  const Heightmap map = read_heightmap(source);
  require(map.width >= 2 && map.height >= 2 && std::ssize(map.samples) == map.width * map.height,
          "the grid is whole");
  require(map.spacing_x > 0 && map.spacing_z > 0 && std::isfinite(map.spacing_x * map.spacing_z),
          "the cells have a size");
  require(std::ranges::all_of(map.samples, [](float x) { return std::isfinite(x); }),
          "each height is finite");
}

}  // namespace

void heightmap(std::string_view bytes) {
  constexpr std::array names{"map.asc", "map.tif", "N46E008.hgt", "map.r16", "map.raw", "map.f32"};
  if (bytes.size() < 2) return;
  const std::string name = names.at(static_cast<unsigned char>(bytes[0] - '0') % names.size());
  const unsigned char options = bytes[1];
  bytes.remove_prefix(2);

  const test::TemporaryFolder folder;
  const std::filesystem::path path = folder.write(name, std::string(take_part(bytes)));
  if (!bytes.empty()) folder.write(name + ".json", std::string(take_part(bytes)));
  if (!bytes.empty()) folder.write("map.prj", std::string(bytes));
  is_accepted([&] { check_heightmap(source_with_options(path, options)); });
}

}  // namespace craton::fuzz
