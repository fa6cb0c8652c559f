// The one way to start a kernel. There is no <<< >>>, so that a host compiler can read .cu files.
#pragma once

#include <cuda_runtime.h>

#include "cuda/runtime/check.h"
#include "cuda/runtime/kernel_timer.h"

namespace craton::gpu {

inline constexpr int warp_size = 32;
inline constexpr unsigned whole_warp = 0xffffffff;

struct LaunchShape {
  dim3 blocks;
  dim3 threads;
};

/// At least one thread per item. The kernel must compare `thread_index()` with the count.
inline LaunchShape cover(size_t items, unsigned threads_per_block = 256) {
  return {static_cast<unsigned>((items + threads_per_block - 1) / threads_per_block),
          threads_per_block};
}

__device__ inline size_t thread_index() {
  return static_cast<size_t>(blockIdx.x) * blockDim.x + threadIdx.x;
}

/// Enqueues the kernel, unless there are no thread blocks. `name` is for errors and timings.
template <class... Parameters, class... Arguments>
void launch(const char* name, void (*kernel)(Parameters...), const LaunchShape& shape,
            const Stream& stream, const Arguments&... arguments) {
  if (shape.blocks.x == 0 || shape.blocks.y == 0 || shape.blocks.z == 0) return;
  cudaLaunchConfig_t config{};
  config.gridDim = shape.blocks;
  config.blockDim = shape.threads;
  config.stream = stream.handle();
  run_launch(name, stream, [&] { check(cudaLaunchKernelEx(&config, kernel, arguments...), name); });
}

}  // namespace craton::gpu
