// The part of a volume on which backends are compared and timed.
#pragma once

#include "host/diagnostics/parity.h"
#include "host/volume/voxel_maker.h"

namespace craton {

/// A chunk with the surface near its top, and a closed box that cuts into it.
struct VoxelTrial {
  explicit VoxelTrial(const TerrainPtr& terrain);

  VolumePtr volume;
  LatticeIndex first{};
  NetOptions net{};
};

/// Fills in the voxel and voxel mesh stages.
void collect_voxel_stages(const VoxelResult& result, StageWords& words);
void collect_voxel_stages(const VoxelTrial& trial, const BackendOptions& options,
                          StageWords& words);

}  // namespace craton
