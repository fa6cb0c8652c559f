#include "host/jobs/tiles/grid.h"

#include <algorithm>

#include "cuda/terrain/mapping.h"
#include "host/base/error.h"
#include "host/jobs/export/export_checks.h"
#include "host/jobs/mesh/atlas.h"

namespace craton {
namespace {

constexpr int64_t usual_grid_side = 4;
constexpr int64_t usual_grid_tile = 513;
constexpr int64_t most_tiles_a_side = int64_t{1} << 20;

void check_tile_grid(const TileGrid& grid, const TilesOptions& options) {
  const std::string for_pyramids = format_message("applies to @format @pyramid");
  refuse_option_if(options.depth.has_value(), "@depth {}", for_pyramids);
  refuse_option_if(options.area && !grid.terrain->area, "@area {}", for_pyramids);
  refuse_option_if(options.texel_error, "@texel_error {}", for_pyramids);
  refuse_option_if(grid.format->mesh() && grid.overlap == 0,
                   "@edges butted would leave gaps between meshes");
  const auto [columns, rows] = grid.count;
  if (std::min(columns, rows) < 1 || std::max(columns, rows) > most_tiles_a_side) {
    fail_input("@grid is {}x{}, but each side must be from 1 to {}.", columns, rows,
               most_tiles_a_side);
  }
  if (grid.options.cube_faces && columns != rows) {
    fail_input("@grid is {}x{}, but a planet's faces are square. Give one number.", columns, rows);
  }
}

/// With no `resolution`, cells are square and a heightmap keeps at least its own samples.
GridSize grid_tile_size(const TileGrid& grid) {
  const CompiledTerrain& terrain = *grid.terrain;
  const ExportGrid usual = plan_whole_grid(terrain, grid.options, std::nullopt);
  const GridSize samples{usual.windows.width, usual.windows.height};
  const auto length = [&](int axis) {
    return usual.spacing[axis] * static_cast<double>(samples[axis] - 1) /
           static_cast<double>(grid.count[axis]);
  };
  GridSize size = tile_size_for(grid.options, length(0), length(1), usual_grid_tile);
  for (int axis = 0; axis < 2 && terrain.native_width > 0 && !grid.options.resolution; ++axis) {
    size[axis] = std::max<int64_t>(
        (samples[axis] - grid.overlap - 1) / grid.count[axis] + 1 + grid.overlap, 2);
  }
  return grid.options.engine ? engine_tile_size(grid, size) : size;
}

void plan_raster_tiles(Job& job, TileGrid& grid) {
  const RasterSpec spec = plan_raster(job, grid.options, *grid.format, grid.whole);
  grid.rasters = plan_raster_parts(*grid.terrain, grid.options, grid.whole.windows, spec);
  if (grid.rasters.front().spec.is_splat_layer()) grid.layout.groups = TileGroups::layers;
  const auto bytes = static_cast<double>(
      raster_layout(*grid.terrain, grid.window({}), grid.rasters.front().spec).bytes());
  grid.one_tile.is_exact = grid.format->is_headerless();
  grid.one_tile.bytes = grid.one_tile.is_exact ? bytes : 0.6 * bytes;
  grid.one_tile.most_bytes = bytes;
}

void plan_mesh_tiles(TileGrid& grid) {
  const CompactionOptions& compaction = grid.options.compaction;
  grid.mesh = {.format = grid.format, .compaction = compaction};
  grid.mesh_origin = common_mesh_origin(*grid.terrain, grid.whole, compaction.max_error);
  const Windows first = grid.window({});
  check_precision(*grid.terrain, first, grid.whole.spacing[0], compaction);
  int64_t texels = 0;
  if (wants_textures(grid.options)) {
    grid.mesh.textures = plan_textures(grid.options, first, grid.whole.detail);
    const Atlas atlas = make_atlas(first, grid.mesh.textures->size);
    texels = atlas.width() * atlas.height();
    grid.settings =
        fmt::format("texels {} footprint {}\n", atlas.width(), grid.mesh.textures->footprint);
  }
  grid.settings += compaction_settings(compaction);
  if (grid.options.scatter) {
    grid.mesh.scatter = plan_mesh_scatter(*grid.terrain, first, 0);
    grid.settings += grid.mesh.scatter->settings(*grid.terrain);
  }
  guess_mesh_bytes(grid.one_tile, *grid.format, wants_compaction(compaction), texels);
}

}  // namespace

Windows TileGrid::window(const TileKey& key) const {
  Windows tile = tile_window(
      whole.windows.rects[options.cube_faces ? key.face % cube_face_count : 0], key, size, overlap);
  if (format->mesh())
    tile.rects.front().origin = mesh_origin.value_or(window_centre(*terrain, tile));
  return tile;
}

Extent TileGrid::extent_of(const TileKey& key) const {
  const GridRect rect = window(key).rects.front();
  return {axis_coordinate(rect.grid.columns, rect.first_column),
          axis_coordinate(rect.grid.rows, rect.first_row),
          whole.spacing[0] * static_cast<double>(size[0] - 1),
          whole.spacing[1] * static_cast<double>(size[1] - 1)};
}

TileTotals TileGrid::make(Job& job, const TileKey& key, OutputFile& file) const {
  if (format->mesh()) {
    const MeshSummary made = write_mesh(job, window(key), mesh, file);
    return {.triangles = made.triangles, .heights = made.heights, .measured_error = made.error};
  }
  const RasterSummary made = write_raster(job, window(key), rasters[key.face].spec, file);
  return {.clipped_samples = made.clipped, .heights = made.heights, .measured_error = made.error};
}

ExportReport TileGrid::export_report(const RasterSummary& summary) const {
  ExportReport report{.width = whole.windows.width,
                      .height = whole.windows.height,
                      .spacing = whole.spacing,
                      .detail = whole.detail,
                      .origin{whole.extent.west, 0, whole.extent.north}};
  if (!rasters.empty())
    report_rasters(*terrain, options, whole, rasters.front().spec, summary, report);
  if (options.engine) describe_for_engine(*this, report);
  return report;
}

void TileGrid::describe(TilesReport& report) const {
  // The heights of some tiles say nothing about the range that suits them all.
  const TileTotals& made = report.made;
  const bool is_whole = made.tiles == report.size.tiles;
  ExportReport single =
      export_report(is_whole ? RasterSummary{made.heights, made.clipped_samples} : RasterSummary{});
  if (!is_whole && made.clipped_samples > 0) {
    add_warning(single, fmt::format("{} samples were clipped in the tiles of this run, whose "
                                    "heights run from {:.6g} to {:.6g} "
                                    "m. Other tiles may reach further.",
                                    made.clipped_samples, made.heights.min, made.heights.max));
  }
  const GridSize native{terrain->native_width, terrain->native_height};
  const GridSize all{whole.windows.width, whole.windows.height};
  if (native[0] > 0 && !options.resolution && !options.region && all != native) {
    add_warning(
        single,
        format_message(
            "The heightmap was resampled from {} x {} to {} x {}, to fill whole tiles. A @grid and "
            "@edges that divide it evenly keep its own samples.",
            native[0], native[1], all[0], all[1]));
  }
  if (format->mesh() && !mesh_origin) {
    add_warning(
        single,
        "Each tile has an origin of its own, as float32 cannot hold them all from one. Move each "
        "by its mesh_origin in manifest.json.");
  }
  report.height_range = single.height_range;
  report.height_step = single.height_step;
  report.import_values = std::move(single.import_values);
  for (std::string& warning : single.marked_warnings) add_warning(report, std::move(warning));
}

std::unique_ptr<TileScheme> plan_tile_grid(Job& job, const TilesOptions& options) {
  auto planned = std::make_unique<TileGrid>();
  TileGrid& grid = *planned;
  grid.terrain = job.terrain();
  grid.options = options_of_one_tile(*grid.terrain, options);
  grid.format = format_of(options.format);
  grid.count = options.grid.value_or(GridSize{usual_grid_side, usual_grid_side});
  grid.overlap = tile_edges_for(grid.options.engine, options.edges) == TileEdges::shared ? 1 : 0;
  check_tile_grid(grid, options);
  grid.size = grid_tile_size(grid);
  grid.whole = plan_whole_grid(*grid.terrain, grid.options, joined_size(grid, grid.size));

  grid.layout = {options.format, grid.options.cube_faces ? TileGroups::faces : TileGroups::one,
                 grid.options.engine == Engine::unity};
  grid.one_tile = {.width = grid.size[0], .height = grid.size[1], .spacing = grid.whole.spacing};
  grid.format->mesh() ? plan_mesh_tiles(grid) : plan_raster_tiles(job, grid);
  for (size_t group = 0; group < std::max(grid.rasters.size(), grid.whole.windows.rects.size());
       ++group) {
    grid.layout.ranges.push_back({{static_cast<int32_t>(group)}, grid.count[0], grid.count[1]});
  }
  grid.settings += manifest_head(grid);
  return planned;
}

}  // namespace craton
