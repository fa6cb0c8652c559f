#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include <gtest/gtest.h>

#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

/// Black hills, painted red by one rule.
Terrain painted(std::string_view surface, const std::string& rule) {
  return make_terrain(
      surface,
      "[[layer]]\namplitude = 400\n[[color]]\ncolor = '#000000'\nmaterial = 'rock'\n"
      "[[color]]\ncolor = '#ff0000'\nmaterial = 'snow'\n" +
          rule);
}

/// `measure(point, sample)` from `low` to `high` is red, with soft edges `width` wide.
template <class Measure>
void expect_band(const Terrain& terrain, double low, double high, double width,
                 const Measure& measure) {
  const auto step = [&](double inside) {
    const double t = std::clamp(inside / width + 0.5, 0.0, 1.0);
    return t * t * (3 - 2 * t);
  };
  const std::vector<Point> points = scatter(terrain, 3000);
  const std::vector<Sample> samples = terrain.sample(points);
  std::set<int> reds;
  for (size_t i = 0; i < points.size(); ++i) {
    const double x = measure(points[i], samples[i]);
    ASSERT_NEAR(samples[i].color[0], 255 * step(x - low) * step(high - x), 0.6) << x;
    ASSERT_NEAR(samples[i].material_weights[1], samples[i].color[0], 1);
    reds.insert(samples[i].color[0]);
  }
  EXPECT_TRUE(reds.contains(0) && reds.contains(255));
}

TEST(Color, ByHeight) {
  const auto height = [](const Point&, const Sample& sample) { return sample.height; };
  expect_band(painted(plane, "height = [-50, 50]\nblend = 0.2"), -50, 50, 20, height);
  expect_band(painted(plane, "height = [20, inf]\nblend = 0"), 20, 1e9, 1e-9, height);
}

TEST(Color, BySlopeFromTheLocalVerticalWithNoEdgeAtLevelGround) {
  expect_band(painted(small_sphere, "slope = [0, 40]\nblend = 0.25"), -1e9, 40, 10,
              [](const Point& up, const Sample& sample) {
                const double slope = angle_between(as_point(sample.normal), up);
                EXPECT_NEAR(sample.slope, slope, 1e-4);
                return slope;
              });
}

TEST(Color, ByLatitudeInBothHemispheres) {
  expect_band(
      painted(small_sphere, "latitude = [50, 90]"), 50, 1e9, 4,
      [](const Point& up, const Sample&) { return std::abs(90 - angle_between(up, {0, 1, 0})); });
}

TEST(Color, APlaneIgnoresLatitude) {
  const Terrain terrain = painted(plane, "latitude = [50, 90]");
  for (const Sample& sample : terrain.sample(scatter(terrain, 20))) EXPECT_EQ(sample.color[0], 255);
}

TEST(Color, ByRelativeHeightWhateverTheElevation) {
  const std::string rule = "relative_height = [0.5, 1]\nblend = 0";
  const Terrain low = painted(plane, rule);
  const std::vector<Point> points = scatter(low, 20000, 4096);
  const std::vector<Sample> samples = low.sample(points);
  const std::vector<Sample> doubled =
      painted("shape = 'plane'\nelevation = 2", rule).sample(points);
  const auto [bottom, top] = std::ranges::minmax(heights_at(low, points));
  for (size_t i = 0; i < points.size(); ++i) {
    ASSERT_EQ(samples[i].color, doubled[i].color);
    const double relative = 2 * (samples[i].height - bottom) / (top - bottom) - 1;
    if (std::abs(relative - 0.5) > 0.1) {
      ASSERT_EQ(samples[i].color[0], relative > 0.5 ? 255 : 0);
    }
  }
}

TEST(Color, ByNoiseInPatchesThatOppositeRangesShareOut) {
  const Terrain above = painted(plane, "noise = { wavelength = 50, range = [0, 1] }");
  const std::vector<Point> points = scatter(above, 4000);
  const std::vector<Sample> first = above.sample(points);
  const std::vector<Sample> second =
      painted(plane, "noise = { wavelength = 50, range = [-1, 0] }").sample(points);
  double red = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    ASSERT_NEAR(first[i].color[0] + second[i].color[0], 255, 1);
    red += first[i].color[0] / 255.0 / 4000;
  }
  EXPECT_NEAR(red, 0.5, 0.04);
}

TEST(Color, RaggedEdgesWanderNoFurtherThanAsked) {
  const Terrain terrain = painted(plane, "height = [0, 100]\nragged = { amount = 3 }");
  int strays = 0;
  for (const Sample& sample : terrain.sample(scatter(terrain, 5000))) {
    if (sample.color[0] == 0) continue;
    EXPECT_GT(sample.height, -35);
    strays += sample.height < -5 ? 1 : 0;
  }
  EXPECT_GT(strays, 10);
}

TEST(Color, LaterRulesPaintOverAndWeightsAddUp) {
  const Terrain terrain =
      painted(plane,
              "[[color]]\ncolor = '#0000ff'\nmaterial = 'sand'\nopacity = 0.6\n"
              "[[color]]\ncolor = '#00ff00'\nmaterial = 'grass'\nslope = [30, 90]\nblend = 0.5");
  EXPECT_EQ(terrain.materials(), (std::vector<std::string>{"rock", "snow", "sand", "grass"}));
  for (const Sample& sample : terrain.sample(scatter(terrain, 2000))) {
    const auto& weights = sample.material_weights;
    ASSERT_EQ(std::accumulate(weights.begin(), weights.end(), 0), 255);
    if (sample.slope < 15) {
      ASSERT_EQ(sample.color, (std::array<uint8_t, 3>{102, 0, 153}));
    }
  }
}

}  // namespace
}  // namespace craton::test
