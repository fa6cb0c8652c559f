// Compiles what reshapes the layers' sum: the height curve, erosion and terraces.
#pragma once

#include "host/compile/fields.h"

namespace craton {

void compile_landforms(CompiledTerrain& terrain, FieldBuilder& fields);

TerraceProgram compile_terraces(const Terraces& terraces, const Seed& seed, FieldBuilder& fields);

}  // namespace craton
