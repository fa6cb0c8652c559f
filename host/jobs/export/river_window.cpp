#include "host/jobs/export/river_window.h"

#include <algorithm>
#include <cmath>

#include "cuda/drainage/tile.h"
#include "host/base/error.h"
#include "host/drainage/drainage_field.h"

namespace craton {
namespace {

/// Hours of work, and a file of hundreds of gigabytes.
constexpr double most_river_tiles = 1 << 22;

/// Samples show a stream once it is wet, drains enough cells, and fills a fortieth of the width
/// over which they spread it.
float least_shown_flow(const drainage::Law& law, double cell, double footprint) {
  const auto side = static_cast<float>(cell);
  const float shown = std::max(law.river_area, drainage::stream_cells * side * side);
  const double root = 0.75 * std::min(footprint, cell) / 40 / law.river_width;
  return std::max(shown, static_cast<float>(std::min(root * root, 1e30)));
}

/// Adds the tiles from `low` to `high`, in squares of a few.
void list_river_tiles(int face, Vec<int32_t, 2> low, Vec<int32_t, 2> high, RiverWindow& window) {
  const double count = (high[0] - low[0] + 1.0) * (high[1] - low[1] + 1.0);
  if (count * (window.bounds ? 1 : cube_face_count) > most_river_tiles) {
    fail_input(
        "At this detail there are too many rivers to trace. Raise @detail, or lower "
        "@resolution.");
  }
  constexpr int32_t side = 8;
  for (int32_t top = low[1]; top <= high[1]; top += side) {
    for (int32_t left = low[0]; left <= high[0]; left += side) {
      for (int32_t y = top; y <= std::min(top + side - 1, high[1]); ++y) {
        for (int32_t x = left; x <= std::min(left + side - 1, high[0]); ++x) {
          window.tiles.push_back({window.level, face, x, y});
        }
      }
    }
  }
}

void cover_plane(const drainage::BaseGrid& base, const Extent& region, RiverWindow& window) {
  const Lattice& lattice = base.lattice;
  const Vec3<double> far = lattice.point(0, 0, base.extent[0], base.extent[1]);
  const double west = std::max(region.west, lattice.west);
  const double north = std::max(region.north, lattice.north);
  const double east = std::min(region.west + region.width, far[0]);
  const double south = std::min(region.north + region.depth, far[2]);
  const Extent& bounds = window.bounds.emplace(Extent{west, north, east - west, south - north});
  const double cell = lattice.cell_size(window.level);
  window.leaves_drained_extent =
      std::max(region.width - bounds.width, region.depth - bounds.depth) > 1e-3 * cell;
  if (bounds.width <= 0 || bounds.depth <= 0) return;

  // A link that crosses an edge starts in the next cell beyond it, at the furthest.
  const auto tile_at = [&](double metres, int beyond) {
    return static_cast<int32_t>(std::floor(metres / cell) + beyond) >> level_tile_bits;
  };
  list_river_tiles(0, {tile_at(west - lattice.west, -1), tile_at(north - lattice.north, -1)},
                   {tile_at(east - lattice.west, 1), tile_at(south - lattice.north, 1)}, window);
}

}  // namespace

RiverWindow plan_river_window(const CompiledTerrain& terrain, const ExportGrid& grid) {
  const drainage::Settings& settings = terrain.drainage->network()->settings();
  const Lattice& lattice = settings.grid.lattice;
  // Samples hold their footprint as a float.
  const int level = drainage::level_for(settings, static_cast<float>(grid.detail));
  RiverWindow window{level, least_shown_flow(settings.law, lattice.cell_size(level), grid.detail)};
  if (!lattice.is_sphere()) {
    cover_plane(settings.grid, grid.extent, window);
    return window;
  }
  const int32_t last = (lattice.cells(level) - 1) >> level_tile_bits;
  for (int face = 0; face < cube_face_count; ++face) {
    list_river_tiles(face, {0, 0}, {last, last}, window);
  }
  return window;
}

}  // namespace craton
