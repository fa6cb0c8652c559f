#include "host/lod/pool_uploader.h"

#include <algorithm>
#include <memory>

#include "cuda/kernels/stages.h"
#include "cuda/mesh/lod/stages.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/device.h"
#include "host/base/error.h"
#include "host/lod/chunk_maker.h"

namespace craton::lod {

PoolUploader make_pool_uploader(int device, CUstream_st* engine_stream, const ChunkBuffers& pool) {
  struct State {
    gpu::Stream engine;
    gpu::PinnedBuffer<UnpackTarget> staged{chunks_per_launch};
    gpu::DeviceBuffer<UnpackTarget> on_device{chunks_per_launch};
    gpu::Event delivered;
    gpu::Scratch scratch;
  };
  const gpu::DeviceScope scope(device);
  // A kernel that met a host address would end all work in the engine's context.
  const auto is_usable = [](auto span) { return span.empty() || gpu::is_on_device(span.data()); };
  if (!is_usable(pool.vertices) || !is_usable(pool.indices) || !is_usable(pool.textures)) {
    fail_input("The pool is not in GPU {}'s memory. For host memory, use make_chunk_streamer.",
               device);
  }
  return [state = std::make_shared<State>(State{gpu::Stream(engine_stream)})](
             std::span<const UnpackTarget> targets, const ChunkData* chunks,
             const gpu::Stream& maker) {
    std::ranges::copy(targets, state->staged.data());
    state->engine.upload(state->on_device.data(), state->staged.data(), targets.size());
    gpu::launch_stage(UnpackChunks{targets.size(), chunks, state->on_device.data()}, state->engine,
                      state->scratch);
    // The next batch starts only after this, which frees the staging memory as well as the
    // chunks.
    state->delivered.record(state->engine);
    maker.wait_for(state->delivered);
  };
}

}  // namespace craton::lod
