// Keeps a recipe's references, by name or by path, valid while it is edited.
#pragma once

#include "craton/recipe.h"

namespace craton::viewer {

/// Sets `Recipe::folder`, and changes the relative paths so that they reach the same files.
void move_to_folder(Recipe& recipe, const std::filesystem::path& folder);

/// After one edit in the panel: names a new layer or biome, lets masks and biome conditions follow
/// one that was renamed, and drops those whose layer or biome was removed.
void mend_names(const Recipe& before, Recipe& after);

}  // namespace craton::viewer
