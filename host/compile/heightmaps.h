// Lays a heightmap file over the terrain.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// Reads the layer's file into the terrain's samples, for the Program's layer `index`. On a plane
/// it is centred on the layer's offset, and the first one sets the terrain's extent and own grid.
void add_heightmap(CompiledTerrain& terrain, const Layer& layer, int index);

}  // namespace craton
