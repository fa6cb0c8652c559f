// The kernels that turn evaluated samples into chunks for drawing.
#pragma once

#include "cuda/mesh/lod/unpack.h"
#include "cuda/runtime/stream.h"

namespace craton::gpu {

/// Device memory, with one entry for each chunk.
struct ChunkBatch {
  size_t count = 0;
  const lod::ChunkRequest* orders = nullptr;
  lod::ChunkSamples samples;
  lod::ChunkPlan* plans = nullptr;
  lod::ChunkSummary* summaries = nullptr;
};

/// Fills the plans and the summaries.
void plan_chunks(const ChunkBatch& batch, const Stream& stream);

/// Writes planned meshes into their slots of a pool, and their texels in the batch's order.
void write_chunks(const ChunkBatch& batch, const lod::ChunkOutput& pool, const Stream& stream);

/// Writes planned chunks whole, in the batch's order.
void write_chunks(const ChunkBatch& batch, lod::ChunkData* chunks, const Stream& stream);

/// Unpacks each of `count` whole chunks as its delivery says. Every pointer is device memory.
void unpack_chunks(const lod::ChunkData* chunks, const lod::UnpackTarget* deliveries, size_t count,
                   const Stream& stream);

}  // namespace craton::gpu
