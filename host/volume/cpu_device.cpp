#include <cstring>

#include "host/device/built_for.h"
#include "host/device/cpu_stages.h"
#include "host/volume/cpu_steps.h"
#include "host/volume/device.h"

namespace craton {
namespace {

class CpuVolumeDevice final : public VolumeDevice {
 public:
  CpuVolumeDevice(InstructionSet resolved, VolumePtr volume)
      : run_stages_(CRATON_BUILT_FOR(resolved, run_stages)),
        run_step_(CRATON_BUILT_FOR(resolved, run_volume_step)),
        volume_(std::move(volume)),
        terrain_memos_(volume_->terrain->octaves.size()),
        volume_memos_(volume_->octaves.size()) {}

  std::byte* memory(size_t slot, size_t bytes) override {
    static_assert(__STDCPP_DEFAULT_NEW_ALIGNMENT__ >= 16);
    if (slot >= blocks_.size()) blocks_.resize(slot + 1);
    if (blocks_[slot].size() < bytes) blocks_[slot].resize(bytes);
    return blocks_[slot].data();
  }
  void release() override { blocks_.clear(); }

  void upload(void* to, const void* from, size_t bytes) override { std::memcpy(to, from, bytes); }
  void download(void* to, const void* from, size_t bytes) override { std::memcpy(to, from, bytes); }

  void run_terrain(const BatchView& surface) override {
    run_stages_(volume_->terrain->view(), surface, terrain_memos_.data());
  }
  void run(VolumeStep step, const VoxelBatch& batch) override {
    run_step_(step, volume_->view(), batch, volume_memos_.data());
  }

 private:
  RunStages* run_stages_;
  RunVolumeStep* run_step_;
  VolumePtr volume_;
  std::vector<CellMemo> terrain_memos_;
  std::vector<CellMemo> volume_memos_;
  std::vector<std::vector<std::byte>> blocks_;
};

}  // namespace

VolumeDevices make_cpu_volume_devices(const BackendOptions& resolved, const VolumePtr& volume,
                                      size_t count) {
  VolumeDevices devices(count);
  for (auto& device : devices) {
    device = std::make_unique<CpuVolumeDevice>(resolved.instruction_set, volume);
  }
  return devices;
}

}  // namespace craton
