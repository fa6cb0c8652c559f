// Makes any number of a volume's chunks, in batches, on the CPU's threads or on a GPU.
#pragma once

#include "host/device/device_pool.h"
#include "host/terrain/device_terrain.h"
#include "host/volume/voxel_run.h"

namespace craton {

/// Not thread-safe.
class VoxelMaker {
 public:
  using Consume = std::function<void(const VoxelResult&)>;

  /// Throws Error if the backend asked for is not there.
  VoxelMaker(const BackendOptions& options, VolumePtr volume);

  [[nodiscard]] const CompiledVolume& volume() const { return *volume_; }

  /// As `enqueue_voxels`, working ahead while `consume` runs. That gets every chunk once and in
  /// order, and is never called twice at once. An exception ends the stream and is rethrown.
  void stream(std::span<const LatticeIndex> firsts, const std::optional<NetOptions>& net,
              const Consume& consume);

 private:
  /// How many of `rest` fill a batch, without cutting a stack where that can be avoided.
  [[nodiscard]] size_t batch_chunks(std::span<const LatticeIndex> rest) const;

  BackendOptions options_;
  VolumePtr volume_;
  DeviceTerrain terrain_;
  DeviceVolume on_device_;
  DevicePool devices_;
};

}  // namespace craton
