// Heightmap layers, on grids sampled from formulas whose values and slopes are known everywhere.
#include <cmath>
#include <filesystem>
#include <fstream>

#include <gtest/gtest.h>

#include "tests/unit/engine/probe.h"
#include "tests/unit/engine/reference.h"

namespace craton::test {
namespace {

/// A terrain whose first layer, "map", is `height_at(column, row)` with 10 m cells.
template <class Function>
Terrain with_map(std::string_view surface, int width, int height, const Function& height_at,
                 const std::string& more = "") {
  const std::filesystem::path path =
      testing::TempDir() + testing::UnitTest::GetInstance()->current_test_info()->name() + ".f32";
  {
    std::ofstream file(path, std::ios::binary);
    for (int row = 0; row < height; ++row) {
      for (int column = 0; column < width; ++column) {
        const auto value = static_cast<float>(height_at(column, row));
        file.write(reinterpret_cast<const char*>(&value), sizeof(value));
      }
    }
  }
  Terrain terrain =
      make_terrain(surface, "[[layer]]\nname = 'map'\nspacing = 10\nheightmap = '" + path.string() +
                                "'\ninput_size = [" + std::to_string(width) + ", " +
                                std::to_string(height) + "]\n" + more);
  std::filesystem::remove(path);
  return terrain;
}

void expect_normals_like_differences(const Terrain& terrain, const std::vector<Point>& points,
                                     double step) {
  const auto height = [&](const Point& point) { return heights_at(terrain, {point})[0]; };
  const std::vector<Sample> samples = terrain.sample(points);
  int on_creases = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    const Point expected = normal_by_differences(*terrain.compiled(), points[i], step, height);
    on_creases += angle_between(as_point(samples[i].normal), expected) > 0.1 ? 1 : 0;
  }
  EXPECT_LE(on_creases, 1);
}

TEST(HeightmapLayer, ARampStaysARampToItsEdgesAndIsLevelBeyond) {
  const Terrain terrain = with_map(plane, 5, 3, [](int x, int z) { return 3 * x - 2 * z; });
  for (const Point& point :
       {Point{-20, 0, -10}, {-17, 0, 9}, {3, 0, 0}, {18.5, 0, -4}, {20, 0, 10}}) {
    const Sample sample = terrain.sample({&point, 1})[0];
    EXPECT_NEAR(sample.height, 0.3 * (point[0] + 20) - 0.2 * (point[2] + 10), 1e-5);
    EXPECT_LT(angle_between(as_point(sample.normal), {-0.3, 1, 0.2}), 1e-4);
  }
  const Point outside{500, 0, -500};
  EXPECT_EQ(terrain.sample({&outside, 1})[0].height, 12);
  EXPECT_EQ(terrain.sample({&outside, 1})[0].slope, 0);
}

TEST(HeightmapLayer, BlendsWithNoiseByWeightAndMask) {
  const auto waves = [](int x, int z) { return 20 * std::sin(x * 0.5) * std::cos(z * 0.3) + x; };
  const Terrain terrain = with_map(
      plane, 41, 41, waves,
      "weight = { wavelength = 300 }\n[[layer]]\nwavelength = 80\noctaves = 1\namplitude = 9\n"
      "mask = 'map'\nmask_range = [0, 40]");
  expect_normals_like_differences(terrain, scatter(terrain, 60, 190), 0.05);
}

TEST(HeightmapLayer, WrapsASphereWithNoSeamAtTheDateLineOrThePoles) {
  const auto height_toward = [](const Point& way) { return 300 * way[0] + 200 * way[1] * way[2]; };
  // An image with samples at its pixels' centres, and a grid that includes both ends.
  for (const int ends : {0, 1}) {
    const Terrain terrain = with_map(small_sphere, 72 + ends, 36 + ends, [&](int x, int y) {
      const double half = 0.5 * (1 - ends);
      return height_toward(direction_at(90 - 5 * (y + half), 5 * (x + half) - 180));
    });
    std::vector<Point> points = scatter(terrain, 60);
    for (const double longitude : {-180.0, -179.0, 179.5}) {
      points.push_back(along({}, direction_at(20, longitude), 5000));
    }
    const std::vector<double> heights = heights_at(terrain, points);
    for (size_t i = 0; i < points.size(); ++i)
      EXPECT_NEAR(heights[i], height_toward(unit(points[i])), 0.5);
    expect_normals_like_differences(terrain, points, 1);

    for (const double longitude : {0, 90, 200}) {
      EXPECT_NEAR(heights_at(terrain, {direction_at(89.9999, longitude)})[0], 0, 0.01);
    }
  }
}

TEST(HeightmapLayer, SeaAtBothEdgesOfAnImageDoesNotMoveItsLand) {
  const Terrain terrain =
      with_map(small_sphere, 8, 4, [](int x, int y) { return x == 1 && y == 1 ? 100 : 0; });
  EXPECT_NEAR(heights_at(terrain, {direction_at(22.5, -112.5)})[0], 100, 0.01);
}

}  // namespace
}  // namespace craton::test
