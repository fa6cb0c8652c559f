// Derives a river network's settings from a recipe and its relief.
#pragma once

#include "host/compile/fields.h"

namespace craton {

/// The layers and landforms must be compiled first. `hardness` is the terrain's Program with the
/// binary logarithm of each layer's hardness for its amplitude. It does nothing without drainage.
void compile_drainage(CompiledTerrain& terrain, FieldBuilder& fields,
                      std::unique_ptr<Program> hardness);

/// As `omitted_height`, for the relief of the levels that are finer than the footprint.
double omitted_relief(const CompiledTerrain& terrain, double footprint);

}  // namespace craton
