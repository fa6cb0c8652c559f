// Takes one batch of chunks through a volume's steps, on either kind of device.
#pragma once

#include <optional>
#include <span>

#include "host/volume/device.h"

namespace craton {

/// What a batch gave, in host memory.
struct VoxelResult {
  std::vector<VoxelChunk> chunks;
  VoxelBatch layout;  ///< Of `materials`. It has no pointers.
  std::vector<uint8_t> materials;

  /// A mesh has a copy of a vertex for each chunk that uses it.
  std::vector<NetVertex> net_vertices;
  std::vector<Vertex> vertices;
  std::vector<Rgba8> colors;
  std::vector<Vec3<uint32_t>> triangles;
};

/// `firsts` are the chunks' lowest voxels. On a plane, neighbours in the list that stand on one
/// another share the work of their surface. With `net` the chunks are meshed too.
void run_voxel_batch(VolumeDevice& device, const CompiledVolume& volume,
                     std::span<const LatticeIndex> firsts, const std::optional<NetOptions>& net,
                     VoxelResult& result);

inline bool share_columns(const LatticeIndex& first, const LatticeIndex& second) {
  return first[0] == second[0] && first[2] == second[2];
}

}  // namespace craton
