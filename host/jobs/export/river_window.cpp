#include "host/jobs/export/river_window.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "cuda/drainage/streams.h"
#include "cuda/terrain/area_projection.h"
#include "host/base/error.h"
#include "host/drainage/drainage_field.h"

namespace craton {
namespace {

/// Hours of work, and a file of hundreds of gigabytes.
constexpr double most_river_tiles = 1 << 22;

/// Of the streams that samples show, in metres.
float least_shown_width(float cell, double footprint) {
  return 2 * cell * drainage::film_half_width(static_cast<float>(footprint) / cell) *
         drainage::least_film_coverage;
}

void check_tile_count(double count) {
  if (count <= most_river_tiles) return;
  fail_input(
      "At this detail there are too many rivers to trace. Raise @detail, or lower @resolution.");
}

/// Adds the tiles from `low` to `high`, in squares of a few.
void list_river_tiles(int face, Vec<int32_t, 2> low, Vec<int32_t, 2> high, RiverWindow& window) {
  check_tile_count((high[0] - low[0] + 1.0) * (high[1] - low[1] + 1.0));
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

/// Adds the tiles that come near the ball, of a square of `side` tiles from `corner`.
void cover_ball(const Lattice& lattice, const BoundingBall& ball, const LevelTileKey& corner,
                int32_t side, RiverWindow& window) {
  const int32_t face_tiles = lattice.cells(window.level) >> level_tile_bits;
  if (std::max(corner.x, corner.y) >= face_tiles) return;
  const auto middle = [&](int32_t first) {
    return (first + std::min(first + side, face_tiles)) * (level_tile_side / 2.0);
  };
  const Vec3<double> apart =
      lattice.point(window.level, corner.face, middle(corner.x), middle(corner.y)) - ball.centre;
  // No cell is larger than those at a face's centre, and a link spans at most four.
  const double reach = (side * level_tile_side + 4) * lattice.cell_size(window.level);
  if (std::sqrt(dot(apart, apart)) > ball.radius + reach) return;
  if (side == 1) {
    window.tiles.push_back(corner);
    return;
  }
  const int32_t half = side / 2;
  for (int child = 0; child < 4; ++child) {
    cover_ball(
        lattice, ball,
        {corner.level, corner.face, corner.x + child % 2 * half, corner.y + child / 2 * half}, half,
        window);
  }
}

/// For a planet that is laid flat. No distance is longer on the planet than on the plane.
void cover_area(const Lattice& lattice, const AreaProjection& area, const Extent& region,
                RiverWindow& window) {
  window.bounds = region;
  const BoundingBall ball{point_on_planet(area, Vec3<double>{region.west + region.width / 2, 0,
                                                             region.north + region.depth / 2}),
                          std::min(std::hypot(region.width, region.depth) / 2, 2 * lattice.radius)};
  const double tiles_out = ball.radius / lattice.cell_size(window.level) / level_tile_side;
  check_tile_count(std::numbers::pi * tiles_out * tiles_out);
  const auto face_tiles = static_cast<uint32_t>(lattice.cells(window.level) >> level_tile_bits);
  for (int face = 0; face < cube_face_count; ++face) {
    cover_ball(lattice, ball, {window.level, face, 0, 0},
               static_cast<int32_t>(std::bit_ceil(face_tiles)), window);
  }
}

}  // namespace

RiverWindow plan_river_window(const CompiledTerrain& terrain, const ExportGrid& grid) {
  const drainage::Settings& settings = terrain.drainage->network()->settings();
  const Lattice& lattice = settings.grid.lattice;
  // Samples hold their footprint as a float.
  const int level = drainage::level_for(settings, static_cast<float>(grid.detail));
  const auto cell = static_cast<float>(lattice.cell_size(level));
  RiverWindow window{level, drainage::stream_cells * cell * cell,
                     least_shown_width(cell, grid.detail)};
  if (!lattice.is_sphere()) {
    cover_plane(settings.grid, grid.extent, window);
    return window;
  }
  if (terrain.area) {
    cover_area(lattice, terrain.program.area, grid.extent, window);
    return window;
  }
  const int32_t last = (lattice.cells(level) - 1) >> level_tile_bits;
  check_tile_count(cube_face_count * (last + 1.0) * (last + 1.0));
  for (int face = 0; face < cube_face_count; ++face) {
    list_river_tiles(face, {0, 0}, {last, last}, window);
  }
  return window;
}

}  // namespace craton
