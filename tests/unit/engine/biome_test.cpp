#include <gtest/gtest.h>

#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

class Biomes : public testing::TestWithParam<std::tuple<std::string_view, std::string>> {
 protected:
  static Terrain with(const std::string& rest) {
    return make_terrain(std::get<0>(GetParam()),
                        "[biome_map]\nwavelength = 100\npattern = '" + std::get<1>(GetParam()) +
                            "'\n[[biome]]\nname = 'a'\n[[biome]]\nname = 'b'\nshare = 3\n"
                            "[[biome]]\nname = 'c'\nshare = 6\n" +
                            rest);
  }
};

TEST_P(Biomes, TakeTheirShares) {
  const Terrain terrain = with("");
  std::array<double, 3> shares{};
  for (const Sample& sample : terrain.sample(scatter(terrain, 20000)))
    shares.at(sample.biome) += 5e-5;
  EXPECT_NEAR(shares[0], 0.1, 0.03);
  EXPECT_NEAR(shares[1], 0.3, 0.03);
  EXPECT_NEAR(shares[2], 0.6, 0.03);
}

TEST_P(Biomes, WeightsAddUpToOne) {
  const std::string layer = "[[layer]]\nseed = 1\n";
  const Terrain whole = with(layer);
  const Terrain parts =
      with(layer + "biome = 'a'\n" + layer + "biome = 'b'\n" + layer + "biome = 'c'");
  const std::vector<Point> points = scatter(whole, 2000);
  const std::vector<double> expected = heights_at(whole, points);
  const std::vector<double> heights = heights_at(parts, points);
  for (size_t i = 0; i < points.size(); ++i) ASSERT_NEAR(heights[i], expected[i], 1e-4);
}

TEST_P(Biomes, PaintTheirOwnGroundAndBlendAtBorders) {
  const Terrain terrain =
      with("[[color]]\ncolor = '#000000'\n[[color]]\ncolor = '#ff0000'\nbiome = 'c'");
  int blended = 0;
  for (const Sample& sample : terrain.sample(scatter(terrain, 5000))) {
    if (sample.color[0] > 128) {
      EXPECT_EQ(sample.biome, 2);
    } else if (sample.color[0] < 80) {
      EXPECT_NE(sample.biome, 2);
    }
    blended += sample.color[0] > 0 && sample.color[0] < 255 ? 1 : 0;
  }
  EXPECT_GT(blended, 200);
  EXPECT_LT(blended, 2500);
}

INSTANTIATE_TEST_SUITE_P(Each, Biomes,
                         testing::Combine(testing::Values(plane, small_sphere),
                                          testing::Values("ranges", "zones")));

}  // namespace
}  // namespace craton::test
