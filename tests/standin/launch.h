// The stand-in's side of a launch.
#pragma once

#include <functional>

#include <cuda_runtime_api.h>

namespace craton::standin {

/// Checks the launch against the limits that every supported GPU has, and queues it.
cudaError_t queue_launch(const cudaLaunchConfig_t& config, std::function<void()> thread);

/// cudaLaunchKernelEx, but keeping the types that the real one erases.
template <class... Parameters, class... Arguments>
cudaError_t launch_kernel(const cudaLaunchConfig_t* config, void (*kernel)(Parameters...),
                          Arguments&&... arguments) {
  static_assert((sizeof(Parameters) + ... + 0) <= 4096,  // NOLINT(bugprone-sizeof-expression)
                "A kernel's parameters hold 4 KiB");
  return [&](Parameters... copies) {
    return queue_launch(*config, [=] { kernel(copies...); });
  }(std::forward<Arguments>(arguments)...);
}

}  // namespace craton::standin
