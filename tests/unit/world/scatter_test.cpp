#include "craton/scatter.h"

#include <complex>
#include <set>

#include "tests/support/refusal.h"
#include "tests/unit/world/world.h"

namespace craton::test {
namespace {

/// Between the two nearest instances, by a sweep along X.
double least_gap(std::vector<Instance> instances, double within) {
  std::ranges::sort(instances, {}, &Instance::position);
  double least = within;
  for (size_t i = 0; i < instances.size(); ++i) {
    const Point& own = instances[i].position;
    for (size_t k = i + 1; k < instances.size() && instances[k].position[0] - own[0] < least; ++k) {
      const Point& other = instances[k].position;
      if (std::abs(other[2] - own[2]) < least)
        least =
            std::min(least, std::hypot(other[0] - own[0], other[1] - own[1], other[2] - own[2]));
    }
  }
  return least;
}

std::multiset<std::tuple<Point, float, float, uint32_t>> as_set(
    const std::vector<Instance>& instances) {
  std::multiset<std::tuple<Point, float, float, uint32_t>> set;
  for (const auto& [position, yaw, scale, kind] : instances)
    set.emplace(position, yaw, scale, kind);
  return set;
}

TEST(Scatter, KeepsItsSpacingAndFillsTheGround) {
  const Terrain flat = make_terrain(plane, "[[scatter]]\nspacing = 6");
  for (const double corner : {-500.0, 9e6}) {
    const std::vector<Instance> instances =
        make_instances(flat, {.region = Region{corner, corner, 1000, 1000}});
    EXPECT_NEAR(static_cast<double>(instances.size()) * 36 / 1e6, 0.6, 0.015);
    EXPECT_NEAR(least_gap(instances, 7), 6.01, 0.01);
  }
  // Whole planets, with all of the cube's edges and corners.
  for (const double spacing : {100.0, 700.0}) {
    const std::vector<Instance> instances = make_instances(
        make_terrain(small_sphere, "[[scatter]]\nspacing = " + std::to_string(spacing)), {});
    EXPECT_NEAR(
        static_cast<double>(instances.size()) * spacing * spacing / (4 * std::numbers::pi * 25e6),
        0.54, 0.08);
    EXPECT_GE(least_gap(instances, 2 * spacing), spacing);
  }
}

// The structure factor of random points is about 1, and that of a jittered grid has peaks that grow
// with their number.
TEST(Scatter, ShowsNoGrid) {
  const std::vector<Instance> instances = make_instances(
      make_terrain(plane, "[[scatter]]\nspacing = 1"), {.region = Region{0, 0, 225, 225}});
  for (const double period : {0.7, 1.0, 1.28, 7.0, 28.0, 56.0}) {
    for (const int axis : {0, 2}) {
      std::complex<double> sum;
      for (const Instance& instance : instances)
        sum += std::polar(1.0, 2 * std::numbers::pi * instance.position[axis] / (period * 1.0021));
      EXPECT_LT(std::norm(sum) / static_cast<double>(instances.size()), 8) << period;
    }
  }
}

TEST(Scatter, RegionsAddUpToTheWholeWithAnyThreads) {
  const Terrain planet = make_terrain(earth_sphere,
                                      "[[layer]]\n[[scatter]]\nslope = [0, 12]\n[[scatter]]\nmodel "
                                      "= 'rock'\nspacing = 11\ndensity = 0.3");
  Recipe recipe = planet.recipe();
  recipe.surface.shape = Shape::plane;
  for (const Terrain& terrain : {Terrain(recipe), planet.flattened({{35.264, 45}, 400})}) {
    const std::vector<Instance> whole = make_instances(
        terrain, {.region = Region{-400, -400, 800, 800}, .backend = {.threads = 1}});
    // One cut runs through an instance.
    const double cut = whole.at(whole.size() / 2).position[0];
    std::vector<Instance> parts;
    for (const Region& region : {Region{-400, -400, cut + 400, 800},
                                 {cut, -400, 400 - cut, 333},
                                 {cut, -67, 400 - cut, 467}})
      std::ranges::copy(make_instances(terrain, {.region = region, .backend = {.threads = 3}}),
                        std::back_inserter(parts));
    EXPECT_GT(whole.size(), 3000U);
    EXPECT_EQ(as_set(parts), as_set(whole));
  }
}

TEST(Scatter, StandsOnTheGroundWhereItsConditionsHoldAndNeverInWater) {
  const Terrain terrain = make_terrain("shape = 'plane'\nsize = 8192\nsea_level = -100", R"(
    [[layer]]
    wavelength = 7000
    amplitude = 900
    [drainage]
    resolution = 128
    river_width = 10
    [climate]
    [[scatter]]
    spacing = 35
    slope = [0, 25]
    temperature = [8, inf]
    blend = 0
    scale = 2
    variation = 0.25
    [[scatter]]
    name = 'everywhere'
    spacing = 35
    seed = 4
    water = [0, inf]
    [[scatter]]
    name = 'chosen'
    spacing = 35
    seed = 4
    height = [0, 150]
    blend = 0)");
  const std::vector<Instance> instances = make_instances(terrain, {});
  std::vector<Point> points(instances.size());
  std::ranges::transform(instances, points.begin(), &Instance::position);
  const std::vector<Sample> samples = terrain.sample(points);
  std::array<std::set<Point>, 3> found;
  std::set<Point> expected;
  int in_rivers = 0;
  for (size_t i = 0; i < instances.size(); ++i) {
    const Sample& ground = samples[i];
    ASSERT_EQ(points[i][1], ground.height);
    found.at(instances[i].kind).insert(points[i]);
    if (instances[i].kind == 1) {
      in_rivers += ground.water > 0 && ground.height > 0;
      if (ground.water == 0 && ground.height >= 0 && ground.height <= 150)
        expected.insert(points[i]);
    } else if (instances[i].kind == 0) {
      ASSERT_TRUE(ground.water == 0 && ground.slope <= 25 && ground.temperature >= 8);
      ASSERT_NEAR(instances[i].scale, 2, 0.5);
    }
  }
  EXPECT_GT(found[0].size(), 1000U);
  EXPECT_GT(in_rivers, 20);
  EXPECT_EQ(found[2], expected);
}

TEST(Scatter, FaultsAreNamed) {
  const auto refusal = [](std::string_view surface, const std::string& tables,
                          const ScatterOptions& options = {}) {
    return refusal_of([&] { make_instances(make_terrain(surface, tables), options); });
  };
  EXPECT_TRUE(mentions(refusal(plane, ""), {"[[scatter]]"}));
  EXPECT_TRUE(mentions(refusal(plane, "[[scatter]]\nmodel = 'connifer'"),
                       {"scatter.0.model", "\"conifer\""}));
  EXPECT_TRUE(mentions(refusal(plane, "[[scatter]]\nmodel = 'oak.glb'"), {"oak.glb"}));
  EXPECT_TRUE(mentions(refusal(plane, "[[scatter]]\nname = 'pines'", {.only = {"pins"}}),
                       {"only", "\"pines\""}));
  EXPECT_TRUE(mentions(refusal(earth_sphere, "[[scatter]]"), {"limit", "area"}));
  EXPECT_TRUE(
      mentions(refusal(small_sphere, "[[scatter]]\nspacing = 4000"), {"spacing", "planet"}));
  EXPECT_TRUE(
      mentions(refusal(plane, "[[scatter]]\nspacing = 0.05", {.region = Region{1e11, 0, 1, 1}}),
               {"from the origin"}));
}

}  // namespace
}  // namespace craton::test
