#include "tests/standin/launch.h"

#include <algorithm>
#include <cstring>
#include <map>
#include <utility>

#include "tests/standin/block.h"
#include "tests/standin/state.h"

namespace craton::gpu {

// What launch.cuh declares: the 64 KiB that a launch can have, and a margin to catch overruns.
thread_local uint4 dynamic_shared_words[(64 + 1) * 1024 / sizeof(uint4)];

}  // namespace craton::gpu

namespace craton::standin {
namespace {

constexpr size_t default_shared_bytes = size_t{48} * 1024;
constexpr size_t most_shared_bytes = size_t{64} * 1024;
constexpr size_t shared_margin_bytes = sizeof gpu::dynamic_shared_words - most_shared_bytes;

size_t& shared_limit_of(const void* kernel) {
  static std::map<const void*, size_t> limits;
  return limits.try_emplace(kernel, default_shared_bytes).first->second;
}

size_t volume(dim3 size) {
  return size_t{size.x} * size.y * size.z;
}

bool within_limits(dim3 blocks, dim3 threads) {
  return volume(threads) >= 1 && volume(threads) <= 1024 && threads.z <= 64 &&
         volume(blocks) >= 1 && blocks.x <= 0x7fffffff && blocks.y <= 65535 && blocks.z <= 65535;
}

void run_grid(const cudaLaunchConfig_t& config, const std::function<void()>& thread, Order order,
              int64_t launch_number) {
  gridDim = config.gridDim;
  blockDim = config.blockDim;
  const auto reversed = [&](size_t turn) {
    return order == Order::alternating ? (turn + launch_number) % 2 == 1 : order == Order::reverse;
  };
  auto* shared = reinterpret_cast<unsigned char*>(gpu::dynamic_shared_words);
  unsigned char* margin = shared + config.dynamicSmemBytes;

  const size_t count = volume(gridDim);
  for (size_t turn = 0; turn < count; ++turn) {
    const size_t index = reversed(0) ? count - 1 - turn : turn;
    blockIdx = {static_cast<unsigned>(index % gridDim.x),
                static_cast<unsigned>(index / gridDim.x % gridDim.y),
                static_cast<unsigned>(index / gridDim.x / gridDim.y)};
    std::memset(shared, junk_byte, config.dynamicSmemBytes + shared_margin_bytes);
    run_block(thread, reversed(turn));
    if (std::count(margin, margin + shared_margin_bytes, junk_byte) != shared_margin_bytes) {
      report_misuse("a block wrote past its shared memory");
    }
  }
}

}  // namespace

cudaError_t admit_launch(cudaStream_t stream) {
  Settings& settings = state().settings;
  if (settings.launches_until_lost == 0) state().lost = true;
  if (settings.launches_until_lost > 0) --settings.launches_until_lost;
  if (state().lost) return cudaErrorLaunchFailure;
  if (settings.wrong_architecture) return cudaErrorNoKernelImageForDevice;
  if (device_of(stream) != current_device()) return cudaErrorInvalidResourceHandle;
  ++state().counts.launches;
  return cudaSuccess;
}

cudaError_t queue_launch(const cudaLaunchConfig_t& config, const void* kernel,
                         std::function<void()> thread) {
  const Call call;
  if (!within_limits(config.gridDim, config.blockDim)) return cudaErrorInvalidConfiguration;
  if (config.dynamicSmemBytes > shared_limit_of(kernel)) return cudaErrorInvalidValue;
  if (const cudaError_t status = admit_launch(config.stream); status != cudaSuccess) return status;
  enqueue(config.stream,
          [config, thread = std::move(thread), order = state().settings.order,
           number = state().counts.launches] { run_grid(config, thread, order, number); });
  return cudaSuccess;
}

}  // namespace craton::standin

cudaError_t cudaFuncSetAttribute(const void* func, cudaFuncAttribute attr, int value) {
  using namespace craton::standin;
  const Call call;
  if (attr != cudaFuncAttributeMaxDynamicSharedMemorySize) return call.status();
  if (std::cmp_greater(value, most_shared_bytes)) return cudaErrorInvalidValue;
  shared_limit_of(func) = static_cast<size_t>(value);
  return call.status();
}
