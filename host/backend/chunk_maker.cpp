#include "host/backend/chunk_maker.h"

#include "cuda/runtime/compiled_in.h"
#include "host/backend/backend.h"

namespace craton::lod {

std::unique_ptr<ChunkMaker> make_chunk_maker(const BackendOptions& options, ChunkStore& store) {
  const BackendOptions resolved = resolve(options);
  if constexpr (gpu::compiled_in) {
    if (resolved.kind == BackendKind::cuda) return make_cuda_chunk_maker(resolved, store);
  }
  return make_cpu_chunk_maker(resolved, store);
}

ChunkBatches::ChunkBatches(std::span<const ChunkOrder> orders) {
  for (const ChunkOrder& order : orders) {
    own.chunks.push_back(order.job.chunk);
    quarters.chunks.push_back(order.job.quarter);
  }
}

}  // namespace craton::lod
