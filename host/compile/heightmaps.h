// Lays a heightmap file over the terrain.
#pragma once

#include <vector>

#include "cuda/terrain/batch.h"
#include "host/compile/compiled_terrain.h"

namespace craton {

/// Reads the layer's file into the terrain's samples, for the Program's layer `index`. On a plane
/// it is centred on the layer's offset, and the first one sets the terrain's extent and own grid.
void add_heightmap(CompiledTerrain& terrain, const Layer& layer, int index);

/// For layer `index`, a heightmap: its deviation from decimated copies of itself, in the file's
/// metres. Entry `i` is for a copy that keeps one sample in 2^(i + 1) along each axis. The first
/// call measures them. Thread-safe.
const std::vector<float>& halving_errors(const CompiledTerrain& terrain, int index);

/// Whether the recipe is one heightmap on a plane, with nothing that changes its heights.
bool is_bare_heightmap(const Recipe& recipe);

/// If the rect lies on a bare heightmap's own samples, copies those to `heights` and returns true.
/// They equal what the height stage would give, though a zero keeps its sign.
bool copy_own_samples(const CompiledTerrain& terrain, const GridRect& rect, const BatchShape& shape,
                      float* heights);

}  // namespace craton
