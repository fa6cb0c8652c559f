// Tells the three kinds of SOURCE apart: a preset, a recipe file and a heightmap file.
#include <algorithm>
#include <system_error>

#include "craton/recipe_io.h"
#include "host/text/words.h"

namespace craton {
namespace {

constexpr std::string_view heightmap_recipe_text = R"(
[surface]
shape = "plane"

[[layer]]
name = "heightmap"

[[color]]
color = "#4f6d3a"
material = "grass"

[[color]]
color = "#8b8057"
material = "dirt"
relative_height = [-0.1, inf]
blend = 0.6

[[color]]
color = "#77716a"
material = "rock"
slope = [32, 90]
blend = 0.2

[[color]]
color = "#f2f4f7"
material = "snow"
relative_height = [0.6, inf]
slope = [0, 45]
blend = 0.25
)";

Recipe heightmap_recipe(const std::filesystem::path& path, const HeightmapSource& options) {
  Recipe recipe = parse_recipe(heightmap_recipe_text);
  recipe.folder = path.parent_path();
  recipe.layers.front().heightmap = options;
  recipe.layers.front().heightmap.path = path.filename();
  validate(recipe);
  return recipe;
}

}  // namespace

Recipe load_source(std::string_view source, const HeightmapSource& heightmap_options) {
  const std::filesystem::path path(source);
  const std::string ending = lower_case(path.extension().string());
  if (ending == ".toml" || ending == ".txt") return load_recipe(path);
  if (!ending.empty()) return heightmap_recipe(path, heightmap_options);

  // A preset wins over a file of the same name, which "./name" still reaches.
  const auto is_named = [&](const Preset& preset) { return same_word(preset.name, source); };
  std::error_code ignored;
  const bool is_file = path.has_parent_path() || is_regular_file(path, ignored);
  if (is_file && std::ranges::none_of(presets(), is_named)) return load_recipe(path);
  const Preset& preset = find_preset(source);
  return parse_recipe(preset.text, preset.name);
}

}  // namespace craton
