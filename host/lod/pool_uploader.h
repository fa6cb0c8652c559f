// Takes finished chunks from a maker's device memory to an engine's, on the engine's stream.
#pragma once

#include <functional>
#include <span>

#include "craton/chunks.h"
#include "cuda/mesh/lod/unpack.h"
#include "cuda/runtime/stream.h"

namespace craton::lod {

/// Takes one target for each chunk. The last two are as in `ChunkStore::adopt`.
using PoolUploader = std::function<void(std::span<const UnpackTarget> targets,
                                        const ChunkData* chunks, const gpu::Stream& maker)>;

/// Throws an input Error if the device cannot write to the pool.
PoolUploader make_pool_uploader(int device, CUstream_st* engine_stream, const ChunkBuffers& pool);

}  // namespace craton::lod
