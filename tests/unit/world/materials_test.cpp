// Recipes of more than four materials.
#include <fmt/core.h>

#include "host/base/json.h"
#include "tests/support/shell.h"
#include "tests/unit/world/world.h"

namespace craton::test {
namespace {

/// Each material paints over the last from 10 m higher up, with a soft edge.
std::string banded_materials(int count) {
  std::string text =
      "[surface]\nshape = 'plane'\nsize = 2000\n[[layer]]\noctaves = 2\namplitude = 160\n";
  for (int i = 0; i < count; ++i)
    text += fmt::format("[[color]]\nmaterial = 'm{}'\nheight = [{}, inf]\nblend = 0.01\n", i,
                        i == 0 ? -1000 : 10 * i - 80);
  return text;
}

size_t strongest_of(const Sample& sample) {
  size_t best = 0;
  for (size_t i = 1; i < 16; ++i)
    best = sample.material_weight(i) > sample.material_weight(best) ? i : best;
  return best;
}

using ManyMaterials = ShellTest;

TEST_F(ManyMaterials, WeightsAddUpAndFollowTheRules) {
  for (const int count : {5, 16}) {
    const Terrain terrain(parse_recipe(banded_materials(count)));
    std::set<size_t> seen;
    for (const Sample& sample : terrain.sample(scatter(terrain, 3000))) {
      int sum = 0;
      for (int i = 0; i < count; ++i) sum += sample.material_weight(i);
      ASSERT_EQ(sum, 255);
      const double band = sample.height / 10 + 8;
      if (std::abs(band - std::round(band)) > 0.2) {
        ASSERT_EQ(strongest_of(sample),
                  static_cast<size_t>(std::clamp<double>(band, 0, count - 1)));
      }
      seen.insert(strongest_of(sample));
    }
    EXPECT_EQ(std::ssize(seen), count);
  }
  EXPECT_TRUE(
      mentions(refusal_of([] { parse_recipe(banded_materials(17)); }), {"m16", "16 materials"}));
}

TEST_F(ManyMaterials, EachFourGetASplatMap) {
  write("a.toml", banded_materials(10));
  output_of("craton export a.toml -o a.f32 --map splat --resolution 33 --detail 0");
  output_of(
      "craton tiles a.toml -o t --map splat --format f32 --grid 1 --resolution 33 --detail 0");
  const Terrain terrain(load_recipe(path("a.toml")));
  std::vector<float> all(size_t{33} * 33 * 12);
  make_raster(terrain, {.map = Map::splat, .resolution = Resolution{33}, .detail = 0}, all);
  for (size_t map = 0; map < 3; ++map) {
    const std::string suffix = map == 0 ? "" : fmt::format("_{}", map);
    std::vector<float> expected;
    for (size_t i = 0; i < all.size(); ++i) {
      if (i % 12 / 4 == map) expected.push_back(all[i]);
    }
    EXPECT_EQ(read("a" + suffix + ".f32"), bytes_of(expected));
    EXPECT_EQ(read("t/tile" + suffix + "_x0_y0.f32"), bytes_of(expected));
    EXPECT_EQ(Json::parse(read("a" + suffix + ".f32.json"))["names"][1],
              fmt::format("m{}", 4 * map + 1));
  }
  for (int column = 0; column < 33; ++column) {
    const Sample sample = ground_at(terrain, -1000 + 62.5 * column, -1000);
    for (size_t i = 0; i < 12; ++i)
      ASSERT_FLOAT_EQ(all[column * size_t{12} + i] * 255, sample.material_weight(i));
  }

  const std::string faces =
      "craton tiles a.toml --set surface.shape=sphere -o f --map splat --cube-faces --grid 1 "
      "--resolution 9";
  EXPECT_EQ(
      output_of(faces + " && rm f/tile_nz_2_x0_y0.png && " + faces + " && ls f/*.png | wc -l"),
      "18\n");
  EXPECT_EQ(output_of("craton export a.toml -o u.png --map splat --for unreal --resolution 127 -q "
                      "&& ls u_layer*.png | wc -l"),
            "10\n");
}

TEST_F(ManyMaterials, VoxelsTakeTheStrongest) {
  write("a.toml", banded_materials(16));
  output_of("craton voxels a.toml -o a.npy --box -1000,-160,-1000,2000,320,2000 --voxel 10");
  const std::string voxels = read("a.npy").substr(128);
  for (char material = 2; material < 18; ++material)
    EXPECT_GT(std::ranges::count(voxels, material), 100) << int{material};
}

}  // namespace
}  // namespace craton::test
