// The GPUs in this machine. This is the one part of the runtime that a CPU-only build has too.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace craton::gpu {

struct DeviceInfo {
  std::string name;
  int architecture = 0;  ///< 89 for compute capability 8.9.
  int multiprocessors = 0;
  size_t memory_bytes = 0;
};

struct DeviceList {
  std::vector<DeviceInfo> devices;
  std::string why_empty;  ///< The cause and its remedy, if there are none.
};

DeviceList find_devices();

/// The most that a GPU can start in a second, at its peak clock.
struct IssueRates {
  double warp_instructions;
  double fp64_instructions;  ///< Summed over threads.
};

/// Only a build with CUDA has this.
IssueRates issue_rates(int device);

/// The version of the CUDA toolkit used to build, such as "13.0". Empty in a CPU-only build.
std::string toolkit_version();

/// Whether a kernel on the current device can use that address.
bool is_on_device(const void* address);

/// Stops DeviceScope from restoring the previous device, for programs with no other CUDA code.
/// Restoring a thread's default, GPU 0, would create a context there: hundreds of megabytes.
void keep_devices_current(bool keeps);

/// Makes a device current on this thread, and restores the previous one on exit. Streams, events
/// and buffers belong to the device that was current when they were made; launch with it current.
class DeviceScope {
 public:
  explicit DeviceScope(int device);
  ~DeviceScope();
  DeviceScope(const DeviceScope&) = delete;
  DeviceScope& operator=(const DeviceScope&) = delete;

 private:
  int earlier_ = 0;
  int device_;
};

}  // namespace craton::gpu
