#include <random>

#include "tests/support/refusal.h"
#include "tests/unit/world/world.h"

namespace craton::test {
namespace {

using Outline = std::vector<std::array<double, 2>>;

constexpr std::string_view sculpted_hills =
    "[[layer]]\nwavelength = 900\noctaves = 3\namplitude = 60\n";

Terrain with_sculpt(std::string_view surface, std::string_view tables, const Sculpt& sculpt) {
  Recipe recipe = make_terrain(surface, tables).recipe();
  recipe.sculpts.push_back(sculpt);
  return Terrain(recipe);
}

/// By trying every segment. It is 0 inside a closed outline.
double outline_distance(const Outline& points, bool closed, double x, double z) {
  double least = std::hypot(x - points[0][0], z - points[0][1]);
  bool is_inside = false;
  for (size_t i = 0; i + (closed ? 0 : 1) < points.size(); ++i) {
    const auto [ax, az] = points[i];
    const auto [bx, bz] = points[(i + 1) % points.size()];
    const double t = std::clamp(((x - ax) * (bx - ax) + (z - az) * (bz - az)) /
                                    ((bx - ax) * (bx - ax) + (bz - az) * (bz - az)),
                                0.0, 1.0);
    least = std::min(least, std::hypot(x - ax - t * (bx - ax), z - az - t * (bz - az)));
    if ((az > z) != (bz > z) && x < ax + (z - az) / (bz - az) * (bx - ax)) is_inside = !is_inside;
  }
  return closed && is_inside ? 0 : least;
}

double expected_strength(double distance, double radius, double falloff) {
  const double t = std::clamp((radius + falloff - distance) / falloff, 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// A jagged star, about 2 km in radius.
Outline star_outline(int count) {
  std::mt19937 random(5);
  Outline points;
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * i / count;
    const double radius =
        1800 + 700 * std::sin(7 * angle) + static_cast<double>(random() % 1000) / 8;
    points.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return points;
}

TEST(Sculpt, AddsByTheDistanceToAPointALineOrAnArea) {
  for (const auto& [count, closed] :
       {std::pair{1, false}, {2, false}, {9, false}, {9, true}, {3000, false}, {3000, true}}) {
    const Outline points = star_outline(count);
    const Terrain terrain = with_sculpt(
        plane, "",
        {.points = points, .closed = closed, .radius = 80, .falloff = 300, .height = {100}});
    const std::vector<Point> places = scatter(terrain, 1500, 3000);
    const std::vector<double> heights = heights_at(terrain, places);
    for (size_t i = 0; i < places.size(); ++i) {
      const double distance = outline_distance(points, closed, places[i][0], places[i][2]);
      ASSERT_NEAR(heights[i], 100 * expected_strength(distance, 80, 300), 0.02)
          << count << ' ' << closed;
    }
  }
}

TEST(Sculpt, FollowsGreatCirclesOnAPlanet) {
  constexpr double radius = 6371000;
  const Terrain road =
      with_sculpt(earth_sphere, "",
                  {.points = {{50, 170}, {58, -150}}, .radius = 5, .falloff = 20, .height = {10}});
  const Point side = unit(cross(direction_at(50, 170), direction_at(58, -150)));
  for (int step = 1; step < 200; ++step) {
    const Point middle = along(
        {}, unit(along(along({}, direction_at(50, 170), step), direction_at(58, -150), 200 - step)),
        radius);
    const double off = step % 31;
    ASSERT_NEAR(heights_at(road, {along(middle, side, off)})[0], 10 * expected_strength(off, 5, 20),
                0.01)
        << step;
  }
  const Terrain cap = with_sculpt(
      earth_sphere, "",
      {.points = {{70, 0}, {70, 90}, {70, 180}, {70, -90}}, .closed = true, .height = {10}});
  for (const auto& [latitude, expected] : {std::pair{90, 10}, {78, 10}, {73, 0}, {0, 0}, {-85, 0}})
    EXPECT_EQ(ground_at(cap, latitude, 45).height, expected) << latitude;
}

TEST(Sculpt, LevelsTheFinishedGroundToItsHeights) {
  const std::string eroded =
      std::string(sculpted_hills) + "[erosion]\nwavelength = 200\ndepth = 20\n[terraces]\nstep = 9";
  const Terrain ramp = with_sculpt("shape = 'plane'\nelevation = 2", eroded,
                                   {.mode = SculptMode::level,
                                    .points = {{0, 0}, {1000, 0}, {1000, 900}},
                                    .radius = 20,
                                    .falloff = 40,
                                    .height = {900, 950, 950}});
  for (const double x : {100, 333, 900}) {
    const Sample sample = ground_at(ramp, x, 15);
    EXPECT_NEAR(sample.height, 900 + x / 20, 1e-3);
    EXPECT_NEAR(sample.slope, std::atan(0.05) * 180 / std::numbers::pi, 1e-3);
  }
  EXPECT_EQ(ground_at(ramp, 990, 500).height, 950);

  // With no height, a pad takes the mean of the ground at its corners.
  const Outline corners{{0, 0}, {300, 0}, {0, 300}};
  const Terrain bare = make_terrain(plane, sculpted_hills);
  double sum = 0;
  for (const auto& [x, z] : corners) sum += ground_at(bare, x, z).height;
  EXPECT_NEAR(ground_at(with_sculpt(plane, sculpted_hills,
                                    {.mode = SculptMode::level, .points = corners, .closed = true}),
                        90, 70)
                  .height,
              sum / 3, 1e-3);
}

TEST(Sculpt, NormalsAreExact) {
  for (const SculptMode mode : {SculptMode::add, SculptMode::level}) {
    for (const bool on_sphere : {false, true}) {
      Sculpt sculpt{.mode = mode,
                    .points = star_outline(9),
                    .closed = on_sphere,
                    .radius = 100,
                    .falloff = 900,
                    .height = {0, 50, 90, 20, 70, 10, 0, 40, 80}};
      for (auto& point : sculpt.points)
        point = on_sphere ? std::array{point[0] / 90, point[1] / 90} : point;
      const Terrain terrain =
          with_sculpt(on_sphere ? small_sphere : plane,
                      std::string(sculpted_hills) + "[erosion]\ndepth = 10\noctaves = 1", sculpt);
      const std::vector<double> errors =
          slope_errors(terrain, scatter(terrain, 800, 3000, {0, 0, on_sphere ? 5000.0 : 0}), 0.05);
      EXPECT_LT(errors[errors.size() * 97 / 100], 0.004) << on_sphere;
    }
  }
}

TEST(Sculpt, GroundOutOfReachKeepsItsBits) {
  for (const char* preset : {"alps", "canyon"}) {
    for (const SculptMode mode : {SculptMode::add, SculptMode::level}) {
      Recipe recipe = load_source(preset);
      const Terrain before(recipe);
      recipe.sculpts = {{.mode = mode,
                         .points = star_outline(5),
                         .radius = 30,
                         .falloff = 200,
                         .height = {9000}}};
      const std::vector<Point> places = scatter(before, 3000, 3000);
      const std::vector<Sample> old = before.sample(places, 2);
      const std::vector<Sample> changed = Terrain(recipe).sample(places, 2);
      for (size_t i = 0; i < places.size(); ++i) {
        const double distance =
            outline_distance(recipe.sculpts[0].points, false, places[i][0], places[i][2]);
        const bool is_same = old[i].height == changed[i].height &&
                             old[i].normal == changed[i].normal && old[i].color == changed[i].color;
        ASSERT_TRUE(distance > 230.001 ? is_same : !is_same || distance > 229)
            << preset << ' ' << distance;
      }
    }
  }
}

TEST(Sculpt, MasksLayersAndColours) {
  const Terrain terrain = make_terrain(plane, std::string(sculpted_hills) + R"(mask = 'park'
    [[layer]]
    name = 'patches'
    enabled = false
    [[sculpt]]
    name = 'park'
    mode = 'mask'
    points = [0, 0]
    radius = 400
    [[color]]
    color = '#000000'
    [[color]]
    color = '#ff0000'
    mask = 'park'
    mask_range = [1, 0]
    [[color]]
    color = '#0000ff'
    mask = 'patches'
    mask_range = [0, 0.00001]
    opacity = 0.2)");
  EXPECT_EQ(ground_at(terrain, 100, 50).height,
            ground_at(make_terrain(plane, sculpted_hills), 100, 50).height);
  EXPECT_EQ(ground_at(terrain, 100, 50).color[0], 0);
  EXPECT_EQ(ground_at(terrain, 900, 50).height, 0);
  EXPECT_GT(ground_at(terrain, 900, 50).color[0], 200);
  const Terrain patches = make_terrain(plane, "[[layer]]\nname = 'patches'");
  for (const Point& point : scatter(terrain, 50))
    EXPECT_EQ(ground_at(terrain, point[0], point[2]).color[2] > 0,
              ground_at(patches, point[0], point[2]).height > 0);
}

TEST(Sculpt, RiversCarveWhatIsAddedAndNoWaterStaysOnWhatIsLevelled) {
  const std::string island =
      "[drainage]\nresolution = 128\n[[sculpt]]\npoints = [0, 0]\nradius = 0\nfalloff = "
      "4000\nheight = 900\n";
  const Terrain carved = make_terrain("shape = 'plane'\nsea_level = 20", island);
  const Terrain levelled =
      with_sculpt("shape = 'plane'\nsea_level = 20", island,
                  {.mode = SculptMode::level, .points = {{0, 0}}, .radius = 2900, .height = {50}});
  const std::vector<Point> places = scatter(carved, 20000, 2000);
  const auto wet_places = [&](const Terrain& terrain) {
    return std::ranges::count_if(terrain.sample(places, 20),
                                 [](const Sample& sample) { return sample.water > 0; });
  };
  EXPECT_GT(wet_places(carved), 20);
  EXPECT_EQ(wet_places(levelled), 0);
}

TEST(Sculpt, FaultsAreNamed) {
  const auto refusal = [](std::string_view surface, const std::string& keys) {
    return refusal_of([&] { make_terrain(surface, "[[layer]]\nname = 'a'\n[[sculpt]]\n" + keys); });
  };
  EXPECT_TRUE(mentions(refusal(plane, "points = [[0, 0], [1, 1]]\nheight = [1, 2, 3]"),
                       {"sculpt.0.height", "3 heights and 2 points"}));
  EXPECT_TRUE(
      mentions(refusal(plane, "points = [[0, 0], [1]]"), {"sculpt.0.points", "a list of points"}));
  EXPECT_TRUE(mentions(refusal(plane, "name = 'a'"), {"a layer is called"}));
  EXPECT_TRUE(
      mentions(refusal(plane, "[[color]]\nmask = 'b'"), {"color.0.mask", "no layer or sculpt"}));
  EXPECT_TRUE(mentions(refusal(small_sphere, "points = [100, 200]"), {"latitude"}));
  EXPECT_TRUE(mentions(refusal(small_sphere, "points = [[0, 0], [0, 180]]"),
                       {"sculpt.0", "opposite sides"}));
  EXPECT_TRUE(mentions(
      refusal(small_sphere, "points = [[0, 0], [0, 120], [9, -120]]\nclosed = true"), {"60°"}));
}

}  // namespace
}  // namespace craton::test
