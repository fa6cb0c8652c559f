#include "host/jobs/export/export_grid.h"

#include <algorithm>
#include <numbers>

#include "host/base/error.h"
#include "host/compile/compile.h"
#include "host/jobs/raster/engines.h"

namespace craton {
namespace {

// Each default mesh is near 100 MB, which common 3D programs open in seconds.
constexpr int64_t default_plane_mesh_side = 1025;
constexpr int64_t default_planet_mesh_side = 513;
constexpr int64_t default_plane_raster_side = 2049;
constexpr int64_t default_cube_raster_side = 1025;
constexpr int64_t default_equirectangular_width = 4097;
/// In the order of Engine.
constexpr std::array<int64_t, 3> default_engine_sides{2049, 2017, 2048};

/// The gap between neighbouring floats is at most this share of their size.
constexpr double float_gap = 0x1p-23;

int64_t samples_along(double length, double spacing) {
  return std::llround(std::clamp(length / spacing + 1, 2.0, static_cast<double>(max_grid_side)));
}

GridSize default_plane_size(const CompiledTerrain& terrain, const ExportOptions& options,
                            const Extent& extent, const FileFormat& format) {
  if (terrain.native_width > 0) {
    const auto native_spacing = [](const GridAxis& axis) { return axis.step / axis.divisor; };
    return {samples_along(extent.width, native_spacing(terrain.native_grid.columns)),
            samples_along(extent.depth, native_spacing(terrain.native_grid.rows))};
  }
  int64_t side = format.mesh() ? default_plane_mesh_side : default_plane_raster_side;
  if (options.engine) side = default_engine_sides.at(static_cast<size_t>(*options.engine));
  const double spacing = std::max(extent.width, extent.depth) / static_cast<double>(side - 1);
  return {samples_along(extent.width, spacing), samples_along(extent.depth, spacing)};
}

GridSize plane_size(const CompiledTerrain& terrain, const ExportOptions& options,
                    const Extent& extent, const FileFormat& format) {
  if (!options.resolution) {
    const GridSize size = default_plane_size(terrain, options, extent, format);
    return options.engine ? engine_size_for(*options.engine, size, format) : size;
  }
  const auto [width, height] = *options.resolution;
  const GridSize size{width, height.value_or(width)};
  if (options.engine) check_engine_size(*options.engine, size, format);
  return size;
}

/// The first and last samples fall exactly on `start` and `start + length`.
GridAxis axis_across(double start, double length, int64_t samples) {
  const auto cells = static_cast<double>(samples - 1);
  return {start * cells, length, cells};
}

double farthest_coordinate(const Extent& extent) {
  return std::max({std::abs(extent.west), std::abs(extent.west + extent.width),
                   std::abs(extent.north), std::abs(extent.north + extent.depth)});
}

Extent seen_from(const Vec3<double>& origin, const Extent& extent) {
  return {extent.west - origin[0], extent.north - origin[2], extent.width, extent.depth};
}

/// The world's origin, unless floats are too coarse for the cells that far out and would be finer
/// from the region's centre. The centre is rounded to whole metres, to be easy to type.
Vec3<double> plane_mesh_origin(const Extent& extent, double finest_spacing) {
  constexpr double steps_in_a_cell = 1024;
  const double reach = farthest_coordinate(extent);
  if (reach * float_gap * steps_in_a_cell <= finest_spacing ||
      reach <= 2 * std::max(extent.width, extent.depth)) {
    return {};
  }
  return {std::round(extent.west + extent.width / 2) + 0.0, 0,
          std::round(extent.north + extent.depth / 2) + 0.0};
}

ExportGrid plan_plane(const CompiledTerrain& terrain, const ExportOptions& options,
                      const FileFormat& format) {
  Extent extent = terrain.extent;
  if (const auto& region = options.region) {
    extent = {region->west, region->north, region->width, region->depth};
  }
  const auto [width, height] = plane_size(terrain, options, extent, format);
  const std::array spacing{extent.width / static_cast<double>(width - 1),
                           extent.depth / static_cast<double>(height - 1)};
  const double finest = std::min(spacing[0], spacing[1]);
  if (finest < 1e-6 || finest < farthest_coordinate(extent) * 0x1p-46) {
    fail_input(
        "Samples {} m apart are too close to tell apart. Widen @region, or lower @resolution.",
        finest);
  }

  GridRect rect{.grid{Mapping::plane, 0, axis_across(extent.west, extent.width, width),
                      axis_across(extent.north, extent.depth, height)}};
  if (!options.region && width == terrain.native_width && height == terrain.native_height) {
    rect.grid = terrain.native_grid;
  }
  if (format.mesh()) {
    rect.origin = plane_mesh_origin(extent, finest);
    if (farthest_coordinate(seen_from(rect.origin, extent)) * float_gap * 2 > finest) {
      fail_input(
          "A mesh's float32 positions cannot keep samples {} m apart over this region. Lower "
          "@resolution, or make @region more nearly square.",
          finest);
    }
  }
  return {{{rect}, width, height}, extent, spacing};
}

ExportGrid plan_cube(double radius, const ExportOptions& options, const FileFormat& format) {
  const int64_t usual = format.mesh() ? default_planet_mesh_side : default_cube_raster_side;
  const auto [side, height] = options.resolution.value_or(Resolution{usual});
  if (height.value_or(side) != side) {
    fail_input("@resolution is {}x{}, but a planet's faces are square. Give one number.", side,
               *height);
  }
  ExportGrid grid{.windows{{}, side, side}};
  for (int face = 0; face < cube_face_count; ++face) {
    grid.windows.rects.push_back({.grid = cube_grid(face, side - 1)});
  }
  grid.spacing.fill(radius * std::numbers::pi / 2 / static_cast<double>(side - 1));
  return grid;
}

ExportGrid plan_equirectangular(double radius, const ExportOptions& options) {
  const Resolution size = options.resolution.value_or(Resolution{default_equirectangular_width});
  const int64_t height = size.height.value_or(std::max<int64_t>((size.width + 1) / 2, 2));
  const double pole_to_pole = radius * std::numbers::pi;
  return {
      .windows{
          {GridRect{.grid = equirectangular_grid(size.width - 1, height - 1)}}, size.width, height},
      .spacing{2 * pole_to_pole / static_cast<double>(size.width - 1),
               pole_to_pole / static_cast<double>(height - 1)}};
}

}  // namespace

std::optional<Vec3<double>> common_mesh_origin(const CompiledTerrain& terrain,
                                               const ExportGrid& grid,
                                               std::optional<double> max_error) {
  const double finest = std::min(grid.spacing[0], grid.spacing[1]);
  Vec3<double> origin{};
  double reach = terrain.recipe.surface.radius +
                 std::max(-terrain.height_bounds.min, terrain.height_bounds.max);
  // Rounding may take a 256th of a cell, and on a planet, where it moves heights too, a 16th of the
  // tolerance.
  double step = finest / 256;
  if (terrain.is_sphere()) {
    step = std::min(step, max_error.value_or(HUGE_VAL) / 16);
  } else {
    origin = plane_mesh_origin(grid.extent, finest);
    reach = farthest_coordinate(seen_from(origin, grid.extent));
  }
  if (reach * float_gap > step) return std::nullopt;
  return origin;
}

ExportGrid plan_export_grid(const CompiledTerrain& terrain, const ExportOptions& options,
                            const FileFormat& format) {
  const double radius = terrain.recipe.surface.radius;
  ExportGrid grid = !terrain.is_sphere()                  ? plan_plane(terrain, options, format)
                    : format.mesh() || options.cube_faces ? plan_cube(radius, options, format)
                                                          : plan_equirectangular(radius, options);
  grid.detail = options.detail.value_or(std::max(grid.spacing[0], grid.spacing[1]));
  for (GridRect& rect : grid.windows.rects) rect.footprint = static_cast<float>(grid.detail);
  check_reach(terrain, terrain.is_sphere() ? radius : farthest_coordinate(grid.extent),
              grid.detail);
  return grid;
}

}  // namespace craton
