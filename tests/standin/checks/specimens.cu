#include <thrust/scan.h>

#include "cuda/runtime/launch.cuh"
#include "cuda/runtime/thrust.cuh"
#include "tests/standin/checks/specimens.h"

namespace craton::specimen {
namespace {

__device__ unsigned mirror(bool with_barrier) {
  __shared__ unsigned indices[1024];
  indices[threadIdx.x] = gpu::thread_index();
  if (with_barrier) __syncthreads();
  return indices[blockDim.x - 1 - threadIdx.x];
}

__device__ unsigned warp_sum(unsigned value) {
  for (int flip = 1; flip < warpSize; flip *= 2) {
    value += __shfl_xor_sync(gpu::whole_warp, value, flip);
  }
  return value;
}

__device__ unsigned warp_prefix_sum(unsigned lane) {
  unsigned sum = lane;
  for (unsigned step = 1; step < warpSize; step *= 2) {
    const unsigned below = __shfl_up_sync(gpu::whole_warp, sum, step);
    if (lane >= step) sum += below;
  }
  return sum;
}

__device__ unsigned ticket() {
  __shared__ unsigned next;
  if (threadIdx.x == 0) next = 0;
  __syncthreads();
  return atomicAdd(&next, 1);
}

__device__ unsigned evaluate(Kernel kernel) {
  const unsigned lane = threadIdx.x % warpSize;
  switch (kernel) {
    case Kernel::index:
      return gpu::thread_index();
    case Kernel::mirror:
      return mirror(true);
    case Kernel::mirror_with_no_barrier:
      return mirror(false);
    case Kernel::warp_sum:
      return warp_sum(threadIdx.x);
    case Kernel::warp_prefix_sum:
      return warp_prefix_sum(lane);
    case Kernel::half_warp_ballot:
      return __ballot_sync(lane < 16 ? 0xffff : 0xffff0000, lane % 3 == 0);
    case Kernel::count_after_returns:
      return lane % 2 == 0 ? __syncthreads_count(1) : 0;
    case Kernel::ticket:
      return ticket();
    case Kernel::divergent_shuffle:
      return lane < 16 ? __shfl_sync(gpu::whole_warp, lane, 0) : __syncthreads_count(1);
  }
  return 0;
}

__global__ void specimen_kernel(Kernel kernel, unsigned* output) {
  output[gpu::thread_index()] = evaluate(kernel);
}

}  // namespace

void enqueue(Kernel kernel, const Shape& shape, const gpu::Stream& stream, unsigned* output) {
  gpu::launch("specimen", specimen_kernel, {shape.blocks, shape.threads}, stream, kernel, output);
}

void enqueue_exclusive_scan(const gpu::Stream& stream, gpu::Scratch& scratch, unsigned* values,
                            size_t count) {
  gpu::run_thrust("scan", stream, scratch, [&](const auto& policy) {
    thrust::exclusive_scan(policy, values, values + count, values);
  });
}

std::vector<unsigned> read(const gpu::Stream& stream, const gpu::DeviceBuffer<unsigned>& buffer) {
  std::vector<unsigned> values(buffer.capacity());
  stream.download(values.data(), buffer.data(), values.size());
  stream.synchronize();
  return values;
}

std::vector<unsigned> run(Kernel kernel, const Shape& shape) {
  const gpu::DeviceBuffer<unsigned> output(size_t{shape.blocks} * shape.threads);
  const gpu::Stream stream;
  enqueue(kernel, shape, stream, output.data());
  return read(stream, output);
}

}  // namespace craton::specimen
