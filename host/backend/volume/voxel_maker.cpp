#include "host/backend/volume/voxel_maker.h"

#include <algorithm>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/compiled_in.h"
#include "host/backend/batch.h"
#include "host/io/parallel.h"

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
    const size_t octaves = std::max(volume_->octaves.size(), terrain.octaves.size());
    const size_t chunk_samples = VoxelBatch{.chunk_count = 1, .apron = 1}.entries();
    batch_chunks_ = std::clamp<size_t>(safe_launch_samples(octaves) / chunk_samples, 1, 64);
    devices_ = make_cuda_volume_devices(resolved, volume_, threads_);
  }
  results_.resize(devices_.size());
}

VoxelMaker::Chunks VoxelMaker::next_batch(Chunks rest) const {
  const size_t most = batch_chunks_;
  if (rest.size() <= most) return rest;
  size_t count = most;
  while (count > 0 && share_columns(rest[count - 1], rest[count])) --count;
  return rest.first(count > 0 ? count : most);
}

size_t VoxelMaker::run_in_pieces(VolumeDevice& device, Chunks chunks,
                                 const std::optional<NetOptions>& net,
                                 std::vector<VoxelResult>& results) {
  size_t filled = 0;
  while (!chunks.empty()) {
    const Chunks piece = next_batch(chunks);
    results.resize(std::max(results.size(), filled + 1));
    try {
      run_voxel_batch(device, *volume_, piece, net, results[filled]);
      chunks = chunks.subspan(piece.size());
      ++filled;
    } catch (const gpu::OutOfMemory&) {
      if (piece.size() == 1) throw;
      batch_chunks_ = piece.size() / 2;
      device.release();
    }
  }
  return filled;
}

void VoxelMaker::stream(Chunks firsts, const std::optional<NetOptions>& net,
                        const Consume& consume) {
  std::vector<Chunks> batches;
  for (Chunks rest = firsts; !rest.empty(); rest = rest.subspan(batches.back().size())) {
    batches.push_back(next_batch(rest));
  }
  const size_t slots = devices_.size();
  std::vector<size_t> filled(slots);
  run_pipeline(
      threads_, batches.size(), slots, [](size_t /*index*/) {},
      [&](size_t index) {
        const size_t slot = index % slots;
        filled[slot] = run_in_pieces(*devices_[slot], batches[index], net, results_[slot]);
      },
      [&](size_t index) {
        const size_t slot = index % slots;
        for (size_t piece = 0; piece < filled[slot]; ++piece) consume(results_[slot][piece]);
      });
}

}  // namespace craton
