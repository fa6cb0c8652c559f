#include "tests/unit/world/world.h"

namespace craton::test {
namespace {

Terrain plated_earth(int seed, const std::string& more = "") {
  Recipe recipe =
      make_terrain(
          earth_sphere,
          "[[layer]]\nnoise = 'plates'\nwavelength = 4.3e6\noctaves = 8\namplitude = 6000\n" + more)
          .recipe();
  recipe.seed = seed;
  return Terrain(recipe);
}

double share_between(const GlobeMap& heights, double low, double high) {
  return GlobeMap::mean_of(
      [&](int y, int x) { return heights.at(y, x) >= low && heights.at(y, x) < high; });
}

TEST(Plates, HeightsHaveAHumpOfLandAndOneOfSeaFloor) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const GlobeMap heights(plated_earth(seed), Map::height);
    const double slope = share_between(heights, -2200, -1200);
    EXPECT_GT(share_between(heights, -200, 800), 4 * slope);
    EXPECT_GT(share_between(heights, -5000, -4000), 4 * slope);
    EXPECT_GT(share_between(heights, -200, 0), 0.03) << "shelves";
    EXPECT_GT(share_between(heights, 2500, 1e4), 0.001) << "ranges";
    EXPECT_LT(share_between(heights, 2500, 1e4), 0.04) << "which are narrow";
    EXPECT_GT(share_between(heights, -2e4, -5800), 0.001) << "trenches";
  }
}

TEST(Plates, GiveTheShareOfLandThatIsAsked) {
  for (const double land : {0.1, 0.3, 0.7}) {
    const GlobeMap heights(plated_earth(9, "land = " + std::to_string(land)), Map::height);
    EXPECT_NEAR(share_between(heights, 0, 1e5), land, 0.025);
  }
}

// Around a high point of a blob the high ground lies every way. Along a range it lies two ways.
TEST(Plates, HighGroundFormsLongRanges) {
  const Terrain terrain = plated_earth(1);
  const std::vector<Point> points = scatter(terrain, 6000, 1e7);
  const std::vector<double> heights = heights_at(terrain, points, 5e4);
  std::vector<double> lengthwise;
  std::vector<double> crosswise;
  for (size_t i = 0; i < points.size(); ++i) {
    if (heights[i] < 2500) continue;
    const Point east = unit(cross({0, 1, 0}, points[i]));
    const Point north = cross(unit(points[i]), east);
    std::vector<double> lows;
    for (int turn = 0; turn < 18; ++turn) {
      const Point way =
          along(along({}, east, std::cos(turn * 0.1745)), north, std::sin(turn * 0.1745));
      lows.push_back(std::ranges::min(
          heights_at(terrain, {along(points[i], way, 4e5), along(points[i], way, -4e5)}, 5e4)));
    }
    lengthwise.push_back(std::ranges::max(lows));
    crosswise.push_back(std::ranges::min(lows));
  }
  ASSERT_GT(lengthwise.size(), 20U);
  EXPECT_GT(mean(lengthwise), 1500);
  EXPECT_LT(mean(crosswise), 500);
}

TEST(Plates, NormalsAreExactAndTheGroundHasNoStep) {
  const std::string layer =
      "[domain]\nrotate = [20, 30, -50]\n[[layer]]\nnoise = 'plates'\nwavelength = 3000\namplitude "
      "= 60\noctaves = 3";
  for (const std::string_view surface : {plane, small_sphere}) {
    const Terrain terrain = make_terrain(surface, layer);
    const std::vector<double> errors = slope_errors(terrain, scatter(terrain, 1500, 40000), 0.05);
    EXPECT_LT(errors[errors.size() * 97 / 100], 0.004) << surface;

    std::vector<Point> line(320000);  // At most 0.4 m apart.
    const double reach = surface == plane ? 20000 : 5000;
    for (double angle = 0; Point & point : line) {
      point = {5000 * std::sin(angle), 900, reach * std::cos(angle)};
      angle += 2e-5;
    }
    const std::vector<double> heights = heights_at(terrain, line);
    double largest = 0;
    for (size_t i = 1; i < heights.size(); ++i)
      largest = std::max(largest, std::abs(heights[i] - heights[i - 1]));
    EXPECT_LT(largest, 3) << surface;
  }
}

}  // namespace
}  // namespace craton::test
