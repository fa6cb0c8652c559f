// What `domain.interpolate` allows: how far each field may stray from its exact value.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// The most that interpolation changes a layer's height by, as a share of its amplitude.
inline constexpr double interpolation_error = 0.003;

/// Sets the fields' tolerances. All of the terrain's fields must have been compiled.
void compile_interpolation(CompiledTerrain& terrain);

}  // namespace craton
