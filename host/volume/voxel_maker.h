// Makes any number of a volume's chunks, in batches, on the CPU's threads or on a GPU.
#pragma once

#include <functional>

#include "host/volume/voxel_run.h"

namespace craton {

/// Use a maker from one thread at a time.
class VoxelMaker {
 public:
  using Consume = std::function<void(const VoxelResult&)>;

  /// Throws Error if the backend asked for is not there.
  VoxelMaker(const BackendOptions& options, VolumePtr volume);

  [[nodiscard]] const CompiledVolume& volume() const { return *volume_; }

  /// As `run_voxel_batch`, working ahead while `consume` runs. That gets every chunk once and in
  /// order, and is never called twice at once. An exception ends the stream and is thrown on.
  void stream(std::span<const LatticeIndex> firsts, const std::optional<NetOptions>& net,
              const Consume& consume);

 private:
  using Chunks = std::span<const LatticeIndex>;

  /// As many of the first as fill a batch, without cutting a stack if that can be helped.
  [[nodiscard]] Chunks next_batch(Chunks rest) const;
  /// Takes chunks off `rest` as they are consumed.
  void run_batches(Chunks& rest, const std::optional<NetOptions>& net, const Consume& consume);

  VolumePtr volume_;
  int threads_ = 1;
  size_t batch_chunks_ = 1;
  VolumeDevices devices_;
  std::vector<VoxelResult> results_;
};

}  // namespace craton
