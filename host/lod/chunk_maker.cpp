#include "host/lod/chunk_maker.h"

#include "cuda/runtime/compiled_in.h"
#include "host/device/backend.h"

namespace craton::lod {

std::unique_ptr<ChunkMaker> make_chunk_maker(const BackendOptions& options, ChunkStore& store) {
  const BackendOptions resolved = resolve(options);
  if constexpr (gpu::compiled_in) {
    if (resolved.kind == BackendKind::cuda) return make_cuda_chunk_maker(resolved, store);
  }
  return make_cpu_chunk_maker(resolved, store);
}

ChunkBatches::ChunkBatches(std::span<const ChunkRequest> orders) {
  for (const ChunkRequest& order : orders) {
    own.rects.push_back(order.job.rect);
    quarters.rects.push_back(order.job.quarter);
  }
}

}  // namespace craton::lod
