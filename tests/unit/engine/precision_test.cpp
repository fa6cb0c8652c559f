// Centimetre steps, ten thousand kilometres out.
#include <cmath>

#include <gmock/gmock.h>

#include "tests/support/refusal.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

// Each step must rise by what the normals at its two ends say. Float positions are a metre apart
// here, so they would make a staircase.
TEST(Precision, CentimetreStepsFollowTheNormals) {
  for (const std::string noise : {"perlin", "simplex", "value"}) {
    for (const std::string_view surface :
         {plane, std::string_view("shape = 'sphere'\nradius = 1e7")}) {
      SCOPED_TRACE(noise + " " + std::string(surface));
      const Terrain terrain = make_terrain(
          surface,
          "[[layer]]\nwavelength = 256\noctaves = 10\namplitude = 20\nnoise = '" + noise + "'");
      const Point start{6e6, 0, 8e6};
      const Point way{0.8, 0, -0.6};
      std::vector<Point> points(2000);
      for (size_t i = 0; i < points.size(); ++i)
        points[i] = along(start, way, 0.01 * static_cast<double>(i));
      const Point up = surface == plane ? Point{0, 1, 0} : unit(start);

      const std::vector<Sample> samples = terrain.sample(points);
      const auto slope = [&](size_t i) {
        return -dot(as_point(samples[i].normal), way) / dot(as_point(samples[i].normal), up);
      };
      for (size_t i = 1; i < samples.size(); ++i) {
        ASSERT_NEAR(samples[i].height - samples[i - 1].height, (slope(i) + slope(i - 1)) * 0.005,
                    3e-5);
      }
    }
  }
}

TEST(Precision, RefusesAPlaceThatTheFinestOctaveCannotResolve) {
  const Terrain terrain = make_terrain(plane, "[[layer]]\nwavelength = 1\noctaves = 12");
  const std::vector<Point> far{{1e9, 0, 0}};
  EXPECT_THAT(refusal_of([&] { heights_at(terrain, far); }), testing::HasSubstr("finest octave"));
  EXPECT_LT(std::abs(heights_at(terrain, far, 0.3)[0]), 100);
}

TEST(Precision, RefusesPointsWithNoPlace) {
  const Terrain terrain = make_terrain(small_sphere, "");
  EXPECT_THAT(refusal_of([&] { heights_at(terrain, {{0, 0, 0}}); }), testing::HasSubstr("centre"));
  EXPECT_THAT(refusal_of([&] { heights_at(terrain, {{NAN, 0, 1}}); }),
              testing::HasSubstr("finite"));
}

}  // namespace
}  // namespace craton::test
