// The noise must look the same everywhere, and nowhere like a copy of itself.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "host/compile/compiled_terrain.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

constexpr int count = 20000;
/// Four standard errors of a correlation between that many pairs.
constexpr double chance = 0.03;

/// Between the heights at some points and at `moved(point)`.
template <class Move>
double likeness(const Terrain& terrain, const Move& moved) {
  std::vector<Point> points = scatter(terrain, count, 300);
  const std::vector<double> before = heights_at(terrain, points);
  std::ranges::transform(points, points.begin(), moved);
  return correlation(before, heights_at(terrain, points));
}

class Statistics : public testing::TestWithParam<std::string> {
 protected:
  static Terrain one_octave(std::string_view surface) {
    return make_terrain(
        surface,
        "[[layer]]\nwavelength = 1\noctaves = 1\namplitude = 1\nnoise = '" + GetParam() + "'");
  }
};

TEST_P(Statistics, AgreeAtTheOriginAndFarOut) {
  const Terrain terrain = one_octave(plane);
  const std::vector<double> near = heights_at(terrain, scatter(terrain, count, 200));
  for (const Point& centre :
       {Point{1e7, 0, 0}, {-1e7, 0, 1e7}, {65536, 0, -65536}, {4e9, 0, 3e9}}) {
    const std::vector<double> far = heights_at(terrain, scatter(terrain, count, 200, centre));
    EXPECT_NEAR(mean(far), mean(near), 0.02);
    EXPECT_NEAR(deviation(far) / deviation(near), 1, 0.04);
  }
}

TEST_P(Statistics, AgreeAtPolesEdgesAndCorners) {
  const Terrain terrain = one_octave(earth_sphere);
  const std::vector<double> everywhere = heights_at(terrain, scatter(terrain, count));
  for (const Point& way :
       {Point{0, 1, 0}, {0, -1, 0}, {1, 0, 0}, {1, 0, 1}, {1, 1, 1}, {-1, 1, -1}}) {
    const std::vector<double> patch =
        heights_at(terrain, scatter(terrain, count, 20000, along({}, unit(way), 6371000)));
    EXPECT_NEAR(mean(patch), mean(everywhere), 0.02);
    EXPECT_NEAR(deviation(patch) / deviation(everywhere), 1, 0.04);
  }
}

TEST_P(Statistics, FillAboutMinusOneToOne) {
  for (const std::string_view surface : {plane, small_sphere}) {
    const Terrain terrain = one_octave(surface);
    const std::vector<double> values = heights_at(terrain, scatter(terrain, 10 * count));
    const auto outside = std::ranges::count_if(values, [](double v) { return std::abs(v) > 1; });
    EXPECT_LT(outside, GetParam() == "voronoi" ? 400 : 40);
    EXPECT_GT(std::ranges::max(values), 0.9);
    EXPECT_LT(std::ranges::min(values), -0.9);
    EXPECT_GE(std::ranges::min(values), terrain.compiled()->height_bounds.min);
    EXPECT_LE(std::ranges::max(values), terrain.compiled()->height_bounds.max);
  }
}

TEST_P(Statistics, HaveNoMirrorOrTurnSymmetry) {
  for (const std::string_view surface :
       {plane, std::string_view("shape = 'sphere'\nradius = 100")}) {
    const Terrain terrain = one_octave(surface);
    for (const Point& sign :
         {Point{-1, 1, 1}, {1, 1, -1}, {-1, 1, -1}, {-1, -1, -1}, {-1, -1, 1}}) {
      const auto mirrored = [&](const Point& p) {
        return Point{p[0] * sign[0], p[1] * sign[1], p[2] * sign[2]};
      };
      EXPECT_NEAR(likeness(terrain, mirrored), 0, chance);
    }
    EXPECT_NEAR(likeness(terrain, [](const Point& p) { return Point{p[2], p[1], p[0]}; }), 0,
                chance);
  }
}

TEST_P(Statistics, DoNotRepeatAlongAnAxis) {
  const Terrain terrain = one_octave(plane);
  for (const double cells : {3, 4, 5, 8, 13, 64, 256, 2048, 4096, 1000000}) {
    for (const Point& way : {Point{1, 0, 0}, {0, 0, 1}, {1, 0, 1}, {1, 0, -1}}) {
      EXPECT_NEAR(likeness(terrain, [&](const Point& p) { return along(p, way, cells); }), 0,
                  chance)
          << cells << " cells along " << way[0] << ", " << way[2];
    }
  }
}

TEST_P(Statistics, SlopeNoMoreOneWayThanAnother) {
  const Terrain terrain = one_octave(plane);
  const std::vector<Sample> samples = terrain.sample(scatter(terrain, count));
  std::vector<double> steepness;
  for (int eighth = 0; eighth < 4; ++eighth) {
    const double angle = eighth * std::numbers::pi / 4;
    std::vector<double> slopes;
    slopes.reserve(samples.size());
    for (const Sample& sample : samples) {
      slopes.push_back(dot(as_point(sample.normal), {std::cos(angle), 0, std::sin(angle)}) /
                       sample.normal[1]);
    }
    steepness.push_back(deviation(slopes));
  }
  EXPECT_LT(std::ranges::max(steepness) / std::ranges::min(steepness), 1.04);
}

TEST(CellValues, DoNotRepeat) {
  const Terrain terrain = make_terrain(
      plane,
      "[[layer]]\nnoise = 'voronoi'\nfeature = 'cell'\njitter = 0\nwavelength = 1\noctaves = 1");
  for (const double cells : {1, 2, 1024, 2048, 65536}) {
    EXPECT_NEAR(likeness(terrain, [&](const Point& p) { return along(p, {1, 0, 0}, cells); }), 0,
                chance)
        << cells;
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Statistics, testing::Values("perlin", "simplex", "value", "voronoi"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace craton::test
