// From a recipe's text to a checked Recipe, with each fault traced back to its line.
#include <system_error>

#include "craton/recipe_io.h"
#include "host/base/decode.h"
#include "host/recipe/check_values.h"
#include "host/recipe/read_keys.h"
#include "host/recipe/validate.h"

namespace craton {
namespace {

constexpr size_t max_recipe_bytes = size_t{1} << 20;

/// The key's line, or for a missing key that of the nearest table around it.
size_t line_of(const Node& document, const KeyPath& path) {
  const Node* node = &document;
  for (const std::string& step : path) {
    const Node* const child = node->find(step);
    if (child == nullptr) break;
    node = child;
  }
  return node->line;
}

void check_heightmaps_exist(const Recipe& recipe) {
  for (size_t i = 0; i < recipe.layers.size(); ++i) {
    const std::filesystem::path& path = recipe.layers[i].heightmap.path;
    std::error_code ignored;
    if (path.empty() || exists(recipe.folder / path, ignored)) continue;
    fail_key(
        KeyPath{"layer"} / i / "heightmap",
        "there is no file {}. Write its path from the recipe's folder, with / between folders.",
        (recipe.folder / path).string());
  }
}

/// If the recipe came from a file, `folder` is set, and the heightmaps that it names must exist.
Recipe parse_decoded(std::string_view text, std::string_view name,
                     const std::optional<std::filesystem::path>& folder) {
  const Node document = parse_document(text, name);
  Recipe recipe;
  try {
    // A newer format would explain any other error, so it is reported first.
    if (const Node* format = document.find("format")) check_format(format->integer);
    read_table(table_of(recipe), document, {});
    check_relations(recipe);
    if (folder) {
      recipe.folder = *folder;
      check_heightmaps_exist(recipe);
    }
  } catch (const KeyError& error) {
    fail_input("{}:{}: {}", name, line_of(document, error.path()), error.describe(recipe));
  }
  return recipe;
}

}  // namespace

Recipe parse_recipe(std::string_view text, std::string_view name) {
  if (text.size() > max_recipe_bytes) {
    fail_input("{}: the text is over the limit of 1 MiB. Is it a recipe?", name);
  }
  return parse_decoded(decode_text(text), name, std::nullopt);
}

Recipe load_recipe(const std::filesystem::path& path) {
  return parse_decoded(read_text_file(path, max_recipe_bytes), path.string(), path.parent_path());
}

}  // namespace craton
