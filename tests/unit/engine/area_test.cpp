// A planet laid flat, against the textbook projection and against finite differences.
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "host/compile/compiled_terrain.h"
#include "tests/support/refusal.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

/// An ordinary place, both poles, the date line, and a corner of the cube.
constexpr std::array<std::array<double, 2>, 6> area_centres{
    {{46.5, 8}, {90, 0}, {-90, 40}, {-17, 180}, {0, -180}, {35.264389682754654, 45}}};

/// The inverse azimuthal equidistant projection, through a bearing and an arc's length.
Point reference_place(const Area& area, double radius, const Point& flat) {
  const double latitude = area.centre[0] * std::numbers::pi / 180;
  const double longitude = area.centre[1] * std::numbers::pi / 180;
  const double arc = std::hypot(flat[0], flat[2]) / radius;
  const double bearing = std::atan2(flat[0], -flat[2]);
  const double northward = std::sin(arc) * std::cos(bearing);
  const double y = std::sin(latitude) * std::cos(arc) + std::cos(latitude) * northward;
  const double east = std::sin(arc) * std::sin(bearing);
  const double out = std::cos(latitude) * std::cos(arc) - std::sin(latitude) * northward;
  const double turned = longitude + std::atan2(east, out);
  const double ring = std::hypot(east, out);
  return along({}, {ring * std::sin(turned), y, ring * std::cos(turned)}, radius);
}

/// The centre, the corners and points between them.
std::vector<Point> points_across(const Area& area) {
  std::vector<Point> points;
  for (int row = -8; row <= 8; ++row) {
    for (int column = -8; column <= 8; ++column) {
      points.push_back({area.radius * column / 8, 0, area.radius * row / 8});
    }
  }
  return points;
}

Point projected_place(const Terrain& flat, const Point& point) {
  return as_point(
      point_on_planet(flat.compiled()->program.area, Vec3<double>{point[0], 0, point[2]}));
}

TEST(FlatArea, ProjectsAsTheTextbookDoesToATenthOfAMicrometre) {
  const Terrain planet = make_terrain(earth_sphere, "");
  for (const auto& centre : area_centres) {
    for (const double radius : {0.01, 2e4, 1.4e7}) {
      const Area area{centre, radius};
      const Terrain flat = planet.flattened(area);
      for (const Point& point : points_across(area)) {
        const Point miss =
            along(projected_place(flat, point), reference_place(area, 6371000, point), -1);
        ASSERT_LT(std::sqrt(dot(miss, miss)), 1e-7)
            << centre[0] << ", " << centre[1] << ", " << radius;
      }
    }
  }
}

TEST(FlatArea, HasThePlanetsHeightsAndColors) {
  const Terrain planet(load_source("earth"));
  for (const auto& centre : area_centres) {
    const Area area{centre, 3e6};
    const Terrain flat = planet.flattened(area);
    const std::vector<Point> points = points_across(area);
    std::vector<Point> places(points.size());
    for (size_t i = 0; i < points.size(); ++i)
      places[i] = reference_place(area, 6371000, points[i]);
    const std::vector<Sample> found = flat.sample(points, 100);
    const std::vector<Sample> expected = planet.sample(places, 100);
    for (size_t i = 0; i < points.size(); ++i) {
      ASSERT_NEAR(found[i].height, expected[i].height, 0.01);
      ASSERT_NEAR(found[i].erosion, expected[i].erosion, 1e-3);
      ASSERT_EQ(found[i].biome, expected[i].biome);
      for (int k = 0; k < 3; ++k) ASSERT_NEAR(found[i].color[k], expected[i].color[k], 1);
    }
  }
}

// The hills are high for their planet and the area is wide, so every term of the chain rule counts.
TEST(FlatArea, NormalsAndSlopesMatchFiniteDifferences) {
  const Terrain planet =
      make_terrain(small_sphere,
                   "[[layer]]\nnoise = 'perlin'\nwavelength = 3000\noctaves = 2\namplitude = 1200");
  constexpr double step = 2;
  for (const auto& centre : area_centres) {
    const Area area{centre, 9000};
    const Terrain flat = planet.flattened(area);
    for (const Point& point : points_across(area)) {
      const std::vector<Sample> near = flat.sample(
          std::array{point, along(point, {1, 0, 0}, step), along(point, {1, 0, 0}, -step),
                     along(point, {0, 0, 1}, step), along(point, {0, 0, 1}, -step)});
      const Point expected =
          unit({near[2].height - near[1].height, 2 * step, near[4].height - near[3].height});
      ASSERT_LT(angle_between(as_point(near[0].normal), expected), 0.03)
          << point[0] << ", " << point[2];
      ASSERT_NEAR(near[0].slope, angle_between(expected, {0, 1, 0}), 0.03);
    }
  }
}

TEST(FlatArea, IsLevelPastTheAntipode) {
  const Terrain planet = make_terrain(small_sphere, "[[layer]]");
  const float antipode =
      planet.sample(std::array<Point, 1>{direction_at(-10, -160)}).front().height;
  for (const Sample& sample : planet.flattened({{10, 20}, 100})
                                  .sample(std::array{Point{16000, 0, 0}, Point{-9e11, 0, 9e11}})) {
    EXPECT_NEAR(sample.height, antipode, 1e-3);
    EXPECT_EQ(sample.slope, 0);
  }
}

TEST(FlatArea, RefusesWhatItCannotLayFlat) {
  const Terrain planet = make_terrain(small_sphere, "");
  const auto refusal = [](const Terrain& terrain, const Area& area) {
    return refusal_of([&] { (void)terrain.flattened(area); });
  };
  EXPECT_TRUE(mentions(refusal(make_terrain(plane, ""), {{}, 1}), {"`area`", "a plane"}));
  EXPECT_TRUE(mentions(refusal(planet.flattened({{}, 1}), {{}, 1}), {"a plane"}));
  for (const std::array<double, 2> centre :
       {std::array{90.1, 0.0}, {0, -361}, {NAN, 0}, {0, NAN}}) {
    EXPECT_TRUE(mentions(refusal(planet, {centre, 1}), {"latitude"}));
  }
  for (const double radius : {0.0, -1.0, 11108.0, double{NAN}}) {
    EXPECT_TRUE(mentions(refusal(planet, {{}, radius}), {"radius", "11107.1 m"}));
  }
}

}  // namespace
}  // namespace craton::test
