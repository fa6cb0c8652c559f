#include <bit>

#include "cuda/kernels/terrain.h"
#include "cuda/kernels/volume.h"
#include "cuda/runtime/device.h"
#include "host/device/device_batch.h"
#include "host/volume/device.h"

namespace craton {
namespace {

/// A volume's programs on the current device. Any number of streams can read them at once.
struct VolumeOnDevice {
  explicit VolumeOnDevice(const CompiledVolume& volume)
      : terrain(volume.terrain), program(1), octaves(volume.octaves.size()) {
    const gpu::Stream stream;
    stream.upload(program.data(), &volume.program, 1);
    stream.upload(octaves.data(), volume.octaves.data(), volume.octaves.size());
    stream.synchronize();
  }

  DeviceTerrain terrain;
  gpu::DeviceBuffer<VolumeProgram> program;
  gpu::DeviceBuffer<VolumeOctave> octaves;
};

/// Any thread may call it, so each call makes its device current.
class CudaVolumeDevice final : public VolumeDevice {
 public:
  CudaVolumeDevice(int device, std::shared_ptr<const VolumeOnDevice> volume)
      : device_(device), volume_(std::move(volume)) {}

  std::byte* memory(size_t slot, size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    if (slot >= blocks_.size()) blocks_.resize(slot + 1);
    // Meshes vary in size, and each new allocation waits for the whole device.
    blocks_[slot].reserve(std::bit_ceil(bytes));
    return blocks_[slot].data();
  }

  void release() override {
    const gpu::DeviceScope scope(device_);
    stream_.synchronize();
    blocks_.clear();
  }

  void upload(void* to, const void* from, size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    stream_.upload(static_cast<std::byte*>(to), static_cast<const std::byte*>(from), bytes);
  }

  void download(void* to, const void* from, size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    stream_.download(static_cast<std::byte*>(to), static_cast<const std::byte*>(from), bytes);
    stream_.synchronize();
  }

  void run_terrain(const BatchView& surface) override {
    const gpu::DeviceScope scope(device_);
    gpu::enqueue_stages(volume_->terrain.view(), surface, stream_);
  }

  void run(VolumeStep step, const VoxelBatch& batch) override {
    const gpu::DeviceScope scope(device_);
    gpu::enqueue_volume_step(step, {volume_->program.data(), volume_->octaves.data()}, batch,
                             stream_, scratch_);
  }

 private:
  int device_;
  std::shared_ptr<const VolumeOnDevice> volume_;
  std::vector<gpu::DeviceBuffer<std::byte>> blocks_;
  gpu::Scratch scratch_;
  gpu::Stream stream_;  // Last, so that it drains before the memory above is freed.
};

}  // namespace

VolumeDevices make_cuda_volume_devices(const BackendOptions& resolved, const VolumePtr& volume,
                                       size_t count) {
  const gpu::DeviceScope scope(resolved.device);
  const auto on_device = std::make_shared<const VolumeOnDevice>(*volume);
  VolumeDevices devices(count);
  for (auto& device : devices) {
    device = std::make_unique<CudaVolumeDevice>(resolved.device, on_device);
  }
  return devices;
}

}  // namespace craton
