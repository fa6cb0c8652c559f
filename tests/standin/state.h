// What the parts of the stand-in share. Hold `Call` while using any of it.
#pragma once

#include <functional>
#include <mutex>
#include <string_view>

#include <cuda_runtime_api.h>

#include "tests/standin/control.h"

namespace craton::standin {

struct State {
  Settings settings;
  Counts counts;
  bool lost = false;
  std::recursive_mutex mutex;
};

State& state();

/// One call into the runtime. Calls from different threads take turns.
class Call {
 public:
  /// What a call returns if it has no failure of its own.
  [[nodiscard]] cudaError_t status() const {
    return state_.lost ? cudaErrorLaunchFailure : cudaSuccess;
  }

 private:
  State& state_ = state();
  std::scoped_lock<std::recursive_mutex> lock_{state_.mutex};
};

[[noreturn]] void report_misuse(std::string_view what);

int current_device();

/// Fresh memory is filled with this, which makes a huge float and a wild index.
inline constexpr unsigned char junk_byte = 0x7b;

/// While one exists, device memory can be read and written.
class DeviceAccess {
 public:
  DeviceAccess();
  ~DeviceAccess();
  DeviceAccess(const DeviceAccess&) = delete;
  DeviceAccess& operator=(const DeviceAccess&) = delete;
};

/// Queues work, which will run with access to device memory.
void enqueue(cudaStream_t stream, std::function<void()> work);
/// Runs what is queued on a stream, with whatever it waits for on others.
void finish(cudaStream_t stream);
void finish_all_streams();
int device_of(cudaStream_t stream);
/// Advances the stream's clock, and counts a launch that could delay OpenGL.
void note_launch(cudaStream_t stream, size_t blocks);
void note_mapping(cudaStream_t stream, bool is_mapped);

/// Counts a launch, and gives the failure that the settings or the stream call for.
cudaError_t admit_launch(cudaStream_t stream);

}  // namespace craton::standin
