// Erosion, damping, the curve, terraces, dunes and craters.
#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

#include "tests/unit/engine/probe.h"
#include "tests/unit/engine/reference.h"

namespace craton::test {
namespace {

std::string slopes_with(const std::string& rest = "") {
  return "[[layer]]\nname = 'hills'\nwavelength = 4000\noctaves = 2\namplitude = 500\n" + rest;
}

std::string curve() {
  return "[[curve]]\nfrom = -100\nto = -300\n[[curve]]\nfrom = 0\nto = 50\n[[curve]]\nfrom = "
         "200\nto = 60\n";
}

class LandformNormals : public testing::TestWithParam<std::string> {};

TEST_P(LandformNormals, MatchFiniteDifferencesAtAnyFootprint) {
  for (const std::string_view surface : {plane, small_sphere}) {
    for (const double detail : {0.0, 70.0}) {
      const Terrain terrain = make_terrain(surface, slopes_with(GetParam()));
      const auto height = [&](const Point& point) {
        return heights_at(terrain, {point}, detail)[0];
      };
      const std::vector<Point> points = scatter(terrain, 300);
      const std::vector<Sample> samples = terrain.sample(points, detail);
      std::vector<double> errors;
      errors.reserve(points.size());
      for (size_t i = 0; i < points.size(); ++i) {
        errors.push_back(
            angle_between(as_point(samples[i].normal),
                          normal_by_differences(*terrain.compiled(), points[i], 0.1, height)));
      }
      std::ranges::sort(errors);
      EXPECT_LT(errors[150], 0.06) << surface << ", detail " << detail;
      EXPECT_LT(errors[296], 1) << surface << ", detail " << detail;
      EXPECT_NE(heights_at(terrain, points),
                heights_at(make_terrain(surface, slopes_with()), points));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Each, LandformNormals,
    testing::Values("[erosion]\noctaves = 4",
                    "fractal = 'ridged'\n[erosion]\noctaves = 3\nbase_level = -50", "damping = 1",
                    "damping = 0.5\nnoise = 'perlin'\nwarp = {}", "noise = 'dunes'\nwind = 40",
                    "noise = 'craters'", curve(), "[terraces]\ndip = 90\ndip_wavelength = 3000"));

TEST(Erosion, GulliesRunDownhill) {
  const Terrain smooth = make_terrain(plane, slopes_with());
  const Terrain eroded =
      make_terrain(plane, slopes_with("[erosion]\nwavelength = 100\ndepth = 5\noctaves = 1"));
  const std::vector<Point> points = scatter(smooth, 3000);
  const std::vector<Sample> before = smooth.sample(points);
  const std::vector<Sample> after = eroded.sample(points);
  const auto gradient = [](const Sample& s) {
    return Point{-s.normal[0] / s.normal[1], 0, -s.normal[2] / s.normal[1]};
  };
  std::vector<double> down;
  std::vector<double> across;
  for (size_t i = 0; i < points.size(); ++i) {
    ASSERT_NEAR(after[i].height - before[i].height, 5 * after[i].erosion, 1e-3);
    const Point added = along(gradient(after[i]), gradient(before[i]), -1);
    down.push_back(dot(added, unit(gradient(before[i]))));
    across.push_back(dot(added, cross({0, 1, 0}, unit(gradient(before[i])))));
  }
  EXPECT_GT(deviation(across), 2 * deviation(down));
}

TEST(Erosion, LeavesPlainsAndLowGroundAlone) {
  const Terrain level = make_terrain(small_sphere, "[erosion]");
  EXPECT_EQ(deviation(heights_at(level, scatter(level, 100))), 0);

  const Terrain terrain = make_terrain(plane, slopes_with("[erosion]\nbase_level = 0"));
  const std::vector<Point> points = scatter(terrain, 500);
  const std::vector<double> before = heights_at(make_terrain(plane, slopes_with()), points);
  const std::vector<double> after = heights_at(terrain, points);
  for (size_t i = 0; i < points.size(); ++i)
    EXPECT_EQ(before[i] == after[i], before[i] <= 0) << before[i];
}

TEST(Erosion, ItsSignalPaints) {
  const Terrain terrain = make_terrain(
      plane,
      slopes_with("[erosion]\n[[color]]\ncolor = '#ff0000'\nerosion = [-1, -0.1]\nblend = 0"));
  int painted = 0;
  for (const Sample& sample : terrain.sample(scatter(terrain, 1000))) {
    ASSERT_EQ(sample.color[0] == 255, sample.erosion <= -0.1f);
    painted += sample.color[0] / 255;
  }
  EXPECT_GT(painted, 100);
}

TEST(Curve, PassesThroughItsPointsAndNeverOvershoots) {
  const Terrain terrain = make_terrain(plane, slopes_with(curve()));
  const std::vector<Point> points = scatter(terrain, 5000, 50000);
  const std::vector<double> from = heights_at(make_terrain(plane, slopes_with()), points);
  const std::vector<double> to = heights_at(terrain, points);
  for (size_t i = 0; i < points.size(); ++i) {
    if (from[i] < -100) {
      ASSERT_NEAR(to[i], -300 + 3.5 * (from[i] + 100), 1e-3);
    } else if (from[i] > 200) {
      ASSERT_NEAR(to[i], 60 + 0.05 * (from[i] - 200), 1e-3);
    } else {
      ASSERT_NEAR(to[i], from[i] < 0 ? -125 : 55, from[i] < 0 ? 175.001 : 5.001);
    }
  }
}

TEST(Terraces, TreadsAreLevelAndAStepApart) {
  const Terrain terrain = make_terrain(
      plane, slopes_with("[terraces]\nstep = 30\nstrength = 1\nvariation = 0\ncliff = 0.25"));
  int on_treads = 0;
  for (const Sample& sample : terrain.sample(scatter(terrain, 4000))) {
    if (sample.slope > 1e-3) continue;
    ++on_treads;
    EXPECT_NEAR(std::remainder(sample.height - 15, 30), 0, 1e-2);
  }
  EXPECT_NEAR(on_treads, 3000, 150);
}

TEST(Damping, SmoothsTheFinerOctaves) {
  const auto roughness = [](const std::string& damping) {
    const Terrain terrain = make_terrain(plane, "[[layer]]\noctaves = 8\ndamping = " + damping);
    std::vector<double> slopes;
    for (const Sample& sample : terrain.sample(scatter(terrain, 1000)))
      slopes.push_back(sample.slope);
    return mean(slopes);
  };
  EXPECT_LT(roughness("1"), 0.6 * roughness("0.001"));
}

TEST(Dunes, AreSteepestDownwind) {
  const Terrain terrain = make_terrain(
      plane, "[[layer]]\nnoise = 'dunes'\noctaves = 1\nwavelength = 200\namplitude = 5\nwind = 0");
  std::vector<double> southward;
  std::vector<double> eastward;
  for (const Sample& sample : terrain.sample(scatter(terrain, 4000))) {
    southward.push_back(sample.normal[2]);
    eastward.push_back(sample.normal[0]);
  }
  EXPECT_GT(std::ranges::max(southward), -1.5 * std::ranges::min(southward));
  EXPECT_GT(deviation(southward), 2.5 * deviation(eastward));
}

TEST(Craters, AreBowlsWithRimsInLevelGround) {
  const Terrain terrain =
      make_terrain(plane, "[[layer]]\nnoise = 'craters'\noctaves = 1\namplitude = 1");
  const std::vector<double> heights = heights_at(terrain, scatter(terrain, 20000, 50000));
  EXPECT_LT(std::ranges::min(heights), -0.8);
  EXPECT_GT(std::ranges::max(heights), 0.25);
  EXPECT_GT(std::ranges::count(heights, 0.0), 6000);
}

}  // namespace
}  // namespace craton::test
