// A terrain's volume made ready to evaluate at one voxel size.
#pragma once

#include "craton/voxels.h"
#include "cuda/volume/program.h"
#include "host/compile/compiled_terrain.h"

namespace craton {

/// Immutable once compiled, so any number of threads and backends can share one.
struct CompiledVolume {
  TerrainPtr terrain;
  /// The two buffers that a device needs a copy of, besides the terrain's.
  VolumeProgram program{};
  std::vector<VolumeOctave> octaves;

  double footprint = 0;
  std::vector<VoxelMaterial> materials;
  /// A conservative bound: above this altitude there is only air.
  double ceiling = 0;

  /// Host pointers. A GPU builds its own view from its copies.
  [[nodiscard]] VolumeView view() const { return {&program, octaves.data()}; }
};

using VolumePtr = std::shared_ptr<const CompiledVolume>;

}  // namespace craton
