#include <cmath>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "tests/support/refusal.h"

namespace craton::test {
namespace {

/// Lines 1 and 2 of a recipe.
std::string plane_with(const std::string& rest) {
  return "[surface]\nshape = \"plane\"\n" + rest;
}

std::string repeated(std::string_view text, size_t count) {
  std::string all;
  for (size_t i = 0; i < count; ++i) all += text;
  return all;
}

void expect_refused(const std::string& text, std::initializer_list<std::string_view> parts) {
  EXPECT_TRUE(mentions(refusal_of([&] { parse_recipe(text, "r.toml"); }), parts))
      << "\nfor: " << text.substr(0, 200);
}

TEST(ParseRecipe, PutsEachKindOfValueInItsMember) {
  const Recipe parsed = parse_recipe(R"(
    seed = -9223372036854775807
    surface = { shape = "SPHERE", radius = 1000, sea_level = -2.5 }
    domain.scale = [1, -2, 0.5]
    [[biome]]
    name = "dry"
    [[layer]]
    name = "land"
    noise = "Voronoi"
    feature = "F2_F1"
    octaves = 3.0
    enabled = false
    [[layer]]
    heightmap = 'maps/é.raw'
    input_size = [4, 3]
    encoding = "terrain-rgb"
    mask = "land"
    mask_range = [1, -1]
    warp = { amplitude = 7 }
    [[color]]
    color = "#F4f60a"
    height = [900, inf]
    biome = "dry"
    [[color]]
    color = "#1af")");

  Recipe expected;
  expected.seed = -9223372036854775807;
  expected.surface = {.shape = Shape::sphere, .radius = 1000, .sea_level = -2.5};
  expected.domain.scale = {1, -2, 0.5};
  expected.biomes = {{.name = "dry"}};
  expected.layers = {{.name = "land",
                      .enabled = false,
                      .noise = Noise::voronoi,
                      .feature = VoronoiFeature::f2_minus_f1,
                      .octaves = 3},
                     {.heightmap = {.path = "maps/é.raw",
                                    .encoding = HeightEncoding::terrain_rgb,
                                    .input_size = {{4, 3}}},
                      .mask = "land",
                      .mask_range = {1, -1},
                      .warp = Warp{.amplitude = 7}}};
  expected.colors = {{.color = {0xf4, 0xf6, 0x0a}, .height = Range{900, INFINITY}, .biome = "dry"},
                     {.color = {0x11, 0xaa, 0xff}}};
  EXPECT_EQ(parsed, expected) << write_recipe(parsed);
}

TEST(ParseRecipe, ReadsTextAsWindowsSavesIt) {
  EXPECT_EQ(parse_recipe("\xef\xbb\xbf# Z\xfcrich\r\n\r\n[surface]\r\nshape = \"plane\"\r\n"),
            Recipe{});
}

TEST(ParseRecipe, NamesFileLineKeyAndRemedy) {
  const auto layer = [](const std::string& line) {
    return plane_with("[[layer]]\n" + line + "\nname = \"hills\"");
  };
  expect_refused(layer("octavs = 3"), {"r.toml:4: layer.hills.octavs", "Did you mean \"octaves\""});
  expect_refused(layer("octaves = 33"), {"r.toml:4: layer.hills.octaves", "1 to 32"});
  expect_refused(layer("octaves = 4294967300"), {"r.toml:4", "1 to 32"});
  expect_refused(layer("octaves = 2.5"), {"r.toml:4", "whole number"});
  expect_refused(layer("wavelength = 0"), {"layer.hills.wavelength", "0.0001 to"});
  expect_refused(layer("wavelength = \"40\""), {"without quotes"});
  expect_refused(layer("amplitude = nan"), {"layer.hills.amplitude", "not a number"});
  expect_refused(layer("amplitude = inf"), {"out of range"});
  expect_refused(layer("noise = \"simplx\""), {"Did you mean \"simplex\"", "voronoi"});
  expect_refused(layer("warp = { wavelength = -1 }"), {"r.toml:4: layer.hills.warp.wavelength"});
  expect_refused(layer("warp = 5"), {"layer.hills.warp", "table"});
  expect_refused(layer("offset = [1, 2]"), {"[x, y, z]"});
  expect_refused(layer("mask_range = [1, 1]"), {"empty"});
  expect_refused(layer("sea_level = 0"), {"belongs under [surface]"});
  expect_refused(layer("size = 10"), {"belongs under [surface]"});
  expect_refused(plane_with("wavelength = 10"), {"belongs under [[layer]]"});
  expect_refused(plane_with("seed = 1"), {"r.toml:3: surface.seed", "above the first header"});
  expect_refused(plane_with("[domain]\nscale = [1, 0, 1]"), {"r.toml:4: domain.scale"});
  expect_refused(plane_with("[layer]\noctaves = 1"), {"r.toml:3: layer", "[[layer]]"});
  expect_refused(plane_with("[[colour]]"), {"r.toml:3", "Did you mean \"color\""});
  expect_refused(plane_with("[[color]]\ncolor = \"red\""), {"r.toml:4: color.0.color", "#rrggbb"});
  expect_refused(plane_with("[[color]]\nslope = [40, 10]"), {"lower end first"});
  expect_refused(plane_with("[[layer]]\nname = \"a\\nb\""), {"control character"});
  expect_refused("", {"r.toml:1: surface.shape", "missing", "plane or sphere"});
  expect_refused("future = 1\nformat = 2", {"r.toml:2: format", "Update Craton"});
}

TEST(ParseRecipe, RefusesKeysAtOddsWithOthers) {
  const std::string named = "[[layer]]\nname = \"land\"\n";
  expect_refused(plane_with(named + named), {"r.toml:6: layer.1.name", "of its own"});
  expect_refused(plane_with(named + "mask = \"land\""),
                 {"r.toml:5: layer.land.mask", "not an earlier"});
  expect_refused(plane_with("[[layer]]\nmask = \"land\"\n" + named),
                 {"r.toml:4", "Move that layer"});
  expect_refused(plane_with(named + "[[layer]]\nmask = \"lnad\""), {"Did you mean \"land\""});
  expect_refused(plane_with(named + "biome = \"dry\""), {"r.toml:5", "Add a [[biome]]"});
  expect_refused(plane_with("[[biome]]\nshare = 2"), {"r.toml:3: biome.0.name", "missing"});
  std::string rules;
  for (const char name : std::string("abacdefghijklmnopq"))
    rules += "[[color]]\nmaterial = '" + std::string(1, name) + "'\n";
  expect_refused(plane_with(rules), {"r.toml:38: color.17.material", "16 materials"});
}

TEST(ParseRecipe, ExplainsSlipsInTheSyntax) {
  expect_refused(plane_with("elevation = 0,5"), {"r.toml:3", "elevation", "decimal comma"});
  expect_refused("[surface]\nshape = plane", {"r.toml:2", "in quotes"});
  expect_refused("[surface]\nshape = “plane”", {"r.toml:2", "straight quotes"});
  expect_refused(plane_with("shape = \"plane\""), {"r.toml:3", "once"});
  expect_refused(plane_with("size = 8 km"), {"r.toml:3", "no unit"});
  expect_refused(plane_with("[[layer]]\nheightmap = \"C:\\maps\\a.png\""), {"r.toml:4", "with /"});
  expect_refused(plane_with("[[]]"), {"r.toml:3", "[[layer]]"});
}

TEST(ParseRecipe, HoldsToItsLimits) {
  EXPECT_EQ(parse_recipe(plane_with(repeated("[[layer]]\n", 64))).layers.size(), 64U);
  expect_refused(plane_with(repeated("[[layer]]\n", 65)), {"r.toml:67", "limit is 64"});
  expect_refused(plane_with(repeated("[[color]]\n", 65)), {"limit is 64"});
  expect_refused(plane_with(repeated("#", 1 << 20)), {"1 MiB"});
  expect_refused("a = " + repeated("[", 500000), {"r.toml:1", "nested"});
  expect_refused(repeated("a.", 400000) + "a = 1", {"r.toml:1", "nested"});
  expect_refused("[" + repeated("'a'.", 200000) + "a]", {"nested"});
  const std::string noise = repeated("[.", 40);
  EXPECT_EQ(
      parse_recipe(plane_with("#" + noise + "\n[[layer]]\nname = '" + noise + "'")).layers[0].name,
      noise);
}

TEST(Validate, ChecksRecipesBuiltInCode) {
  Recipe recipe;
  recipe.layers = {{.name = "hills", .weight = Weight{.wavelength = NAN}}};
  EXPECT_TRUE(mentions(refusal_of([&] { validate(recipe); }), {"layer.hills.weight.wavelength"}));
  recipe.layers = {{.noise = static_cast<Noise>(9)}};
  EXPECT_TRUE(mentions(refusal_of([&] { validate(recipe); }), {"layer.0.noise"}));
}

TEST(LoadSource, MakesAHeightmapIntoAColouredPlane) {
  const Recipe recipe = load_source("maps/Rainier.TIF", {.spacing = 30});
  ASSERT_EQ(recipe.layers.size(), 1U);
  EXPECT_EQ(recipe.folder / recipe.layers[0].heightmap.path, "maps/Rainier.TIF");
  EXPECT_EQ(recipe.layers[0].heightmap.spacing, 30);
  EXPECT_FALSE(recipe.colors.empty());
}

TEST(LoadSource, KnowsEveryPreset) {
  ASSERT_GE(presets().size(), 5U);
  for (const Preset& preset : presets()) {
    const Recipe recipe = load_source(preset.name);
    EXPECT_FALSE(recipe.layers.empty()) << preset.name;
    EXPECT_EQ(parse_recipe(write_recipe(recipe)), recipe) << preset.name;
    EXPECT_TRUE(preset.text.starts_with("# " + std::string(preset.summary) + "\n")) << preset.name;
  }
  EXPECT_EQ(load_source("Toy_Planet"), load_source("toy-planet"));
  EXPECT_TRUE(mentions(refusal_of([] { load_source("erth"); }), {"Did you mean \"earth\""}));
}

}  // namespace
}  // namespace craton::test
