// From a recipe to a Program, and what follows from a Program without evaluating it.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// Validates the recipe, reads its heightmaps and works out every constant. Throws Error.
TerrainPtr compile(const Recipe& recipe);

/// Throws an input Error if the finest octave that counts at `footprint` cannot be resolved
/// `distance` metres from the origin along an axis.
void check_reach(const CompiledTerrain& terrain, double distance, double footprint);

/// A high estimate, in metres, of the terrain's deviation from a mesh whose spacing and footprint
/// are `footprint`. It counts the skipped octaves and the skipped heightmap samples.
double omitted_height(const CompiledTerrain& terrain, double footprint);

}  // namespace craton
