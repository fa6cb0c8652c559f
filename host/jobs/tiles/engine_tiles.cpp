// How Unity, Unreal and Godot's Terrain3D take a terrain that comes in tiles.
#include <algorithm>
#include <bit>
#include <numeric>

#include "host/base/error.h"
#include "host/jobs/tiles/grid.h"

namespace craton {
namespace {

constexpr int64_t godot_narrowest_region = 64;

/// The largest region size that divides a tile, since an import snaps to whole regions.
int64_t godot_region_size(const GridSize& tile) {
  return std::gcd(std::gcd(tile[0], tile[1]), godot_widest_region);
}

/// Unreal 5 joins butted tiles into one landscape, so it is their sum that has to fit.
bool fits_landscape(const TileGrid& grid, const GridSize& tile) {
  return engine_takes_size(Engine::unreal, joined_size(grid, tile), *format_named(".png"));
}

/// The side of the nearest square tile that fits a landscape, if there is one within a factor of 2.
std::optional<int64_t> landscape_tile_side(const TileGrid& grid, int64_t wanted) {
  for (int64_t step = 0; step < wanted / 2; ++step) {
    for (const int64_t side : {wanted + step, wanted - step}) {
      if (fits_landscape(grid, {side, side})) return side;
    }
  }
  return std::nullopt;
}

bool places_a_tile(const ImportValue& value) {
  return value.name == "Position X" || value.name == "Position Z";
}

}  // namespace

TileEdges tile_edges_for(std::optional<Engine> engine, std::optional<TileEdges> given) {
  refuse_option_if(engine == Engine::unity && given == TileEdges::butted,
                   "@edges butted does not suit Unity, whose terrains share their edges");
  refuse_option_if(engine == Engine::godot && given == TileEdges::shared,
                   "@edges shared does not suit Terrain3D, whose regions are butted");
  return given.value_or(engine && engine != Engine::unity ? TileEdges::butted : TileEdges::shared);
}

GridSize engine_tile_size(const TileGrid& grid, const GridSize& wanted) {
  const Engine engine = *grid.options.engine;
  const bool is_given = grid.options.resolution.has_value();
  if (grid.overlap != 0) {
    if (is_given) check_engine_size(engine, wanted, *grid.format);
    return engine_size_for(engine, wanted, *grid.format);
  }
  const int64_t longer = std::max(wanted[0], wanted[1]);
  if (engine == Engine::unreal) {
    if (is_given && wanted[0] != wanted[1] && grid.format->is_headerless()) {
      fail_input("Unreal takes an .r16 to be square. Give @resolution {}, or @format png.", longer);
    }
    const int64_t side = landscape_tile_side(grid, longer).value_or(longer);
    return is_given ? wanted : GridSize{side, side};
  }
  const auto whole_regions = [](int64_t side) {
    return std::max<int64_t>(std::bit_ceil(static_cast<uint64_t>(side - 1)),
                             godot_narrowest_region);
  };
  if (!is_given) return {whole_regions(wanted[0]), whole_regions(wanted[1])};
  if (godot_region_size(wanted) < godot_narrowest_region) {
    fail_input(
        "Terrain3D imports tiles of whole regions, which are 64, 128 and so on to 2048 samples "
        "wide, not {} x {}. Give @resolution {}, or leave it out.",
        wanted[0], wanted[1], whole_regions(longer));
  }
  return wanted;
}

void describe_for_engine(const TileGrid& grid, ExportReport& report) {
  const Engine engine = *grid.options.engine;
  const RasterSpec& spec = grid.rasters.front().spec;
  const GridSize all = joined_size(grid, grid.size);
  const bool is_one_landscape = engine == Engine::unreal && grid.overlap == 0;
  report.import_values = is_one_landscape
                             ? import_values(engine, spec, all, grid.whole.extent)
                             : import_values(engine, spec, grid.size, grid.extent_of({}));
  std::erase_if(report.import_values, places_a_tile);

  if (is_one_landscape && !fits_landscape(grid, grid.size)) {
    const std::optional<int64_t> side = landscape_tile_side(grid, grid.size[0]);
    add_warning(
        report,
        fmt::format("Unreal will pad these {} x {} samples to whole components.{}", all[0], all[1],
                    side ? format_message(" With @resolution {} they would fit.", *side) : ""));
  }
  if (engine != Engine::godot) return;
  const int64_t region = godot_region_size(grid.size);
  for (ImportValue& value : report.import_values) {
    if (value.name == "Region Size") value.value = std::to_string(region);
  }
  if (std::max(all[0], all[1]) > godot_regions * region) {
    add_warning(report,
                fmt::format("One Terrain3D holds {} regions a side, and these tiles span {}.",
                            godot_regions, std::max(all[0], all[1]) / region));
  }
}

std::vector<ImportValue> engine_placement(const TileGrid& grid, const TileKey& key) {
  std::vector<ImportValue> values;
  if (grid.options.engine == Engine::unity) {
    values =
        import_values(Engine::unity, grid.rasters.front().spec, grid.size, grid.extent_of(key));
    std::erase_if(values, std::not_fn(places_a_tile));
  } else if (grid.options.engine == Engine::godot) {
    // Terrain3D's regions lie around its origin, so the tiles are centred on it too.
    const int64_t region = godot_region_size(grid.size);
    const auto position = [&](int axis, int64_t tile) {
      const int64_t middle = grid.count[axis] * grid.size[axis] / (2 * region) * region;
      return static_cast<double>(tile * grid.size[axis] - middle) * grid.whole.spacing[0];
    };
    values = {import_field("Import Position X", position(0, key.column)),
              import_field("Import Position Z", position(1, key.row))};
  }
  return values;
}

}  // namespace craton
