// The terrains on which backends are compared, and the comparison.
#pragma once

#include <functional>
#include <string>

#include "host/diagnostics/voxel_parity.h"

namespace craton::parity {

/// Small, as every sample is checked and some backends are emulated.
inline constexpr int chunk_side = 12;
inline constexpr int small_chunk_side = 4;

inline constexpr BackendOptions scalar_backend{BackendKind::cpu, InstructionSet::scalar, 1};

/// One of recipes/, by its name without the ending.
Recipe kept_recipe(const std::string& name);
TerrainPtr kept_terrain(const std::string& name);
/// Nearly all of the kept sphere, laid flat.
TerrainPtr kept_area();

/// Any mix of shapes, noises and keys. Equal seeds give equal recipes.
Recipe random_recipe(uint32_t seed);

void expect_same_words(const StageWords& expected, const StageWords& found);

StageWords collect_stages(const BackendOptions& options, const TerrainPtr& terrain,
                          std::span<const Batch> batches);

using Collect = std::function<StageWords(const TerrainPtr&, std::span<const Batch>)>;

/// Compares a backend with the scalar one on the presets, the kept recipes and random recipes.
/// A slow one can be given a smaller `side`, which holds for all but the kept recipes.
void expect_parity(const Collect& collect, int side = chunk_side);
void expect_parity(const BackendOptions& options, int side = chunk_side);

/// The same for a kept recipe's voxels and their mesh. `collect` fills in those two stages.
void expect_voxel_parity(const std::string& name,
                         const std::function<void(const VoxelTrial&, StageWords&)>& collect);

}  // namespace craton::parity
