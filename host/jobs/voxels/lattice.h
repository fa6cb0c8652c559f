// Ranges of the world's lattice: snapping them, checking them, and cutting them into chunks.
#pragma once

#include "cuda/volume/batch.h"
#include "host/compile/compiled_volume.h"

namespace craton {

inline constexpr int64_t max_range_side = 65536;

/// Each throws an input Error for a range that is empty, too large or too far away.
VoxelRange snap_to_lattice(const CompiledVolume& volume, const Box& box);
void check_range(const CompiledVolume& volume, const VoxelRange& range);

/// Throws an input Error that gives the range's size, if it has more voxels than `holder` can take.
void check_voxel_count(const VoxelRange& range, int64_t most, std::string_view holder);

/// The range of `box`, or else the default range at `at`. Throws an input Error if both are set.
VoxelRange choose_range(const VoxelWorld& world, const std::optional<Box>& box,
                        const std::optional<Place>& at);

Box box_of(const VoxelRange& range, double voxel_size);

/// The lowest corner of each chunk that covers the range, one vertical stack after another. A chunk
/// is left out if it and a margin of one voxel are proved to be air.
std::vector<LatticeIndex> chunks_to_make(const CompiledVolume& volume, const VoxelRange& range);

}  // namespace craton
