// Compiles a recipe's scatter.
#pragma once

#include "host/compile/conditions.h"
#include "host/formats/model/model.h"

namespace craton {

/// The layers must be compiled first. Throws an input Error for a model that cannot be read.
void compile_scatter(CompiledTerrain& terrain, ConditionCompiler& conditions);

/// `detail` is as in `make_built_in_model`. A file's model has only one.
std::shared_ptr<const Model> model_of(const CompiledTerrain& terrain, const ScatterKind& kind,
                                      int detail);

/// Lower kinds make no canopy: with distance they only fade.
inline constexpr double least_canopy_height = 3;

}  // namespace craton
