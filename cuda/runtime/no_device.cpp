// device.h for a CPU-only build.
#include "cuda/runtime/device.h"

namespace craton::gpu {

DeviceList find_devices() {
  return {{}, "this build is CPU-only; install the CUDA Toolkit (12 or later) and build again"};
}

std::string toolkit_version() {
  return {};
}

void keep_devices_current(bool /*keeps*/) {}

}  // namespace craton::gpu
