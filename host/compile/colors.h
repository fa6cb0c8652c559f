// Compiles biomes and colour rules.
#pragma once

#include "host/compile/conditions.h"

namespace craton {

void compile_biomes(CompiledTerrain& terrain, FieldBuilder& fields);

/// The layers must be compiled first: rules on height are measured against the terrain's range.
void compile_colors(CompiledTerrain& terrain, ConditionCompiler& conditions);

}  // namespace craton
