#include "tests/standin/launch.h"

#include <utility>

#include "tests/standin/block.h"
#include "tests/standin/state.h"

namespace craton::standin {
namespace {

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
  const size_t count = volume(gridDim);
  for (size_t turn = 0; turn < count; ++turn) {
    const size_t index = reversed(0) ? count - 1 - turn : turn;
    blockIdx = {static_cast<unsigned>(index % gridDim.x),
                static_cast<unsigned>(index / gridDim.x % gridDim.y),
                static_cast<unsigned>(index / gridDim.x / gridDim.y)};
    run_block(thread, reversed(turn));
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
  ++state().counts.launches_by_device.at(current_device());
  return cudaSuccess;
}

cudaError_t queue_launch(const cudaLaunchConfig_t& config, std::function<void()> thread) {
  const Call call;
  if (!within_limits(config.gridDim, config.blockDim)) return cudaErrorInvalidConfiguration;
  if (const cudaError_t status = admit_launch(config.stream); status != cudaSuccess) return status;
  note_launch(config.stream, volume(config.gridDim));
  enqueue(config.stream,
          [config, thread = std::move(thread), order = state().settings.order,
           number = state().counts.launches] { run_grid(config, thread, order, number); });
  return cudaSuccess;
}

}  // namespace craton::standin
