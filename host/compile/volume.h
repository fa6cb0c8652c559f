// From a recipe's volume, strata, caves and ores to a VolumeProgram.
#pragma once

#include "host/compile/compiled_volume.h"

namespace craton {

/// `voxel_size` (above 0) and `footprint` are in metres, and finite.
VolumePtr compile_volume(TerrainPtr terrain, double voxel_size, double footprint);

/// As `check_reach` of a terrain, for the surface and the volume's own noise.
void check_reach(const CompiledVolume& volume, double distance);

}  // namespace craton
