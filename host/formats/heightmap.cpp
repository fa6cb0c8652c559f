#include "host/formats/heightmap.h"

#include <algorithm>
#include <cmath>

#include "host/base/decode.h"
#include "host/base/error.h"
#include "host/base/words.h"
#include "host/formats/file_format.h"
#include "host/formats/fill_voids.h"
#include "host/formats/raster/height_code.h"
#include "host/formats/raster/sidecar.h"
#include "host/formats/raster/source_grid.h"

namespace craton {
namespace {

/// Metres. Beyond it lie only marks for "no data", such as the largest float.
constexpr float highest_real_height = 1e12F;

std::optional<Sidecar> find_sidecar(const std::filesystem::path& raster) {
  constexpr size_t longest = 1 << 20;
  const std::filesystem::path path = sidecar_path(raster);
  std::error_code failure;
  if (std::filesystem::file_size(path, failure) > longest || failure) return std::nullopt;
  return parse_sidecar(read_text_file(path, longest));
}

SourceGrid read_source_grid(const HeightmapSource& source) {
  return format_of(source.path)->read(InputFile(source.path), source);
}

/// Reads the file, with its sidecar standing in for whatever `source` does not say.
SourceGrid read_with_sidecar(HeightmapSource& source) {
  const std::optional<Sidecar> sidecar = find_sidecar(source.path);
  if (!sidecar) return read_source_grid(source);
  if (sidecar->map != "height") {
    fail_input("holds no heights: its sidecar says that it is another map. Export @map height.");
  }

  HeightmapSource completed = source;
  const std::array size{sidecar->width, sidecar->height};
  if (!source.input_size) completed.input_size = size;
  if (!source.encoding && sidecar->encoding != HeightEncoding::gray) {
    completed.encoding = sidecar->encoding;
  }
  SourceGrid grid;
  try {
    grid = read_source_grid(completed);
  } catch (const Error& error) {
    if (source.input_size || !format_of(source.path)->is_headerless()) throw;
    throw Error(error.kind(),
                fmt::format("{} That size is from {}; remove it if it is out of date.",
                            error.marked(), sidecar_path(source.path).string()));
  }
  if (std::array{grid.width, grid.height} != size) {
    if (completed.encoding != source.encoding) grid = read_source_grid(source);
    grid.warnings.emplace_back("is not the size that its sidecar says, so that was not used.");
    return grid;
  }
  if (grid.top_code != 0) {
    const Range& own = sidecar->height_range;
    source.height_range = source.height_range.value_or(own);
    if (source.height_range != own) {
      grid.warnings.push_back(fmt::format(
          "spans {} to {} m by its sidecar, and was stretched to the height range given.", own.min,
          own.max));
    }
  }
  if (!grid.spacing) {
    grid.spacing = sidecar->spacing;
    grid.south_first = sidecar->south_first;
  }
  return grid;
}

void scale_to_metres(SourceGrid& grid, const std::optional<Range>& range) {
  if (grid.top_code == 0) return;
  if (!range) {
    grid.warnings.push_back(format_message(
        "does not say what heights it spans, so 0 to {} were read as metres. Set that "
        "with @heightmap.height_range MIN,MAX (in a recipe: the layer's height_range key).",
        grid.top_code));
    return;
  }
  if (!(range->min < range->max && std::max(-range->min, range->max) < highest_real_height)) {
    fail_input(
        "cannot span heights from {} to {}. Give @heightmap.height_range MIN,MAX, the lower first.",
        range->min, range->max);
  }
  const HeightCode code = gray_code(*range, grid.top_code);
  for (float& sample : grid.samples) sample = static_cast<float>(code.metres(sample));
}

/// Many files use a mark for "no data" without declaring it. Such a mark is one of a few customary
/// numbers, and lies far below every real height.
void void_undeclared_marks(std::vector<float>& samples) {
  constexpr std::array<float, 7> marks{-9999, -10000, -32767, -32768, -99999, -999999, -9999.9F};
  constexpr float clear_gap = 1000;
  float lowest = INFINITY;
  float next_lowest = INFINITY;
  for (float& sample : samples) {
    if (!(std::abs(sample) < highest_real_height)) sample = void_sample;
    if (sample < lowest) {
      next_lowest = lowest;
      lowest = sample;
    } else if (sample > lowest && sample < next_lowest) {
      next_lowest = sample;
    }
  }
  if (std::ranges::find(marks, lowest) != marks.end() && std::isfinite(next_lowest) &&
      next_lowest - lowest > clear_gap) {
    std::ranges::replace(samples, lowest, void_sample);
  }
}

void fill_grid_voids(SourceGrid& grid) {
  const int64_t voids = std::ranges::count_if(grid.samples, [](float x) { return std::isnan(x); });
  if (voids == 0) return;
  if (voids == grid.width * grid.height) fail_input("has no heights: every sample is nodata.");
  fill_voids(grid.samples, grid.width, grid.height);
  grid.warnings.push_back(fmt::format("filled {} nodata sample{} of {} from the heights nearby.",
                                      voids, voids == 1 ? "" : "s", grid.samples.size()));
}

void turn_north_west_first(SourceGrid& grid) {
  // Reversing everything flips both axes, and reversing each row then flips one back.
  if (grid.south_first) std::ranges::reverse(grid.samples);
  if (grid.south_first == grid.east_first) return;
  for (int64_t row = 0; row < grid.height; ++row) {
    std::ranges::reverse(std::span(grid.samples).subspan(row * grid.width, grid.width));
  }
}

std::array<double, 2> settle_spacing(SourceGrid& grid, std::optional<double> given) {
  if (given) grid.spacing = {*given, *given};
  if (!grid.spacing) {
    grid.warnings.push_back(format_message(
        "has no cell size, so 1 m was assumed. Set it with @spacing (in a recipe: the layer's "
        "spacing key)."));
    return {1, 1};
  }
  for (const double metres : *grid.spacing) {
    if (!(metres >= 1e-6 && metres <= 1e9)) {
      fail_input("cannot have cells of {} m. Give their size with @spacing.", metres);
    }
  }
  return *grid.spacing;
}

void refuse_needless_options(const HeightmapSource& source) {
  const FileFormat& format = *format_of(source.path);
  if (source.input_size && !format.is_headerless() && format.read != read_hgt) {
    fail_input("says its own size. Leave out @input_size, or the layer's input_size key.");
  }
  const bool is_packed = source.encoding.value_or(HeightEncoding::gray) != HeightEncoding::gray;
  if (is_packed && !format.has_byte_colors()) {
    fail_input(
        "has no colours to decode. Leave out @heightmap.encoding, or the layer's encoding key.");
  }
}

Heightmap finish_heightmap(HeightmapSource source) {
  refuse_needless_options(source);
  SourceGrid grid = read_with_sidecar(source);
  if (source.height_range && grid.top_code == 0) {
    grid.warnings.emplace_back("holds metres already, so no height range was applied to it.");
  }
  const auto [spacing_x, spacing_z] = settle_spacing(grid, source.spacing);
  if (grid.top_code == 0) void_undeclared_marks(grid.samples);
  scale_to_metres(grid, source.height_range);
  turn_north_west_first(grid);
  fill_grid_voids(grid);
  for (std::string& warning : grid.warnings) warning.insert(0, source.path.string() + ": ");
  return {grid.width,
          grid.height,
          spacing_x,
          spacing_z,
          std::move(grid.samples),
          std::move(grid.warnings)};
}

}  // namespace

bool is_heightmap_path(const std::filesystem::path& path) {
  const FileFormat* format = format_of(path);
  return format != nullptr && format->read != nullptr;
}

Heightmap read_heightmap(const HeightmapSource& source) {
  const std::string name = source.path.string();
  if (!is_heightmap_path(source.path)) {
    auto endings = endings_with(
        [](const FileFormat& format) { return format.read != nullptr && !format.is_headerless(); });
    std::ranges::copy(endings_with(&FileFormat::is_headerless), std::back_inserter(endings));
    fail_input("{}: a heightmap's name ends in {}.", name, list_words(endings));
  }
  try {
    return finish_heightmap(source);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", name, error.marked()));
  } catch (const std::bad_alloc&) {
    fail_system("{}: is too large for the memory at hand. Crop or shrink it first.", name);
  }
}

}  // namespace craton
