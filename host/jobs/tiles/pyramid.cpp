// Plans a pyramid: its levels, their tolerances and skirts, and which tiles are split.
#include "host/jobs/tiles/pyramid.h"

#include <algorithm>
#include <bit>

#include "cuda/levels/lattice.h"
#include "host/base/error.h"
#include "host/compile/compile.h"
#include "host/compile/height_range.h"
#include "host/jobs/mesh/atlas.h"

namespace craton {
namespace {

constexpr int usual_pyramid_depth = 3;
constexpr int64_t usual_pyramid_tile = 129;
constexpr int64_t widest_pyramid_tile = 4097;

void check_pyramid(const CompiledTerrain& terrain, const TilesOptions& options) {
  const std::string for_grids = format_message("applies to grids, and @pyramid is a pyramid");
  refuse_option_if(options.grid.has_value(), "@grid {}", for_grids);
  refuse_option_if(options.edges.has_value(), "@edges {}", for_grids);
  refuse_option_if(options.base.compaction.flat_angle.has_value(),
                   "@flat_angle bounds no error, which a pyramid's skirts rely on");
  if (options.depth && (*options.depth < 0 || *options.depth > deepest_tile_level)) {
    fail_input("@depth is {}, but must be from 0 to {}.", *options.depth, deepest_tile_level);
  }
  if (const auto& size = options.base.resolution;
      size && std::max(size->width, size->height.value_or(0)) > widest_pyramid_tile) {
    fail_input(
        "@resolution is that of each tile, and at most {} in a pyramid. Raise @depth instead.",
        widest_pyramid_tile);
  }
  if (!options.area) return;
  const auto [first, second] = options.area->centre;
  if (!(options.area->radius >= 0 && std::isfinite(first + second + options.area->radius))) {
    fail_input("@area needs a finite centre, and a radius of 0 or more metres.");
  }
  if (terrain.is_sphere() && (std::abs(first) > 90 || std::abs(second) > 360)) {
    fail_input("@area {},{} needs a latitude from -90 to 90, then a longitude from -360 to 360.",
               first, second);
  }
}

/// Sets the tiles' size and returns the depth. By default a heightmap keeps all its samples.
int choose_depth(Pyramid& pyramid, const ExportOptions& tile, std::optional<int> depth) {
  const ExportGrid usual = plan_whole_grid(*pyramid.terrain, tile, std::nullopt);
  const GridSize cells{usual.windows.width - 1, usual.windows.height - 1};
  pyramid.size =
      tile_size_for(tile, usual.spacing[0] * static_cast<double>(cells[0]),
                    usual.spacing[1] * static_cast<double>(cells[1]), usual_pyramid_tile);
  if (depth || pyramid.terrain->native_width == 0) return depth.value_or(usual_pyramid_depth);
  const int64_t tiles =
      std::max((cells[0] - 1) / (pyramid.size[0] - 1), (cells[1] - 1) / (pyramid.size[1] - 1));
  const auto needed = static_cast<int>(std::bit_width(static_cast<uint64_t>(tiles)));
  if (!tile.resolution)
    pyramid.size = {((cells[0] - 1) >> needed) + 2, ((cells[1] - 1) >> needed) + 2};
  return needed;
}

/// How far the chord across the grid's largest cell dips below the sphere, in metres.
double level_sag(const CompiledTerrain& terrain, const ExportGrid& grid) {
  return terrain.is_sphere() ? 0.34 * grid.spacing[0] * grid.spacing[0] / terrain.program.radius
                             : 0;
}

void plan_levels(Pyramid& pyramid, const ExportOptions& deepest, int depth) {
  const CompiledTerrain& terrain = *pyramid.terrain;
  double relief = 0;
  for (int level = 0; level <= depth; ++level) {
    const double coarseness = std::ldexp(1.0, depth - level);
    ExportOptions options = deepest;
    if (options.detail) *options.detail *= coarseness;
    PyramidLevel& planned = pyramid.levels.emplace_back();
    planned.grid = plan_whole_grid(
        terrain, options,
        GridSize{((pyramid.size[0] - 1) << level) + 1, ((pyramid.size[1] - 1) << level) + 1});
    const Windows first = pyramid.window({0, level});
    if (level == 0) {
      const Range heights = estimate_height_range(terrain, planned.grid.extent);
      relief = heights.max - heights.min;
    }
    const double spacing = std::max(planned.grid.spacing[0], planned.grid.spacing[1]);
    if (level == depth) check_precision(terrain, first, spacing, options.compaction);

    // The tolerance follows the spacing, but stops short of flattening the mountains.
    const std::optional<double> asked = options.compaction.max_error;
    const double most = std::max(relief / 32 + level_sag(terrain, planned.grid), asked.value_or(0));
    const double tolerance = std::max(std::min(asked ? *asked * coarseness : spacing / 8, most),
                                      finest_tolerance(terrain, first));
    options.texture_size = options.texture_size.value_or(2 * (pyramid.size[0] - 1));
    planned.mesh = {.format = format_of(TileFormat::pyramid),
                    .compaction{.max_error = tolerance, .effort = options.compaction.effort},
                    .textures = plan_textures(options, first, planned.grid.detail)};

    // A skirt reaches the border of a neighbour that is up to two levels coarser.
    const PyramidLevel& coarse = pyramid.levels[std::max(level - 2, 0)];
    const double footprint =
        std::max({coarse.grid.spacing[0], coarse.grid.spacing[1], coarse.grid.detail});
    planned.skirt = tolerance + *coarse.mesh.compaction.max_error +
                    level_sag(terrain, coarse.grid) +
                    std::min(omitted_height(terrain, footprint), relief);
    if (terrain.is_sphere()) planned.skirt = std::min(planned.skirt, terrain.program.radius / 2);
    pyramid.settings += fmt::format("detail {} texels {} footprint {} {}", planned.grid.detail,
                                    planned.mesh.textures->size, planned.mesh.textures->footprint,
                                    compaction_settings(planned.mesh.compaction));
  }
}

/// Where an area lies across a root's columns or down its rows, from 0 to 1, widened by `margin`.
Range area_span(const Pyramid& pyramid, const Area& area, int face, int axis, double margin) {
  if (!pyramid.terrain->is_sphere()) {
    const Extent& extent = pyramid.levels.front().grid.extent;
    const double length = axis == 0 ? extent.width : extent.depth;
    const double middle = (area.centre[axis] - (axis == 0 ? extent.west : extent.north)) / length;
    const double half = area.radius / length + margin;
    return {middle - half, middle + half};
  }
  const Point centre = direction_at(area.centre[0], area.centre[1]);
  const Vec<double, 2> span =
      cap_span(face, axis, {centre[0], centre[1], centre[2]},
               area.radius / pyramid.terrain->program.radius / radians_per_degree + 90 * margin);
  return {span[0], span[1]};
}

/// The children of the tiles at `level` that are split, if any are. Around an area, each level
/// reaches half a tile further than the next, so neighbours differ by two levels at most.
std::optional<TileRange> children_at(const Pyramid& pyramid, const std::optional<Area>& area,
                                     int face, int level) {
  const int depth = static_cast<int>(pyramid.levels.size()) - 1;
  const double margin = std::ldexp(0.5, -level) - std::ldexp(1.0, -depth);
  const double tiles = std::ldexp(1.0, level);
  GridSize first{};
  GridSize count{};
  for (int axis = 0; axis < 2; ++axis) {
    const Range span = area ? area_span(pyramid, *area, face, axis, margin) : Range{0, 1};
    if (!(span.max >= 0 && span.min <= 1)) return std::nullopt;
    const auto tile_at = [&](double share) {
      return static_cast<int64_t>(std::clamp(share * tiles, 0.0, tiles - 1));
    };
    first[axis] = tile_at(span.min);
    count[axis] = tile_at(span.max) + 1 - first[axis];
  }
  return TileRange{{face, level + 1, 2 * first[0], 2 * first[1]}, 2 * count[0], 2 * count[1]};
}

void lay_out(Pyramid& pyramid, const std::optional<Area>& area, int depth) {
  const bool is_sphere = pyramid.terrain->is_sphere();
  pyramid.layout = {TileFormat::pyramid, is_sphere ? TileGroups::faces : TileGroups::one};
  std::vector<TileRange>& ranges = pyramid.layout.ranges;
  for (int level = 0; level <= depth; ++level) {
    for (int face = 0; face < (is_sphere ? cube_face_count : 1); ++face) {
      const std::optional<TileRange> range =
          level == 0 ? TileRange{{face}} : children_at(pyramid, area, face, level - 1);
      if (range) ranges.push_back(*range);
    }
  }
  if (ranges.back().first.level != depth) {
    const auto [west, north, width, length] = pyramid.levels.front().grid.extent;
    fail_input("@area lies outside the region {},{},{},{}. Move it, or give @region.", west, north,
               width, length);
  }
}

}  // namespace

Windows Pyramid::window(const TileKey& key) const {
  Windows tile = tile_window(levels[key.level].grid.windows.rects[key.face], key, size, 1);
  tile.rects.front().origin = window_centre(*terrain, tile);
  return tile;
}

std::unique_ptr<TileScheme> plan_pyramid(Job& job, const TilesOptions& options) {
  auto pyramid = std::make_unique<Pyramid>();
  pyramid->terrain = job.terrain();
  pyramid->texel_error = options.texel_error;
  check_pyramid(*job.terrain(), options);
  // A pyramid always has a tolerance, so `effort` may come without one.
  TilesOptions checked = options;
  CompactionOptions& compaction = checked.base.compaction;
  if (!compaction.max_triangles) compaction.max_error = compaction.max_error.value_or(0);
  ExportOptions tile = options_of_one_tile(*job.terrain(), checked);
  tile.compaction = options.base.compaction;

  const int depth = choose_depth(*pyramid, tile, options.depth);
  plan_levels(*pyramid, tile, depth);
  lay_out(*pyramid, options.area, depth);

  const PyramidLevel& deepest = pyramid->levels.back();
  const auto [west, north, width, length] = deepest.grid.extent;
  const auto [columns, rows] = pyramid->size;
  pyramid->settings += fmt::format("region {} {} {} {} size {} {} texel error {}", west, north,
                                   width, length, columns, rows, options.texel_error);
  if (tile.scatter) {
    // Only the deepest tiles hold any.
    const Windows last = pyramid->window(pyramid->layout.ranges.back().first);
    pyramid->levels.back().mesh.scatter = plan_mesh_scatter(*job.terrain(), last, 0);
    pyramid->settings += deepest.mesh.scatter->settings(*job.terrain());
  }
  const Atlas atlas = make_atlas(pyramid->window({}), deepest.mesh.textures->size);
  pyramid->one_tile = {.width = columns, .height = rows, .spacing = deepest.grid.spacing};
  guess_mesh_bytes(pyramid->one_tile, *deepest.mesh.format, true, atlas.width() * atlas.height());
  return pyramid;
}

}  // namespace craton
