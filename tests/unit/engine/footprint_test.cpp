// Octaves that a coarse grid cannot show fade out, and the ground stays where it was.
#include <cmath>

#include <gtest/gtest.h>

#include "host/compile/compile.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

class Footprint : public testing::TestWithParam<std::tuple<std::string, std::string>> {
 protected:
  const Terrain terrain =
      make_terrain(small_sphere,
                   "[[layer]]\nwavelength = 128\noctaves = 8\namplitude = 1\npersistence = 0.7\n"
                   "noise = '" +
                       std::get<0>(GetParam()) + "'\nfractal = '" + std::get<1>(GetParam()) + "'");
};

TEST_P(Footprint, MountainsDoNotSinkWithDistance) {
  const std::vector<Point> points = scatter(terrain, 8000);
  const double full = mean(heights_at(terrain, points));
  for (const double detail : {3.0, 20.0, 90.0, 1000.0}) {
    EXPECT_NEAR(mean(heights_at(terrain, points, detail)), full, 0.015) << detail;
  }
}

TEST_P(Footprint, FadesWithNoJumpAndEndsLevel) {
  const std::vector<Point> points = scatter(terrain, 50);
  for (const double wavelength : {1, 16, 128}) {
    const std::vector<double> before = heights_at(terrain, points, wavelength * 0.999);
    const std::vector<double> after = heights_at(terrain, points, wavelength * 1.001);
    for (size_t i = 0; i < points.size(); ++i) EXPECT_NEAR(before[i], after[i], 1e-4);
  }
  EXPECT_EQ(heights_at(terrain, points, 0.5), heights_at(terrain, points, 0));
  for (const Sample& sample : terrain.sample(points, 128)) EXPECT_LT(sample.slope, 1e-4);
}

TEST_P(Footprint, OmittedHeightCoversWhatIsLeftOut) {
  const std::vector<Point> points = scatter(terrain, 500);
  const std::vector<double> full = heights_at(terrain, points);
  const std::vector<double> coarse = heights_at(terrain, points, 6);
  double worst = 0;
  for (size_t i = 0; i < points.size(); ++i) worst = std::max(worst, std::abs(full[i] - coarse[i]));
  EXPECT_LT(worst, omitted_height(*terrain.compiled(), 6));
  EXPECT_GT(worst, omitted_height(*terrain.compiled(), 6) / 10);
}

INSTANTIATE_TEST_SUITE_P(Each, Footprint,
                         testing::Combine(testing::Values("perlin", "simplex", "voronoi"),
                                          testing::Values("fbm", "ridged", "billow")));

}  // namespace
}  // namespace craton::test
