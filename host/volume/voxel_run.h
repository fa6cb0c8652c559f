// Queues one batch of voxel chunks through a volume's stages.
#pragma once

#include <optional>

#include "cuda/volume/batch.h"
#include "host/compile/compiled_volume.h"
#include "host/device/batch.h"

namespace craton {

/// A volume, and its programs as one processor sees them.
struct DeviceVolume {
  const CompiledVolume* host;
  DeviceProgram terrain;
  VolumeView view;
};

/// A batch's output in host memory. The spans last as long as the Device's batch.
struct VoxelResult {
  std::vector<VoxelChunk> chunks;
  VoxelBatch layout;  ///< Of `materials`. It has no pointers.
  std::span<const uint8_t> materials;

  /// A mesh has a copy of a vertex for each chunk that uses it.
  std::span<const NetVertex> net_vertices;
  std::span<const Vertex> vertices;
  std::span<const Rgba8> colors;
  std::span<const Vec3<uint32_t>> triangles;
};

/// `firsts` are the chunks' lowest voxels. On a plane, consecutive chunks that are stacked share
/// one evaluation of the surface. With `net` the chunks are meshed too. Wait for the device before
/// reading the result's spans.
VoxelResult enqueue_voxels(Device& device, const DeviceVolume& volume,
                           std::span<const LatticeIndex> firsts,
                           const std::optional<NetOptions>& net);

inline bool share_columns(const LatticeIndex& first, const LatticeIndex& second) {
  return first[0] == second[0] && first[2] == second[2];
}

}  // namespace craton
