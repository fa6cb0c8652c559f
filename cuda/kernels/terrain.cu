// One thread a quad. Quads are numbered as they lie in memory, so warps are full whatever a rect's
// width, and their stores are coalesced.
#include "cuda/kernels/terrain.h"
#include "cuda/runtime/launch.cuh"
#include "cuda/terrain/stages.h"

namespace craton::gpu {
namespace {

/// Small, so that a multiprocessor's registers divide into many blocks and a slow one idles little.
constexpr int stage_threads = 128;
/// The fewest blocks a multiprocessor. Left to choose, ptxas spills registers to fit more.
[[maybe_unused]] constexpr int stage_blocks = 1;

/// Calls `stage(block)` with this thread's quad, if it has one.
template <class Stage>
__device__ __forceinline__ void on_own_quad(const BatchShape& shape, const Stage& stage) {
  // 32-bit division is several times as fast.
  const auto quad = static_cast<uint32_t>(thread_index());
  const uint32_t quads_per_row = shape.pitch() / quad_size;
  const uint32_t row = quad / quads_per_row;
  const SampleIndex block{static_cast<int32_t>(row / shape.height),
                          static_cast<int32_t>(row % shape.height),
                          static_cast<int32_t>(quad % quads_per_row * quad_size)};
  if (block.rect < shape.rects) stage(block);
}

// __grid_constant__ lets a stage take a parameter's address without each thread making a copy.

__global__ void line_kernel(const __grid_constant__ BatchView batch) {
  const auto index = static_cast<uint32_t>(thread_index());
  const uint32_t lines = batch.shape.lines_per_rect();
  const auto rect = static_cast<int>(index / lines);
  if (rect < batch.shape.rects) line_stage(batch, rect, static_cast<int>(index % lines));
}

__global__ void __launch_bounds__(stage_threads, stage_blocks)
    height_kernel(const __grid_constant__ ProgramView program,
                  const __grid_constant__ BatchView batch) {
  on_own_quad(batch.shape,
              [&](SampleIndex block) { surface_stage<float, false>(program, batch, block); });
}

__global__ void __launch_bounds__(stage_threads, stage_blocks)
    surface_kernel(const __grid_constant__ ProgramView program,
                   const __grid_constant__ BatchView batch) {
  on_own_quad(batch.shape,
              [&](SampleIndex block) { surface_stage<float, true>(program, batch, block); });
}

__global__ void __launch_bounds__(stage_threads, stage_blocks)
    displacement_kernel(const __grid_constant__ ProgramView program,
                        const __grid_constant__ BatchView batch) {
  on_own_quad(batch.shape,
              [&](SampleIndex block) { displacement_stage<float>(program, batch, block); });
}

__global__ void __launch_bounds__(stage_threads, stage_blocks)
    color_kernel(const __grid_constant__ ProgramView program,
                 const __grid_constant__ BatchView batch) {
  on_own_quad(batch.shape, [&](SampleIndex block) { color_stage<float>(program, batch, block); });
}

}  // namespace

void enqueue_stages(const ProgramView& program, const BatchView& batch, const Stream& stream) {
  const size_t lines = static_cast<size_t>(batch.shape.rects) * batch.shape.lines_per_rect();
  launch("grid lines", line_kernel, cover(lines, stage_threads), stream, batch);

  const LaunchShape quads = cover(batch.shape.entries() / quad_size, stage_threads);
  const SampleBuffers& wanted = batch.samples;
  if (wanted.normal[0] == nullptr) {
    launch("heights", height_kernel, quads, stream, program, batch);
    return;
  }
  launch("surface", surface_kernel, quads, stream, program, batch);
  if (wanted.vertices != nullptr) {
    launch("displacement", displacement_kernel, quads, stream, program, batch);
  }
  if (wanted.color != nullptr) launch("colour", color_kernel, quads, stream, program, batch);
}

}  // namespace craton::gpu
