#include "host/volume/voxel_maker.h"

#include <algorithm>

namespace craton {

VoxelMaker::VoxelMaker(const BackendOptions& options, VolumePtr volume)
    : options_(resolve(options)),
      volume_(std::move(volume)),
      terrain_(options_, volume_->terrain),
      on_device_{volume_.get(),
                 terrain_.program(),
                 {terrain_.memory().share(std::span(&volume_->program, 1)),
                  terrain_.memory().share(std::span(volume_->octaves))}},
      devices_(options_, std::max(volume_->octaves.size(), terrain_.octaves_per_sample())) {}

size_t VoxelMaker::batch_chunks(std::span<const LatticeIndex> rest) const {
  size_t most = volume_->terrain->is_sphere() ? 1 : 8;
  if (devices_.is_gpu()) {
    const size_t chunk_samples = VoxelBatch{.chunk_count = 1, .apron = net_apron}.entries();
    most = std::clamp<size_t>(devices_.launch_samples() / chunk_samples, 1, 64);
  }
  if (rest.size() <= most) return rest.size();
  size_t count = most;
  while (count > 0 && share_columns(rest[count - 1], rest[count])) --count;
  return count > 0 ? count : most;
}

void VoxelMaker::stream(std::span<const LatticeIndex> firsts, const std::optional<NetOptions>& net,
                        const Consume& consume) {
  std::vector<VoxelResult> results(devices_.size());
  const auto enqueue = [&](const BatchSlot& batch) {
    results[batch.slot] =
        enqueue_voxels(batch.device, on_device_, firsts.subspan(batch.first, batch.count), net);
  };
  devices_.run_batches({.items = firsts.size(),
                        .size = [&](size_t first) { return batch_chunks(firsts.subspan(first)); },
                        .enqueue = enqueue,
                        .consume = [&](const BatchSlot& batch) { consume(results[batch.slot]); }});
}

}  // namespace craton
