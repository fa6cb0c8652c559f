// The rules that tie one key of a recipe to another.
#pragma once

#include "craton/recipe.h"

namespace craton {

/// A volume's top material, where no colour rule names any.
inline constexpr std::string_view default_top_material = "grass";

/// Throws a KeyError for the first rule that is broken.
void check_relations(const Recipe& recipe);

}  // namespace craton
