// Moves a layer's tectonic plates, and lays the belts that cuda/terrain/plates.h reads.
#pragma once

#include "host/compile/fields.h"

namespace craton {

/// Sets the `field`, `warp` and `plates` of a layer whose noise is `plates`.
void compile_plates(CompiledTerrain& terrain, const Layer& layer, const Seed& seed,
                    FieldBuilder& fields, LayerProgram& result);

}  // namespace craton
