// Compiles what reshapes the layers' sum: the height curve, erosion and terraces.
#pragma once

#include "host/compile/fields.h"

namespace craton {

void compile_landforms(CompiledTerrain& terrain, FieldBuilder& fields);

}  // namespace craton
