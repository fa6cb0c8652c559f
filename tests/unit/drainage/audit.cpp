#include "tests/unit/drainage/audit.h"

#include <cmath>
#include <map>
#include <queue>

#include "host/compile/compiled_terrain.h"
#include "host/drainage/drainage_field.h"

namespace craton::test {

Recipe drained_plane(int64_t seed) {
  Recipe recipe{
      .seed = seed,
      .surface = {.size = 16384, .sea_level = -250},
      .layers = {
          {.name = "land", .wavelength = 14000, .octaves = 5, .amplitude = 900},
          {.name = "rock", .enabled = false, .wavelength = 6000, .octaves = 2, .hardness = 3}}};
  recipe.drainage = Drainage{.resolution = 128, .hillslope = 128, .lakes = 3, .river_width = 2};
  return recipe;
}

Recipe drained_planet(int64_t seed, bool has_sea) {
  Recipe recipe = drained_plane(seed);
  recipe.surface = {.shape = Shape::sphere, .radius = 40000};
  if (has_sea) recipe.surface.sea_level = -250;
  recipe.layers[0].wavelength = 40000;
  recipe.drainage->hillslope = 400;
  return recipe;
}

Raster raster_of(const Terrain& terrain, Map map, const Region& region, int side,
                 const BackendOptions& backend, std::optional<double> detail) {
  Raster raster{side, std::vector<float>(static_cast<size_t>(side) * side)};
  make_raster(terrain, {map, Resolution{side}, region, detail, false, backend}, raster.values);
  return raster;
}

double share_in_pits(const Raster& heights, const Raster& water, float depth) {
  const int side = heights.side;
  using Entry = std::pair<float, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<bool> is_reached(heights.values.size());
  for (int i = 0; i < side * side; ++i) {
    const bool is_edge =
        std::min(i % side, i / side) == 0 || std::max(i % side, i / side) == side - 1;
    if (!is_edge && water.values[i] <= 0) continue;
    is_reached[i] = true;
    queue.emplace(heights.values[i], i);
  }
  int dry = 0;
  int in_pits = 0;
  while (!queue.empty()) {
    const auto [spill, index] = queue.top();
    queue.pop();
    for (int step = 0; step < 9; ++step) {
      const int x = index % side + step % 3 - 1;
      const int y = index / side + step / 3 - 1;
      if (std::min(x, y) < 0 || std::max(x, y) >= side || is_reached[y * side + x]) continue;
      is_reached[y * side + x] = true;
      ++dry;
      in_pits += heights.at(x, y) < spill - depth;
      queue.emplace(std::max(spill, heights.at(x, y)), y * side + x);
    }
  }
  return static_cast<double>(in_pits) / dry;
}

double blurred_correlation(const Raster& first, const Raster& second, int radius, float sea) {
  const auto blurred = [&](const Raster& raster, int x, int y) {
    double sum = 0;
    for (int dy = -radius; dy <= radius; ++dy) {
      for (int dx = -radius; dx <= radius; ++dx) sum += raster.at(x + dx, y + dy);
    }
    return sum;
  };
  double count = 0;
  std::array<double, 5> sums{};
  for (int y = radius; y < first.side - radius; y += 2) {
    for (int x = radius; x < first.side - radius; x += 2) {
      if (first.at(x, y) <= sea) continue;
      const double a = blurred(first, x, y);
      const double b = blurred(second, x, y);
      ++count;
      sums = {sums[0] + a, sums[1] + b, sums[2] + a * a, sums[3] + b * b, sums[4] + a * b};
    }
  }
  const auto [a, b, aa, bb, ab] = sums;
  return (count * ab - a * b) / std::sqrt((count * aa - a * a) * (count * bb - b * b));
}

NetworkAudit audit_network(const Terrain& terrain, int level, int face, std::array<int, 2> first,
                           std::array<int, 2> last) {
  using namespace drainage;
  const CompiledTerrain& compiled = *terrain.compiled();
  const Settings& settings = compiled.drainage->network()->settings();
  const LevelTileLayout layout = LevelTileLayout::of(level == settings.law.finest_level);
  std::map<uint64_t, LevelTile> tiles;
  // As the tile `key` holds it, perhaps in its apron.
  const auto held_by = [&](const LevelTileKey& key, const LevelCell& cell) {
    LevelTile& tile = tiles[key.packed()];
    if (!tile) tile = compiled.drainage->tiles(compiled.on_cpu(), {&key, 1}).front();
    return *reinterpret_cast<const Node*>(
        tile.get() +
        layout.node_offset(cell.x - key.x * level_tile_side, cell.y - key.y * level_tile_side));
  };

  NetworkAudit audit;
  for (int y = first[1] * level_tile_side; y < (last[1] + 1) * level_tile_side; ++y) {
    for (int x = first[0] * level_tile_side; x < (last[0] + 1) * level_tile_side; ++x) {
      const LevelTileKey own = tile_of(level, {face, x, y});
      const Node node = held_by(own, {face, x, y});
      ++audit.nodes;
      audit.rivers += node.is_river;
      audit.stranded += node.receiver == no_receiver && !node.is_wet();
      for (int direction = 0; direction < 8; ++direction) {
        const LevelCell beside{face, x + step_x(direction), y + step_y(direction)};
        const UnfoldedCell where = settings.grid.lattice.unfold(level, beside);
        if (where.is_missing) continue;
        const LevelTileKey owner = tile_of(level, where.cell);
        const Node other = turned(held_by(owner, where.cell), where.turns);
        if (owner.packed() != own.packed()) {
          const Node copy = held_by(own, beside);
          ++audit.apron;
          audit.disagreeing +=
              std::abs(copy.height - other.height) > 0.01f || copy.receiver != other.receiver;
        }
        if (node.is_wet() && other.is_wet() && node.water == WaterBody::lake &&
            other.water == WaterBody::lake) {
          ++audit.lake_pairs;
          audit.lake_steps += node.level != other.level;
        }
        if (direction != node.receiver) continue;
        audit.uphill += other.height > node.height;
        audit.broken += node.is_river && !other.is_river && !other.is_wet();
        audit.shrinking += node.is_river && other.is_river && other.area < node.area * 0.999f;
      }
    }
  }
  return audit;
}

}  // namespace craton::test
