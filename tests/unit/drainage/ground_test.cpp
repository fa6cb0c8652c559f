// Drained ground as a user samples it.
#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <set>

#include <gmock/gmock.h>

#include "craton/recipe_io.h"
#include "craton/rivers.h"
#include "tests/support/refusal.h"
#include "tests/unit/drainage/audit.h"

namespace craton::test {
namespace {

constexpr Region whole_plane{-8192, -8192, 16384, 16384};

TEST(DrainedGround, HasNoPitsWhereTheLayersHadMany) {
  for (const auto& [region, side] :
       {std::pair{whole_plane, 513}, {{1000, 1000, 1024, 1024}, 513}}) {
    const Terrain terrain(drained_plane());
    EXPECT_LT(share_in_pits(raster_of(terrain, Map::height, region, side),
                            raster_of(terrain, Map::water, region, side), 1),
              0.01);
  }
  Recipe bare = drained_plane();
  bare.drainage->enabled = false;
  const Terrain terrain(bare);
  EXPECT_GT(share_in_pits(raster_of(terrain, Map::height, whole_plane, 257),
                          raster_of(terrain, Map::water, whole_plane, 257), 1),
            0.04);
}

TEST(DrainedGround, LaidFlatIsThePlanetsOwn) {
  const Terrain planet(drained_planet(1, false));
  const Area area{{35, 44}, 3000};
  constexpr int side = 65;
  const Raster flat =
      raster_of(planet.flattened(area), Map::height, {-3000, -3000, 6000, 6000}, side, {}, 0.0);
  // The middle column runs along the meridian, southward.
  for (int row = 0; row < side; ++row) {
    const double south = (row - 32) * area.radius / 32 / 40'000 * 180 / std::numbers::pi;
    const Point place = direction_at(35 - south, 44);
    EXPECT_NEAR(flat.at(32, row), planet.sample({&place, 1})[0].height, 0.01) << row;
  }
}

TEST(DrainedGround, KeepsTheLayersRangesAndCoasts) {
  for (const int64_t seed : {1, 2, 3}) {
    Recipe recipe = drained_plane(seed);
    const Raster drained = raster_of(Terrain(recipe), Map::height, whole_plane, 257);
    recipe.drainage.reset();
    const Raster layers = raster_of(Terrain(recipe), Map::height, whole_plane, 257);
    EXPECT_GT(blurred_correlation(layers, drained, 3, -250), 0.9) << seed;
    int moved = 0;
    for (size_t i = 0; i < layers.values.size(); ++i)
      moved += (layers.values[i] < -250) != (drained.values[i] < -250);
    EXPECT_LT(moved, 257 * 257 / 25) << seed;
  }
}

TEST(DrainedGround, IsTheSameInAnyWindowWithAnyCache) {
  const Region region{-2048, 1024, 4096, 4096};
  for (const Map map : {Map::height, Map::water, Map::flow}) {
    const Raster whole = raster_of(Terrain(drained_plane()), map, region, 257);
    const Terrain fresh(drained_plane());
    const Raster part =
        raster_of(fresh, map, {region.west + 16 * 101, region.north + 16 * 117, 16 * 40, 16 * 40},
                  41, {.threads = 1, .cache_bytes = 1});
    for (int i = 0; i < 41 * 41; ++i)
      ASSERT_EQ(part.values[i], whole.at(101 + i % 41, 117 + i / 41)) << i;

    if (map != Map::height) continue;
    std::vector<Point> points(257);
    for (int i = 0; i < 257; ++i)
      points[i] = {region.west + 16 * (i * 37 % 257), 0, region.north + 16 * i};
    const std::vector<Sample> samples = fresh.sample(points, 16, {.cache_bytes = size_t{12} << 20});
    for (int i = 0; i < 257; ++i) ASSERT_EQ(samples[i].height, whole.at(i * 37 % 257, i)) << i;
  }
}

/// The share of the points whose slope along `step` is within 0.02 of a central difference.
double share_with_true_slopes(const Terrain& terrain, const std::vector<Point>& points,
                              const Point& step, double detail) {
  std::vector<Point> probes;
  for (const Point& point : points) {
    for (const double side : {-1, 0, 1})
      probes.push_back(
          {point[0] + side * step[0], point[1] + side * step[1], point[2] + side * step[2]});
  }
  const std::vector<Sample> samples = terrain.sample(probes, detail);
  const double radius =
      terrain.recipe().surface.shape == Shape::sphere ? terrain.recipe().surface.radius : 0;
  const auto on_ground = [&](size_t index, size_t axis) {
    const Point& probe = probes[index];
    if (radius == 0) return axis == 1 ? double{samples[index].height} : probe[axis];
    return probe[axis] / std::hypot(probe[0], probe[1], probe[2]) *
           (radius + samples[index].height);
  };
  int good = 0;
  for (size_t i = 0; i < probes.size(); i += 3) {
    const Point chord{on_ground(i + 2, 0) - on_ground(i, 0), on_ground(i + 2, 1) - on_ground(i, 1),
                      on_ground(i + 2, 2) - on_ground(i, 2)};
    const std::array<float, 3>& normal = samples[i + 1].normal;
    good += std::abs(chord[0] * normal[0] + chord[1] * normal[1] + chord[2] * normal[2]) <
            0.02 * std::hypot(chord[0], chord[1], chord[2]);
  }
  return good / static_cast<double>(points.size());
}

TEST(DrainedGround, HasTheNormalsOfItsHeights) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(0, 1);
  std::vector<Point> on_plane(2000);  // Across the edge of the extent.
  for (Point& point : on_plane) point = {6500 + 4000 * unit(random), 0, 1500 * unit(random)};
  std::vector<Point> at_corner(2000);
  for (Point& point : at_corner)
    point = {23094 + 900 * unit(random), 23094 + 900 * unit(random), 23094 + 900 * unit(random)};

  const Terrain plane(drained_plane());
  const Terrain planet(drained_planet(1, false));
  for (const double detail : {2, 60}) {
    for (const Point& step : {Point{0.05, 0, 0}, Point{0, 0, 0.05}}) {
      EXPECT_GT(share_with_true_slopes(plane, on_plane, step, detail), 0.995) << detail;
      EXPECT_GT(share_with_true_slopes(planet, at_corner, step, detail), 0.995) << detail;
    }
  }
}

TEST(DrainedGround, HasTheNormalsOfItsHeightsBesideRivers) {
  const Terrain terrain(drained_plane());
  std::mt19937 random(1);
  std::uniform_real_distribution<double> beside(-12, 12);
  std::vector<Point> points;
  for (const Reach& reach :
       make_rivers(terrain, {.region = Region{0, 0, 4000, 4000}, .detail = 2})) {
    for (const RiverPoint& point : reach.points)
      points.push_back({point.position[0] + beside(random), 0, point.position[2] + beside(random)});
  }
  ASSERT_GT(points.size(), 500);
  for (const double detail : {1, 6}) {
    for (const Point& step : {Point{0.02, 0, 0}, Point{0, 0, 0.02}})
      EXPECT_GT(share_with_true_slopes(terrain, points, step, detail), 0.99) << detail;
  }
}

TEST(DrainedGround, RoundsARiversBendsFromCloseBy) {
  const Terrain terrain(drained_plane());
  // A smooth curve through the points of a bend runs outside the straight lines between them.
  std::vector<Point> probes;
  for (const Reach& reach : make_rivers(terrain, {.region = whole_plane, .detail = 8})) {
    for (size_t i = 3; i < reach.points.size(); ++i) {
      const auto step = [&](size_t back) {
        const Point& from = reach.points[i - back - 1].position;
        const Point& to = reach.points[i - back].position;
        return std::complex(to[0] - from[0], to[2] - from[2]);
      };
      const double before = std::arg(step(1) / step(2));
      const double after = std::arg(step(0) / step(1));
      if (before * after < 0.1 || reach.points[i].width < 4 || reach.points[i].width > 12) continue;
      const std::complex inward =
          step(1) / std::abs(step(1)) * std::complex(0.0, std::copysign(1.5, after));
      for (const double side : {-1, 1}) {
        const std::complex offset = step(1) / 2.0 + side * inward;
        const Point& start = reach.points[i - 2].position;
        probes.push_back({start[0] + offset.real(), 0, start[2] + offset.imag()});
      }
    }
  }
  const std::vector<Sample> samples = terrain.sample(probes, 0.5);
  size_t deeper_outside = 0;
  for (size_t i = 0; i < samples.size(); i += 2)
    deeper_outside += samples[i].water > samples[i + 1].water;
  ASSERT_GT(samples.size(), 100);
  EXPECT_GT(deeper_outside, samples.size() / 2 * 6 / 10);
}

/// The largest step in height between neighbours, over their distance.
double steepest_step(const Terrain& terrain, const Point& from, const Point& to, int steps,
                     double detail) {
  std::vector<Point> points(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    for (size_t axis = 0; axis < 3; ++axis)
      points[i][axis] = std::lerp(from[axis], to[axis], static_cast<double>(i) / steps);
  }
  const std::vector<Sample> samples = terrain.sample(points, detail);
  double largest = 0;
  for (int i = 0; i < steps; ++i)
    largest = std::max<double>(largest, std::abs(samples[i + 1].height - samples[i].height));
  return largest * steps / std::hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
}

TEST(DrainedGround, HasNoCliffAtTheEdgeOfItsExtentOrOfAFace) {
  const Terrain plane(drained_plane());
  EXPECT_LT(steepest_step(plane, {7000, 0, 900}, {11000, 0, 1100}, 40000, 8), 4);
  Recipe layers = drained_plane();
  layers.drainage.reset();
  const std::array<Point, 2> beyond{{{10300, 0, 0}, {-3e6, 0, 5e6}}};
  for (size_t i = 0; i < beyond.size(); ++i)
    EXPECT_EQ(plane.sample(beyond, 8)[i].height, Terrain(layers).sample(beyond, 8)[i].height);

  const Terrain planet(drained_planet(1, false));
  for (const double from_corner : {0, 10, 40, 90, 200, 500, 1500, 9000}) {
    for (const double detail : {20, 200}) {
      EXPECT_LT(steepest_step(planet, {23000, 23200, 23100 - from_corner},
                              {23200, 23000, 23100 - from_corner}, 5000, detail),
                4)
          << from_corner;
    }
  }
}

TEST(DrainedGround, LeavesNoWallBetweenBasinsOfSoftRock) {
  // Here a basin that drains to high ground at the edge meets one that has worn down.
  Recipe recipe = load_source("highlands");
  recipe.seed = 2;
  recipe.drainage->hardness = 0.25;
  recipe.layers.back().hardness = 1;
  constexpr int side = 257;
  const Raster heights = raster_of(Terrain(recipe), Map::height, {0, 16384, 16384, 16384}, side);
  for (int y = 0; y < side; ++y) {
    for (int x = 1; x < side; ++x)
      ASSERT_LT(std::abs(heights.at(x, y) - heights.at(x - 1, y)), 64) << x << ", " << y;
  }
}

TEST(DrainedGround, GivesEachLakeOneLevel) {
  const Terrain terrain(drained_plane());
  const Raster heights = raster_of(terrain, Map::height, whole_plane, 513);
  const Raster water = raster_of(terrain, Map::water, whole_plane, 513);
  // Only lakes and the sea are this deep.
  int pairs = 0;
  for (size_t i = 0; i + 1 < water.values.size(); ++i) {
    const float level = heights.values[i] + water.values[i];
    if (water.values[i] < 4 || water.values[i + 1] < 4 || level < -249 || i % 513 == 512) continue;
    ++pairs;
    ASSERT_NEAR(heights.values[i + 1] + water.values[i + 1], level, 1e-3) << i;
  }
  EXPECT_GT(pairs, 200);
}

TEST(DrainedGround, HasTheSameRiversAtEveryLevel) {
  const Terrain terrain(drained_plane());
  const Raster coarse = raster_of(terrain, Map::flow, whole_plane, 129);
  const Raster fine = raster_of(terrain, Map::flow, whole_plane, 1025);
  int rivers = 0;
  for (int y = 2; y < 127; ++y) {
    for (int x = 2; x < 127; ++x) {
      if (coarse.at(x, y) < 5e6) continue;
      ++rivers;
      float largest = 0;
      for (int i = 0; i < 25 * 25; ++i)
        largest = std::max(largest, fine.at(8 * x + i % 25 - 12, 8 * y + i / 25 - 12));
      ASSERT_GT(largest, 0.5 * coarse.at(x, y)) << x << ", " << y;
    }
  }
  EXPECT_GT(rivers, 100);
}

TEST(DrainedGround, KeepsMoreOfHardRockAndPaintsByWater) {
  Recipe recipe = drained_plane();
  recipe.colors = {{.color = {0, 0, 0}}, {.color = {0, 0, 255}}, {.color = {255, 0, 0}}};
  recipe.colors[1].water = Range{0.5, INFINITY};
  recipe.colors[2].flow = Range{1e6, INFINITY};
  recipe.colors[2].water = Range{0, 0.1};
  std::vector<Point> points(128 * 128);
  for (int i = 0; i < 128 * 128; ++i)
    points[i] = {i % 128 * 127.0 - 8000, 0, (i >> 7) * 127.0 - 8000};
  std::set<int> seen;
  for (const Sample& sample : Terrain(recipe).sample(points, 64)) {
    const int kind = sample.water > 0.7    ? 2
                     : sample.water > 0.05 ? -1
                     : sample.flow > 1.3e6 ? 0
                     : sample.flow < 7e5   ? 1
                                           : -1;
    if (kind < 0) continue;
    seen.insert(kind);
    ASSERT_THAT(sample.color, testing::ElementsAre(kind == 0 ? 255 : 0, 0, kind == 2 ? 255 : 0));
  }
  EXPECT_EQ(seen.size(), 3);

  // Hard rock stays nearer to the layers' own surface.
  const auto stray = [](double hardness) {
    Recipe even = drained_plane();
    even.layers.resize(1);
    even.drainage->hardness = hardness;
    const Raster drained = raster_of(Terrain(even), Map::height, whole_plane, 129);
    even.drainage.reset();
    const Raster layers = raster_of(Terrain(even), Map::height, whole_plane, 129);
    double sum = 0;
    for (size_t i = 0; i < layers.values.size(); ++i)
      sum += std::abs(drained.values[i] - layers.values[i]);
    return sum;
  };
  EXPECT_LT(stray(8), 0.7 * stray(1));
}

TEST(DrainedGround, IsSensibleOnOddGround) {
  const auto heights_of = [](Recipe recipe) {
    recipe.drainage = Drainage{.resolution = 128};
    const RasterOptions options{.resolution = Resolution{257}};
    const Terrain terrain(recipe);
    std::vector<float> values(raster_shape(terrain, options).size());
    const Range range = make_raster(terrain, options, values);
    EXPECT_TRUE(std::ranges::all_of(values, [](float height) { return std::isfinite(height); }));
    return range;
  };
  const Layer hills{.wavelength = 4000, .amplitude = 300};
  EXPECT_LT(heights_of({.surface = {.sea_level = 2000}, .layers = {hills}}).max, 400) << "all sea";
  const Range dry = heights_of({.layers = {hills}});
  EXPECT_GT(dry.max - dry.min, 200) << "no sea";
  for (const Shape shape : {Shape::plane, Shape::sphere}) {
    const Range flat = heights_of({.surface = {.shape = shape, .radius = 5000}});
    EXPECT_LT(flat.max - flat.min, 16000 * 5e-4) << "flat ground falls just enough to drain";
  }
}

TEST(DrainedGround, RefusesABaseThatCannotBeSolved) {
  Recipe recipe = drained_planet();
  recipe.drainage->resolution = 200;
  EXPECT_TRUE(mentions(refusal_of([&] { Terrain{recipe}; }), {"resolution", "multiple of 128"}));
  recipe.drainage->resolution = 16384;  // 320 GB.
  EXPECT_TRUE(mentions(refusal_of([&] { Terrain{recipe}; }), {"drainage.resolution", "Lower it"}));
}

}  // namespace
}  // namespace craton::test
