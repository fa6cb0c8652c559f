// Compiles a recipe's climate.
#pragma once

#include "host/compile/fields.h"

namespace craton {

/// Solves it on the ground as compiled so far: the layers, their sculpts and the landforms.
void compile_climate(CompiledTerrain& terrain);

/// Adds the sand seas and ice sheets, which lie on top of drainage.
void compile_sand_and_ice(CompiledTerrain& terrain, FieldBuilder& fields);

}  // namespace craton
