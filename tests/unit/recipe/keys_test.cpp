// What must hold for every key, including those yet to be added.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <random>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "host/recipe/check_values.h"
#include "host/recipe/write.h"
#include "tests/support/manual.h"
#include "tests/support/refusal.h"
#include "tests/unit/recipe/each_key.h"

namespace craton::test {
namespace {

void randomise(const Field& field, std::mt19937_64& random) {
  const Range limits = field.quantity.limits;
  const auto number = [&] {
    const double share = std::pow(std::uniform_real_distribution<>()(random), 9);
    const double near = std::clamp(0.0, limits.min, limits.max);
    return near + share * ((random() % 2 == 0 ? limits.min : limits.max) - near);
  };
  field.visit(Overloaded{
      [&](bool& value) { value = random() % 2 == 0; },
      [&]<class Number>(Number& value)
        requires std::is_arithmetic_v<Number>
      { value = static_cast<Number>(number()); },
      [&](std::string& text) { text = field.name == "name" ? "a \"b\" \\ 'é' #" : ""; },
      [&](std::filesystem::path& path) { path = "maps\\my \"map\".glb"; },
      [&](Range& range) {
        range = {std::min(number(), limits.max - 1),
                 field.quantity.open_ended ? INFINITY : limits.max};
      },
      [&](Triple& triple) { triple = {number(), number(), number()}; },
      [&](Srgb& color) { color = {static_cast<uint8_t>(random()), 0, 255}; },
      [&](Numbers& numbers) { numbers = {number(), number()}; },
      [&](Places& places) { places = {{-1.5, 2}, {30, 1e-7}}; },
      [&](PixelSize& size) { size = {static_cast<int64_t>(number()), 2}; },
      [&](const Choice& choice) { choice.choose(random() % choice.names.size()); },
      [](const Table&) {},
      [](const TableList&) {},
      });
}

Recipe random_recipe(uint64_t seed) {
  std::mt19937_64 random(seed);
  Recipe recipe;
  for_each_key(table_of(recipe), "",
               [&](const Field& field, const std::string&) { randomise(field, random); });
  recipe.surface.shape = Shape::sphere;
  recipe.sculpts[0].name += "2";
  recipe.drainage->resolution -= recipe.drainage->resolution % 128;
  return recipe;
}

TEST(EveryKey, SurvivesWritingAndParsingExactly) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    const Recipe recipe = random_recipe(seed);
    ASSERT_EQ(parse_recipe(write_recipe(recipe)), recipe) << write_recipe(recipe);
  }
}

TEST(EveryKey, CanBeSetByItsName) {
  Recipe wanted = random_recipe(1);
  Recipe recipe;
  for_each_key(table_of(wanted), "", [&](const Field& field, const std::string& key) {
    const Field::Value value = field.value();
    if (std::holds_alternative<Table>(value) || std::holds_alternative<TableList>(value)) return;
    set_recipe_key(recipe, key, write_value(field));
  });
  EXPECT_EQ(recipe, wanted) << write_recipe(recipe);
}

TEST(EveryKey, StartsValidAndSlidesWithinItsLimits) {
  Recipe recipe;
  for_each_key(table_of(recipe), "", [](const Field& field, const std::string& key) {
    field.set_present(true);
    EXPECT_EQ(refusal_of([&] { check_field(field, {}); }), "(accepted)") << key;
    EXPECT_GE(field.quantity.slider.min, field.quantity.limits.min) << key;
    EXPECT_LE(field.quantity.slider.max, field.quantity.limits.max) << key;
    EXPECT_TRUE(field.help.ends_with('.')) << key;
  });
}

TEST(EveryKey, RefusesNanAndHugeNumbers) {
  Recipe full = random_recipe(2);
  for_each_key(table_of(full), "", [&](const Field& field, const std::string& key) {
    if (field.quantity.limits == Range{}) return;
    for (const char* value : {"nan", "1e300", "-1e300", "0,nan", "1,1,nan"}) {
      Recipe recipe = full;
      EXPECT_TRUE(mentions(refusal_of([&] { set_recipe_key(recipe, key, value); }), {field.name}))
          << key << '=' << value;
    }
  });
}

/// The row of the manual's tables that starts with this key, and follows the heading of its table.
std::string documented_row(const std::string& page, const std::string& key, std::string_view name) {
  const std::string parents = key.substr(0, key.size() - name.size());
  size_t heading = 0;
  if (!parents.empty()) {
    std::string table = parents.substr(0, parents.size() - (parents.ends_with(".0.") ? 3 : 1));
    table.erase(0, table.rfind('.') + 1);
    for (heading = page.find("\n##"); heading != std::string::npos;
         heading = page.find("\n##", heading + 1)) {
      const std::string title = page.substr(heading, page.find('\n', heading + 1) - heading);
      if (mentions(title, {"[" + table + "]"}) || mentions(title, {"`" + table + "`"})) break;
    }
    if (heading == std::string::npos) return "(no heading)";
  }
  const size_t row = page.find("\n| `" + std::string(name) + "` |", heading);
  const size_t table_end = page.find("|\n\n", heading);
  return row < table_end ? page.substr(row, page.find('\n', row + 1) - row) : "(no row)";
}

TEST(EveryKey, IsInTheManualWithItsDefaultAndChoices) {
  const std::string page = manual_page("docs/recipe.md");
  Recipe recipe;
  for_each_key(table_of(recipe), "", [&](const Field& field, const std::string& key) {
    std::string row = documented_row(page, key, field.name);
    // Scatter shares the conditions of a colour rule, which the manual lists once.
    if (row == "(no row)" && key.starts_with("scatter."))
      row = documented_row(page, "color.0." + std::string(field.name), field.name);
    ASSERT_TRUE(mentions(row, {field.name})) << key;
    const bool has_default = field.is_set() && !field.is_required;
    const Field::Value value = field.value();
    if (const auto* choice = std::get_if<Choice>(&value)) {
      for (const std::string_view name : choice->names) EXPECT_TRUE(mentions(row, {name})) << key;
    }
    const std::string text = write_value(field);
    if (has_default && text != "\"\"" && text != "[]" && !text.starts_with('{')) {
      EXPECT_TRUE(mentions(row, {"| `" + text + "` |"})) << key;
    }
  });
}

TEST(Manual, ShowsOnlyRecipesThatParse) {
  size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(CRATON_SOURCE_DIR "/docs")) {
    // The tutorial's pieces build on one another, and are run together with its commands.
    if (entry.path().extension() != ".md" || entry.path().stem() == "tutorial") continue;
    for (std::string text : code_blocks(manual_page(entry.path()), "toml")) {
      // A fragment is tried on a planet.
      if (!mentions(text, {"[surface]"})) text += "[surface]\nshape = \"sphere\"\n";
      EXPECT_EQ(refusal_of([&] { parse_recipe(text, entry.path().string()); }), "(accepted)");
      ++count;
    }
  }
  EXPECT_GE(count, 3U);
}

}  // namespace
}  // namespace craton::test
