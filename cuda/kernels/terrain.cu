// One thread a quad. Quads are numbered as they lie in memory, so warps are full whatever a rect's
// width, and their stores are coalesced.
#include "cuda/kernels/stage_kernels.cuh"
#include "cuda/terrain/node_stages.h"
#include "cuda/terrain/stages.h"

namespace craton::gpu {
namespace {

/// Calls `stage(first)` with this thread's quad, if it has one.
template <class Stage>
__device__ __forceinline__ void on_own_quad(const BatchShape& shape, const Stage& stage) {
  // 32-bit division is several times as fast.
  const auto quad = static_cast<uint32_t>(thread_index());
  const uint32_t quads_per_row = shape.pitch() / quad_size;
  const uint32_t row = quad / quads_per_row;
  const SampleIndex first{static_cast<int32_t>(row / shape.height),
                          static_cast<int32_t>(row % shape.height),
                          static_cast<int32_t>(quad % quads_per_row * quad_size)};
  if (first.rect < shape.rects) stage(first);
}

#define CRATON_ROW(name, ...)                                                      \
  CRATON_STAGE_KERNEL name##_kernel(const __grid_constant__ SampleTerrain stage) { \
    on_own_quad(stage.batch.shape, [&](SampleIndex first) {                        \
      name##_stage<float>(stage.program, stage.batch, first, nullptr);             \
    });                                                                            \
  }
CRATON_SAMPLE_STAGES(CRATON_ROW)
#undef CRATON_ROW

}  // namespace

CRATON_LINE_STAGES(CRATON_GRID_KERNEL)
CRATON_NODE_STAGES(CRATON_GRID_KERNEL)

void launch_stage(const SampleTerrain& stage, const Stream& stream, Scratch& /*scratch*/) {
  const BatchShape& shape = stage.batch.shape;
  const LaunchShape quads = cover(shape.entries() / quad_size, stage_threads);
  const ChannelSet done = stage.is_plain ? launch_plain(stage, stream) : ChannelSet{};
#define CRATON_ROW(name, ...)                                \
  if (runs_stage(stage.channels, SampleStage::name) &&       \
      !done.meets(channels_written_by(SampleStage::name))) { \
    launch(#name, name##_kernel, quads, stream, stage);      \
  }
  CRATON_SAMPLE_STAGES(CRATON_ROW)
#undef CRATON_ROW
}

}  // namespace craton::gpu
