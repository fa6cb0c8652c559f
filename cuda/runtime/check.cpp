#include "cuda/runtime/check.h"

#include <nvtx3/nvToolsExt.h>

#include "cuda/runtime/buffer.h"

namespace craton::gpu {
namespace {

std::string_view remedy(cudaError_t status) {
  switch (status) {
    case cudaErrorMemoryAllocation:
      return "; close other programs that use the GPU, or use the CPU backend";
    case cudaErrorNoKernelImageForDevice:
      return "; if its compute capability is 7.0 or more, build again with it in "
             "CMAKE_CUDA_ARCHITECTURES";
    case cudaErrorUnsupportedPtxVersion:
      return "; update the driver, or build again with this GPU in CMAKE_CUDA_ARCHITECTURES";
    case cudaErrorLaunchTimeout:
      return "; the display's watchdog ended it, so use another GPU or the CPU backend";
    case cudaErrorDevicesUnavailable:
      return "; another program has the GPU to itself";
    default:
      return "";
  }
}

}  // namespace

std::string explain(cudaError_t status, std::string_view call) {
  return "CUDA failed in " + std::string(call) + ": " + cudaGetErrorString(status) + " (error " +
         std::to_string(status) + ")" + std::string(remedy(status));
}

void check(cudaError_t status, std::string_view call) {
  if (status == cudaSuccess) return;
  const std::string message = explain(status, call);
  cudaGetLastError();  // Clears it, so that the caller's own CUDA code does not find it.
  if (status == cudaErrorMemoryAllocation) throw OutOfMemory(message);
  throw Error(Error::Kind::system, message);
}

ProfilerRange::ProfilerRange(const char* name) {
  nvtxRangePushA(name);
}

ProfilerRange::~ProfilerRange() {
  nvtxRangePop();
}

}  // namespace craton::gpu
