#include "host/jobs/tiles/scheme.h"

#include <algorithm>

#include "cuda/terrain/mapping.h"
#include "host/base/error.h"
#include "host/jobs/export/export_checks.h"
#include "host/mesh/rounding.h"

namespace craton {

ExportOptions options_of_one_tile(const CompiledTerrain& terrain, const TilesOptions& options) {
  ExportOptions tile = options.base;
  const FileFormat& format = *format_of(options.format);
  check_export_options(terrain, tile, format, true);
  refuse_option_if(
      tile.compaction.max_triangles.has_value(),
      "@max_triangles would give each tile a tolerance of its own, so that borders would not meet; "
      "@max_error does not");
  refuse_option_if(wants_solid(tile), "@solid applies to a single export");
  tile.cube_faces = tile.cube_faces || (terrain.is_sphere() && format.mesh());
  if (tile.cube_faces && tile.resolution &&
      tile.resolution->height.value_or(tile.resolution->width) != tile.resolution->width) {
    fail_input("@resolution must be one number, as the tiles of a planet's faces are square.");
  }
  return tile;
}

ExportGrid plan_whole_grid(const CompiledTerrain& terrain, ExportOptions options,
                           std::optional<GridSize> size) {
  // An engine's sizes and a mesh's precision concern each tile, not the whole.
  options.engine.reset();
  options.resolution.reset();
  if (size) options.resolution = Resolution{(*size)[0], (*size)[1]};
  return plan_export_grid(terrain, options, *plain_floats);
}

GridSize tile_size_for(const ExportOptions& options, double across, double down, int64_t usual) {
  if (const auto& given = options.resolution)
    return {given->width, given->height.value_or(given->width)};
  const auto samples = [&](double length) {
    return std::max<int64_t>(
               std::llround(length / std::max(across, down) * static_cast<double>(usual - 1)), 1) +
           1;
  };
  return {samples(across), samples(down)};
}

Windows tile_window(const GridRect& whole, const TileKey& key, const GridSize& size, int overlap) {
  GridRect rect = whole;
  rect.first_column = key.column * (size[0] - overlap);
  rect.first_row = key.row * (size[1] - overlap);
  return {{rect}, size[0], size[1]};
}

Vec3<double> window_centre(const CompiledTerrain& terrain, const Windows& window) {
  const GridRect& rect = window.rects.front();
  return grid_point(rect.grid, terrain.program.radius, rect.first_column + (window.width - 1) / 2,
                    rect.first_row + (window.height - 1) / 2);
}

double finest_tolerance(const CompiledTerrain& terrain, const Windows& window) {
  return position_rounding(terrain, {window.rects, window.width, window.height}).step;
}

void check_precision(const CompiledTerrain& terrain, const Windows& window, double spacing,
                     const CompactionOptions& options) {
  const double finest = finest_tolerance(terrain, window);
  if (spacing < finest) {
    fail_input(
        "Samples would be {:.3g} m apart, and float32 positions on ground this high {:.3g} m. "
        "Lower @depth, @grid or @resolution.",
        spacing, finest);
  }
  if (options.max_error.value_or(finest) < finest) {
    fail_input(
        "@max_error {}: float32 positions are {:.3g} m apart in tiles this large. Allow at least "
        "{}, or make more tiles.",
        *options.max_error, finest, finest);
  }
}

std::string compaction_settings(const CompactionOptions& options) {
  return fmt::format("error {} angle {} effort {} core {}\n", options.max_error.value_or(-1),
                     options.flat_angle.value_or(-1),
                     static_cast<int>(options.effort.value_or(Effort::standard)),
                     options.core_spacing.value_or(0));
}

void guess_mesh_bytes(TilesSize& tile, const FileFormat& format, bool is_compacted,
                      int64_t texels) {
  const auto bytes = [&](uint64_t samples_a_vertex, double bytes_a_texel) {
    const MeshLayout mesh{.vertices = tile.width * tile.height / samples_a_vertex,
                          .triangles = 2 * (tile.width - 1) * (tile.height - 1) / samples_a_vertex};
    return static_cast<double>(mesh_file_bytes(format, mesh)) +
           bytes_a_texel * static_cast<double>(texels);
  };
  // Compaction often keeps one sample in four, and two textures pack to 3 bytes a texel.
  tile.bytes = bytes(is_compacted ? 4 : 1, 3);
  tile.most_bytes = bytes(1, 6);
  tile.is_exact = format.mesh()->is_length_exact && !is_compacted && texels == 0;
}

}  // namespace craton
