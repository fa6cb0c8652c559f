#include "host/jobs/export/export_checks.h"

#include <cmath>

#include "host/base/error.h"
#include "host/base/words.h"
#include "host/jobs/mesh/atlas.h"
#include "host/jobs/raster/engines.h"
#include "host/mesh/compactor.h"
#include "host/terrain/maps.h"

namespace craton {
namespace {

/// Far beyond any terrain, yet safe to square as a float.
constexpr double largest_length = 1e15;

bool lies_within(double value, double low, double high) {
  return value >= low && value <= high;  // False for NaN.
}

void check_grid_options(const CompiledTerrain& terrain, const ExportOptions& options) {
  if (options.resolution) {
    const int64_t width = options.resolution->width;
    for (const int64_t side : {width, options.resolution->height.value_or(width)}) {
      if (side < 2 || side > max_grid_side) {
        fail_input("@resolution is {}, but must be from 2 to {}.", side, max_grid_side);
      }
    }
  }
  if (options.region) {
    refuse_option_if(terrain.is_sphere(), "@region picks part of a plane, and this is a planet");
    const auto [west, north, width, depth] = *options.region;
    if (!(width > 0 && depth > 0 &&
          std::abs(west) + std::abs(north) + width + depth < largest_length)) {
      fail_input("@region {},{},{},{} needs a finite corner, and a width and depth above 0.", west,
                 north, width, depth);
    }
  }
  if (options.detail && !lies_within(*options.detail, 0, largest_length)) {
    fail_input("@detail is {}, but must be a finite length of 0 or more.", *options.detail);
  }
}

void refuse_raster_options(const ExportOptions& options, const std::string& for_rasters) {
  refuse_option_if(options.map != Map::height, "@map {}", for_rasters);
  refuse_option_if(options.engine.has_value(), "@engine {}", for_rasters);
  refuse_option_if(options.height_range.has_value(), "@height_range {}", for_rasters);
  refuse_option_if(options.encoding != HeightEncoding::gray, "@encoding {}", for_rasters);
  refuse_option_if(options.cube_faces, "@cube_faces {}", for_rasters);
}

void refuse_mesh_options(const ExportOptions& options, const std::string& for_meshes) {
  const CompactionOptions& compaction = options.compaction;
  refuse_option_if(compaction.max_error.has_value(), "@max_error {}", for_meshes);
  refuse_option_if(compaction.max_triangles.has_value(), "@max_triangles {}", for_meshes);
  refuse_option_if(compaction.flat_angle.has_value(), "@flat_angle {}", for_meshes);
  refuse_option_if(compaction.effort.has_value(), "@effort {}", for_meshes);
  refuse_option_if(compaction.core_spacing.has_value(), "@core_spacing {}", for_meshes);
  refuse_option_if(options.texture_size.has_value(), "@texture_size {}", for_meshes);
  refuse_option_if(options.textures, "@textures {}", for_meshes);
  refuse_option_if(options.solid_size.has_value(), "@solid_size {}", for_meshes);
  refuse_option_if(options.solid_base.has_value(), "@solid_base {}", for_meshes);
  refuse_option_if(options.solid, "@solid {}", for_meshes);
  refuse_option_if(options.scatter, "@scatter {}", for_meshes);
}

void check_mesh_options(const CompiledTerrain& terrain, const ExportOptions& options,
                        const FileFormat& format, bool is_tile) {
  const std::string for_rasters =
      fmt::format("applies to rasters, and {} is a mesh", format.ending);
  refuse_raster_options(options, for_rasters);
  wants_compaction(options.compaction);

  refuse_option_if(wants_textures(options) && !format.has_textures(), "{} applies only to {}",
                   options.textures ? format_message("@textures") : format_message("@texture_size"),
                   list_words(endings_with(&FileFormat::has_textures)));
  const bool is_glb = &format == format_named(".glb");
  refuse_option_if(options.scatter && !is_glb, "@scatter applies only to .glb");
  refuse_option_if(options.scatter && wants_solid(options), "@scatter does not apply to a solid");
  const int64_t widest = widest_atlas_chart(terrain.is_sphere() && !is_tile);
  if (options.texture_size && (*options.texture_size < 2 || *options.texture_size > widest)) {
    fail_input("@texture_size is {}, but must be from 2 to {}.", *options.texture_size, widest);
  }

  refuse_option_if(options.solid_base && terrain.is_sphere(),
                   "@solid_base applies to planes, and this is a planet");
  constexpr double least = 1e-6;
  if (options.solid_size && !lies_within(*options.solid_size, least, largest_length)) {
    fail_input("@solid_size is {}, but must be a finite length above 0.", *options.solid_size);
  }
  if (options.solid_base && !lies_within(*options.solid_base, least,
                                         0.99 * options.solid_size.value_or(largest_length))) {
    fail_input("@solid_base is {}, but must be above 0 and below the solid's size.",
               *options.solid_base);
  }
}

void check_height_options(const ExportOptions& options, const FileFormat& format) {
  const bool packed = options.encoding != HeightEncoding::gray;
  refuse_option_if(packed && (!format.has_rgb_heights() || options.map != Map::height),
                   "@encoding applies only to heights in a {}",
                   list_words(endings_with(&FileFormat::has_rgb_heights)));
  refuse_option_if(packed && options.engine, "@encoding is not what an engine imports");
  if (!options.height_range) return;
  refuse_option_if(options.map != Map::height, "@height_range applies only to @map height");
  refuse_option_if(packed, "@height_range does not apply to an encoding with a fixed range");
  refuse_option_if(format.has_float_heights(), "@height_range applies to {}, and {} stores metres",
                   list_words(endings_with(&FileFormat::has_integer_heights), " and "),
                   format.ending);
  const auto [low, high] = *options.height_range;
  if (!(low >= -largest_length && high <= largest_length && high - low >= 1e-9)) {
    fail_input("@height_range {},{} needs two finite heights, the lower first.", low, high);
  }
}

void check_raster_options(const CompiledTerrain& terrain, const ExportOptions& options,
                          const FileFormat& format) {
  const std::string for_meshes =
      fmt::format("applies to meshes, and {} is a raster", format.ending);
  refuse_mesh_options(options, for_meshes);
  refuse_option_if(options.cube_faces && !terrain.is_sphere(),
                   "@cube_faces applies to planets, and this is a plane");
  refuse_option_if(options.engine && terrain.is_sphere(),
                   "@engine applies to planes, since engines import a planet only as a mesh");
  check_height_options(options, format);
  if (options.engine) check_engine_format(*options.engine, options.map, format);
}

void check_river_options(const CompiledTerrain& terrain, const ExportOptions& options,
                         const FileFormat& format) {
  refuse_raster_options(options,
                        fmt::format("applies to rasters, and {} holds rivers", format.ending));
  refuse_mesh_options(options,
                      fmt::format("applies to meshes, and {} holds rivers", format.ending));
  if (!terrain.drainage) {
    fail_input(
        "The recipe has no drainage, and so no rivers. Give it a [drainage] table, or add "
        "--set drainage.enabled=true.");
  }
}

}  // namespace

void check_export_options(const CompiledTerrain& terrain, const ExportOptions& options,
                          const FileFormat& format, bool is_tile) {
  if (static_cast<size_t>(options.map) >= map_names.size()) fail_input("@map is of no known kind.");
  check_grid_options(terrain, options);
  if (format.mesh()) {
    check_mesh_options(terrain, options, format, is_tile);
  } else if (format.rivers()) {
    check_river_options(terrain, options, format);
  } else {
    check_raster_options(terrain, options, format);
  }
}

}  // namespace craton
