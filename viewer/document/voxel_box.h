// The box of voxels that the viewer shows in place of the surface.
#pragma once

#include "craton/voxels.h"

namespace craton::viewer {

struct VoxelRequest {
  std::optional<Box> box;  ///< Unset: a box across the surface, which follows edits.
  double voxel_size = 1;
  std::optional<Place> at;  ///< Where the automatic box lies, if there is no `box`.

  bool operator==(const VoxelRequest&) const = default;
};

struct VoxelBox {
  /// Throws Error.
  VoxelBox(const Terrain& terrain, const VoxelRequest& request, const BackendOptions& backend);

  VoxelRange range;
  Box box;  ///< The range, in metres.
  std::vector<VoxelMaterial> materials;
  std::vector<uint8_t> voxels;  ///< Indexed [z][y][x].
  std::vector<int64_t> counts;  ///< Of each material.
};

}  // namespace craton::viewer
