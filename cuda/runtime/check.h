// Turns CUDA's statuses into Errors. Only the runtime and the kernels include this.
#pragma once

#include <string>
#include <string_view>

#include <cuda_runtime_api.h>

#include "craton/error.h"

namespace craton::gpu {

/// The call, what went wrong with it, and the remedy where one is known.
std::string explain(cudaError_t status, std::string_view call);

/// Unless `status` is success, throws OutOfMemory or a system Error that names `call`.
void check(cudaError_t status, std::string_view call);

/// An NVTX range: names the work enqueued during its lifetime on a profiler's timeline.
class ProfilerRange {
 public:
  explicit ProfilerRange(const char* name);
  ~ProfilerRange();
  ProfilerRange(const ProfilerRange&) = delete;
  ProfilerRange& operator=(const ProfilerRange&) = delete;
};

}  // namespace craton::gpu
