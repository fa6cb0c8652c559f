#include "host/volume/voxel_maker.h"

#include <algorithm>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/compiled_in.h"
#include "host/base/parallel.h"
#include "host/device/launch_limit.h"

namespace craton {

VoxelMaker::VoxelMaker(const BackendOptions& options, VolumePtr volume)
    : volume_(std::move(volume)) {
  const BackendOptions resolved = resolve(options);
  const CompiledTerrain& terrain = *volume_->terrain;
  if (resolved.kind == BackendKind::cpu) {
    threads_ = resolved.threads;
    batch_chunks_ = terrain.is_sphere() ? 1 : 8;
    devices_ = make_cpu_volume_devices(resolved, volume_, threads_ == 1 ? 1 : 2 * threads_);
  } else if constexpr (gpu::compiled_in) {
    // Each of two threads waits on a stream of its own, so one's kernels hide the other's copies.
    threads_ = std::min(resolved.threads, 2);
    const size_t samples =
        std::min(safe_launch_samples(volume_->octaves.size()), safe_launch_samples(terrain));
    const size_t chunk_samples = VoxelBatch{.chunk_count = 1, .apron = net_apron}.entries();
    batch_chunks_ = std::clamp<size_t>(samples / chunk_samples, 1, 64);
    devices_ = make_cuda_volume_devices(resolved, volume_, threads_);
  }
}

VoxelMaker::Chunks VoxelMaker::next_batch(Chunks rest) const {
  if (rest.size() <= batch_chunks_) return rest;
  size_t count = batch_chunks_;
  while (count > 0 && share_columns(rest[count - 1], rest[count])) --count;
  return rest.first(count > 0 ? count : batch_chunks_);
}

void VoxelMaker::run_batches(Chunks& rest, const std::optional<NetOptions>& net,
                             const Consume& consume) {
  std::vector<Chunks> batches;
  for (Chunks left = rest; !left.empty(); left = left.subspan(batches.back().size())) {
    batches.push_back(next_batch(left));
  }
  const size_t slots = devices_.size();
  results_.resize(slots);
  run_pipeline(
      threads_, batches.size(), slots, [](size_t /*index*/) {},
      [&](size_t index) {
        const size_t slot = index % slots;
        run_voxel_batch(*devices_[slot], *volume_, batches[index], net, results_[slot]);
      },
      [&](size_t index) {
        consume(results_[index % slots]);
        rest = rest.subspan(batches[index].size());
      });
}

void VoxelMaker::stream(Chunks firsts, const std::optional<NetOptions>& net,
                        const Consume& consume) {
  while (!firsts.empty()) {
    try {
      run_batches(firsts, net, consume);
    } catch (const gpu::OutOfMemory&) {
      const size_t tried = std::min(batch_chunks_, firsts.size());
      if (tried == 1 && devices_.size() == 1) throw;
      // All start afresh, or the one that grew first could starve the other.
      for (const auto& device : devices_) device->release();
      batch_chunks_ = std::max<size_t>(tried / 2, 1);
      if (tried == 1) devices_.resize(1);
    }
  }
}

}  // namespace craton
