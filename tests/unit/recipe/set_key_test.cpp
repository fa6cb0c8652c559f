#include <cmath>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "tests/support/refusal.h"

namespace craton::test {
namespace {

class SetKey : public testing::Test {
 public:
  void set(std::string_view key, std::string_view value) { set_recipe_key(recipe, key, value); }

  void expect_refused(std::string_view key, std::string_view value,
                      std::initializer_list<std::string_view> parts) {
    const Recipe before = recipe;
    EXPECT_TRUE(mentions(refusal_of([&] { set(key, value); }), parts)) << key << '=' << value;
    EXPECT_EQ(recipe, before) << key << '=' << value;
  }

  Recipe recipe{.layers = {{.name = "hills"}, {.name = "hills.v2"}, {}}, .colors = {{}, {}}};
};

TEST_F(SetKey, FindsEntriesByNameOrPosition) {
  set("layer.hills.octaves", "4");
  set("layer.hills.v2.octaves", "5");
  set("layer.2.octaves", "7");
  set("color.1.opacity", ".5");
  EXPECT_EQ(recipe.layers[0].octaves, 4);
  EXPECT_EQ(recipe.layers[1].octaves, 5);
  EXPECT_EQ(recipe.layers[2].octaves, 7);
  EXPECT_EQ(recipe.colors[1].opacity, 0.5);
}

TEST_F(SetKey, NeedsNoQuotesOrBrackets) {
  set("surface.shape", "Sphere");
  set("layer.2.name", "007");
  set("layer.007.mask", "\"hills\"");
  set("layer.007.enabled", "False");
  set("layer.007.input_size", "40x30");
  set("color.0.color", "#102030");
  set("color.0.height", "-inf,20");
  set("domain.translate", "[1, -2, 3e3]");
  set("seed", "9007199254740993");
  EXPECT_EQ(recipe.surface.shape, Shape::sphere);
  EXPECT_EQ(recipe.layers[2], (Layer{.name = "007",
                                     .enabled = false,
                                     .heightmap = {.input_size = {{40, 30}}},
                                     .mask = "hills"}));
  EXPECT_EQ(recipe.colors[0], (ColorRule{.color = {16, 32, 48}, .height = Range{-INFINITY, 20}}));
  EXPECT_EQ(recipe.domain.translate, (std::array<double, 3>{1, -2, 3000}));
  EXPECT_EQ(recipe.seed, 9007199254740993);
}

TEST_F(SetKey, RestoringADefaultSwitchesNothingOn) {
  const Recipe before = recipe;
  set("erosion.depth", "");
  set("layer.hills.warp.amplitude", "");
  EXPECT_EQ(recipe, before);
  expect_refused("erosion.dept", "", {"depth"});
}

TEST_F(SetKey, MakesMergesAndRemovesTables) {
  set("layer.hills.warp.amplitude", "5");
  set("layer.hills.warp", "{ octaves = 3 }");
  EXPECT_EQ(recipe.layers[0].warp, (Warp{.octaves = 3, .amplitude = 5}));
  set("layer.hills.warp", "");
  EXPECT_EQ(recipe.layers[0].warp, std::nullopt);

  set("surface", "{ size = 5 }");
  EXPECT_EQ(recipe.surface, Surface{.size = 5});

  set("layer.3", "{ noise = 'value' }");
  set("layer.hills", "");
  ASSERT_EQ(recipe.layers.size(), 3U);
  EXPECT_EQ(recipe.layers.back(), (Layer{.noise = Noise::value}));
}

TEST_F(SetKey, LeavesTheRecipeAloneWhenItRefuses) {
  expect_refused("layer.hils.octaves", "4", {"\"hils\"", "Did you mean \"hills\""});
  expect_refused("color.9.blend", "0", {"count from 0"});
  expect_refused("color.2.blend", "9", {"color.2.blend", "0 to 1"});
  expect_refused("layer.hills.warp.octave", "4", {"layer.hills.warp.octave", "\"octaves\""});
  expect_refused("surfce.size", "4", {"Did you mean \"surface\""});
  expect_refused("elevation", "4", {"[surface]"});
  expect_refused("surface.elevation", "0,5", {"decimal comma"});
  expect_refused("surface.elevation", "high", {"a number"});
  expect_refused("surface.elevation", "1\nseed = 2", {"a number"});
  expect_refused("surface.shape", "", {"no default"});
  expect_refused("seed.low", "1", {"no parts"});
  expect_refused("layer.hills.warp", "{ octaves", {"not valid TOML"});
}

}  // namespace
}  // namespace craton::test
