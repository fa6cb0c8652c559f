// Drained terrains that are quick to solve.
#pragma once

#include <string>

#include "craton/recipe_io.h"
#include "craton/rivers.h"

namespace craton::test {

inline Recipe coarsely_drained(std::string_view preset) {
  Recipe recipe = load_source(preset);
  set_recipe_key(recipe, "drainage.enabled", "true");
  set_recipe_key(recipe, "drainage.resolution", "128");
  return recipe;
}

/// A plane and a planet, each with options that take a level of several tiles.
struct RiverScene {
  Terrain terrain;
  RiverOptions options;
};

inline RiverScene plane_scene() {
  return {Terrain(coarsely_drained("highlands")), {.detail = 100}};
}

inline RiverScene planet_scene() {
  return {Terrain(coarsely_drained("earth")), {.detail = 15000}};
}

}  // namespace craton::test
