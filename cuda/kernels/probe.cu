#include "cuda/kernels/probe.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.cuh"

namespace craton::gpu {
namespace {

__global__ void probe_kernel(int* word) {
  *word = 1;
}

}  // namespace

void probe_kernels() {
  const DeviceBuffer<int> word(1);
  const Stream stream;
  launch("probe", probe_kernel, cover(1, 1), stream, word.data());
  stream.synchronize();
}

}  // namespace craton::gpu
