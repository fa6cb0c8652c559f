// What is certain about a Program's heights without evaluating it.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// No height lies outside these. Throws an input Error if heights or slopes could overflow a float.
Range prove_height_bounds(const CompiledTerrain& terrain);

}  // namespace craton
