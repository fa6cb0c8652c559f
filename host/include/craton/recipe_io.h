// Reading, changing, checking and writing recipes. docs/recipe.md describes the text.
// A bad recipe throws an input Error that names the file, the line, the key and the remedy.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "craton/recipe.h"

namespace craton {

/// Parses and validates TOML in UTF-8, UTF-16 or Windows-1252. Messages call the text `name`.
Recipe parse_recipe(std::string_view text, std::string_view name = "recipe");

/// Parses and validates a file. Its folder becomes `Recipe::folder`.
Recipe load_recipe(const std::filesystem::path& path);

/// Takes a preset's name, a recipe file or a heightmap file. A heightmap becomes a coloured plane
/// with one layer, read as `heightmap_options` says; the options' own `path` is not used.
Recipe load_source(std::string_view source, const HeightmapSource& heightmap_options = {});

/// Sets one key, such as `seed`, `layer.hills.warp.amplitude` or `color.0.slope`, to a TOML value.
/// Text needs no quotes and a list no brackets; an empty value restores the default. On an error
/// the recipe is unchanged. Only the value itself is checked, so `validate` after the last change.
void set_recipe_key(Recipe& recipe, std::string_view key, std::string_view value);

/// Throws for the first value that is out of range or at odds with another.
void validate(const Recipe& recipe);

/// TOML that `parse_recipe` turns back into an equal recipe, `folder` aside. Defaults are left out.
std::string write_recipe(const Recipe& recipe);

/// A built-in recipe. Its strings are valid for the life of the program.
struct Preset {
  std::string_view name;
  std::string_view summary;  ///< One line.
  std::string_view text;     ///< TOML, with comments.
};

/// In the order of their names.
std::span<const Preset> presets();

/// The preset of that name, in any letter case. Throws, suggesting the nearest, if there is none.
const Preset& find_preset(std::string_view name);

}  // namespace craton
