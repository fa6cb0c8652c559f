// Generates the kernel of a grid stage or a team stage (cuda/math/work.h), and its launch.
#pragma once

#include "cuda/kernels/stages.h"
#include "cuda/math/work.h"
#include "cuda/runtime/launch.cuh"

namespace craton::gpu {

/// Small, so that a multiprocessor's registers divide among many thread blocks.
inline constexpr int stage_threads = 128;

/// Items are numbered along X, then Y, then Z, as they lie in memory, so stores are coalesced.
template <class Stage>
__device__ __forceinline__ void run_own_item(const Stage& stage) {
  // 32-bit division is several times as fast as 64-bit.
  const auto index = static_cast<uint32_t>(thread_index());
  const WorkSize size = stage.size();
  const uint32_t row = index / size.sides[0];
  const uint32_t layer = row / size.sides[1];
  const WorkItem item{
      static_cast<int32_t>(layer / size.sides[2]),
      {static_cast<int32_t>(index % size.sides[0]), static_cast<int32_t>(row % size.sides[1]),
       static_cast<int32_t>(layer % size.sides[2])}};
  if (item.box < size.boxes) stage.template run<float>({item.box, item.at});
}

/// A thread block as a team: it shares out a loop over columns and rows, and then synchronises.
struct BlockTeam {
  template <class Work>
  __device__ void operator()(int columns, int rows, const Work& work) const {
    const auto threads = static_cast<int>(blockDim.x);
    for (auto item = static_cast<int>(threadIdx.x); item < columns * rows; item += threads) {
      work(item % columns, item / columns);
    }
    __syncthreads();
  }
};

}  // namespace craton::gpu

// Four thread blocks to a multiprocessor, which leaves a thread 128 registers. Stages are
// __grid_constant__, so that taking one's address does not make each thread copy it.
#define CRATON_STAGE_KERNEL __global__ void __launch_bounds__(stage_threads, 4)

#define CRATON_GRID_KERNEL(Stage, name)                                                      \
  namespace {                                                                                \
  CRATON_STAGE_KERNEL name##_kernel(const __grid_constant__ Stage stage) {                   \
    run_own_item(stage);                                                                     \
  }                                                                                          \
  }                                                                                          \
  void launch_stage(const Stage& stage, const Stream& stream, Scratch& /*scratch*/) {        \
    launch(#name, name##_kernel, cover(stage.size().items(), stage_threads), stream, stage); \
  }

#define CRATON_TEAM_KERNEL(Stage, name)                                                       \
  namespace {                                                                                 \
  __global__ void name##_kernel(const __grid_constant__ Stage stage) {                        \
    stage.run(BlockTeam{}, static_cast<int>(blockIdx.x));                                     \
  }                                                                                           \
  }                                                                                           \
  void launch_stage(const Stage& stage, const Stream& stream, Scratch& /*scratch*/) {         \
    launch(#name, name##_kernel, {static_cast<unsigned>(stage.count), stage_threads}, stream, \
           stage);                                                                            \
  }
