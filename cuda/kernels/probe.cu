#include "cuda/kernels/probe.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.cuh"

namespace craton::gpu {
namespace {

/// As much as the surface's kernels have. At a kernel's first launch the driver sets its stack
/// aside for every thread that the GPU can hold, so on a full card no smaller batch would help.
constexpr int stack_words = 1152;

__global__ void probe_kernel(int* word, int place) {
  volatile int stack[stack_words];
  stack[place] = 1;
  *word = stack[place];
}

}  // namespace

void probe_kernels() {
  const DeviceBuffer<int> word(1);
  const Stream stream;
  launch("probe", probe_kernel, cover(1, 1), stream, word.data(), 0);
  stream.synchronize();
}

}  // namespace craton::gpu
