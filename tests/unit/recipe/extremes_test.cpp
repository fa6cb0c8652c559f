// Hostile recipes give finite terrain or an input Error: never a NaN, a crash or another exception.
#include <algorithm>
#include <cmath>
#include <random>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "craton/terrain.h"
#include "tests/support/refusal.h"
#include "tests/unit/recipe/each_key.h"

namespace craton::test {
namespace {

constexpr std::string_view busy_recipe = R"(
seed = 3
[surface]
shape = "sphere"
radius = 5e3  # m
[[biome]]
name = 'wet'
[[biome]]
name = """dry"""
[[layer]]
name = "land"
octaves = 3
weight = { min = 0.2 }
warp.amplitude = 50
[[layer]]
mask = "land"
biome = "wet"
offset = [1, -2.5, 3e2]
[[color]]
color = "#a0b0c0"
height = [0, inf]
)";

/// Moves each of a key's numbers to one of its limits, and picks any kind.
void push_to_limit(const Field& field, std::mt19937_64& random) {
  const Range limits = field.quantity.limits;
  const auto end = [&] { return random() % 2 == 0 ? limits.min : limits.max; };
  field.visit(Overloaded{
      [&](double& number) { number = end(); },
      [&](int& number) { number = static_cast<int>(end()); },
      [&](int64_t& number) { number = random() % 2 == 0 ? INT64_MIN : INT64_MAX; },
      [&](Triple& triple) { triple = {end(), end(), end()}; },
      [&](Range& range) { range = random() % 2 == 0 ? limits : Range{0, 1e-6}; },
      [&](const Choice& choice) { choice.choose(random() % choice.names.size()); },
      [](const auto&) {},
  });
}

Recipe extreme_recipe(uint64_t seed) {
  std::mt19937_64 random(seed);
  Recipe recipe = parse_recipe(busy_recipe);
  const uint64_t one_in = 2 + seed % 12;
  for_each_key(table_of(recipe), "", [&](const Field& field, const std::string&) {
    if (random() % one_in == 0) push_to_limit(field, random);
  });
  recipe.materials.clear();

  return recipe;
}

bool is_sound(const Sample& sample) {
  const auto [x, y, z] = sample.normal;
  return std::isfinite(sample.height) && std::abs(std::hypot(x, y, z) - 1) < 1e-3 &&
         sample.slope >= 0 && sample.slope <= 90.01;
}

TEST(Extremes, EveryLimitGivesFiniteTerrainOrARefusal) {
  std::vector<Point> points;
  points.reserve(32);
  for (int i = 0; i < 32; ++i) points.push_back({i * 371.3 - 4000, 900.0 - i * i, i * 17.0});
  constexpr int trials = 400;
  int accepted = 0;
  for (int seed = 0; seed < trials; ++seed) {
    const Recipe recipe = extreme_recipe(seed);
    const std::string outcome = refusal_of([&] {
      const std::vector<Sample> samples = Terrain(recipe).sample(points, seed % 2 * 10.0);
      EXPECT_TRUE(std::ranges::all_of(samples, is_sound)) << "seed " << seed << '\n'
                                                          << write_recipe(recipe);
      ++accepted;
    });
    EXPECT_NE(outcome, "(not an input error)") << write_recipe(recipe);
  }
  EXPECT_GT(accepted, trials / 2);
}

TEST(Extremes, MangledTextIsParsedOrRefusedWithItsLine) {
  constexpr std::string_view letters = "[]{}\"'=.,#\\\n\r\t -+_:0189aexuTZ\xc3\xa9\xff\x01";
  static std::mt19937_64 random(1);  // Static, so that --gtest_repeat searches further.
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text(busy_recipe);
    for (uint64_t edits = 1 + random() % 4; edits > 0; --edits) {
      const size_t at = random() % text.size();
      const size_t removed = random() % 3;
      std::string added(random() % 4, ' ');
      for (char& letter : added) letter = letters[random() % letters.size()];
      text.replace(at, removed, added);
    }
    const std::string outcome = refusal_of([&] {
      const Recipe recipe = parse_recipe(text, "r");
      EXPECT_EQ(parse_recipe(write_recipe(recipe)), recipe) << text;
    });
    ASSERT_TRUE(outcome == "(accepted)" || outcome.starts_with("r:")) << outcome << '\n' << text;
  }
}

}  // namespace
}  // namespace craton::test
