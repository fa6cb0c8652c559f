// From a recipe to a Program, and what follows from a Program without evaluating it.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// Validates the recipe, reads its heightmaps and works out every constant. Throws Error.
TerrainPtr compile(const Recipe& recipe);

/// Throws an input Error if the finest octave that counts at `footprint` cannot be resolved
/// `distance` metres from the origin along an axis.
void check_reach(const CompiledTerrain& terrain, double distance, double footprint);

/// An estimate in metres, on the high side, of how far the terrain strays from a mesh whose spacing
/// and footprint are `footprint`: the octaves left out, and heightmap samples stepped over.
double omitted_height(const CompiledTerrain& terrain, double footprint);

}  // namespace craton
