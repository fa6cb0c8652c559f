// The rules that tie one key of a recipe to another.
#pragma once

#include "craton/recipe.h"

namespace craton {

/// Throws a KeyError for the first rule that is broken.
void check_relations(const Recipe& recipe);

}  // namespace craton
