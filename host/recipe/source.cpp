#include "host/recipe/source.h"

#include <algorithm>
#include <system_error>

#include "craton/recipe_io.h"
#include "host/base/error.h"
#include "host/base/words.h"
#include "host/formats/heightmap.h"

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
  if (!is_heightmap_path(path)) {
    fail_input(
        "{}: the ending is not that of a recipe (.toml) or of a heightmap (such as .png, .tif or "
        ".r16). Rename or convert the file.",
        path.string());
  }
  Recipe recipe = parse_recipe(heightmap_recipe_text);
  recipe.folder = path.parent_path();
  recipe.layers.front().heightmap = options;
  recipe.layers.front().heightmap.path = path.filename();
  validate(recipe);
  return recipe;
}

}  // namespace

SourceKind kind_of_source(std::string_view source) {
  const std::filesystem::path path(source);
  const std::string ending = lower_case(path.extension().string());
  if (ending == ".toml" || ending == ".txt") return SourceKind::recipe_file;
  if (!ending.empty()) return SourceKind::heightmap;

  // A preset wins over a file of the same name, which "./name" still reaches.
  const auto is_named = [&](const Preset& preset) { return same_word(preset.name, source); };
  if (std::ranges::any_of(presets(), is_named)) return SourceKind::preset;
  std::error_code ignored;
  const bool is_file = path.has_parent_path() || is_regular_file(path, ignored);
  return is_file ? SourceKind::recipe_file : SourceKind::preset;
}

Recipe load_source(std::string_view source, const HeightmapSource& heightmap_options) {
  const SourceKind kind = kind_of_source(source);
  if (kind == SourceKind::heightmap) return heightmap_recipe(source, heightmap_options);
  if (kind == SourceKind::recipe_file) return load_recipe(source);
  const Preset& preset = find_preset(source);
  return parse_recipe(preset.text, preset.name);
}

}  // namespace craton
