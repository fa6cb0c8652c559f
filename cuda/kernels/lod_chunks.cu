#include "cuda/kernels/lod_chunks.h"
#include "cuda/mesh/lod/write.h"
#include "cuda/runtime/launch.cuh"

namespace craton::gpu {
namespace {

/// The threads of one block, which makes one chunk.
struct ChunkTeam {
  template <class Work>
  __device__ void operator()(int columns, int rows, const Work& work) const {
    const auto threads = static_cast<int>(blockDim.x);
    for (auto item = static_cast<int>(threadIdx.x); item < columns * rows; item += threads) {
      work(item % columns, item / columns);
    }
    __syncthreads();
  }
};

LaunchShape block_per_chunk(const ChunkBatch& batch) {
  return {static_cast<unsigned>(batch.count), 128};
}

__global__ void plan_chunks_kernel(ChunkBatch batch) {
  const unsigned chunk = blockIdx.x;
  batch.samples.chunk = static_cast<int>(chunk);
  lod::plan_chunk(ChunkTeam{}, batch.orders[chunk].job, batch.samples, batch.plans[chunk],
                  batch.summaries[chunk]);
}

/// Into `chunks` if it is not null, else into `pool`.
__global__ void write_chunks_kernel(ChunkBatch batch, lod::ChunkOutput pool,
                                    lod::ChunkData* chunks) {
  const unsigned chunk = blockIdx.x;
  const size_t slot = batch.orders[chunk].slot;
  batch.samples.chunk = static_cast<int>(chunk);
  const lod::ChunkOutput output =
      chunks != nullptr
          ? chunks[chunk].output()
          : lod::ChunkOutput{pool.vertices + slot * lod::most_vertices,
                             pool.indices + slot * lod::most_indices, pool.texels + chunk};
  lod::write_chunk(ChunkTeam{}, batch.orders[chunk].job, batch.samples, batch.plans[chunk],
                   batch.summaries[chunk], output);
}

__global__ void unpack_chunks_kernel(const lod::ChunkData* chunks,
                                     const lod::UnpackTarget* deliveries) {
  const lod::UnpackTarget delivery = deliveries[blockIdx.x];
  lod::unpack_chunk(ChunkTeam{}, chunks[blockIdx.x], delivery);
}

}  // namespace

void plan_chunks(const ChunkBatch& batch, const Stream& stream) {
  launch("plan chunks", plan_chunks_kernel, block_per_chunk(batch), stream, batch);
}

void write_chunks(const ChunkBatch& batch, const lod::ChunkOutput& pool, const Stream& stream) {
  launch("write chunks", write_chunks_kernel, block_per_chunk(batch), stream, batch, pool, nullptr);
}

void write_chunks(const ChunkBatch& batch, lod::ChunkData* chunks, const Stream& stream) {
  launch("write chunks", write_chunks_kernel, block_per_chunk(batch), stream, batch,
         lod::ChunkOutput{}, chunks);
}

void unpack_chunks(const lod::ChunkData* chunks, const lod::UnpackTarget* deliveries, size_t count,
                   const Stream& stream) {
  launch("unpack chunks", unpack_chunks_kernel, block_per_chunk({.count = count}), stream, chunks,
         deliveries);
}

}  // namespace craton::gpu
