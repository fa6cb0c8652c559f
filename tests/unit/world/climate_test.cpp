#include "craton/rivers.h"
#include "tests/unit/world/world.h"

namespace craton::test {
namespace {

/// A sea with one level continent, from about 52° S to 52° N and 40° either side of longitude 0.
Terrain ideal_continent(const std::string& more = "") {
  return make_terrain(std::string(earth_sphere) + "\nsea_level = 50",
                      "[[sculpt]]\npoints = [[-49, -38], [0, -38], [49, -38], [49, 38], [0, 38], "
                      "[-49, 38]]\nclosed = true\nradius = 2e5\nheight = 100\n[climate]\n" +
                          more);
}

TEST(Climate, CoolsWithLatitudeAndHeight) {
  const Terrain terrain =
      ideal_continent("lapse_rate = 5\n[[sculpt]]\npoints = [10, 0]\nradius = 500\nheight = 3000");
  // Earth's means at sea level are about 27, 20, 6 and -10 °C.
  for (const auto& [latitude, expected] : {std::pair{0, 27}, {30, 20}, {-50, 6}, {70, -10}})
    EXPECT_NEAR(ground_at(terrain, latitude, 180).temperature, expected, 3) << latitude;
  EXPECT_NEAR(ground_at(terrain, 10, 0.05).temperature - ground_at(terrain, 10, 0).temperature, 15,
              0.1);
}

TEST(Climate, RainFallsWhereAGeographerExpects) {
  const Terrain terrain = ideal_continent();
  for (const int side : {1, -1}) {
    const auto rain = [&](double latitude, double longitude) {
      return ground_at(terrain, side * latitude, longitude).rain;
    };
    EXPECT_GT(rain(2, 33), 1200) << "rain forest at the equator";
    EXPECT_LT(rain(25, -34), 250) << "desert on a subtropical west coast";
    EXPECT_LT(rain(25, 0), 150) << "and inland";
    EXPECT_GT(rain(28, 38), 600) << "but not on the east coast";
    EXPECT_GT(rain(47, -38), 900) << "forest under the westerlies";
    EXPECT_LT(rain(45, 10), 0.6 * rain(45, -38)) << "steppe far from the sea";
    EXPECT_LT(rain(85, 0), 300) << "polar desert";
  }
}

TEST(Climate, IsSmoothOverTheDateLineAndThePoles) {
  const Terrain terrain(load_source("world"));
  const auto expect_alike = [&](const Point& first, const Point& second) {
    const std::vector<Sample> samples = terrain.sample({{first, second}}, 1e6);
    EXPECT_NEAR(samples[0].temperature, samples[1].temperature, 0.01);
    EXPECT_NEAR(samples[0].rain / samples[1].rain, 1, 0.002);
  };
  for (const double latitude : {-60, 0, 33})
    expect_alike(direction_at(latitude, 179.9999), direction_at(latitude, -179.9999));
  for (const double pole : {90, -90}) {
    for (const double longitude : {0, 77, 180})
      expect_alike(direction_at(pole, 0), direction_at(pole * 0.999999, longitude));
  }
}

constexpr std::string_view wide_plane = "shape = 'plane'\nsize = 60000\nsea_level = 0";
constexpr std::string_view ridge =
    "[[sculpt]]\npoints = [[0, -9e4], [0, 9e4]]\nradius = 0\nfalloff = 22000\nheight = 2200\n";

TEST(Climate, ARidgeOnAPlaneCastsARainShadowDownwind) {
  for (const int wind : {270, 90, 240}) {
    const Terrain terrain =
        make_terrain(wide_plane, std::string(ridge) + "[climate]\nwind = " + std::to_string(wind));
    const double upwind = wind > 180 ? -9000 : 9000;
    EXPECT_GT(ground_at(terrain, upwind, 0).rain, 2.5 * ground_at(terrain, -upwind, 0).rain)
        << wind;
    EXPECT_EQ(ground_at(terrain, 3e6, 1e6).rain, ground_at(terrain, 3e6 + 99, 1e6).rain)
        << "far beyond the grid";
  }
}

TEST(Climate, RulesFollowIt) {
  const Terrain terrain = ideal_continent(
      "[[color]]\ncolor = '#ff0000'\nrain = [0, 250]\ntemperature = [10, inf]\nblend = 0");
  for (const Point& point : scatter(terrain, 400, 1e7)) {
    const Sample sample = terrain.sample({{point}}).at(0);
    ASSERT_EQ(sample.color[0] == 255, sample.rain <= 250 && sample.temperature >= 10);
  }
  EXPECT_EQ(make_terrain(plane, "[[color]]\nrain = [0, 250]").warnings().size(), 1U);
}

TEST(Climate, RiversAreWiderWhereMoreRainRunsOff) {
  const auto mean_width = [](const std::string& climate) {
    const Terrain terrain = make_terrain("shape = 'plane'\nsize = 16384\nsea_level = -250",
                                         "[drainage]\nresolution = 128\nhillslope = "
                                         "128\n[[layer]]\nwavelength = 14000\namplitude = 900\n" +
                                             climate);
    std::vector<double> widths{0};
    for (const Reach& reach : make_rivers(terrain, {.resolution = Resolution{513}})) {
      if (reach.points.back().flow > 8e6)
        widths.push_back(reach.points.back().width / std::sqrt(reach.points.back().flow));
    }
    return mean(widths);
  };
  const double usual = mean_width("");
  EXPECT_NEAR(usual, 0.0024, 0.0002);
  EXPECT_GT(mean_width("[climate]\nrain = 3"), 1.4 * usual);
  EXPECT_LT(mean_width("[climate]\nrain = 0.2"), 0.6 * usual);
}

TEST(Climate, SandAndIceBuryOnlyTheirOwnLandsAndKeepNormalsExact) {
  const std::string hills = "[[layer]]\nwavelength = 9000\noctaves = 3\namplitude = 40\n";
  const std::string polar =
      "[[sculpt]]\npoints = [83, 0]\nradius = 9e5\nfalloff = 2e5\nheight = 400\n";
  const std::string raised =
      "[[sculpt]]\npoints = [25, 0]\nradius = 9e5\nfalloff = 2e5\nheight = 200\n";
  const Terrain bare = ideal_continent(hills + polar + raised);
  const Terrain buried = ideal_continent("dunes = 50\nice = 1500\n" + hills + polar + raised);
  EXPECT_EQ(ground_at(buried, 2, 0).height, ground_at(bare, 2, 0).height);
  EXPECT_GT(ground_at(buried, 80, 0).height, ground_at(bare, 80, 0).height + 900);

  for (const auto& [latitude, spread] : {std::pair{25.0, 2e4}, {75.5, 2e5}, {90.0, 3e4}}) {
    const std::vector<Point> points =
        scatter(buried, 400, spread, along({}, direction_at(latitude, 0), 6371000));
    EXPECT_GT(mean(heights_at(buried, points)), mean(heights_at(bare, points)) + 8) << latitude;
    const std::vector<double> errors = slope_errors(buried, points, 0.25);
    EXPECT_LT(errors[errors.size() * 95 / 100], 0.003) << latitude;
  }
}

}  // namespace
}  // namespace craton::test
