// Optional: streams chunks into a CUDA engine's own device memory. It needs no CUDA header.
#pragma once

#include "craton/chunks.h"

struct CUstream_st;  // A cudaStream_t points to one.

namespace craton {

/// Like `make_chunk_streamer`, with the same bytes, but the pool's spans are device memory, and no
/// vertex passes through the host. The pool and `stream` belong to the primary context of GPU
/// `options.backend.device`, and both outlive the streamer. A null stream is the legacy default.
///
/// Chunks are computed on a stream of Craton's own, so they hold up no frame. `update` and `finish`
/// enqueue one short kernel on `stream` for each batch that is ready, which writes it to the pool.
/// So work enqueued there before the call sees the old slots, and work enqueued after it the new.
/// The thread's current device is left as it was. The destructor waits for those kernels.
/// Only the first batch, and the first after a change of terrain, allocate and so block on the GPU.
///
/// Throws an Error if CUDA is unavailable, the pool is in host memory, or the CPU is asked for.
std::unique_ptr<ChunkStreamer> make_cuda_chunk_streamer(const Terrain& terrain,
                                                        const ChunkBuffers& device_pool,
                                                        CUstream_st* stream,
                                                        const ChunkOptions& options = {});

}  // namespace craton
