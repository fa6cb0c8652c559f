// Lakes and rivers are water in voxels, and caves respect them.
#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

#include "tests/unit/rivers/drained.h"
#include "tests/unit/volume/blocks.h"

namespace craton::test {
namespace {

constexpr uint8_t air = 0;
constexpr uint8_t water = 1;

/// Riddled with caves that reach the surface.
Terrain with_caves(bool floods) {
  Recipe recipe = coarsely_drained("highlands");
  recipe.caves = {{.name = "caverns", .wavelength = 20, .threshold = 0.05, .depth = {0, 60}}};
  recipe.volume.flood_caves = floods;
  return Terrain(recipe);
}

/// The point of a river, well above the sea, for which `score` is greatest.
template <class Score>
RiverPoint best_point(const RiverScene& scene, const Score& score) {
  std::vector<RiverPoint> points;
  std::vector<Point> places;
  trace_rivers(scene.terrain, scene.options, [&](const Reach& reach) {
    for (const RiverPoint& point : reach.points) {
      if (point.height < 100) continue;  // The sea floods no cave below it.
      points.push_back(point);
      places.push_back(point.position);
    }
  });
  const std::vector<Sample> samples = scene.terrain.sample(places, *scene.options.detail);
  size_t best = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    if (score(points[i], samples[i]) > score(points[best], samples[best])) best = i;
  }
  return points.at(best);
}

RiverPoint deepest_lake(const RiverScene& scene) {
  return best_point(scene, [](const RiverPoint&, const Sample& at) { return at.water; });
}

/// The widest that is in no lake, at the detail that voxels see.
RiverPoint widest_river(const Terrain& terrain) {
  const RiverPoint rough = best_point(plane_scene(), [](const RiverPoint& point, const Sample& at) {
    return at.water < 1 ? point.width : 0;
  });
  const Region around{rough.position[0] - 300, rough.position[2] - 300, 600, 600};
  return best_point(
      {terrain, {.region = around, .detail = 1}},
      [](const RiverPoint& point, const Sample& at) { return at.water < 2 ? point.width : 0; });
}

Blocks blocks_at(const Terrain& terrain, const RiverPoint& point) {
  const VoxelWorld world(terrain, 1);
  const Sample ground = terrain.sample({&point.position, 1}, 1).front();
  return {world,
          world.range_of({{point.position[0] - 16, ground.height - 24, point.position[2] - 16},
                          {32, ground.water + 30, 32}})};
}

int64_t water_over_air(const Blocks& blocks) {
  return blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
    return blocks.at(x, y, z) == air && blocks.at(x, y + 1, z) == water;
  });
}

int64_t under_a_roof(const Blocks& blocks, uint8_t material) {
  return blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
    return blocks.at(x, y, z) == material && blocks.is_solid(x, y + 1, z);
  });
}

TEST(WaterVoxels, FillEachColumnToTheDepthThatSamplesGive) {
  const RiverScene scene = plane_scene();
  for (const RiverPoint& point : {deepest_lake(scene), widest_river(scene.terrain)}) {
    const Blocks blocks = blocks_at(scene.terrain, point);
    std::vector<Point> columns;
    blocks.each_column(
        [&](int64_t x, int64_t z) { columns.push_back({centre_of(x, 1), 0, centre_of(z, 1)}); });
    const std::vector<Sample> samples = scene.terrain.sample(columns, 1);
    const int64_t wrong = blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
      const VoxelRange& range = blocks.range;
      const Sample& at = samples[(z - range.first[2]) * range.size[0] + x - range.first[0]];
      const double above = centre_of(y, 1) - at.height;
      return (blocks.at(x, y, z) == water) != (above >= 0 && above < at.water);
    });
    EXPECT_EQ(wrong, 0);
    EXPECT_GT(std::ranges::count(blocks.voxels, water), 100);
  }
}

TEST(WaterVoxels, FillAPlanetsLakes) {
  const RiverScene scene = planet_scene();
  const Point place = deepest_lake(scene).position;
  const Sample ground = scene.terrain.sample({&place, 1}, *scene.options.detail).front();
  ASSERT_GT(ground.water, 10);
  const VoxelWorld world(scene.terrain, 1, scene.options.detail);
  const auto material_at = [&](double height) {
    const double scale = 1 + height / scene.terrain.recipe().surface.radius;
    VoxelRange range{.size = {1, 1, 1}};
    for (size_t i = 0; i < 3; ++i) range.first[i] = std::llround(std::floor(place[i] * scale));
    return Blocks(world, range).voxels.front();
  };
  EXPECT_GT(material_at(ground.height - 2), water);
  EXPECT_EQ(material_at(ground.height + 2), water);
  EXPECT_EQ(material_at(ground.height + ground.water - 2), water);
  EXPECT_EQ(material_at(ground.height + ground.water + 2), air);
}

TEST(WaterVoxels, ALakeFloodsItsCavesOnlyIfAsked) {
  const RiverPoint lake = deepest_lake(plane_scene());
  const Blocks dry = blocks_at(with_caves(false), lake);
  EXPECT_GT(under_a_roof(dry, air), 100);
  EXPECT_EQ(under_a_roof(dry, water), 0);
  EXPECT_EQ(water_over_air(dry), 0);

  const Blocks flooded = blocks_at(with_caves(true), lake);
  EXPECT_EQ(under_a_roof(flooded, air), 0);
  EXPECT_GT(under_a_roof(flooded, water), 100);
}

TEST(WaterVoxels, ARiverRunsOverARoof) {
  for (const bool floods : {false, true}) {
    const Terrain terrain = with_caves(floods);
    const Blocks blocks = blocks_at(terrain, widest_river(terrain));
    EXPECT_GT(std::ranges::count(blocks.voxels, water), 100);
    EXPECT_GT(under_a_roof(blocks, air), 100);
    EXPECT_EQ(under_a_roof(blocks, water), 0);
    EXPECT_EQ(water_over_air(blocks), 0);
  }
}

TEST(WaterVoxels, TheDefaultBoxReachesALakesSurface) {
  const RiverScene scene = plane_scene();
  const RiverPoint lake = deepest_lake(scene);
  constexpr double voxel = 4;
  const VoxelRange range =
      VoxelWorld(scene.terrain, voxel).default_range(Place{lake.position[0], lake.position[2]});
  EXPECT_GT(static_cast<double>(range.first[1] + range.size[1]) * voxel, lake.height + voxel);
}

}  // namespace
}  // namespace craton::test
