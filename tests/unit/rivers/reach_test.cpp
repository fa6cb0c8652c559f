// The reaches make one network that runs downhill, where the samples have water.
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "tests/support/refusal.h"
#include "tests/unit/rivers/drained.h"

namespace craton::test {
namespace {

void expect_one_network(const std::vector<Reach>& reaches) {
  std::map<int64_t, const Reach*> by_id;
  for (const Reach& reach : reaches) ASSERT_TRUE(by_id.emplace(reach.id, &reach).second);
  std::map<int64_t, int> tributaries;
  int rises = 0;
  int losses = 0;
  for (const Reach& reach : reaches) {
    ASSERT_GE(reach.points.size(), 2);
    for (size_t i = 1; i < reach.points.size(); ++i) {
      rises += reach.points[i].height > reach.points[i - 1].height;
      losses += reach.points[i].flow < reach.points[i - 1].flow;
    }
    ASSERT_EQ(reach.downstream.has_value(), reach.end == ReachEnd::confluence);
    if (!reach.downstream) continue;
    ASSERT_TRUE(by_id.contains(*reach.downstream));
    const RiverPoint& next = by_id.at(*reach.downstream)->points.front();
    ASSERT_EQ(reach.points.back().position, next.position);
    ASSERT_EQ(reach.points.back().height, next.height);
    losses += next.flow < reach.points.back().flow;
    ++tributaries[*reach.downstream];
  }
  EXPECT_EQ(rises, 0);
  EXPECT_EQ(losses, 0);
  EXPECT_GT(tributaries.size(), 20);
  for (const auto& [id, count] : tributaries) ASSERT_GE(count, 2) << id;
}

/// The planet's `min_height` is its sea level, so water at that level has no depth.
bool is_wet(const Sample& sample) {
  return sample.water > 0 || sample.height == 0;
}

int cube_face_of(const Point& point) {
  const auto* largest = std::ranges::max_element(point, {}, [](double x) { return std::abs(x); });
  return 2 * static_cast<int>(largest - point.begin()) + (*largest < 0 ? 1 : 0);
}

TEST(Reaches, JoinAndRunDownhillOnAPlane) {
  const auto [terrain, options] = plane_scene();
  const std::vector<Reach> reaches = make_rivers(terrain, options);
  expect_one_network(reaches);
  EXPECT_GT(std::ranges::count(reaches, ReachEnd::sea, &Reach::end), 10);
  EXPECT_EQ(std::ranges::count(reaches, ReachEnd::sink, &Reach::end), 0);
}

TEST(Reaches, JoinAndRunDownhillAcrossTheCubesFaces) {
  const auto [terrain, options] = planet_scene();
  const std::vector<Reach> reaches = make_rivers(terrain, options);
  expect_one_network(reaches);
  int crossings = 0;
  for (const Reach& reach : reaches) {
    crossings +=
        cube_face_of(reach.points.front().position) != cube_face_of(reach.points.back().position);
    ASSERT_LT(reach.length / static_cast<double>(reach.points.size() - 1), 4 * *options.detail);
  }
  EXPECT_GT(crossings, 1);
  EXPECT_EQ(std::ranges::count(reaches, ReachEnd::sink, &Reach::end), 0);
}

TEST(Reaches, LieWhereTheSamplesHaveWater) {
  for (const auto& [terrain, options] : {plane_scene(), planet_scene()}) {
    std::vector<Point> points;
    trace_rivers(terrain, options, [&](const Reach& reach) {
      for (const RiverPoint& point : reach.points) points.push_back(point.position);
    });
    const std::vector<Sample> samples = terrain.sample(points, *options.detail);
    const auto wet = std::ranges::count_if(samples, is_wet);
    EXPECT_GT(wet, 0.98 * static_cast<double>(points.size()));
  }
}

TEST(Reaches, ThatEndAtALakeEndInItsWater) {
  // A lake with an outlet has its river running through it. A planet with no sea has others.
  Recipe recipe = coarsely_drained("earth");
  recipe.surface.sea_level.reset();
  recipe.surface.min_height.reset();
  const Terrain terrain(recipe);
  constexpr double detail = 30'000;
  std::vector<Point> mouths;
  std::vector<double> levels;
  for (const Reach& reach : make_rivers(terrain, {.detail = detail})) {
    if (reach.end != ReachEnd::lake) continue;
    mouths.push_back(reach.points.back().position);
    levels.push_back(reach.points.back().height);
  }
  ASSERT_GT(mouths.size(), 10);
  const std::vector<Sample> samples = terrain.sample(mouths, detail);
  size_t in_lake = 0;
  for (size_t i = 0; i < samples.size(); ++i)
    in_lake +=
        samples[i].water > 0 && std::abs(samples[i].height + samples[i].water - levels[i]) < 5;
  EXPECT_GT(in_lake, samples.size() * 9 / 10);
}

TEST(Reaches, AreCutAtARegionsEdgesAndNothingIsLost) {
  RiverScene scene = plane_scene();
  const auto length_in = [&](const Region& region) {
    scene.options.region = region;
    const std::vector<Reach> reaches = make_rivers(scene.terrain, scene.options);
    expect_one_network(reaches);
    double length = 0;
    for (const Reach& reach : reaches) {
      length += reach.length;
      for (const RiverPoint& point : reach.points) {
        EXPECT_LE(std::abs(point.position[0] - region.west - region.width / 2), region.width / 2);
        EXPECT_LE(std::abs(point.position[2] - region.north - region.depth / 2), region.depth / 2);
      }
    }
    return length;
  };
  // The halves meet along the edge between two tiles.
  EXPECT_NEAR(length_in({-30000, -30000, 30000, 60000}) + length_in({0, -30000, 30000, 60000}),
              length_in({-30000, -30000, 60000, 60000}), 1e-3);
}

TEST(Reaches, OfAnAreaAreThePlanetsLaidFlat) {
  const auto [planet, options] = planet_scene();
  const std::vector<Reach> all = make_rivers(planet, options);
  const Point middle = std::ranges::max(all, {}, &Reach::length).points.back().position;
  const double radius = planet.recipe().surface.radius;
  constexpr double degrees = 180 / std::numbers::pi;
  const Area area{
      {std::asin(middle[1] / radius) * degrees, std::atan2(middle[0], middle[2]) * degrees}, 2e6};
  const Terrain flat = planet.flattened(area);
  const std::vector<Reach> reaches = make_rivers(flat, options);
  expect_one_network(reaches);

  std::map<int64_t, Point> starts;
  std::vector<Point> points;
  for (const Reach& reach : reaches) {
    starts[reach.id] = reach.points.front().position;
    for (const RiverPoint& point : reach.points) points.push_back(point.position);
  }
  for (const Reach& reach : all) {
    const Point& start = reach.points.front().position;
    const double chord =
        std::hypot(start[0] - middle[0], start[1] - middle[1], start[2] - middle[2]);
    const double arc = 2 * radius * std::asin(chord / (2 * radius));
    if (arc >= area.radius) continue;
    ASSERT_TRUE(starts.contains(reach.id));
    ASSERT_NEAR(std::hypot(starts[reach.id][0], starts[reach.id][2]), arc, 0.01);
  }
  const std::vector<Sample> samples = flat.sample(points, *options.detail);
  const auto wet = std::ranges::count_if(samples, is_wet);
  EXPECT_GT(wet, 0.98 * static_cast<double>(points.size()));
}

TEST(Reaches, CanBeCancelled) {
  auto [terrain, options] = plane_scene();
  options.progress = [](const Progress& at) { return at.stage != "rivers" || at.fraction < 0.5; };
  try {
    make_rivers(terrain, options);
    FAIL() << "it ran to the end";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), Error::Kind::cancelled);
  }
}

}  // namespace
}  // namespace craton::test
