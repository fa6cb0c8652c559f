// What a volume's steps need of a CPU thread or of a GPU stream, so that their order is written
// once.
#pragma once

#include <memory>

#include "craton/backend.h"
#include "cuda/volume/batch.h"
#include "host/compile/compiled_volume.h"

namespace craton {

/// Its work runs in order, and perhaps later. Use one from one thread at a time.
class VolumeDevice {
 public:
  virtual ~VolumeDevice() = default;

  /// Uninitialised memory, aligned to 16 bytes, until the next call with the same `slot`. May throw
  /// gpu::OutOfMemory, after which `release` and a smaller batch may work.
  virtual std::byte* memory(size_t slot, size_t bytes) = 0;
  virtual void release() = 0;

  virtual void upload(void* to, const void* from, size_t bytes) = 0;
  /// Returns once the bytes are there.
  virtual void download(void* to, const void* from, size_t bytes) = 0;

  virtual void run_terrain(const BatchView& surface) = 0;
  virtual void run(VolumeStep step, const VoxelBatch& batch) = 0;
};

using VolumeDevices = std::vector<std::unique_ptr<VolumeDevice>>;

VolumeDevices make_cpu_volume_devices(const BackendOptions& resolved, const VolumePtr& volume,
                                      size_t count);
/// They share one copy of the programs. Only a build with CUDA has this.
VolumeDevices make_cuda_volume_devices(const BackendOptions& resolved, const VolumePtr& volume,
                                       size_t count);

}  // namespace craton
