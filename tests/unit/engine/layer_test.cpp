// What the recipe's keys promise, as a user would check it.
#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "host/compile/height_range.h"
#include "tests/support/refusal.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

constexpr std::string_view hills = "[[layer]]\nname = 'hills'\n";

Terrain hills_with(std::string_view before, std::string_view keys = "") {
  return make_terrain(plane, std::string(before) + "\n" + std::string(hills) + std::string(keys));
}

TEST(Layers, ElevationZeroGivesTheBareShape) {
  for (const std::string_view surface : {plane, earth_sphere}) {
    const Terrain terrain = make_terrain(surface, "elevation = 0\n" + std::string(hills));
    const std::vector<Point> points = scatter(terrain, 200);
    const std::vector<Sample> samples = terrain.sample(points);
    for (size_t i = 0; i < points.size(); ++i) {
      EXPECT_TRUE(samples[i].height == 0 && !std::signbit(samples[i].height));
      const Point up = surface == plane ? Point{0, 1, 0} : points[i];
      EXPECT_LT(angle_between(as_point(samples[i].normal), up), 2e-5);
    }
  }
}

TEST(Layers, ClampedGroundIsFlat) {
  const Terrain terrain = hills_with("min_height = 5");
  int clamped = 0;
  for (const Sample& sample : terrain.sample(scatter(terrain, 500))) {
    ASSERT_GE(sample.height, 5);
    if (sample.height > 5) continue;
    ++clamped;
    EXPECT_EQ(sample.normal, (std::array<float, 3>{0, 1, 0}));
  }
  EXPECT_GT(clamped, 200);
}

TEST(Layers, AnotherLayerReshufflesNothing) {
  const Terrain alone = hills_with("");
  const std::vector<Point> points = scatter(alone, 100);
  EXPECT_EQ(heights_at(hills_with("[[layer]]\nname = 'first'\namplitude = 0"), points),
            heights_at(alone, points));
  EXPECT_EQ(heights_at(hills_with("[[layer]]\nname = 'first'\nenabled = false"), points),
            heights_at(alone, points));
}

TEST(Layers, TheSeedComesFromTheNameUnlessGiven) {
  const std::vector<Point> points = scatter(hills_with(""), 5000, 1e6);
  const auto named = [&](const std::string& keys) {
    return heights_at(make_terrain(plane, "[[layer]]\n" + keys), points);
  };
  EXPECT_NEAR(correlation(named("name = 'a'"), named("name = 'b'")), 0, 0.06);
  EXPECT_NEAR(correlation(named("seed = 1"), named("seed = 2")), 0, 0.06);
  EXPECT_EQ(named("name = 'a'\nseed = 1"), named("name = 'b'\nseed = 1"));
}

TEST(Layers, OffsetAndTranslateMoveTheGround) {
  const std::string keys = "warp = { amplitude = 80 }\nweight = { wavelength = 900 }\n";
  const Terrain still = hills_with("", keys);
  std::vector<Point> points = scatter(still, 200);
  const std::vector<double> expected = heights_at(still, points);
  for (Point& point : points) point = along(point, {123456, 0, -789}, 1);
  for (const Terrain& moved : {hills_with("", keys + "offset = [123456, 0, -789]"),
                               hills_with("[domain]\ntranslate = [123456, 0, -789]", keys)}) {
    const std::vector<double> heights = heights_at(moved, points);
    for (size_t i = 0; i < points.size(); ++i) EXPECT_NEAR(heights[i], expected[i], 1e-3);
  }
}

TEST(Layers, TheEstimatedRangeHoldsTheTerrainWithLittleToSpare) {
  for (const std::string_view surface : {plane, small_sphere}) {
    const Terrain terrain = make_terrain(surface, hills);
    const Range range = estimate_height_range(*terrain.compiled(), terrain.compiled()->extent);
    const auto [low, high] =
        std::ranges::minmax(heights_at(terrain, scatter(terrain, 200000, 4096)));
    EXPECT_LE(range.min, low);
    EXPECT_GE(range.max, high);
    EXPECT_LT(range.max - range.min, 1.2 * (high - low));
  }
}

TEST(Layers, RefusesHeightsThatWouldOverflow) {
  EXPECT_THAT(refusal_of([] {
                hills_with("elevation = 1000", "amplitude = 1e7\nfloor = -10\nexponent = 8");
              }),
              testing::HasSubstr("could reach"));
}

}  // namespace
}  // namespace craton::test
