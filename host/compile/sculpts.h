// Compiles a recipe's sculpts.
#pragma once

#include <string>

#include "host/compile/compiled_terrain.h"

namespace craton {

/// The position of the sculpt of that name, or no_index.
int32_t sculpt_index(const Recipe& recipe, const std::string& name);

/// Those that add to the layers or serve as masks. Throws an input Error for a bad file or shape.
void compile_sculpts(CompiledTerrain& terrain);

/// Those that level the ground. Call it last, as one with no height takes the finished ground's.
void compile_levelling(CompiledTerrain& terrain);

}  // namespace craton
